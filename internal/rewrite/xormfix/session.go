package xormfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// gather joins the pieces of a chain whose session serves one query, and is built in its block:
//
//	session := engine.Context(ctx)
//	session.Where("owner_id = ?", id)
//	err := session.Find(&dogs)
//
// It returns the calls ahead of the query's own and their statements, or nothing.
func gather(site *plan.Site, handle ast.Expr) (links []ormfix.Link, stmts []ast.Stmt) {
	session := site.Var(handle)
	first, value := ormfix.Definition(site, session)
	query := site.Statement(site.Call)
	if _, _, inList := site.Siblings(query); !inList {
		query = site.Statement(site.Parent(query)) // it is an initialiser
	}
	before, _, _ := site.Siblings(query)
	start := slices.Index(before, first)
	if links = ormfix.Chain(site.Index, value); start < 0 || len(links) == 0 || !isEngine(site, links[0].Receiver) || first.Pos() != session.Pos() {
		return nil, nil
	}
	stmts = []ast.Stmt{first}
	for _, stmt := range before[start+1:] {
		if call, ok := stmt.(*ast.ExprStmt); ok {
			if more := ormfix.Chain(site.Index, call.X); len(more) > 0 && site.Var(more[0].Receiver) == session {
				links, stmts = append(links, more...), append(stmts, stmt)
			}
		}
	}
	if len(site.Uses(session)) != len(stmts) || slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool { return isHiddenAtQuery(site, stmt) }) {
		return nil, nil
	}
	return links, stmts
}

func isEngine(site *plan.Site, handle ast.Expr) bool {
	return strings.HasPrefix(ormfix.TypeName(site.Info.TypeOf(handle)), "Engine")
}

// isHiddenAtQuery reports whether a name that a statement uses is declared again before the query.
func isHiddenAtQuery(site *plan.Site, stmt ast.Stmt) bool {
	scope := site.Pkg.Types.Scope().Innermost(site.Call.Pos())
	for n := range ast.Preorder(stmt) {
		id, _ := n.(*ast.Ident)
		if obj := site.Info.Uses[id]; obj != nil && scope != nil {
			if _, seen := scope.LookupParent(id.Name, site.Call.Pos()); seen != nil && seen.Pos() > stmt.End() && plan.Within(site.Func, seen.Pos()) {
				return true
			}
		}
	}
	return scope == nil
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
