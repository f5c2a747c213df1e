package rawsql

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A cursor is the code that reads the rows of a query. The fix makes the rows a slice:
//
//	for rows.Next() { ... rows.Scan(&name) ... }
//	for _, row := range rows { ... row.Scan(&name) ... }
type cursor struct {
	rows, err *types.Var
	next      ast.Expr // rows.Next() or !rows.Next()
	reader    ast.Stmt // the for or if statement that tests next
	scope     ast.Node // where Scan may be called
	returned  []ast.Expr
}

// findCursor accepts rows that are advanced in one place, scanned in one place by one of these
// methods, and otherwise only closed and asked for their error.
func (r *read) findCursor(site *plan.Site, methods ...string) plan.Refusal {
	c := &cursor{}
	if c.rows, c.err = declaredBy(site, r.send); c.rows == nil {
		return rowsNotWalked
	}
	r.shape, r.cursor, r.fill = eachRow, c, nil
	var closes, asks []*ast.CallExpr
	for _, use := range site.Uses(c.rows) {
		switch call, name := methodCall(site, use); {
		case name == "Next" && c.next == nil:
			c.findReader(site, call, block(site, r.send))
		case slices.Contains(methods, name) && r.fill == nil && !call.Ellipsis.IsValid() && len(call.Args) > 0:
			r.fill, r.dests, r.scan = call, call.Args, name
		case name == "Close":
			closes = append(closes, call)
		case name == "Err":
			asks = append(asks, call)
		default:
			return rowsNotWalked
		}
	}
	if c.scope == nil || r.fill == nil || !plan.Encloses(c.scope, r.fill) || inClosure(site, r.fill, c.scope) ||
		slices.ContainsFunc(closes, func(call *ast.CallExpr) bool { return !c.isDoneAt(site, call, r.fill) }) {
		return rowsNotWalked
	}
	for _, call := range append(closes, asks...) {
		if plan.Is[*ast.ReturnStmt](site.Parent(call)) {
			c.returned = append(c.returned, call)
		} else if !r.removal.addNilCall(site, call) && !c.removeReset(site, call, &r.removal) {
			return rowsNotWalked
		}
	}
	if r.removal.covers(r.fill) || r.removal.covers(c.next) {
		return rowsNotWalked
	}
	return ""
}

// findReader leaves scope nil unless next is all that a for or if statement of the block tests.
func (c *cursor) findReader(site *plan.Site, next *ast.CallExpr, outer ast.Node) {
	c.next, c.reader = next, site.Statement(next)
	if block(site, c.reader) != outer {
		return
	}
	switch reader := c.reader.(type) {
	case *ast.ForStmt:
		if reader.Cond == next && reader.Init == nil && reader.Post == nil {
			c.scope = reader.Body
		}
	case *ast.IfStmt:
		if not, ok := reader.Cond.(*ast.UnaryExpr); ok && not.Op == token.NOT && not.X == next && jumps(site, reader.Body.List) {
			c.next, c.scope = not, &ast.BadStmt{From: reader.Body.End(), To: outer.End()}
		} else if reader.Cond == next {
			c.scope = reader.Body
		}
	}
}

func jumps(site *plan.Site, stmts []ast.Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	last := stmts[len(stmts)-1]
	return plan.Is[*ast.ReturnStmt](last) || plan.Is[*ast.BranchStmt](last) || site.Halts(last)
}

func inClosure(site *plan.Site, n, scope ast.Node) bool {
	for n != nil && plan.Encloses(scope, n) && !plan.Is[*ast.FuncLit](n) {
		n = site.Parent(n)
	}
	return n != nil && plan.Encloses(scope, n)
}

// isDoneAt reports whether no row is read after a call of Close.
func (c *cursor) isDoneAt(site *plan.Site, call, scan *ast.CallExpr) bool {
	loops := plan.Is[*ast.ForStmt](c.reader)
	if isDeferred(site, call) || call.Pos() > scan.End() && (!loops || call.Pos() > c.reader.End()) {
		return true
	}
	stmt := site.Statement(call)
	_, after, _ := site.Siblings(stmt)
	if plan.Is[*ast.ReturnStmt](stmt) {
		return true
	}
	if !jumps(site, after) || scan.Pos() > call.Pos() && plan.Encloses(block(site, stmt), scan) || plan.Encloses(block(site, stmt), c.reader) {
		return false
	}
	for _, later := range after {
		for n := range ast.Preorder(later) {
			if branch, ok := n.(*ast.BranchStmt); ok && !site.Continues(branch) && !c.breaks(site, branch) {
				return false
			}
		}
	}
	return true
}

// breaks reports whether a statement is a plain break out of the loop over the rows.
func (c *cursor) breaks(site *plan.Site, branch *ast.BranchStmt) bool {
	n := site.Parent(branch)
	for plan.Is[*ast.BlockStmt](n) || plan.Is[*ast.IfStmt](n) {
		n = site.Parent(n)
	}
	return branch.Tok == token.BREAK && branch.Label == nil && n == c.reader
}

// removeReset removes `err = rows.Err()` and its check, where err is the query's and is nil already.
func (c *cursor) removeReset(site *plan.Site, call *ast.CallExpr, r *removal) bool {
	assign, ok := site.Parent(call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || c.err == nil || site.Var(assign.Lhs[0]) != c.err {
		return false
	}
	for _, use := range site.Uses(c.err) {
		if use.Pos() < c.rows.Pos() || use.Pos() >= assign.Pos() || !site.Overwrites(use) {
			continue
		}
		earlier, ok := site.Parent(use).(*ast.AssignStmt)
		if !ok {
			return false
		}
		if failing, ok := earlier.Rhs[0].(*ast.CallExpr); !ok || site.ErrorEndsLoop(failing, "") != "" {
			return false
		}
	}
	if check := site.Statement(site.Parent(assign)); initOf(check) == assign {
		return checks(site, check, c.err) && r.add(site, check)
	}
	_, after, _ := site.Siblings(assign)
	return len(after) > 0 && checks(site, after[0], c.err) && initOf(after[0]) == nil && r.add(site, assign) && r.add(site, after[0])
}

// rewrite makes the code read a slice. The variable for a row is named noun if "row" is taken.
func (c *cursor) rewrite(fix *edit.Fix, scan *ast.CallExpr, noun string, r *removal) {
	rows := c.rows.Name()
	row, test := rows+"[0]", "len("+rows+") > 0"
	switch {
	case plan.Is[*ast.ForStmt](c.reader):
		row = fix.Local("row", noun)
		test = "_, " + row + " := range " + rows
	case plan.Is[*ast.UnaryExpr](c.next):
		test = "len(" + rows + ") == 0"
	}
	fix.NeedAt(c.next.Pos(), "len", "nil")
	fix.Replace(c.next.Pos(), c.next.End(), test)
	fix.Replace(receiver(scan).Pos(), receiver(scan).End(), row)
	for _, call := range c.returned {
		if !r.covers(call) {
			fix.Replace(call.Pos(), call.End(), "nil")
		}
	}
}
