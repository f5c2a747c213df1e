package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// derivesContext returns the call in ctx, cancel := context.WithTimeout(parent, d) or its like, or nil.
func (x *Index) derivesContext(n ast.Node) *ast.CallExpr {
	if assign, ok := n.(*ast.AssignStmt); ok && len(assign.Lhs) == 2 && len(assign.Rhs) == 1 {
		if call, ok := assign.Rhs[0].(*ast.CallExpr); ok &&
			slices.Contains([]string{"context.WithTimeout", "context.WithDeadline", "context.WithCancel"}, fullName(typeutil.Callee(x.Info, call))) {
			return call
		}
	}
	return nil
}

// limitsOwnTime reports whether an assignment narrows a helper's context until the helper returns.
// The batch then runs under the context that the helper was given.
func (w *watcher) limitsOwnTime(assign *ast.AssignStmt) bool {
	call := w.derivesContext(assign)
	if call == nil {
		return false
	}
	ctx, cancel := w.Var(assign.Lhs[0]), w.Var(assign.Lhs[1])
	isParam := w.Loop.IsFunction() && ctx != nil && ctx.Kind() == types.ParamVar
	return isParam && w.Var(call.Args[0]) == ctx && w.isOwnCancel(cancel) &&
		!slices.ContainsFunc(w.Uses(cancel), func(use *ast.Ident) bool { return !Is[*ast.DeferStmt](w.Statement(use)) })
}

// isOwnCancel reports whether a function cancels a context that the same iteration has made.
func (w *watcher) isOwnCancel(v *types.Var) bool {
	return v != nil && w.declares(v) && !w.reassigned(v) && w.derivesContext(w.Parent(w.defs[v])) != nil
}
