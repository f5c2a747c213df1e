package directive

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	syntax "github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

const unusedMessage = "nplusonelint has nothing to suppress here; remove it from the directive"

// Unused reports the suppressions that name us and that have hidden nothing. Every rule must have
// passed its findings through inScope. linked says that the whole module was in view.
func Unused(pkg *source.Package, inScope *scope.Scope, linked bool) (findings []finding.Finding) {
	for _, file := range pkg.Files {
		if inScope.Skips(file) {
			continue
		}
		for _, s := range inScope.Suppressions(file) {
			// Listing nolintlint is how golangci-lint's users say that a directive may be idle.
			if s.Used || !s.Names(syntax.Linter) || s.Names("nolintlint") || s.IsFromFix() {
				continue
			}
			if linked || !slices.ContainsFunc(s.Covered, func(n ast.Node) bool { return dependsOnOthers(pkg, file, n) }) {
				findings = append(findings, at(s.Comment, unusedMessage))
			}
		}
	}
	return findings
}

// IsUnused reports whether a finding comes from Unused, and so is only as sure as the analysis was complete.
func IsUnused(f finding.Finding) bool { return f.Rule == name && f.Message == unusedMessage }

// dependsOnOthers reports whether packages that are out of view could lead to a finding in covered.
func dependsOnOthers(pkg *source.Package, file *ast.File, covered ast.Node) (depends bool) {
	ast.PreorderStack(file, nil, func(n ast.Node, around []ast.Node) bool {
		if depends || n.End() <= covered.Pos() || covered.End() <= n.Pos() {
			return false
		}
		if call, ok := n.(*ast.CallExpr); ok {
			depends = !isSelfContained(pkg, call, slices.ContainsFunc(around, mayRepeat))
		}
		return true
	})
	return depends
}

func mayRepeat(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.FuncLit:
		return true
	}
	return false
}

// isSelfContained reports whether a call is judged alike whatever else is known of the program.
// A call of the user's own function is not: it may go on through an interface.
func isSelfContained(pkg *source.Package, call *ast.CallExpr, repeated bool) bool {
	if fun := pkg.Info.Types[call.Fun]; fun.IsType() || fun.IsBuiltin() {
		return true
	}
	callee := typeutil.StaticCallee(pkg.Info, call)
	if callee == nil || callee.Pkg() == nil || callee.Pkg() == pkg.Types {
		return false
	}
	path := callee.Pkg().Path()
	if catalog.Owner(path) != nil {
		if repeated { // how long the list is may show only in a caller
			return false
		}
	} else if !summary.IsStandard(path) || summary.IsStandard(pkg.Module) {
		return false
	}
	return !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return !isPlain(pkg.Info.TypeOf(arg)) })
}

// isPlain reports whether a library can find no code of the user's in a value of the type.
func isPlain(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return true
	case *types.Pointer:
		return isPlain(t.Elem())
	case *types.Slice:
		return isPlain(t.Elem())
	case *types.Named:
		return loops.IsContext(t)
	}
	return false
}
