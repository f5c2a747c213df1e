package sqlfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A cursor is the usual way to read rows into a list. Every error in it leaves the function.
//
//	rows, err := db.Query(...)
//	if err != nil { ... }
//	defer rows.Close()
//	for rows.Next() {
//		var d Dog                                         // before
//		if err := rows.Scan(&d.ID, &d.Name); err != nil { ... }
//		d.Name = strings.TrimSpace(d.Name)                // after
//		dogs = append(dogs, d)
//	}
//	if err := rows.Err(); err != nil { ... }
type cursor struct {
	rows          *types.Var
	loop          *ast.ForStmt
	before, after []ast.Stmt
	scan          *ast.CallExpr
	element       ast.Expr
}

func (r *read) readCursor() *guard.Refusal {
	x := r.site.Index
	open, _ := x.Parent(r.site.Call).(*ast.AssignStmt)
	_, after, _ := x.Siblings(open)
	if open == nil || len(open.Lhs) != 2 || len(after) == 0 || !r.isCheck(after[0], x.Var(open.Lhs[1])) || x.Var(open.Lhs[0]) == nil || !plan.Within(open, x.Var(open.Lhs[0]).Pos()) {
		return notScanned.Refuse("sql-cursor-not-checked", r.site.Call)
	}
	r.cursor = &cursor{rows: x.Var(open.Lhs[0])}
	r.Shape, r.Appends, r.Outcome, r.Gives = bykeys.List, true, r.site.Call, []bykeys.Role{bykeys.GivesCursor, bykeys.GivesError}
	r.Check, r.Own = after[0], append(r.Own, after[0])
	for i := 1; i < len(after); i++ {
		if !x.Mentions(after[i], r.cursor.rows) {
			continue
		}
		taken := r.takeUse(after[i:])
		if taken < 0 {
			return notScanned.Refuse("sql-cursor-used-otherwise", after[i])
		}
		r.Own, i = append(r.Own, after[i:i+taken]...), i+max(taken-1, 0)
	}
	return notScanned.RefuseIf("sql-cursor-not-walked", r.site.Call, r.cursor.loop == nil)
}

// takeUse returns how many statements belong to a use of the rows, or -1 if that is not understood.
func (r *read) takeUse(stmts []ast.Stmt) int {
	c := r.cursor
	switch stmt := stmts[0].(type) {
	case *ast.DeferStmt:
		if r.isCall(stmt.Call, "Close") || r.onlyCloses(stmt.Call.Fun) {
			return 1
		}
	case *ast.ForStmt:
		if c.loop == nil && stmt.Init == nil && stmt.Post == nil && r.isCall(stmt.Cond, "Next") && r.readBody(stmt) {
			return 1
		}
	case *ast.ReturnStmt:
		if last := len(stmt.Results) - 1; c.loop != nil && r.isCall(stmt.Results[last], "Err") {
			r.Nils = append(r.Nils, stmt.Results[last])
			return 0
		}
	}
	if c.loop == nil {
		return -1
	}
	if r.closes(stmts[0]) {
		return 1
	}
	call, n := r.checkedCall(stmts)
	if r.isCall(call, "Err") || r.isCall(call, "Close") {
		return n
	}
	return -1
}

func (r *read) isCall(e ast.Expr, method string) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok || call == nil {
		return false
	}
	fun, ok := call.Fun.(*ast.SelectorExpr)
	return ok && fun.Sel.Name == method && r.site.Var(fun.X) == r.cursor.rows
}

// closes finds rows.Close() and _ = rows.Close().
func (r *read) closes(stmt ast.Stmt) bool {
	if assign, ok := stmt.(*ast.AssignStmt); ok {
		return types.ExprString(assign.Lhs[0]) == "_" && r.isCall(assign.Rhs[0], "Close")
	}
	call, ok := stmt.(*ast.ExprStmt)
	return ok && r.isCall(call.X, "Close")
}

func (r *read) onlyCloses(fun ast.Expr) bool {
	literal, ok := fun.(*ast.FuncLit)
	return ok && len(literal.Body.List) == 1 && r.closes(literal.Body.List[0])
}

// checkedCall returns the call in if err := f(); err != nil { ... }, or in the same as two statements, and their number.
func (r *read) checkedCall(stmts []ast.Stmt) (call *ast.CallExpr, n int) {
	assign, _ := stmts[0].(*ast.AssignStmt)
	check := stmts[min(1, len(stmts)-1)]
	if choice, ok := stmts[0].(*ast.IfStmt); ok {
		assign, _ = choice.Init.(*ast.AssignStmt)
		check, n = &ast.IfStmt{Cond: choice.Cond, Body: choice.Body, Else: choice.Else}, -1
	}
	if assign == nil || len(assign.Lhs) != 1 || !r.isCheck(check, r.site.Var(assign.Lhs[0])) {
		return nil, 0
	}
	call, _ = assign.Rhs[0].(*ast.CallExpr)
	return call, n + 2
}

// isCheck finds if err != nil { ... } whose last statement halts, or returns anything but success.
func (r *read) isCheck(stmt ast.Stmt, err *types.Var) bool {
	check, ok := stmt.(*ast.IfStmt)
	if !ok || err == nil || check.Init != nil || check.Else != nil || len(check.Body.List) == 0 {
		return false
	}
	test, ok := check.Cond.(*ast.BinaryExpr)
	if !ok || test.Op != token.NEQ || r.site.Var(test.X) != err || !r.site.Info.Types[test.Y].IsNil() {
		return false
	}
	for n := range ast.Preorder(check.Body) {
		exit, isReturn := n.(*ast.ReturnStmt)
		if plan.Is[*ast.BranchStmt](n) || isReturn && len(exit.Results) > 0 && !plan.IsError(r.site.Info.TypeOf(exit.Results[len(exit.Results)-1])) {
			return false
		}
	}
	last := check.Body.List[len(check.Body.List)-1]
	return plan.Is[*ast.ReturnStmt](last) || r.site.Halts(last)
}

// readBody wants a row to be declared, scanned, perhaps adjusted, and appended.
func (r *read) readBody(loop *ast.ForStmt) bool {
	c, body := r.cursor, loop.Body.List
	at := slices.IndexFunc(body, func(stmt ast.Stmt) bool { return r.site.Mentions(stmt, c.rows) })
	if at < 0 {
		return false
	}
	scan, n := r.checkedCall(body[at:])
	last := len(body) - 1
	if scan == nil || at+n > last || !r.takeAppend(body[last]) {
		return false
	}
	method, _ := scan.Fun.(*ast.SelectorExpr)
	if method == nil || r.site.Var(method.X) != c.rows || !r.takeScan(scan, method.Sel.Name) {
		return false
	}
	c.loop, c.scan, c.before, c.after = loop, scan, body[:at], body[at+n:last]
	code := []ast.Node{c.element}
	for _, stmt := range slices.Concat(c.before, c.after) {
		code = append(code, stmt)
	}
	for _, dest := range scan.Args {
		code = append(code, dest)
	}
	r.ForEachRow = code
	return !slices.ContainsFunc(code, r.reachesOutside)
}

func (r *read) takeAppend(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || assign.Tok != token.ASSIGN || r.site.Builtin(assign.Rhs[0]) != "append" {
		return false
	}
	call, _ := assign.Rhs[0].(*ast.CallExpr)
	if len(call.Args) != 2 || call.Ellipsis.IsValid() || types.ExprString(call.Args[0]) != types.ExprString(assign.Lhs[0]) {
		return false
	}
	r.Into, r.cursor.element = assign.Lhs[0], call.Args[1]
	return true
}

// reachesOutside reports whether the code for a row jumps, or names a variable of the function that is not the row's own.
func (r *read) reachesOutside(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		obj := r.site.Info.Uses[id]
		isOuter := obj != nil && plan.Within(r.site.Func, obj.Pos()) && !plan.Within(r.cursor.loop.Body, obj.Pos())
		if isOuter || obj != nil && plan.IsErrorType(obj.Type()) || plan.Is[*ast.ReturnStmt](n) || plan.Is[*ast.BranchStmt](n) {
			return true
		}
	}
	return false
}
