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
