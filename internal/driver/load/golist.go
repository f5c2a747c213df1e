package load

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/build"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// A listing is a package as go list describes it.
type listing struct {
	ImportPath string // "p [q.test]" for a package as compiled for q's tests
	Name, Dir  string
	ForTest    string
	Export     string
	Standard   bool
	Match      []string
	Module     *module

	GoFiles, CgoFiles, CompiledGoFiles []string
	TestGoFiles, XTestGoFiles          []string

	Imports, TestImports, XTestImports []string
	ImportMap                          map[string]string

	Error      *listError
	DepsErrors []*listError

	dryRun bool
}

const listingFields = "ImportPath,Name,Dir,ForTest,Export,Standard,Match,Module," +
	"GoFiles,CgoFiles,CompiledGoFiles,TestGoFiles,XTestGoFiles,Imports,TestImports,XTestImports,ImportMap,Error,DepsErrors"

type module struct {
	Path, Version, GoVersion string
	Main                     bool
	Replace                  *module
}

type listError struct{ Pos, Err string }

// Error gives one line: of a compiler's output, its first complaint.
func (e *listError) Error() string {
	text := e.Err
	if strings.HasPrefix(text, "# ") {
		_, text, _ = strings.Cut(text, "\n")
		text, _, _ = strings.Cut(text, "\n")
	}
	if e.Pos != "" {
		text = e.Pos + ": " + text
	}
	return oneLine(text)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// path returns the import path without the mark of a test variant.
func (l *listing) path() string {
	importPath, _, _ := strings.Cut(l.ImportPath, " [")
	return importPath
}

// firstParty reports whether the package is in a main module or in one replaced by a directory.
func (l *listing) firstParty() bool {
	m := l.Module
	return m != nil && (m.Main || m.Replace != nil && m.Replace.Version == "")
}

// holdsTests reports whether this is a package with its test files, or an external test package.
func (l *listing) holdsTests() bool {
	return l.ForTest != "" && (l.path() == l.ForTest || l.path() == l.ForTest+"_test")
}

// translated reports whether the package uses cgo, and cgo's output is at hand.
func (l *listing) translated() bool {
	return len(l.CgoFiles) > 0 && len(l.CompiledGoFiles) > 0 && (l.Export != "" || !l.dryRun)
}

// sourceFiles returns the absolute names of the files that the compiler reads.
func (l *listing) sourceFiles() []string {
	names := slices.Concat(l.GoFiles, l.CgoFiles)
	if l.translated() {
		names = slices.Clone(l.CompiledGoFiles)
	}
	for i, name := range names {
		if !filepath.IsAbs(name) {
			names[i] = filepath.Join(l.Dir, name)
		}
	}
	return names
}

var unmatchedWarning = regexp.MustCompile(`(?m)^go: warning: "(.*)" matched no packages`)

// list describes the packages that the patterns match, those of the main modules, and all their
// dependencies. Each listing's Match holds only the user's patterns.
func list(ctx context.Context, config Config) (listings []*listing, problems []error, err error) {
	if listings, problems, err = runList(ctx, config, false); err == nil {
		return listings, problems, nil
	}
	return runList(ctx, config, true) // a real run gives the error without the noise of a dry one
}

// runList does the work of list. Unless compile is set, it is a dry run, which names the export
// data that is in the build cache and makes no more: reading the declarations of the rest costs
// far less than compiling them.
func runList(ctx context.Context, config Config, compile bool) (listings []*listing, problems []error, err error) {
	var added []string
	if !config.Narrow {
		added = mainModulePatterns(ctx, config.Dir)
	}
	added = slices.DeleteFunc(added, func(pattern string) bool {
		return slices.ContainsFunc(config.Patterns, func(given string) bool {
			return build.IsLocalImport(filepath.ToSlash(given)) && filepath.Clean(given) == filepath.Clean(pattern)
		})
	})
	isAdded := func(pattern string) bool { return slices.Contains(added, pattern) }

	args := config.listArgs("-deps", "-export")
	if !compile {
		args = append(args, "-n")
	}
	if config.Tests {
		args = append(args, "-test")
	}
	stdout, stderr, err := runGo(ctx, config.Dir, slices.Concat(args, []string{"--"}, config.Patterns, added)...)
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range unmatchedWarning.FindAllStringSubmatch(stderr, -1) {
		if !isAdded(warning[1]) {
			problems = append(problems, fmt.Errorf("pattern %s matches no packages", warning[1]))
		}
	}
	if listings, err = decodeListings(stdout); err != nil {
		return nil, nil, err
	}
	for _, l := range listings {
		l.dryRun = !compile
		if l.dryRun && l.Export == "" && len(l.CgoFiles) > 0 {
			l.Error = nil // it says that cgo's output is missing
		}
		l.Match = slices.DeleteFunc(l.Match, isAdded)
	}
	return listings, problems, nil
}

func (c Config) listArgs(more ...string) []string {
	// Profiles and version stamps cost time, and a profile would list packages once for each main.
	args := []string{"list", "-e", "-json=" + listingFields, "-compiled", "-pgo=off", "-buildvcs=false"}
	if c.Overlay != "" {
		args = append(args, "-overlay="+c.Overlay)
	}
	if c.Tags != "" {
		args = append(args, "-tags="+c.Tags)
	}
	return append(args, more...)
}

func decodeListings(stdout io.Reader) (listings []*listing, err error) {
	for decoder := json.NewDecoder(stdout); decoder.More(); {
		l := new(listing)
		if err := decoder.Decode(l); err != nil {
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		listings = append(listings, l)
	}
	return listings, nil
}

// mainModulePatterns returns a pattern for each module of the workspace. It returns none if the
// go command fails, which it then does again in list, or if there are no modules.
func mainModulePatterns(ctx context.Context, dir string) []string {
	stdout, _, err := runGo(ctx, dir, "list", "-m", "-f={{.Dir}}")
	if err != nil {
		return nil
	}
	var patterns []string
	for line := range strings.Lines(stdout.String()) {
		root := strings.TrimRight(line, "\r\n")
		if root == "" {
			continue
		}
		// An absolute pattern would miss a module whose directory is named like _this or testdata.
		pattern := filepath.ToSlash(filepath.Join(userfile.Relative(dir, root), "..."))
		if !filepath.IsAbs(pattern) && !build.IsLocalImport(pattern) {
			pattern = "./" + pattern
		}
		patterns = append(patterns, pattern)
	}
	return patterns
}

func runGo(ctx context.Context, dir string, args ...string) (stdout *bytes.Buffer, stderr string, err error) {
	stdout = new(bytes.Buffer)
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, stdout, &messages
	if os.Getenv("GOGC") == "" {
		// The go command is short-lived and smaller than this process, and spends a fifth of its time collecting.
		cmd.Env = append(cmd.Environ(), "GOGC=300")
	}
	if err := cmd.Run(); err != nil {
		if messages.Len() > 0 {
			return nil, "", fmt.Errorf("go %s failed: %s", args[0], strings.TrimSpace(messages.String()))
		}
		return nil, "", fmt.Errorf("go %s failed: %w", args[0], err)
	}
	return stdout, messages.String(), nil
}
