package gormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A checked is the statements that run a query and test its error, and do nothing else.
type checked struct {
	first, last ast.Stmt
	test        *ast.IfStmt // nil if the error is dropped
}

func (c *checked) Pos() token.Pos { return c.first.Pos() }
func (c *checked) End() token.Pos { return c.last.End() }

// callIn returns the GORM call with which a statement starts, or nil.
func callIn(x *plan.Index, stmt ast.Stmt) *ast.CallExpr {
	var e ast.Expr
	switch head := headOf(stmt).(type) {
	case *ast.ExprStmt:
		e = head.X
	case *ast.AssignStmt:
		if len(head.Lhs) == 1 {
			e = head.Rhs[0]
		}
	case *ast.IfStmt:
		e = failing(x, head)
	}
	s, _, _ := stepOf(x, withoutError(e))
	return s.CallExpr
}

// failing returns e for the statement if e != nil { ... }, or nil.
func failing(x *plan.Index, test *ast.IfStmt) ast.Expr {
	if cond, ok := test.Cond.(*ast.BinaryExpr); ok && cond.Op == token.NEQ && x.Info.Types[cond.Y].IsNil() && test.Else == nil {
		return cond.X
	}
	return nil
}

func withoutError(e ast.Expr) ast.Expr {
	if sel, ok := e.(*ast.SelectorExpr); ok && sel.Sel.Name == "Error" {
		return sel.X
	}
	return e
}

// checkedOf returns nil unless the call stands alone, or its error is at once compared with nil and
// used nowhere else.
func checkedOf(x *plan.Index, call *ast.CallExpr) *checked {
	stmt := x.Statement(call)
	c := &checked{first: stmt, last: stmt}
	if test, ok := x.Parent(stmt).(*ast.IfStmt); ok && test.Init == stmt {
		c.first, c.last = test, test
	}
	_, after, inList := x.Siblings(c.first)
	if !inList || callIn(x, c.first) != call {
		return nil
	}
	c.test, _ = c.first.(*ast.IfStmt)
	assign, ok := stmt.(*ast.AssignStmt)
	switch {
	case !ok && c.test != nil && c.test.Init != nil:
		return nil
	case !ok || types.ExprString(assign.Lhs[0]) == "_" && c.test == nil:
		return c
	case c.test == nil && len(after) > 0 && headOf(after[0]) == after[0]:
		c.last = after[0]
		c.test, _ = c.last.(*ast.IfStmt)
	}
	err := x.Var(assign.Lhs[0])
	if c.test == nil || err == nil || x.Var(withoutError(failing(x, c.test))) != err ||
		assign.Tok == token.DEFINE && slices.ContainsFunc(x.Uses(err), func(use *ast.Ident) bool { return !plan.Encloses(c, use) }) {
		return nil
	}
	return c
}

// orphans reports whether removing code could leave a variable or an import unused, given that
// other fixes may remove the other queries in loops too.
func orphans(x *plan.Index, removed ast.Node, root ast.Node, kept ...ast.Node) bool {
	for n := range ast.Preorder(root) {
		id, ok := n.(*ast.Ident)
		if !ok || !plan.Encloses(removed, id) {
			continue
		}
		obj := x.Info.Uses[id]
		v, _ := obj.(*types.Var)
		_, isImport := obj.(*types.PkgName)
		if !isImport && (v == nil || v.Kind() != types.LocalVar || removed.Pos() <= v.Pos() && v.Pos() < removed.End()) {
			continue
		}
		if !slices.ContainsFunc(x.Uses(obj), func(use *ast.Ident) bool {
			assign, isSet := x.Parent(use).(*ast.AssignStmt)
			return slices.ContainsFunc(kept, func(n ast.Node) bool { return plan.Encloses(n, use) }) ||
				(!isSet || !slices.Contains(assign.Lhs, ast.Expr(use))) && !plan.Encloses(removed, use) && !mayBeRemoved(x, use)
		}) {
			return true
		}
	}
	return false
}

// mayBeRemoved reports whether a node is in a checked read in a loop, or in a loop that starts with one.
func mayBeRemoved(x *plan.Index, n ast.Node) bool {
	finds := func(stmt ast.Stmt) bool {
		call := callIn(x, stmt)
		return call != nil && chainOf(x, call).finisher.is("Find")
	}
	found := false
	for ; n != nil; n = x.Parent(n) {
		var body *ast.BlockStmt
		switch n := n.(type) {
		case *ast.RangeStmt:
			body = n.Body
		case *ast.ForStmt:
			body = n.Body
		case ast.Stmt:
			before, _, _ := x.Siblings(n)
			found = found || finds(n) || plan.Is[*ast.IfStmt](n) && len(before) > 0 && finds(before[len(before)-1])
		}
		if body != nil && (found || len(body.List) > 0 && finds(body.List[0])) {
			return true
		}
	}
	return false
}
