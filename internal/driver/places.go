package driver

import (
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/report"
)

// A place names findings on the command line: FILE.go:LINE, or FILE.go:LINE:COLUMN as the output has it.
type place struct {
	given        string
	file         os.FileInfo
	line, column int // column is 0 for every finding on the line
}

var placeSyntax = regexp.MustCompile(`^(.+\.go):(\d+)(?::(\d+))?:?$`)

// readPlaces turns arguments that are places into the packages that hold them.
func (s *settings) readPlaces() error {
	if !slices.ContainsFunc(s.patterns, placeSyntax.MatchString) {
		return nil
	}
	if !s.fix {
		return errors.New("FILE.go:LINE names a finding to fix, and needs -fix")
	}
	for i, arg := range s.patterns {
		match := placeSyntax.FindStringSubmatch(arg)
		if match == nil {
			return fmt.Errorf("%s is not of the form FILE.go:LINE; give either findings or packages", arg)
		}
		file, err := os.Stat(s.path(match[1]))
		if err != nil {
			return err
		}
		line, _ := strconv.Atoi(match[2]) // a number that is too large matches no finding
		column, _ := strconv.Atoi(match[3])
		s.places = append(s.places, place{strings.TrimSuffix(arg, ":"), file, line, column})
		s.patterns[i] = s.patternOf(filepath.Dir(s.path(match[1])))
		s.options.Impact = "" // a finding that is named is wanted
		s.options.Tests = s.options.Tests || strings.HasSuffix(match[1], "_test.go")
	}
	return nil
}

// patternOf spells a directory so that the go command does not take it for an import path.
func (s *settings) patternOf(dir string) string {
	relative, err := filepath.Rel(s.dir, dir)
	if err != nil {
		return dir
	}
	return "./" + filepath.ToSlash(relative)
}

func (p place) isIn(name string) bool {
	file, err := os.Stat(name)
	return err == nil && os.SameFile(file, p.file)
}

func (p place) names(at token.Position) bool {
	return at.Line == p.line && (p.column == 0 || at.Column == p.column) && p.isIn(at.Filename)
}

// wantsFix reports whether the finding at a position is to get its fix. The others are not even
// planned, so that they take no names and hold back no fix that depends on theirs.
func (s *settings) wantsFix(at token.Position) bool {
	return s.places == nil || slices.ContainsFunc(s.places, func(p place) bool { return p.names(at) })
}

// keepNamed removes from result the findings that no place names. It fails for a place that names none.
func (s *settings) keepNamed(result *outcome) error {
	for _, p := range s.places {
		if !slices.ContainsFunc(result.entries(), func(e report.Entry) bool { return p.names(e.Position()) }) {
			return fmt.Errorf("no finding at %s; %s", p.given, p.alternatives(result.entries()))
		}
	}
	for i, pkg := range result.packages {
		result.packages[i].findings = slices.DeleteFunc(pkg.findings, func(f identified) bool { return !s.wantsFix(f.Position()) })
	}
	return nil
}

// alternatives helps where an earlier fix has moved the lines.
func (p place) alternatives(entries []report.Entry) string {
	var lines []string
	for _, e := range entries {
		if p.isIn(e.Position().Filename) {
			lines = append(lines, strconv.Itoa(e.Position().Line))
		}
	}
	if len(lines) == 0 {
		return "the file has none"
	}
	return "the file's findings are on these lines: " + strings.Join(slices.Compact(lines), ", ")
}
