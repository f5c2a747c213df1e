package rewrite_test

import (
	"go/ast"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite"
)

func TestWriteInAnotherPackageNeedsTheModule(t *testing.T) {
	results := linttest.Findings(t, lint.Options{}, "./fixes/writes/...")
	result := results[slices.IndexFunc(results, func(r linttest.Result) bool { return r.Package.Types.Name() == "main" })]
	f := result.Findings[slices.IndexFunc(result.Findings, func(f finding.Finding) bool { return strings.Contains(f.Message, "AddToy") })]
	target := rewrite.Target{Rule: f.Rule, Loop: f.Loop}
	for n := range ast.Preorder(f.Loop) {
		if call, ok := n.(*ast.CallExpr); ok && call.Pos() == f.Pos {
			target.Call = call
		}
	}
	fix, refusal := fixerOf(result.Package, rewrite.Options{Review: true}).Fix(result.Package, target)
	if fix != nil || refusal.Guard != "write-function-unseen" || !refusal.Is(rewrite.NeedsModule) {
		t.Errorf("got %v, %+v", fix, refusal)
	}
}
