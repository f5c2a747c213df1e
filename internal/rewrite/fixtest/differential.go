package fixtest

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// servers names the variable that holds each server's DSN. SQLite needs none.
var servers = map[string]string{"sqlite": "", "postgres": "NPLUSONELINT_POSTGRES", "mysql": "NPLUSONELINT_MYSQL"}

// maxRuns allows one run of -fix for each level of nesting.
const maxRuns = 4

// Differential fixes a program that is built on testdata/src/fixes/harness until it has no
// findings, and compares what it does before and after on each database. The pattern may match
// several packages, of which one is the main package.
func Differential(t *testing.T, pattern string, opts lint.Options) {
	t.Helper()
	fixed := fix(t, pattern, opts)
	if t.Failed() {
		return
	}
	before, after := build(t, pattern, nil), build(t, pattern, fixed)
	for _, dialect := range slices.Sorted(maps.Keys(servers)) {
		t.Run(dialect, func(t *testing.T) {
			dsn := os.Getenv(servers[dialect])
			if dsn == "" && dialect != "sqlite" {
				t.Skipf("%s is not set", servers[dialect])
			}
			was, is := run(t, before, dialect, dsn), run(t, after, dialect, dsn)
			if len(was) != len(is) {
				t.Fatalf("%d outcomes before and %d after", len(was), len(is))
			}
			if len(was) == 0 {
				t.Skip("no case runs on this database")
			}
			for i := range was {
				compare(t, was[i], is[i])
			}
		})
	}
}

// fix returns the text of the files that the fixes edit or create, by absolute name.
func fix(tb testing.TB, pattern string, opts lint.Options) map[string][]byte {
	tb.Helper()
	fixed := map[string][]byte{}
	for runs := 0; ; runs++ {
		results := linttest.FindingsWith(tb, opts, fixed, pattern)
		loaded, findings := results[0].Loaded, findingsOf(results)
		fixable := withFixes(findings)
		if len(fixable) == 0 || runs == maxRuns {
			for _, f := range findings {
				tb.Errorf("%s: left after %d runs (%s): %s", loaded.Fset.Position(f.Pos), runs, f.Refusal, f.Message)
			}
			if runs == 0 {
				tb.Error("nothing was fixed")
			}
			return fixed
		}
		if runs == 0 {
			Subsets(tb, results...)
		}
		maps.Copy(fixed, Apply(tb, loaded, fixable))
		for _, pkg := range loaded.Packages {
			checkComments(tb, pkg.Package, fixed)
		}
	}
}

// checkComments checks that the fixes lost no comment, wherever in its file they moved it.
func checkComments(tb testing.TB, pkg *source.Package, fixed map[string][]byte) {
	tb.Helper()
	for _, file := range pkg.Files {
		text, edited := fixed[pkg.Fset.File(file.FileStart).Name()]
		if !edited {
			continue
		}
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if first, _, _ := strings.Cut(comment.Text, "\n"); !bytes.Contains(text, []byte(first)) {
					tb.Errorf("%s: the comment %q is lost", pkg.Fset.Position(comment.Pos()), first)
				}
			}
		}
	}
}

// build compiles the one program among the pattern's packages, with some files replaced.
// An overlay keeps its imports in the build cache.
func build(tb testing.TB, pattern string, texts map[string][]byte) string {
	tb.Helper()
	dir := tb.TempDir()
	cmd := exec.CommandContext(tb.Context(), "go", "build", "-overlay="+linttest.WriteOverlay(tb, texts), "-ldflags=-s -w", "-o", dir, pattern)
	cmd.Dir = linttest.Dir()
	if out, err := cmd.CombinedOutput(); err != nil {
		tb.Fatalf("go build: %v\n%s", err, out)
	}
	programs, err := os.ReadDir(dir)
	check(tb, err)
	if len(programs) != 1 {
		tb.Fatalf("%s has %d main packages, want one", pattern, len(programs))
	}
	return filepath.Join(dir, programs[0].Name())
}

// An outcome is what a program prints for a case and a data set.
type outcome struct {
	Case, Data       string
	Result           json.RawMessage
	Error, Tables    string
	Statements       int
	Parents, Batches int
	Counts           [2]int
}

func run(t *testing.T, binary, dialect, dsn string) []outcome {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), binary, "-dialect="+dialect, "-dsn="+dsn)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, stderr.Bytes()[max(0, stderr.Len()-2000):])
	}
	var outcomes []outcome
	check(t, json.Unmarshal(out, &outcomes))
	return outcomes
}

func compare(t *testing.T, was, is outcome) {
	t.Helper()
	name := was.Case + " on " + was.Data
	// A row that cannot be read fails the batch, and so a loop that would have failed fails before its first iteration.
	failsSooner := strings.Contains(was.Data, "unreadable") && was.Error != "" && is.Error != ""
	if failsSooner {
		return
	}
	if !bytes.Equal(was.Result, is.Result) || was.Error != is.Error || was.Tables != is.Tables {
		t.Errorf("%s:\nbefore: %.300s, error %q %s\nafter:  %.300s, error %q %s", name, was.Result, was.Error, was.Tables, is.Result, is.Error, is.Tables)
	}
	if most := is.Counts[1] + is.Batches*(is.Parents+999)/1000; is.Parents >= 200 && is.Statements > most {
		t.Errorf("%s: %d statements, want at most %d", name, is.Statements, most)
	}
	if counts := [2]int{was.Statements, is.Statements}; is.Data == "scenario" && counts != is.Counts {
		t.Errorf("%s: statements before and after: %v, want %v; error %q", name, counts, is.Counts, was.Error)
	}
}
