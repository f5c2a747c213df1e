package sqlfix

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A rowCode is the body of a loop over a cursor. The batch repeats it for the rows of all keys.
//
//	var d Dog                                  // before
//	if err := rows.Scan(&d.ID, &d.Name); err != nil { ... }
//	d.OwnerID = id                             // after
//	dogs = append(dogs, d)
type rowCode struct {
	before, after []ast.Stmt
	scan          *ast.CallExpr // of Scan, StructScan or a scanner
	scanned       *types.Var    // that gets the scanner's result
	element       ast.Expr

	keyUses []ast.Expr // where the code after the scan names the key
}

func (r *read) readRowCode(body *ast.BlockStmt) *guard.Refusal {
	c, stmts := r.cursor, body.List
	at := slices.IndexFunc(stmts, func(stmt ast.Stmt) bool { return r.site.Mentions(stmt, r.rows) })
	if at < 0 {
		return notScanned.Refuse("sql-rows-not-scanned", body)
	}
	n, refusal := r.readScan(stmts[at:])
	if refusal != nil {
		return refusal
	}
	last := len(stmts) - 1
	if at+n > last || !r.takeAppend(stmts[last]) {
		return notScanned.Refuse("sql-rows-not-appended", body)
	}
	c.before, c.after = slices.Concat(r.sharedDeclarations(), stmts[:at]), stmts[at+n:last]
	if !r.isOneList(r.Into) {
		return notScanned.Refuse("sql-rows-go-to-several-lists", r.Into)
	}
	for _, stmt := range c.before {
		r.ForEachRow = append(r.ForEachRow, stmt)
	}
	for _, dest := range c.scan.Args {
		if r.scanner == nil {
			r.ForEachRow = append(r.ForEachRow, dest)
		}
	}
	r.ForEachRow = append(append(r.ForEachRow, r.steps(c.after)...), c.element)
	for _, code := range r.ForEachRow {
		if refusal := r.checkRowCode(code); refusal != nil {
			return refusal
		}
	}
	return nil
}

// readScan returns how many statements scan the row and check the error.
func (r *read) readScan(stmts []ast.Stmt) (int, *guard.Refusal) {
	x, c := r.site.Index, r.cursor
	if assign, ok := stmts[0].(*ast.AssignStmt); ok && len(assign.Lhs) == 2 && len(stmts) > 1 && r.isCheck(stmts[1], x.Var(assign.Lhs[1])) {
		c.scanned = x.Var(assign.Lhs[0])
		if c.scan, ok = assign.Rhs[0].(*ast.CallExpr); ok && x.DefiningAssignment(c.scanned) == assign && len(c.scan.Args) == 1 && x.Var(c.scan.Args[0]) == r.rows {
			return 2, r.readScanner(c.scan)
		}
	}
	scan, n := r.checkedCall(stmts)
	c.scan = scan
	isScan := r.isCall(scan, "Scan") && r.takeScan(scan, "Scan") || r.isCall(scan, "StructScan") && r.takeScan(scan, "StructScan")
	return n, notScanned.RefuseIf("sql-scan-not-checked", stmts[0], !isScan)
}

// steps returns the statements, with just the call for each whose error is checked.
func (r *read) steps(stmts []ast.Stmt) (steps []ast.Node) {
	for len(stmts) > 0 {
		if call, n := r.checkedCall(stmts); call != nil {
			steps, stmts = append(steps, call), stmts[n:]
		} else {
			steps, stmts = append(steps, stmts[0]), stmts[1:]
		}
	}
	return steps
}

func (r *read) takeAppend(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || assign.Tok != token.ASSIGN || r.site.Builtin(assign.Rhs[0]) != "append" {
		return false
	}
	call, _ := ast.Unparen(assign.Rhs[0]).(*ast.CallExpr)
	if len(call.Args) != 2 || call.Ellipsis.IsValid() || types.ExprString(call.Args[0]) != types.ExprString(assign.Lhs[0]) {
		return false
	}
	r.Into, r.cursor.element = assign.Lhs[0], call.Args[1]
	return true
}

// isOneList refuses a place that depends on the row.
func (r *read) isOneList(place ast.Expr) bool {
	for n := range ast.Preorder(place) {
		if id, ok := n.(*ast.Ident); plan.Is[*ast.CallExpr](n) || ok && r.isOfRow(r.site.Info.Uses[id]) {
			return false
		}
	}
	return true
}

func (r *read) isOfRow(obj types.Object) bool {
	return obj != nil && (plan.Within(r.cursor.loop.Body, obj.Pos()) ||
		slices.ContainsFunc(r.cursor.before, func(stmt ast.Stmt) bool { return plan.Within(stmt, obj.Pos()) }))
}

// sharedDeclarations finds the var name string ahead of the loop, where each row may as well have its own.
func (r *read) sharedDeclarations() (stmts []ast.Stmt) {
	before, _, _ := r.site.Siblings(r.cursor.loop)
	for _, stmt := range before {
		vars := r.site.DeclaredBy(stmt)
		if len(vars) > 0 && bykeys.OnlyDeclares(r.site.Index, stmt) && !slices.ContainsFunc(vars, r.outlivesRow) {
			stmts = append(stmts, stmt)
		}
	}
	r.Own = append(r.Own, stmts...)
	return stmts
}

// outlivesRow reports whether anything may see what an earlier row has left in a variable.
func (r *read) outlivesRow(v *types.Var) bool {
	x, c := r.site.Index, r.cursor
	if _, isPointer := v.Type().Underlying().(*types.Pointer); r.scans == nil || !x.Mentions(c.scan, v) || isPointer && x.OnlyValue(v) != nil {
		return true
	}
	for _, dest := range r.scans {
		t := model.Deref(x.Info.TypeOf(dest))
		keepsValue := bykeys.ReadsItsTarget(t) // for a NULL, as a UUID does
		if x.Mentions(dest, v) && (plan.AddressOf(dest) == nil || keepsValue) {
			return true
		}
	}
	return slices.ContainsFunc(x.Uses(v), func(use *ast.Ident) bool {
		isRead := use.Pos() > c.scan.End() && plan.Encloses(c.loop, use) && !x.MayChangeAt(use)
		return !isRead && !plan.Encloses(c.scan, use)
	})
}

// checkRowCode wants every row to be read, by code that names no variable but the row's own and the key.
func (r *read) checkRowCode(code ast.Node) (refusal *guard.Refusal) {
	c := r.cursor
	ast.Inspect(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ReturnStmt:
			refusal = notScanned.Refuse("sql-rows-left-by-return", n)
		case *ast.BranchStmt:
			skipsRow := n.Tok == token.CONTINUE && n.Label == nil && !r.keyed.Limit.Present()
			refusal = cmp.Or(refusal, notScanned.RefuseIf("sql-rows-left-by-jump", n, !skipsRow))
		case ast.Expr:
			if n.Pos() > c.scan.End() && r.readsKey(n) {
				c.keyUses = append(c.keyUses, n)
				return false
			}
			refusal = cmp.Or(refusal, notScanned.RefuseIf("sql-row-code-reaches-outside", n, r.isOutsideRow(n)))
		}
		return refusal == nil
	})
	return refusal
}

func (r *read) isOutsideRow(e ast.Expr) bool {
	id, _ := e.(*ast.Ident)
	obj := r.site.Info.Uses[id]
	return obj != nil && (plan.Within(r.site.Func, obj.Pos()) && !r.isOfRow(obj) || plan.IsErrorType(obj.Type()) || r.isSetting(e))
}

// readsKey reports whether an expression is the query's key, as a variable or a field.
func (r *read) readsKey(e ast.Expr) bool {
	root := r.site.RootOf(r.Key)
	if root == nil || r.site.RootOf(e) != root || types.ExprString(e) != types.ExprString(r.Key) || !plan.IsFlat(r.site.Info.TypeOf(e)) {
		return false
	}
	return !slices.ContainsFunc(r.site.Uses(root), func(use *ast.Ident) bool { return plan.Encloses(e, use) && r.site.MayChangeAt(use) })
}

// spell gives some of the code with another expression for the key.
func (c *rowCode) spell(w *bykeys.Writer, code ast.Node, key string) string {
	var parts []edit.Part
	for _, use := range c.keyUses {
		if plan.Encloses(code, use) {
			parts = append(parts, edit.Part{From: use.Pos(), To: use.End(), Code: key})
		}
	}
	return w.Substitute(code.Pos(), code.End(), parts...)
}
