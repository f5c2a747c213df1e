package bulk

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// needsElement reports whether the step must not run for an empty list, although its write takes one. What the
// loop tested before it, or the mere fact of an element, may be all that kept it from a panic:
//
//	if audit != nil { audit.Create(&row) }
//	store.Unlink(dogs[0].OwnerID, d.ID)
func (s *step) needsElement() bool {
	site := s.site
	if site.Parent(s.stmts[0]) != site.Loop.Body {
		return true
	}
	for n := range ast.Preorder(site.Loop.Body) {
		if plan.Is[*ast.BranchStmt](n) && n.Pos() < s.Pos() {
			return true
		}
	}
	return slices.ContainsFunc(s.moved(), func(n ast.Node) bool { return n.End() <= site.Call.End() && s.mayPanic(n) })
}

// mayPanic takes the receiver to be there, and what the loop's list is taken from.
func (s *step) mayPanic(n ast.Node) bool {
	x := s.site.Index
	switch n := n.(type) {
	case *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr:
		e, _ := n.(ast.Expr)
		return x.Info.Types[e].IsValue()
	case *ast.BinaryExpr:
		return (n.Op == token.QUO || n.Op == token.REM) && x.Info.Types[n.Y].Value == nil
	case *ast.SelectorExpr:
		selection, root := x.Info.Selections[n], x.RootOf(n)
		isThere := root != nil && (root.Kind() == types.RecvVar || root == x.RootOf(s.site.Loop.List))
		return selection != nil && selection.Kind() == types.FieldVal && selection.Indirect() && !isThere
	}
	return false
}

// needsElement reports whether the form for a list has to return at once for an empty one.
func (fn *function) needsElement() bool {
	s := fn.step
	if !s.TakesEmpty && s.Parameters == 0 || s.TakesEmpty && s.needsElement() {
		return true
	}
	return slices.ContainsFunc(fn.head, func(stmt ast.Stmt) bool {
		return plan.Is[*ast.IfStmt](stmt) || slices.ContainsFunc(slices.Collect(ast.Preorder(stmt)), s.mayPanic)
	})
}
