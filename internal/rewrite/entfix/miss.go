package entfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// missEndsLoop reports whether the first key without a row is the last. FirstX gives nil for one.
func (q *query) missEndsLoop() bool { return q.finisher.Name != "FirstX" && q.ErrorsEndLoop() }

// onlyTestsMiss reports whether the loop does nothing with a NotFoundError but recognise it. The
// error's text can be had only from a query, which such a loop can then do without.
func (q *query) onlyTestsMiss() bool {
	assign, ok := q.Parent(q.Call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 2 {
		return false
	}
	err := q.Var(assign.Lhs[1])
	if err == nil || !plan.Within(q.Loop.Body, err.Pos()) {
		return false
	}
	return !slices.ContainsFunc(q.Uses(err), func(use *ast.Ident) bool {
		parent, _ := q.Parent(use).(ast.Expr)
		_, isTest := q.onMiss(parent, err)
		return use.Pos() > q.Call.End() && !isTest && !ormfix.IsSet(q.Index, use) && !q.missAvoids(use, err) ||
			plan.Is[*ast.UnaryExpr](parent)
	})
}

// missAvoids reports whether a node cannot be reached while err holds the query's NotFoundError.
func (q *query) missAvoids(n ast.Node, err *types.Var) bool {
	for ; n != q.Loop.Body; n = q.Parent(n) {
		if branch, ok := q.Parent(n).(*ast.IfStmt); ok && branch.Cond.Pos() > q.Call.End() {
			if holds, known := q.onMiss(branch.Cond, err); known && (n == branch.Body && !holds || n == branch.Else && holds) {
				return true
			}
		}
		stmt, _ := n.(ast.Stmt)
		before, _, _ := q.Siblings(stmt)
		if slices.ContainsFunc(before, func(earlier ast.Stmt) bool { return earlier.Pos() > q.Call.End() && q.missLeaves(earlier, err) }) {
			return true
		}
	}
	return false
}

// missLeaves reports whether a statement, or for a clause of a switch its test, takes the miss away.
func (q *query) missLeaves(stmt ast.Stmt, err *types.Var) bool {
	switch stmt := stmt.(type) {
	case *ast.BranchStmt:
		return stmt.Tok != token.FALLTHROUGH
	case *ast.ReturnStmt:
		return true
	case *ast.CaseClause:
		falls := len(stmt.Body) > 0 && plan.Is[*ast.BranchStmt](stmt.Body[len(stmt.Body)-1]) && !q.missLeaves(stmt.Body[len(stmt.Body)-1], err)
		return !falls && slices.ContainsFunc(stmt.List, func(cond ast.Expr) bool {
			holds, known := q.onMiss(cond, err)
			return holds && known
		})
	case *ast.IfStmt:
		holds, known := q.onMiss(stmt.Cond, err)
		return holds && known && slices.ContainsFunc(stmt.Body.List, func(inner ast.Stmt) bool { return q.missLeaves(inner, err) })
	}
	return false
}

// onMiss evaluates a condition for a NotFoundError.
func (q *query) onMiss(cond ast.Expr, err *types.Var) (holds, known bool) {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		holds, known = q.onMiss(cond.X, err)
		return !holds, known
	case *ast.CallExpr:
		name, args := q.callOf(q.entity.Obj().Pkg().Path(), cond)
		return true, name == "IsNotFound" && q.Var(args[0]) == err
	case *ast.BinaryExpr:
		if cond.Op != token.LAND && cond.Op != token.LOR {
			return cond.Op == token.NEQ, q.Var(cond.X) == err && q.Info.Types[cond.Y].IsNil()
		}
		decisive := cond.Op == token.LOR
		left, leftKnown := q.onMiss(cond.X, err)
		right, rightKnown := q.onMiss(cond.Y, err)
		if leftKnown && left == decisive || rightKnown && right == decisive {
			return decisive, true
		}
		return !decisive, leftKnown && rightKnown
	}
	return false, false
}
