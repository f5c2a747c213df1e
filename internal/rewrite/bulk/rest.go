package bulk

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// isHarmless reports whether a function may be called before the writes of earlier elements are sent.
func (f *Fixer) isHarmless(fn *types.Func) bool {
	return inert.IsLogging(fn) || purity.Of(fn) == purity.Invents || f.computes(fn)
}

// checkRest refuses unless the loop can run to its end before its writes are sent.
func (l *loop) checkRest() *guard.Refusal {
	if stmt, ok := l.Loop.Stmt.(*ast.ForStmt); ok && stmt.Cond == nil {
		return doesMore.Refuse("write-loop-endless", stmt).Because("it may never end")
	}
	judged := map[types.Object]bool{} // by checkOperands
	for _, s := range l.steps {
		for _, n := range s.moved() {
			if call, ok := n.(*ast.CallExpr); ok && call.End() <= s.site.Call.End() {
				judged[typeutil.Callee(l.Info, call)] = true
			}
		}
	}
	scan := &inert.Scan{
		Index:     l.Index,
		Trusts:    workspace.PreparesHandle,
		Untouched: func(fn *types.Func) bool { return judged[fn] || l.fixer.isHarmless(fn) },
		Skips:     func(branch []ast.Stmt, helper *types.Func) bool { return helper == nil && l.moves(branch[0]) },
	}
	if !scan.Statements([]ast.Stmt{l.repeated()}) {
		return doesMore.Refuse("write-loop-has-effect", scan.Last())
	}
	for _, n := range scan.Nodes {
		if refusal := l.checkNode(n); refusal != nil {
			return refusal
		}
	}
	l.stores = slices.DeleteFunc(scan.Stores, func(place ast.Expr) bool { return l.moves(place) })
	return nil
}

// repeated returns the part of the loop that runs between the writes. A list is evaluated before the first.
func (l *loop) repeated() ast.Stmt {
	if stmt, ok := l.Loop.Stmt.(*ast.RangeStmt); ok && stmt.Tok != token.ASSIGN && plan.Is[*ast.CallExpr](stmt.X) {
		switch l.Info.TypeOf(stmt.X).Underlying().(type) {
		case *types.Slice, *types.Map:
			return stmt.Body
		}
	}
	return l.Loop.Stmt
}

// checkNode refuses what may set a handle up for the next write, and a way out of the loop that is no failure:
// the collected writes would never be sent.
func (l *loop) checkNode(n ast.Node) *guard.Refusal {
	if l.moves(n) {
		return nil
	}
	stmt, _ := n.(ast.Stmt)
	if plan.Within(l.Loop.Stmt, n.Pos()) && (plan.Is[*ast.ReturnStmt](n) || stmt != nil && l.Halts(stmt)) {
		l.fix.Assume("none need be sent if the loop fails first")
	}
	switch n := n.(type) {
	case *ast.CallExpr:
		fn, _ := typeutil.Callee(l.Info, n).(*types.Func)
		if fn != nil && inert.IsLogging(fn) {
			l.noteIfAfterWrite(n)
		}
		isStaying := slices.ContainsFunc(l.staying, func(call *ast.CallExpr) bool { return plan.Encloses(call, n) })
		return plan.UsesHandle.RefuseIf("write-loop-uses-handle", n, fn != nil && inert.IsLibrary(fn) && !isStaying)
	case *ast.BranchStmt:
		return plan.StopsEarly.RefuseIf("write-loop-jumps-out", n, n.Label != nil && !l.Continues(n))
	case *ast.ReturnStmt:
		return plan.StopsEarly.RefuseIf("write-loop-returns", n, plan.Within(l.Loop.Stmt, n.Pos()) && !l.fails(n))
	}
	return nil
}

// noteIfAfterWrite is for code such as done[id] = true, which ran only if the write had succeeded.
func (l *loop) noteIfAfterWrite(n ast.Node) {
	if slices.ContainsFunc(l.steps, func(s *step) bool { return l.follows(s, n) }) {
		l.fix.Assume("what the loop sets or prints after a write may stand if that fails")
	}
}

// checkStores refuses if code that moves behind the loop would see the last value of a place, where it
// saw that of its own iteration.
func (l *loop) checkStores() *guard.Refusal {
	for _, place := range l.stores {
		root := l.RootOf(place)
		if root == nil || root.Kind() == types.PackageVar { // any function may read it, such as TableName
			return doesMore.Refuse("write-loop-sets-unknown-place", place)
		}
		if isIndirect(l.Index, place) {
			l.noteIfAfterWrite(place)
		}
		for _, s := range l.steps {
			if refusal := s.checkStore(place, root); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

func (s *step) checkStore(place ast.Expr, root *types.Var) *guard.Refusal {
	if slices.Contains(s.outcome, root) {
		return nil
	}
	changed := changedBy(s.site.Index, s.site.Func, place)
	for _, n := range s.moved() {
		if id, ok := n.(*ast.Ident); ok && (s.site.Var(id) == root || s.readAt(id).overlaps(changed)) {
			return doesMore.Refuse("write-reads-changed-variable", id)
		}
		if exit, ok := n.(*ast.ReturnStmt); ok && len(exit.Results) == 0 && root.Kind() == types.ResultVar {
			return doesMore.Refuse("write-returns-changed-result", place)
		}
	}
	return nil
}

// readAt returns the names of what is read by the longest path that starts at a variable.
func (s *step) readAt(id *ast.Ident) aliases {
	x := s.site.Index
	if v := x.Var(id); v == nil || v.IsField() {
		return nil
	}
	var read ast.Expr = id
	for parent, ok := x.Parent(read).(ast.Expr); ok && holderOf(parent) == read; parent, ok = x.Parent(read).(ast.Expr) {
		read = parent
	}
	return aliasesOf(x, s.site.Func, pathOf(x, read))
}

// keepVariables refuses if a variable or an import would be left unused, or a variable undeclared.
func (l *loop) keepVariables() *guard.Refusal {
	stays := func(use *ast.Ident) bool {
		isCollected := func(value ast.Expr) bool { return plan.Encloses(value, use) }
		return !l.moves(use) || slices.ContainsFunc(l.steps, func(s *step) bool { return slices.ContainsFunc(s.Values, isCollected) })
	}
	var moved []ast.Node
	var own []ast.Stmt
	for _, s := range l.steps {
		moved, own = append(moved, s.moved()...), append(own, s.Own...)
	}
	isDeleted := func(n ast.Node) bool {
		return slices.ContainsFunc(own, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
	}
	isRead := func(use *ast.Ident) bool {
		isInSight := !l.isDeclaredInLoop(use) && slices.Contains(moved, ast.Node(use))
		return (stays(use) && !isDeleted(use) || isInSight) && !l.Overwrites(use)
	}
	for n := range ast.Preorder(l.Loop.Stmt) {
		id, _ := n.(*ast.Ident)
		obj := l.Info.ObjectOf(id)
		v, _ := obj.(*types.Var)
		_, isImport := obj.(*types.PkgName)
		if !isImport && (v == nil || v.Kind() != types.LocalVar || v.Name() == "_") {
			continue
		}
		switch declaration := (&ast.BadExpr{From: obj.Pos(), To: obj.Pos()}); {
		case isDeleted(declaration):
		case l.moves(declaration):
			if slices.ContainsFunc(l.Uses(obj), stays) {
				return usesOutcome.Refuse("write-error-used-again", id)
			}
		case !slices.ContainsFunc(l.Uses(obj), isRead):
			return plan.NeedsElement.Refuse("write-strands-variable", id)
		}
	}
	return nil
}
