package linttest

import (
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/nplusonelint/nplusonelint/analyzer"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

// Run checks that the findings in the fixtures are exactly those that their comments name:
//
//	db.Get(&owner, query, id) // want `loopquery: .*each of ids`
//
// It runs the standalone analysis, and then the analyzer a package at a time, as go vet does.
// A comment that begins "want linked" holds only for the first, "want unlinked" for the second.
//
// What follows " via " in a pattern must match the finding's chains, which only the first has. They are
// spelled "Store.Owner → sql.DB.QueryRow", with "; " between those of several queries.
func Run(t *testing.T, patterns ...string) {
	t.Helper()
	RunWith(t, analyzer.Config{}, patterns...)
}

// RunWith is Run with other options.
func RunWith(t *testing.T, config analyzer.Config, patterns ...string) {
	t.Helper()
	t.Run("linked", func(t *testing.T) {
		expected := expectations{}
		for _, result := range FindingsIn(t, Dir(), lint.Options(config), patterns...) {
			expected.read(t, result.Package.Fset, result.Package.Files, true)
			for _, f := range result.Findings {
				expected.meet(t, result.Package.Fset.Position(f.Pos), f.Rule+": "+f.Message+via+chains(f))
			}
		}
		expected.finish(t)
	})
	t.Run("by package", func(t *testing.T) {
		expected := expectations{}
		for _, action := range analyze(t, config, patterns) {
			if action.Err != nil {
				t.Fatal(action.Err)
			}
			expected.read(t, action.Package.Fset, action.Package.Syntax, false)
			for _, diagnostic := range action.Diagnostics {
				expected.meet(t, action.Package.Fset.Position(diagnostic.Pos), diagnostic.Message)
			}
		}
		expected.finish(t)
	})
}

const via = " via "

// forHost fits a pattern to the text of a host, which ends in the chains only if it is linked.
func forHost(pattern string, linked bool) string {
	message, chain, _ := strings.Cut(pattern, via)
	if !linked {
		return message
	}
	message, isAnchored := strings.CutSuffix(message, "$")
	if !isAnchored {
		message += ".*"
	}
	return message + via + ".*" + chain
}

func chains(f finding.Finding) string {
	paths := []string{rule.Path(f.Chain)}
	for _, query := range f.Queries[min(1, len(f.Queries)):] {
		paths = append(paths, rule.Path(query.Chain))
	}
	return strings.Join(paths, "; ")
}

func analyze(t *testing.T, config analyzer.Config, patterns []string) []*checker.Action {
	t.Helper()
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax | packages.NeedModule, Dir: Dir()}, patterns...)
	if err != nil || len(pkgs) == 0 || packages.PrintErrors(pkgs) > 0 {
		t.Fatalf("cannot load %v: %v", patterns, err)
	}
	for _, pkg := range pkgs {
		maps.DeleteFunc(pkg.Imports, func(_ string, imported *packages.Package) bool { return imported.Syntax == nil })
	}
	// The sanity check sends each fact through its encoding, twice, as separate processes would.
	graph, err := checker.Analyze([]*analysis.Analyzer{analyzer.New(config)}, pkgs, &checker.Options{SanityCheck: true})
	if err != nil {
		t.Fatal(err)
	}
	return graph.Roots
}

// expectations holds the patterns that are yet to be met, by file and line.
type expectations map[string][]*regexp.Regexp

var wantComment = regexp.MustCompile("// want (linked |unlinked )?(`.*`)")

func lineOf(position token.Position) string {
	return fmt.Sprintf("%s:%d", position.Filename, position.Line)
}

func (e expectations) read(t *testing.T, fset *token.FileSet, files []*ast.File, linked bool) {
	t.Helper()
	for _, file := range files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				match := wantComment.FindStringSubmatch(comment.Text)
				if match == nil || match[1] != "" && linked != (match[1] == "linked ") {
					continue
				}
				line := lineOf(fset.Position(comment.Pos()))
				for pattern := range strings.SplitSeq(strings.Trim(match[2], "`"), "` `") {
					pattern = forHost(pattern, linked)
					compiled, err := regexp.Compile(pattern)
					if err != nil {
						t.Fatalf("%s: %v", line, err)
					}
					e[line] = append(e[line], compiled)
				}
			}
		}
	}
}

func (e expectations) meet(t *testing.T, at token.Position, message string) {
	t.Helper()
	line := lineOf(at)
	i := slices.IndexFunc(e[line], func(pattern *regexp.Regexp) bool { return pattern.MatchString(message) })
	if i < 0 {
		t.Errorf("%s: unexpected: %s", line, message)
		return
	}
	e[line] = slices.Delete(e[line], i, i+1)
}

func (e expectations) finish(t *testing.T) {
	t.Helper()
	for _, line := range slices.Sorted(maps.Keys(e)) {
		for _, pattern := range e[line] {
			t.Errorf("%s: missing: %s", line, pattern)
		}
	}
}
