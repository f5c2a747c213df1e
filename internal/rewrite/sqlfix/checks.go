package sqlfix

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// isCall finds v.method(...).
func isCall(x *plan.Index, e ast.Expr, v *types.Var, method string) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok || call == nil {
		return false
	}
	fun, ok := call.Fun.(*ast.SelectorExpr)
	return ok && fun.Sel.Name == method && x.Var(fun.X) == v
}

// closes finds v.Close(), _ = v.Close() and if err := v.Close(); err != nil { ... }.
func closes(x *plan.Index, stmt ast.Stmt, v *types.Var) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		return types.ExprString(stmt.Lhs[0]) == "_" && isCall(x, stmt.Rhs[0], v, "Close")
	case *ast.ExprStmt:
		return isCall(x, stmt.X, v, "Close")
	case *ast.IfStmt:
		assign, ok := stmt.Init.(*ast.AssignStmt)
		err := x.Var(testedForError(x, withoutInitialiser(stmt)))
		return ok && err != nil && x.DefiningAssignment(err) == assign && isCall(x, assign.Rhs[0], v, "Close")
	}
	return false
}

func defersClose(x *plan.Index, stmt ast.Stmt, v *types.Var) bool {
	deferred, ok := stmt.(*ast.DeferStmt)
	if !ok {
		return false
	}
	literal, ok := deferred.Call.Fun.(*ast.FuncLit)
	return isCall(x, deferred.Call, v, "Close") || ok && len(literal.Body.List) == 1 && closes(x, literal.Body.List[0], v)
}

// testedForError returns the e of if e != nil { ... }, or nil.
func testedForError(x *plan.Index, stmt ast.Stmt) ast.Expr {
	check, ok := stmt.(*ast.IfStmt)
	if !ok || check.Init != nil || check.Else != nil {
		return nil
	}
	if test, ok := check.Cond.(*ast.BinaryExpr); ok && test.Op == token.NEQ && x.Info.Types[test.Y].IsNil() {
		return test.X
	}
	return nil
}

// checkedCall returns the call in if err := f(); err != nil { ... }, or in the same as two statements, and their number.
func (r *read) checkedCall(stmts []ast.Stmt) (call *ast.CallExpr, n int) {
	assign, _ := stmts[0].(*ast.AssignStmt)
	check, n := stmts[min(1, len(stmts)-1)], 2
	if choice, ok := stmts[0].(*ast.IfStmt); ok {
		assign, _ = choice.Init.(*ast.AssignStmt)
		check, n = withoutInitialiser(choice), 1
	}
	if assign == nil || len(assign.Lhs) != 1 || !r.isCheck(check, r.site.Var(assign.Lhs[0])) {
		return nil, 0
	}
	if call, _ = assign.Rhs[0].(*ast.CallExpr); call == nil {
		return nil, 0
	}
	return call, n
}

// isCheck finds if err != nil { ... } that fails.
func (r *read) isCheck(stmt ast.Stmt, err *types.Var) bool {
	return err != nil && plan.IsError(err.Type()) && r.site.Var(testedForError(r.site.Index, stmt)) == err && r.fails(stmt, err)
}

// fails reports whether an if on an error ends by halting, or by returning anything but success.
func (r *read) fails(stmt ast.Stmt, err *types.Var) bool {
	check, _ := stmt.(*ast.IfStmt)
	for n := range ast.Preorder(check.Body) {
		if exit, ok := n.(*ast.ReturnStmt); plan.Is[*ast.BranchStmt](n) || ok && !r.returnsError(exit, err) {
			return false
		}
	}
	body := check.Body.List
	return len(body) > 0 && (plan.Is[*ast.ReturnStmt](body[len(body)-1]) || r.site.Halts(body[len(body)-1]))
}

func (r *read) returnsError(exit *ast.ReturnStmt, err *types.Var) bool {
	if len(exit.Results) == 0 {
		return r.site.Func.Type.Results == nil || err != nil && err.Kind() == types.ResultVar
	}
	last := exit.Results[len(exit.Results)-1]
	if v := r.site.Var(last); v != nil && v != err && v.Kind() != types.PackageVar {
		return false // it may well be nil
	}
	return plan.IsError(r.site.Info.TypeOf(last))
}
