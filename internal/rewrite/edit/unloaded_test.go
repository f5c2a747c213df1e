package edit_test

import (
	"go/ast"
	"os"
	"path/filepath"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// A rewriter need not announce the builtins that it uses.
func TestABuiltinThatAnotherBuildRedeclares(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":       "module app\n\ngo 1.24\n",
		"app.go":       "package app\n\nfunc f() {}\n",
		"app_plan9.go": "package app\n\nfunc print() {}\n\ntype T int\n\nfunc (T) println() {}\n",
		"_ignored.go":  "package app\n\nfunc println() {}\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	pkg := linttest.FindingsIn(t, dir, lint.Options{}, ".")[0].Package
	fn, _ := pkg.Files[0].Decls[0].(*ast.FuncDecl)
	for code, want := range map[string]bool{"print()": false, "x.print()": true, "println()": true} {
		fix := edit.NewPackage(pkg).NewFix(fn)
		fix.Replace(fn.Body.Rbrace, fn.Body.Rbrace, code)
		if got := fix.Finish("") != nil; got != want {
			t.Errorf("%s: the fix is made: %v, want %v", code, got, want)
		}
	}
}
