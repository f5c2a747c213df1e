package rowhook

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
)

// maxHelpers is how many functions may stand between a loop and its scan.
const maxHelpers = 2

// repeatedBy returns the queries for each of whose rows a call runs. rows is the cursor that the call scans.
func (c *checker) repeatedBy(f *chain.Func, call *ast.CallExpr, rows ast.Expr, helpers int) []*ast.CallExpr {
	if rows == nil {
		return nil
	}
	for n := f.Parent(call); n != nil; n = f.Parent(n) {
		switch n := n.(type) {
		case *ast.ForStmt:
			if query := c.queryOf(f, rows, call); c.advances(n, rows) && !c.givesOneRow(query) {
				return []*ast.CallExpr{query}
			}
		case *ast.FuncLit:
			if query := c.collectedBy(f, n); query != nil && paramIndex(f, n.Type, rows) == 0 {
				return []*ast.CallExpr{query}
			}
		case *ast.FuncDecl:
			if i := paramIndex(f, n.Type, rows); i >= 0 && helpers > 0 {
				return c.repeatedByCallers(c.Info.Defs[n.Name], i, helpers-1)
			}
		}
	}
	return nil
}

// advances reports whether the loop moves the cursor, and can do so more than once.
func (c *checker) advances(loop *ast.ForStmt, rows ast.Expr) bool {
	if len(loop.Body.List) == 0 {
		return false
	}
	switch last := loop.Body.List[len(loop.Body.List)-1].(type) {
	case *ast.ReturnStmt:
		return false
	case *ast.BranchStmt:
		if last.Tok == token.BREAK {
			return false
		}
	}
	for n := range ast.Preorder(loop) {
		if call, ok := n.(*ast.CallExpr); ok && len(call.Args) == 0 && c.match(call).Role == catalog.Advance {
			if cursor := receiverOf(call); cursor != nil && types.ExprString(cursor) == types.ExprString(rows) && !c.opensIn(loop.Body, cursor) {
				return true
			}
		}
	}
	return false
}

func (c *checker) opensIn(body *ast.BlockStmt, cursor ast.Expr) bool {
	query, ok := valueOf(c.funcs.At(cursor.Pos()), cursor).(*ast.CallExpr)
	return ok && query.Pos() > body.Pos()
}

// collectedBy returns the query for each of whose rows pgx calls a function, or nil.
func (c *checker) collectedBy(f *chain.Func, function ast.Expr) *ast.CallExpr {
	call, ok := f.Parent(function).(*ast.CallExpr)
	if !ok || len(call.Args) < 2 {
		return nil
	}
	fn := typeutil.StaticCallee(c.Info, call)
	if fn == nil || libraryOf(fn) != catalog.Pgx || fn.Name() != "CollectRows" && fn.Name() != "AppendRows" {
		return nil
	}
	return c.queryOf(f, call.Args[len(call.Args)-2], call)
}

func (c *checker) repeatedByCallers(helper types.Object, param, helpers int) (queries []*ast.CallExpr) {
	for id, obj := range c.Info.Uses {
		if obj != helper {
			continue
		}
		f := c.funcs.At(id.Pos())
		if f == nil {
			continue
		}
		function := named(f, id)
		if call, ok := f.Parent(function).(*ast.CallExpr); ok && ast.Unparen(call.Fun) == function && param < len(call.Args) {
			queries = append(queries, c.repeatedBy(f, call, call.Args[param], helpers)...)
		} else if query := c.collectedBy(f, function); query != nil {
			queries = append(queries, query)
		}
	}
	slices.SortFunc(queries, func(a, b *ast.CallExpr) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return queries
}

// paramIndex returns which parameter e names, or -1.
func paramIndex(f *chain.Func, signature *ast.FuncType, e ast.Expr) int {
	var names []*ast.Ident
	for _, field := range signature.Params.List {
		names = append(names, field.Names...)
	}
	v := f.Local(e)
	return slices.IndexFunc(names, func(name *ast.Ident) bool { return v != nil && f.Local(name) == v })
}
