package plan

import "go/ast"

// Through returns the site, as its emitter sees it, of a call in a helper that this site's function calls.
func (s *Site) Through(h Helper, call *ast.CallExpr) *Site {
	return s.actual().Enter(h, call).InHelper()
}

// RunLength returns how many of the statements, from the first on, follow each other in one list.
func (x *Index) RunLength(stmts []ast.Stmt) int {
	_, after, _ := x.Siblings(stmts[0])
	n := 1
	for n < len(stmts) && n <= len(after) && stmts[n] == after[n-1] {
		n++
	}
	return n
}
