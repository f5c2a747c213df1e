package sqlfix

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
)

// A cursor is the usual way to read all rows into a list. Every error that it looks at leaves the function.
//
//	rows, err := db.Query(...)
//	if err != nil { ... }
//	defer rows.Close()
//	for rows.Next() { ... } // see rowcode.go
//	if err := rows.Err(); err != nil { ... }
type cursor struct {
	err  *types.Var // of the query
	loop *ast.ForStmt
	rowCode
}

func (r *read) readRows() *guard.Refusal {
	x := r.site.Index
	open, _ := x.Parent(r.site.Call).(*ast.AssignStmt)
	if open == nil || x.DefiningAssignment(x.Var(open.Lhs[0])) != open {
		return notScanned.Refuse("sql-rows-not-declared", r.site.Call)
	}
	r.rows = x.Var(open.Lhs[0])
	_, after, _ := x.Siblings(open)
	if len(after) > 0 && r.isCheck(after[0], x.Var(open.Lhs[1])) {
		r.Check, r.Own, after = after[0], append(r.Own, after[0]), after[1:]
	}
	if call := r.collectCall(); call != nil {
		r.Check, r.Own = nil, append(r.Own, open)
		return r.readCollect(call, after)
	}
	if r.Check == nil {
		return notScanned.Refuse("sql-cursor-not-checked", r.site.Call)
	}
	r.cursor = &cursor{err: x.Var(open.Lhs[1])}
	r.Shape, r.Appends, r.Outcome, r.Gives = bykeys.List, true, r.site.Call, []bykeys.Role{bykeys.GivesCursor, bykeys.GivesError}
	return r.readCursor(after)
}

func (r *read) readCursor(after []ast.Stmt) *guard.Refusal {
	for i := 0; i < len(after); i++ {
		if !r.site.Mentions(after[i], r.rows) {
			continue
		}
		taken := r.takeUse(after[i:])
		if taken < 0 {
			return notScanned.Refuse("sql-cursor-used-otherwise", after[i])
		}
		r.Own, i = append(r.Own, after[i:i+taken]...), i+max(taken-1, 0)
	}
	if r.cursor.loop == nil {
		return notScanned.Refuse("sql-cursor-not-walked", r.site.Call)
	}
	return r.readRowCode(r.cursor.loop.Body)
}

// takeUse returns how many statements belong to a use of the rows, or -1 if that is not understood.
func (r *read) takeUse(stmts []ast.Stmt) int {
	c := r.cursor
	if r.defersClose(stmts[0]) {
		return 1
	}
	if c.loop == nil {
		loop, ok := stmts[0].(*ast.ForStmt)
		if !ok || loop.Init != nil || loop.Post != nil || !r.isCall(loop.Cond, "Next") {
			return -1
		}
		c.loop = loop
		return 1
	}
	if call, n := r.checkedCall(stmts); r.isCall(call, "Err") || r.isCall(call, "Close") {
		return n
	}
	if exit, ok := stmts[0].(*ast.ReturnStmt); ok && r.isCall(exit.Results[len(exit.Results)-1], "Err") {
		r.Nils = append(r.Nils, exit.Results[len(exit.Results)-1])
		return 0
	}
	if closes(r.site.Index, stmts[0], r.rows) || r.asksForError(stmts[0]) {
		return 1
	}
	return -1
}

// asksForError finds if rows.Err() != nil { ... }, and err = rows.Err() for the query's own error. Neither does anything after a success.
func (r *read) asksForError(stmt ast.Stmt) bool {
	if assign, ok := stmt.(*ast.AssignStmt); ok {
		return len(assign.Lhs) == 1 && r.site.Var(assign.Lhs[0]) == r.cursor.err && r.isCall(assign.Rhs[0], "Err")
	}
	return r.isCall(testedForError(r.site.Index, stmt), "Err") && r.fails(stmt, nil)
}

func (r *read) isCall(e ast.Expr, method string) bool { return isCall(r.site.Index, e, r.rows, method) }

func (r *read) defersClose(stmt ast.Stmt) bool { return defersClose(r.site.Index, stmt, r.rows) }
