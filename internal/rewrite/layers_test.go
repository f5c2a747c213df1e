package rewrite_test

import (
	"go/ast"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestLayersThatAreRefused(t *testing.T) {
	fixtest.Refusals(t, "./fixes/layersrefused", lint.Options{})
	fixtest.Titles(t, "./fixes/layersrefused")
}

// go vet, golangci-lint and gopls have one package at hand.
func TestFixNeedsOtherPackages(t *testing.T) {
	results := linttest.Findings(t, layers, "./fixes/layersrefused")
	for name, want := range map[string]string{"service": "bykeys-package-unseen", "layersrefused": "bykeys-implementations-unseen"} {
		result := results[slices.IndexFunc(results, func(r linttest.Result) bool { return r.Package.Types.Name() == name })]
		f := result.Findings[0]
		target := rewrite.Target{Rule: f.Rule, Loop: f.Loop}
		for n := range ast.Preorder(f.Loop) {
			if call, ok := n.(*ast.CallExpr); ok && call.Pos() == f.Pos {
				target.Call = call
			}
		}
		fix, refusal := fixerOf(result.Package, rewrite.Options{}).Fix(result.Package, target)
		if fix != nil || refusal.Guard != want || !refusal.Is(rewrite.NeedsModule) {
			t.Errorf("%s: got %v, %+v", name, fix, refusal)
		}
	}
}

const layers = "./fixes/layers/..."

func TestLayers(t *testing.T) { fixtest.Differential(t, layers, lint.Options{}) }

func TestFormOfLayers(t *testing.T) { fixtest.Golden(t, layers, lint.Options{}) }

func TestExistingFunctionsAreUsedOnlyIfAlike(t *testing.T) { fixtest.Titles(t, "./fixes/existing") }

const siblings = "./fixes/siblings"

func TestExistingFunctionsAndGetters(t *testing.T) {
	fixtest.Differential(t, siblings, lint.Options{Fixes: "all"})
}

func TestFormOfExistingFunctionsAndGetters(t *testing.T) {
	fixtest.Golden(t, siblings, lint.Options{Fixes: "all"})
	fixtest.Titles(t, siblings)
}
