package gormfix

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// readScopes allows functions of the package that only add conditions or preload, the same for every key.
func (f *filter) readScopes(s step) *guard.Refusal {
	for _, scope := range s.Args {
		added := chainOf(f.site.Index, f.returnedBy(scope))
		if added == nil || f.site.Varies(scope) || !f.onlyFilters(added) {
			return unknownStep.Refuse("gorm-scope-not-plain", scope)
		}
		if refusal := (&filter{site: f.site, chain: added}).readSteps(); refusal != nil {
			return refusal
		}
		f.scoped = append(f.scoped, added.named("Preload")...)
	}
	return nil
}

func (f *filter) preloads() []step { return append(f.named("Preload"), f.scoped...) }

// returnedBy gives the result of a scope such as grown or olderThan(2), if it has no other statement.
func (f *filter) returnedBy(scope ast.Expr) ast.Expr {
	var body *ast.BlockStmt
	switch scope := scope.(type) {
	case *ast.FuncLit:
		body = scope.Body
	case *ast.Ident:
		if fn, ok := f.site.Info.Uses[scope].(*types.Func); ok {
			body = f.site.BodyOf(fn)
		}
	case *ast.CallExpr:
		if fn := typeutil.StaticCallee(f.site.Info, scope); fn != nil {
			if made, ok := onlyResult(f.site.BodyOf(fn)).(*ast.FuncLit); ok {
				body = made.Body
			}
		}
	}
	return onlyResult(body)
}

func onlyResult(body *ast.BlockStmt) ast.Expr {
	if body != nil && len(body.List) == 1 {
		if exit, ok := body.List[0].(*ast.ReturnStmt); ok && len(exit.Results) == 1 {
			return exit.Results[0]
		}
	}
	return nil
}

// onlyFilters reports whether a scope's chain is made of conditions on constants and parameters. It makes its last call a step.
func (f *filter) onlyFilters(c *chain) bool {
	isParameter := func(e ast.Expr) bool { return f.site.Var(e) != nil && f.site.Var(e).Kind() == types.ParamVar }
	mayChange := func(arg ast.Expr) bool { return !isConstant(f.site.Index, arg) && !isParameter(arg) }
	c.steps = append(c.steps, c.finisher)
	isOwn := isParameter(c.handle) && f.site.Var(c.handle).Parent() == f.site.Pkg.Types.Scope().Innermost(c.handle.Pos())
	return isOwn && !slices.ContainsFunc(c.steps, func(s step) bool {
		return !s.is("Where", "Not", "Preload") || s.Ellipsis.IsValid() || slices.ContainsFunc(s.Args, mayChange)
	})
}
