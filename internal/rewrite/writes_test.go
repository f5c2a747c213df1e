package rewrite_test

import (
	"go/ast"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// addToy returns a loop that calls a store of another package.
func addToy(t *testing.T) (*source.Package, rewrite.Target) {
	t.Helper()
	results := linttest.Findings(t, "./fixes/writes/...")
	result := results[slices.IndexFunc(results, func(r linttest.Result) bool { return r.Package.Types.Name() == "main" })]
	f := result.Findings[slices.IndexFunc(result.Findings, func(f finding.Finding) bool { return strings.Contains(f.Message, "AddToy") })]
	target := rewrite.Target{Rule: f.Rule, Loop: f.Loop}
	for n := range ast.Preorder(f.Loop) {
		if call, ok := n.(*ast.CallExpr); ok && call.Pos() == f.Pos {
			target.Call = call
		}
	}
	return result.Package, target
}

func TestWriteInAnotherPackageNeedsTheModule(t *testing.T) {
	pkg, target := addToy(t)
	fix, refusal := fixerOf(pkg, rewrite.Options{Review: true}).Fix(pkg, target)
	if fix != nil || refusal.Guard != "write-function-unseen" || !refusal.Is(rewrite.NeedsModule) {
		t.Errorf("got %v, %+v", fix, refusal)
	}
}

func TestRowIsNoUnchangingOperand(t *testing.T) {
	pkg, target := addToy(t)
	site, _ := plan.NewSite(plan.NewIndex(pkg), readOnly{}, target.Loop, target.Call)
	if refusal := site.Unchanging(target.Call.Args...); refusal == nil || refusal.Guard != "operand-varies" {
		t.Errorf("got %+v", refusal)
	}
}
