package rawsql

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A removal lists statements to delete: those that open, check and close what is no longer there.
type removal struct {
	stmts []ast.Stmt

	// declaration is one of stmts. It declares the error variable err, which others may still need.
	declaration ast.Stmt
	err         *types.Var

	resets map[ast.Stmt]*types.Var // those of stmts that must still set a variable to nil
}

// add fails for a statement that is not in a list.
func (r *removal) add(site *plan.Site, stmt ast.Stmt) bool {
	_, _, inList := site.Siblings(stmt)
	if inList {
		r.stmts = append(r.stmts, stmt)
	}
	return inList
}

func (r *removal) covers(n ast.Node) bool {
	return slices.ContainsFunc(r.stmts, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
}

// addCall removes `v, err := call` with the check of err. It returns v, or nil if the code is not
// of that form, and the next statement that is not a defer.
func (r *removal) addCall(site *plan.Site, call *ast.CallExpr) (v *types.Var, next ast.Stmt) {
	v, err := declaredBy(site, call)
	if v == nil {
		return nil, nil
	}
	stmt := site.Statement(call)
	_, after, _ := site.Siblings(stmt)
	if err != nil {
		if len(after) == 0 || !checks(site, after[0], err) || initOf(after[0]) != nil {
			return nil, nil
		}
		r.stmts, after = append(r.stmts, after[0]), after[1:]
		if plan.Encloses(stmt, &ast.Ident{NamePos: err.Pos()}) {
			r.declaration, r.err = stmt, err
		}
	}
	if i := slices.IndexFunc(after, func(s ast.Stmt) bool { return !plan.Is[*ast.DeferStmt](s) }); i >= 0 {
		next = after[i]
	}
	if !r.add(site, stmt) {
		return nil, nil
	}
	return v, next
}

// declaredBy returns the variables of `v, err := call`, if that declares v. A blank err is nil.
func declaredBy(site *plan.Site, call *ast.CallExpr) (v, err *types.Var) {
	assign, ok := site.Parent(call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 2 || len(assign.Rhs) != 1 || assign.Tok != token.DEFINE {
		return nil, nil
	}
	if v = site.Var(assign.Lhs[0]); v == nil || v.Pos() != assign.Lhs[0].Pos() {
		return nil, nil
	}
	if isBlank(assign.Lhs[1]) {
		return v, nil
	}
	return v, site.Var(assign.Lhs[1])
}

// addClose removes the statement that calls Close on a variable, if it does nothing else.
func (r *removal) addClose(site *plan.Site, use *ast.Ident) bool {
	call, name := methodCall(site, use)
	return name == "Close" && r.addNilCall(site, call)
}

// addNilCall removes the statement of a call that would now return a nil error and do nothing.
func (r *removal) addNilCall(site *plan.Site, call *ast.CallExpr) bool {
	stmt := site.Statement(call)
	switch parent := site.Parent(call).(type) {
	case *ast.ExprStmt, *ast.DeferStmt:
	case *ast.CallExpr:
		if !plan.Is[*ast.ExprStmt](site.Parent(parent)) || !ignoresNil(site, parent, call) {
			return false
		}
	case *ast.BinaryExpr:
		if comparedWithNil(site, stmt) != call || initOf(stmt) != nil {
			return false
		}
	case *ast.AssignStmt:
		check := site.Statement(site.Parent(parent))
		switch {
		case len(parent.Lhs) != 1:
			return false
		case isBlank(parent.Lhs[0]):
		case initOf(check) == stmt && parent.Tok == token.DEFINE && checks(site, check, site.Var(parent.Lhs[0])):
			stmt = check
		default:
			return false
		}
	default:
		return false
	}
	// defer func() { ... }()
	if body, ok := site.Parent(stmt).(*ast.BlockStmt); ok && len(body.List) == 1 {
		if literal, ok := site.Parent(body).(*ast.FuncLit); ok && literal.Type.Params.NumFields() == 0 &&
			plan.Is[*ast.DeferStmt](site.Parent(site.Parent(literal))) {
			stmt = site.Statement(literal)
		}
	}
	return r.add(site, stmt)
}

// ignoresNil recognises check(err, "constant"), for a function that does nothing if err is nil.
func ignoresNil(site *plan.Site, check *ast.CallExpr, err ast.Expr) bool {
	h, ok := site.Helper(check)
	if !ok || h.Decl.Recv != nil || len(h.Decl.Body.List) != 1 || initOf(h.Decl.Body.List[0]) != nil {
		return false
	}
	fn, _ := site.Info.Defs[h.Decl.Name].(*types.Func)
	i := slices.Index(check.Args, err)
	return i >= 0 && !fn.Signature().Variadic() && checks(site, h.Decl.Body.List[0], fn.Signature().Params().At(i)) &&
		!slices.ContainsFunc(check.Args, func(arg ast.Expr) bool { return arg != err && site.Info.Types[arg].Value == nil })
}

// isDeferred reports whether a node is run by a defer statement, whose arguments are not.
func isDeferred(site *plan.Site, n ast.Node) bool {
	if stmt, ok := site.Statement(n).(*ast.DeferStmt); ok {
		return plan.Encloses(stmt.Call.Fun, n) || n == stmt.Call
	}
	for n != nil && !plan.Is[*ast.DeferStmt](n) {
		n = site.Parent(n)
	}
	return n != nil
}

func isBlank(e ast.Expr) bool { return types.ExprString(e) == "_" }

func initOf(stmt ast.Stmt) ast.Stmt {
	if branch, ok := stmt.(*ast.IfStmt); ok {
		return branch.Init
	}
	return nil
}

// checks reports whether a statement is `if err != nil { ... }`, with no else.
func checks(site *plan.Site, stmt ast.Stmt, err *types.Var) bool {
	tested := comparedWithNil(site, stmt)
	return tested != nil && err != nil && site.Var(tested) == err
}

func comparedWithNil(site *plan.Site, stmt ast.Stmt) ast.Expr {
	if branch, ok := stmt.(*ast.IfStmt); ok && branch.Else == nil {
		if cond, ok := branch.Cond.(*ast.BinaryExpr); ok && cond.Op == token.NEQ && site.Info.Types[cond.Y].IsNil() {
			return cond.X
		}
	}
	return nil
}

// stranded finds a variable, label or import that would be left unused. What the call that is
// moved mentions is used again, by the fix.
func (r *removal) stranded(site *plan.Site, moved ...ast.Node) *ast.Ident {
	isMoved := func(id *ast.Ident) bool {
		return slices.ContainsFunc(moved, func(n ast.Node) bool { return plan.Encloses(n, id) })
	}
	for _, stmt := range r.stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			obj := site.Info.Uses[id]
			if !mustBeUsed(obj) || r.covers(&ast.Ident{NamePos: obj.Pos()}) && obj != r.err || isMoved(id) {
				continue
			}
			left := slices.DeleteFunc(slices.Clone(site.Uses(obj)), func(use *ast.Ident) bool { return r.covers(use) && !isMoved(use) })
			if !slices.ContainsFunc(left, func(use *ast.Ident) bool { return !site.Overwrites(use) }) && (obj != r.err || len(left) > 0) {
				return id
			}
		}
	}
	return nil
}

func mustBeUsed(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.Var:
		return obj.Kind() == types.LocalVar
	case *types.PkgName, *types.Label:
		return true
	}
	return false
}

// comments returns those on the statements that go: the ones that call Close, and the others.
func (r *removal) comments(fix *edit.Fix) (onClose, others string) {
	for _, stmt := range r.outermost() {
		if strings.Contains(fix.Text(stmt), ".Close()") {
			onClose += fix.CommentsOn(stmt)
		} else {
			others += fix.CommentsOn(stmt)
		}
	}
	return onClose, others
}

// outermost lists in order the statements that no other holds.
func (r *removal) outermost() (stmts []ast.Stmt) {
	for _, stmt := range slices.SortedFunc(slices.Values(r.stmts), func(a, b ast.Stmt) int { return cmp.Compare(a.Pos(), b.Pos()) }) {
		if len(stmts) == 0 || !plan.Encloses(stmts[len(stmts)-1], stmt) {
			stmts = append(stmts, stmt)
		}
	}
	return stmts
}

// apply deletes the statements with their comments, each run of them at once.
func (r *removal) apply(site *plan.Site, fix *edit.Fix) {
	for stmts := r.outermost(); len(stmts) > 0; {
		n := site.RunLength(stmts)
		var left []string
		for _, stmt := range stmts[:n] {
			if stmt == r.declaration && r.needsErr(site) {
				left = append(left, "var "+r.err.Name()+" error")
			} else if v := r.resets[stmt]; v != nil {
				left = append(left, v.Name()+" = nil")
			}
		}
		if run := (&ast.BadStmt{From: stmts[0].Pos(), To: stmts[n-1].End()}); len(left) > 0 {
			fix.Supplant(run, strings.Join(left, "\n"))
		} else {
			fix.Remove(run)
		}
		stmts = stmts[n:]
	}
}

// needsErr reports whether the error variable is used again before a statement could declare it.
func (r *removal) needsErr(site *plan.Site) bool {
	for _, use := range site.Uses(r.err) {
		if !r.covers(use) {
			assign, ok := site.Parent(use).(*ast.AssignStmt)
			return !ok || assign.Tok != token.DEFINE || !site.Overwrites(use)
		}
	}
	return false
}
