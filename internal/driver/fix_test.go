package driver

import (
	"go/ast"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

func TestOnlyFixesThatFitAndCompileAreDrafted(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module app\n", "a.go": "package app\n\nvar a, b, c int = 1, 2, 3\n"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	program, err := load.Load(t.Context(), load.Config{Dir: dir, Patterns: []string{"."}}, func(*load.Package) {})
	if err != nil {
		t.Fatal(err)
	}
	pkg := checkedPackage{Package: program.Packages[0]}
	replacements := map[string][]string{"1": {"10", "11"}, "2": {`"text"`}, "3": {"30"}}
	for n := range ast.Preorder(pkg.Files[0]) {
		if literal, ok := n.(*ast.BasicLit); ok {
			for _, text := range replacements[literal.Value] {
				edits := []analysis.TextEdit{{Pos: n.Pos(), End: n.End(), NewText: []byte(text)}}
				f := finding.Finding{Pos: n.Pos(), Message: text, Fix: &analysis.SuggestedFix{TextEdits: edits}}
				pkg.findings = append(pkg.findings, identified{Entry: report.Entry{Finding: f, Lines: pkg.Fset.File(n.Pos())}})
			}
		}
	}

	var stderr strings.Builder
	c := &command{settings: settings{dir: dir}, stderr: &stderr}
	got := string(c.draftFixes(t.Context(), pkg)[filepath.Join(dir, "a.go")].Text())
	if want := "package app\n\nvar a, b, c int = 10, 2, 30\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, want := range []string{"a.go:3:19: fix skipped: it overlaps", "a.go:3:22: fix not applied, as the result would not compile"} {
		if !strings.Contains(stderr.String(), want) {
			t.Errorf("standard error lacks %q:\n%s", want, &stderr)
		}
	}
	if !c.failed {
		t.Error("a fix that does not compile must fail the run")
	}
}
