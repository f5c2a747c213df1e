package entfix

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// maxSteps bounds the way back from an entity to its client.
const maxSteps = 32

// findClient finds the client for a batch on an edge, as an entity does not give its own away. It is
// the one through which the function loaded the entity or, for a review fix, the only one that it uses.
func (q *query) findClient(holder ast.Expr) {
	if client := q.loaderOf(holder); client != nil && q.isStable(client) && !q.unwraps() {
		q.handle = client
		return
	}
	var client ast.Expr
	for n := range ast.Preorder(q.Func.Body) {
		e, ok := n.(ast.Expr)
		if !ok || !q.Info.Types[e].IsValue() || !isRoot(q.Info.TypeOf(e), q.entity) {
			continue
		}
		if client != nil && types.ExprString(client) != types.ExprString(e) || !q.isStable(e) {
			return
		}
		client = e
	}
	if q.handle = client; client != nil {
		q.Assume(types.ExprString(client)+" sees the same rows as the client that loaded the entities", noClient.Refuse("ent-client-assumed", holder))
	}
}

// loaderOf follows entities back through variables, edges and queries.
func (q *query) loaderOf(e ast.Expr) ast.Expr {
	for range maxSteps {
		if e = ast.Unparen(e); e == nil || isRoot(q.Info.TypeOf(e), q.entity) {
			return e
		}
		switch x := e.(type) {
		case *ast.Ident:
			if _, e = ormfix.Definition(q.Site, q.Var(x)); e != nil && ormfix.ReplacesElements(q.Site, q.Var(x)) {
				return nil
			}
		case *ast.IndexExpr:
			e = x.X
		case *ast.SliceExpr:
			e = x.X
		case *ast.SelectorExpr:
			if field := q.Var(x.Sel); field == nil || field.Pkg() != q.entity.Obj().Pkg() || ormfix.SetsField(q.Site, field) {
				return nil
			}
			e = x.X
		default:
			link, ok := ormfix.LinkOf(q.Index, e)
			if !ok || link.Func.Pkg() != q.entity.Obj().Pkg() {
				return nil
			}
			e = link.Receiver
		}
	}
	return nil
}

// isStable reports whether a variable, or a field of one, has the same value at the loop as where it stands.
func (q *query) isStable(e ast.Expr) bool {
	if sel, ok := e.(*ast.SelectorExpr); ok {
		field := q.Var(sel.Sel)
		return field != nil && !ormfix.SetsField(q.Site, field) && (!field.IsField() || q.isStable(sel.X))
	}
	v := q.Var(e)
	return v != nil && q.Visible(v.Name(), q.Loop.Anchor.Pos()) == v && !slices.ContainsFunc(q.Uses(v), func(use *ast.Ident) bool {
		return plan.Within(q.Func, use.Pos()) && use.Pos() > e.Pos() && ormfix.IsSet(q.Index, use)
	})
}

// unwraps reports whether the package moves such entities off their transaction.
func (q *query) unwraps() bool {
	return len(q.Uses(member(q.edge.from.Named, "Unwrap"))) > 0
}
