package xormfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func isEngine(site *plan.Site, handle ast.Expr) bool {
	return strings.HasPrefix(ormfix.TypeName(site.Info.TypeOf(handle)), "Engine")
}

// isClean reports whether the handle holds no part of a statement, which a session keeps until it
// sends one. A session that the function was given is taken to hold none.
func (q *query) isClean() bool {
	if isEngine(q.Site, q.handle) {
		return true
	}
	v := q.Var(q.handle)
	if sel, ok := q.handle.(*ast.SelectorExpr); ok {
		v = q.Var(sel.Sel)
	}
	if v == nil {
		return false
	}
	if v.Kind() == types.LocalVar {
		_, value := ormfix.Definition(q.Site, v)
		made := ormfix.Chain(q.Index, value)
		if len(made) == 0 || made[0].Name != "NewSession" || slices.ContainsFunc(made[1:], func(l ormfix.Link) bool { return l.Name != "Context" }) {
			return false
		}
	}
	return !slices.ContainsFunc(q.Uses(v), func(use *ast.Ident) bool { return plan.Within(q.Func, use.Pos()) && q.leavesUnsent(use) })
}

// leavesUnsent reports whether a use of a session starts a chain that ends in a session.
func (q *query) leavesUnsent(use ast.Expr) bool {
	last := use
	for {
		next, _ := q.Parent(last).(ast.Expr)
		call, isCall := next.(*ast.CallExpr)
		if !plan.Is[*ast.SelectorExpr](next) && (!isCall || call.Fun != last) {
			return plan.Is[*ast.CallExpr](last) && ormfix.TypeName(q.Info.TypeOf(last)) == "Session"
		}
		last = next
	}
}
