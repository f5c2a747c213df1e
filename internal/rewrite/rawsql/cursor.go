package rawsql

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A cursor is the code that reads the rows of a query. The fix makes the rows a slice:
//
//	for rows.Next() { ... rows.Scan(&name) ... }
//	for _, row := range rows { ... row.Scan(&name) ... }
type cursor struct {
	rows, err *types.Var
	next      ast.Expr   // rows.Next() or !rows.Next()
	reader    ast.Stmt   // the for or if statement that tests next
	scope     ast.Node   // where Scan may be called
	nils      []ast.Expr // calls of Err and Close that become nil
}

// findCursor accepts rows that are advanced in one place, scanned in one place by one of these
// methods, and otherwise only closed and asked for their error.
func (r *read) findCursor(site *plan.Site, methods ...string) *guard.Refusal {
	c := &cursor{}
	if c.rows, c.err = declaredBy(site, r.send); c.rows == nil {
		return rowsNotWalked.Refuse("sql-rows-not-declared", site.Statement(r.send))
	}
	r.shape, r.cursor, r.fill = eachRow, c, nil
	var scan *ast.CallExpr
	var closes, asks []*ast.CallExpr
	for _, use := range site.Uses(c.rows) {
		switch call, name := methodCall(site, use); {
		case name == "Next" && c.next != nil:
			return rowsNotWalked.Refuse("sql-rows-advanced-twice", call)
		case name == "Next":
			c.findReader(site, call, block(site, r.send))
		case name == "Close":
			closes = append(closes, call)
		case name == "Err":
			asks = append(asks, call)
		case scan != nil:
			return rowsNotWalked.Refuse("sql-rows-used-after-scan", site.Parent(use))
		default:
			if scan = r.takeScan(site, use, methods); scan == nil {
				return rowsNotWalked.Refuse("sql-rows-other-use", site.Parent(use))
			}
		}
	}
	if refusal := c.checkScan(site, r.send, scan, closes); refusal != nil {
		return refusal
	}
	if refusal := cmp.Or(r.checkAsks(site, asks), r.dropCalls(site, append(closes, asks...))); refusal != nil {
		return refusal
	}
	return rowsNotWalked.RefuseIf("sql-scan-in-removed-code", scan, r.removal.covers(scan))
}

// checkScan wants the scan to read the row that Next has just reached.
func (c *cursor) checkScan(site *plan.Site, send, scan *ast.CallExpr, closes []*ast.CallExpr) *guard.Refusal {
	switch {
	case scan == nil:
		return rowsNotWalked.Refuse("sql-rows-not-scanned", send)
	case c.scope == nil:
		return rowsNotWalked.Refuse("sql-next-not-plain", c.reader)
	case !plan.Encloses(c.scope, scan):
		return rowsNotWalked.Refuse("sql-scan-outside-reader", scan)
	case inClosure(site, scan, c.scope):
		return rowsNotWalked.Refuse("sql-scan-in-closure", scan)
	}
	for _, call := range closes {
		if !c.isDoneAt(site, call, scan) {
			return rowsNotWalked.Refuse("sql-rows-closed-early", call)
		}
	}
	return nil
}

// checkAsks wants each call of Err to be nil after the fix, which gives its error at the query or,
// with pgx, at the scan.
func (r *read) checkAsks(site *plan.Site, asks []*ast.CallExpr) *guard.Refusal {
	c := r.cursor
	for _, call := range asks {
		if r.pgx == nil && c.err == nil {
			return rowsNotWalked.Refuse("sql-only-err-is-checked", call)
		}
		if r.pgx != nil && (isDeferred(site, call) || c.loops() && plan.Encloses(c.scope, call)) {
			return rowsNotWalked.Refuse("pgx-err-repeats-scan-error", call)
		}
	}
	return nil
}

// dropCalls removes calls of Close and Err, or notes that they become nil.
func (r *read) dropCalls(site *plan.Site, calls []*ast.CallExpr) *guard.Refusal {
	for _, call := range calls {
		switch c := r.cursor; {
		case r.removal.addNilCall(site, call), c.removeAssignment(site, call, &r.removal):
		case takesNil(site, call):
			c.nils = append(c.nils, call)
		default:
			return rowsNotWalked.Refuse("sql-close-or-err-not-removable", call)
		}
	}
	return nil
}

func (c *cursor) loops() bool { return plan.Is[*ast.ForStmt](c.reader) }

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
	if isDeferred(site, call) || call.Pos() > scan.End() && (!c.loops() || call.Pos() > c.reader.End()) {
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

// takesNil reports whether nil can stand for a call that returns an error.
func takesNil(site *plan.Site, call *ast.CallExpr) bool {
	switch parent := site.Parent(call).(type) {
	case *ast.ReturnStmt:
		return true
	case *ast.AssignStmt:
		return parent.Tok == token.ASSIGN && !slices.ContainsFunc(parent.Lhs, isBlank)
	case *ast.CallExpr:
		fn, ok := typeutil.Callee(site.Info, parent).(*types.Func)
		return ok && fn.Signature().TypeParams().Len() == 0
	}
	return false
}

// removeAssignment removes `err = rows.Err()` with its check, if it has one. An err that may not be
// nil already is set to nil.
func (c *cursor) removeAssignment(site *plan.Site, call *ast.CallExpr, r *removal) bool {
	assign, ok := site.Parent(call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || isBlank(assign.Lhs[0]) || site.Var(assign.Lhs[0]) == nil {
		return false
	}
	err, stmts := site.Var(assign.Lhs[0]), []ast.Stmt{assign}
	_, after, _ := site.Siblings(assign)
	checked := true
	if check := site.Statement(site.Parent(assign)); initOf(check) == assign && checks(site, check, err) {
		stmts[0] = check
	} else if checked = len(after) > 0 && checks(site, after[0], err) && initOf(after[0]) == nil; checked {
		stmts = append(stmts, after[0])
	}
	declares := assign.Tok == token.DEFINE
	if declares && slices.ContainsFunc(site.Uses(err), func(use *ast.Ident) bool { return !plan.Encloses(stmts[len(stmts)-1], use) }) ||
		slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool { return !r.add(site, stmt) }) {
		return false
	}
	if !declares && (!checked || err != c.err || !c.isNilAt(site, assign)) {
		if r.resets == nil {
			r.resets = map[ast.Stmt]*types.Var{}
		}
		r.resets[stmts[0]] = err
	}
	return true
}

// isNilAt reports whether each failure that sets the query's err before a statement ends the loop.
func (c *cursor) isNilAt(site *plan.Site, assign ast.Stmt) bool {
	for _, use := range site.Uses(c.err) {
		if use.Pos() < c.rows.Pos() || use.Pos() >= assign.Pos() || !site.Overwrites(use) {
			continue
		}
		earlier, ok := site.Parent(use).(*ast.AssignStmt)
		if !ok {
			return false
		}
		if failing, ok := earlier.Rhs[0].(*ast.CallExpr); !ok || site.ErrorEndsLoop(failing, "") != nil {
			return false
		}
	}
	return true
}

// rewrite makes the code read a slice. The variable for a row is named noun if "row" is taken.
func (c *cursor) rewrite(fix *edit.Fix, scanned ast.Expr, noun string, r *removal) {
	rows := c.rows.Name()
	row, test := rows+"[0]", "len("+rows+") > 0"
	switch {
	case c.loops():
		row = fix.Local("row", noun)
		test = "_, " + row + " := range " + rows
	case plan.Is[*ast.UnaryExpr](c.next):
		test = "len(" + rows + ") == 0"
	}
	fix.NeedAt(c.next.Pos(), "len", "nil")
	fix.Replace(c.next.Pos(), c.next.End(), test)
	fix.Replace(scanned.Pos(), scanned.End(), row)
	for _, call := range c.nils {
		if !r.covers(call) {
			fix.Replace(call.Pos(), call.End(), "nil")
		}
	}
}
