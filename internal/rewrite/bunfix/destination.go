package bunfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// startsEmpty reports whether a field of the loop's element is as a query with no relations left it.
func (q *query) startsEmpty(field *ast.SelectorExpr) bool {
	list := q.Var(ormfix.ListOf(q.Site, field.X))
	source := sourceOf(q.Site, list)
	if source == nil || !plan.Within(q.Parent(q.Loop.Anchor), source.Pos()) {
		return false
	}
	touches := func(use *ast.Ident) bool {
		call, _ := q.Parent(use).(*ast.CallExpr)
		measures := call != nil && types.ExprString(call.Fun) == "len"
		return source.End() < use.Pos() && use.Pos() < q.Loop.Stmt.Pos() && !measures
	}
	precedes := func(use *ast.Ident) bool { return plan.Within(q.Func, use.Pos()) && use.Pos() < field.Pos() }
	return !slices.ContainsFunc(q.Uses(list), touches) && !slices.ContainsFunc(q.Uses(q.Var(field.Sel)), precedes) &&
		!slices.ContainsFunc(ormfix.Chain(q.Index, source), func(link ormfix.Link) bool {
			return strings.HasPrefix(link.Name, "Relation") || link.Name == "Apply"
		})
}

// declaredJustBefore returns the statement that declares the destination, and its value, if the query comes next.
func (q *query) declaredJustBefore() (ast.Stmt, ast.Expr) {
	v := q.DestVar()
	if v == nil {
		return nil, nil
	}
	stmt, value := q.Declaration(v)
	_, after, _ := q.Siblings(stmt)
	if len(after) == 0 || !plan.Within(after[0], q.Call.Pos()) || !plan.Within(q.Loop.Body, v.Pos()) || !plan.Within(q.Call, q.Uses(v)[0].Pos()) {
		return nil, nil
	}
	if at := q.Statement(q.Call); at != after[0] && q.Parent(at) != after[0] {
		return nil, nil
	}
	return stmt, value
}

func isEmptyList(site *plan.Site, e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		return site.Info.Types[call.Fun].IsBuiltin() && types.ExprString(call.Fun) == "make" && len(call.Args) > 1 && types.ExprString(call.Args[1]) == "0"
	}
	literal, ok := e.(*ast.CompositeLit)
	return ok && len(literal.Elts) == 0
}
