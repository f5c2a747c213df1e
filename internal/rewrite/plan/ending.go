package plan

import (
	"go/ast"
	"go/types"
	"slices"
)

// isLastAct reports whether the loop's function returns or halts after a call, before the query
// can run again.
func (s *Site) isLastAct(call *ast.CallExpr) bool {
	if !Within(s.Loop.Body, call.Pos()) || s.Loop.IsFunction() {
		return false
	}
	ends := false
	for n := ast.Node(call); n != nil && n != s.Loop.Stmt; n = s.Parent(n) {
		if Is[*ast.FuncLit](n) || Is[*ast.DeferStmt](n) {
			return false
		}
		stmt, ok := n.(ast.Stmt)
		if !ok || ends || Is[*ast.CaseClause](n) {
			continue
		}
		_, after, _ := s.Siblings(stmt)
		rest := append([]ast.Stmt{stmt}, after...)
		if slices.ContainsFunc(rest, func(stmt ast.Stmt) bool { return Within(stmt, s.Call.Pos()) || contains(stmt, Is[*ast.BranchStmt]) }) {
			return false
		}
		last := rest[len(rest)-1]
		ends = Is[*ast.ReturnStmt](last) || s.Halts(last)
	}
	return ends
}

// lastCall watches a call after which the loop ends.
func (w *watcher) lastCall(call *ast.CallExpr) {
	if w.varying != nil {
		return // no query follows that could see what it changes
	}
	entered, lendings := w.entered, w.lendings
	w.ending, w.entered, w.lendings = true, map[ast.Node]bool{}, map[ast.Node][]map[*types.Var]bool{}
	w.call(call)
	w.ending, w.entered, w.lendings = false, entered, lendings
}
