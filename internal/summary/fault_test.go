package summary_test

import (
	"go/ast"
	"maps"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

func TestFaultInOneFunctionSparesTheOthers(t *testing.T) {
	result := linttest.Findings(t, "./invariant")[0]
	damaged, info := *result.Package, *result.Package.Info
	damaged.Info, info.Types = &info, maps.Clone(info.Types)
	var victim *ast.FuncDecl
	for _, decl := range damaged.Files[0].Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Name.Name == "answersDiffer" {
			victim = fn
		}
	}
	for node := range ast.Preorder(victim.Body) {
		if expr, ok := node.(ast.Expr); ok {
			delete(info.Types, expr)
		}
	}

	pkg := summary.Summarize(&damaged)
	at := damaged.Fset.Position(victim.Pos()).String()
	if faults := pkg.Faults(); len(faults) != 1 || !strings.HasPrefix(faults[0].Error(), at+": internal fault") {
		t.Errorf("got %v, want one fault at %s", faults, at)
	}
	want := 0
	for _, repeat := range result.Program.Repeats(damaged.Types) {
		if repeat.Call < victim.Pos() {
			want++
		}
	}
	if got := len(summary.Link([]*summary.Package{pkg}).Repeats(damaged.Types)); got != want || want == 0 {
		t.Errorf("%d repeats in the other functions, want %d", got, want)
	}
}
