package fixtest

import (
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// fixed stands in a "// refused: " comment for no guard. It marks a near miss of those around it.
const fixed = "none"

// Refusals checks that each finding is refused by the guard that a "// refused: " comment on its
// line names.
func Refusals(t *testing.T, pattern string, opts lint.Options) {
	t.Helper()
	for _, result := range linttest.FindingsIn(t, linttest.Dir(), opts, pattern) {
		want := expectations(result.Package, "// refused: ")
		for _, f := range result.Findings {
			line, got := lineOf(result.Package, f.Pos), f.Guard
			if f.Fix != nil {
				got = fixed
			}
			if got != want[line] {
				t.Errorf("%s: refused by %q, want %q: %s", line, got, want[line], f.Refusal)
			}
			delete(want, line)
		}
		for line := range want {
			t.Errorf("%s: no finding", line)
		}
	}
}

// RefusalsByPackage checks the same comments against the analyzer, which has only the facts of other
// packages and does not say which guard refused. A comment that ends in "// linked" does not hold for it.
func RefusalsByPackage(t *testing.T, pattern string) {
	t.Helper()
	for _, action := range linttest.ByPackage(t, pattern) {
		pkg := &source.Package{Fset: action.Package.Fset, Files: action.Package.Syntax}
		want, linkedOnly := expectations(pkg, "// refused: "), expectations(pkg, "// linked")
		for _, d := range action.Diagnostics {
			line := lineOf(pkg, d.Pos)
			if _, differs := linkedOnly[line]; !differs && (len(d.SuggestedFixes) > 0) != (want[line] == fixed) {
				t.Errorf("%s: %d fixes, want it refused by %q", line, len(d.SuggestedFixes), want[line])
			}
			delete(want, line)
		}
		for line := range want {
			t.Errorf("%s: no finding", line)
		}
	}
}

// Titles checks, with review fixes on, that the title of a fix holds the text of an "// assumes: "
// comment on the finding's line.
func Titles(t *testing.T, pattern string) {
	t.Helper()
	checked := 0
	for _, result := range linttest.FindingsIn(t, linttest.Dir(), lint.Options{Fixes: "all"}, pattern) {
		want := expectations(result.Package, "// assumes: ")
		checked += len(want)
		for _, f := range withFixes(result.Findings) {
			line := lineOf(result.Package, f.Pos)
			if !strings.Contains(f.Fix.Message, want[line]) {
				t.Errorf("%s: the title %q lacks %q", line, f.Fix.Message, want[line])
			}
			delete(want, line)
		}
		for line := range want {
			t.Errorf("%s: no fix", line)
		}
	}
	if checked == 0 {
		t.Error("no title was checked")
	}
}

// expectations returns, by line, what follows a marker in a comment, up to any further "//".
func expectations(pkg *source.Package, marker string) map[string]string {
	want := map[string]string{}
	for _, file := range pkg.Files {
		for _, group := range file.Comments {
			if _, rest, ok := strings.Cut(group.List[0].Text, marker); ok {
				want[lineOf(pkg, group.Pos())], _, _ = strings.Cut(rest, " //")
			}
		}
	}
	return want
}

func lineOf(pkg *source.Package, pos token.Pos) string {
	at := pkg.Fset.Position(pos)
	return fmt.Sprintf("%s:%d", filepath.Base(at.Filename), at.Line)
}
