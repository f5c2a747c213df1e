package rawsql

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// findStatement takes the SQL and its arguments from the rest of the call's arguments. For a
// statement that the function prepares, it takes the SQL and the handle from there.
func (r *read) findStatement(site *plan.Site, fn *types.Func, rest []ast.Expr) *guard.Refusal {
	if catalog.Match(catalog.Callee{Func: fn}).SQL >= 0 {
		r.sql, r.args = rest[0], rest[1:]
		return nil
	}
	stmt := site.Var(r.handle)
	prepare := preparation(site, stmt)
	if prepare == nil {
		return preparedUse.Refuse("sql-prepared-elsewhere", r.handle)
	}
	use := r.handle
	r.handle, r.sql, r.args = receiver(prepare), prepare.Args[len(prepare.Args)-1], rest
	r.handleType = site.Info.TypeOf(r.handle)
	if removed, _ := r.removal.addCall(site, prepare); removed == nil {
		return preparedUse.Refuse("sql-prepare-not-removable", prepare)
	}
	if !staysTheSame(site, r.handle, prepare) {
		return preparedUse.Refuse("sql-preparing-handle-changes", r.handle)
	}
	for _, other := range site.Uses(stmt) {
		switch {
		case other == use:
		case !r.removal.addClose(site, other):
			return preparedUse.Refuse("sql-prepared-other-use", other)
		case other.Pos() < site.Loop.Stmt.Pos() && !isDeferred(site, other):
			return preparedUse.Refuse("sql-prepared-closed-early", other)
		}
	}
	return nil
}

// preparation returns the call of a handle's Prepare method that declares the variable, or nil.
func preparation(site *plan.Site, stmt *types.Var) *ast.CallExpr {
	for n := range ast.Preorder(site.Func) {
		assign, ok := n.(*ast.AssignStmt)
		if !ok || stmt == nil || assign.Lhs[0].Pos() != stmt.Pos() {
			continue
		}
		if call, ok := assign.Rhs[0].(*ast.CallExpr); ok {
			fn := callee(site.Index, call)
			if fn != nil && fn.Signature().Recv() != nil && slices.Contains([]string{"Prepare", "Preparex"}, baseName(fn)) &&
				catalog.Match(catalog.Callee{Func: fn}).Role == catalog.Prepare {
				return call
			}
		}
	}
	return nil
}

// staysTheSame reports whether a variable, or a field of one, is at the query what it was at from.
func staysTheSame(site *plan.Site, handle ast.Expr, from ast.Node) bool {
	for {
		var id *ast.Ident
		switch e := handle.(type) {
		case *ast.Ident:
			id = e
		case *ast.SelectorExpr:
			id, handle = e.Sel, e.X
		default:
			return false
		}
		for _, use := range site.Uses(site.Info.Uses[id]) {
			var place ast.Expr = use
			if sel, ok := site.Parent(use).(*ast.SelectorExpr); ok && sel.Sel == use {
				place = sel
			}
			if plan.Encloses(site.Func, use) && use.Pos() > from.Pos() && site.Overwrites(place) {
				return false
			}
		}
		if handle == id {
			scope := site.Pkg.Types.Scope().Innermost(site.Call.Pos())
			if scope == nil {
				return false
			}
			_, visible := scope.LookupParent(id.Name, site.Call.Pos())
			return visible == site.Info.Uses[id]
		}
	}
}
