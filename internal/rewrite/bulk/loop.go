package bulk

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A loop has one fix, which all of its findings share, so that its writes keep their order.
type loop struct {
	*plan.Site
	fixer *Fixer
	fix   *edit.Fix

	steps   []*step
	staying []*ast.CallExpr                  // the other calls that reach the database
	reasons map[*ast.CallExpr]*guard.Refusal // why they stay
	stores  []ast.Expr                       // the places that the loop sets and does not declare

	change  *finding.Change
	refusal *guard.Refusal
}

// Fix returns the fix for a write in a loop, or the refusal of the guard that objects.
func (f *Fixer) Fix(site *plan.Site) (*finding.Change, *guard.Refusal) {
	if site.Loop.IsCallback() {
		return nil, plan.Nested.Refuse("write-in-callback", site.Call)
	}
	l := f.loops[site.Loop.Stmt]
	if l == nil {
		l = &loop{Site: site, fixer: f, reasons: map[*ast.CallExpr]*guard.Refusal{}}
		if l.readSteps(); len(l.steps) > 0 {
			l.refusal = l.rewrite()
		}
		f.loops[site.Loop.Stmt] = l
	}
	if !slices.ContainsFunc(l.steps, func(s *step) bool { return s.site.Call == site.Call }) {
		return nil, cmp.Or(l.reasons[site.Call], noRewrite(site.Call))
	}
	return l.change, l.refusal
}

// sendingCalls lists those in some code that may themselves reach a database, the outermost of a chain first.
func sendingCalls(x *plan.Index, effects plan.Effects, code ast.Node) (calls []*ast.CallExpr) {
	for n := range ast.Preorder(code) {
		if call, ok := n.(*ast.CallExpr); ok && !onlyPrepares(x, call) {
			found := effects.Hazards(call.Lparen, call.Lparen+1)
			_, sends := found[hazard.Reads]
			if _, writes := found[hazard.Writes]; sends || writes {
				calls = append(calls, call)
			}
		}
	}
	return calls
}

// onlyPrepares finds a call such as Rebind, which is given a statement and does not run it.
func onlyPrepares(x *plan.Index, call *ast.CallExpr) bool {
	fn, ok := typeutil.Callee(x.Info, call).(*types.Func)
	return ok && catalog.Match(catalog.Callee{Func: fn}).Role == catalog.Prepare
}

// isInCheck finds a call such as tx.Rollback(), which moves with the step.
func (s *step) isInCheck(call *ast.CallExpr) bool {
	return plan.Encloses(s, call) && call.Pos() > s.site.Call.End()
}

func (l *loop) readSteps() {
	calls := sendingCalls(l.Index, l.Effects, l.Loop.Body)
	if len(calls) == 0 { // the reported call has its own refusal to give
		calls = []*ast.CallExpr{l.Call}
	}
	for _, call := range calls {
		if slices.ContainsFunc(l.steps, func(s *step) bool { return s.isInCheck(call) }) {
			continue
		}
		site := *l.Site
		site.Call = call
		s, refusal := l.fixer.stepAt(&site)
		if refusal == nil {
			refusal = l.fixer.checkOperands(s, l.isDeclaredInLoop)
		}
		if refusal != nil {
			l.staying, l.reasons[call] = append(l.staying, call), refusal
		} else {
			l.steps = append(l.steps, s)
		}
	}
	if len(l.steps) > 1 && !slices.ContainsFunc(l.steps, func(s *step) bool { return s.Queued == nil || len(s.counts) > 0 }) {
		for _, s := range l.steps {
			s.Queued.Tables, s.Write = s.Tables, s.Queued
		}
	}
}

func (l *loop) isDeclaredInLoop(id *ast.Ident) bool {
	return plan.Within(l.Loop.Stmt, l.Info.Uses[id].Pos())
}

// moves reports whether a node belongs to a step.
func (l *loop) moves(n ast.Node) bool {
	return slices.ContainsFunc(l.steps, func(s *step) bool { return plan.Encloses(s, n) })
}

// sharesQueue reports whether all steps go into one queue.
func (l *loop) sharesQueue() bool {
	return !slices.ContainsFunc(l.steps, func(s *step) bool { return s.Queue == nil })
}

func (l *loop) rewrite() *guard.Refusal {
	if l.fix = l.fixer.module.Open(l.Pkg).Edits.NewFix(l.Func); l.fix == nil {
		return plan.Uneditable(nil)
	}
	l.fix.Assume("they may be sent after the loop")
	l.fix.Assume("one failure may undo or prevent other writes")
	for _, check := range []func() *guard.Refusal{l.NoGoto, l.checkOrder, l.checkRest, l.checkStores, l.checkValues, l.keepVariables} {
		if refusal := check(); refusal != nil {
			return refusal
		}
	}
	for _, s := range l.steps {
		for _, clause := range s.assumptions() {
			l.fix.Assume(clause)
		}
		for _, stmt := range s.Own {
			l.fix.Delete(stmt)
		}
		if s.form != nil {
			s.form.Declare(l.fix)
		}
	}
	if list := l.ownList(); list != nil {
		l.fix.Restate(l.Loop.Stmt, l.Loop.Stmt, l.send(l.steps[0], l.fix.Text(list)))
	} else {
		l.collect()
	}
	if l.change = l.fix.Change(l.title()); l.change == nil {
		return plan.CannotSpell(nil)
	}
	return nil
}

// ownList returns the slice over which the loop ranges, if it does nothing but write each element.
func (l *loop) ownList() ast.Expr {
	s, list := l.steps[0], l.Loop.List
	inLoop := slices.DeleteFunc(slices.Clone(s.Own), func(stmt ast.Stmt) bool { return !plan.Encloses(l.Loop.Body, stmt) })
	if list == nil || l.RootOf(list) == nil || l.Loop.Anchor != l.Loop.Stmt || len(inLoop) > 0 || !slices.Equal(l.Loop.Body.List, s.stmts) {
		return nil
	}
	value, t := s.Values[0], l.Info.TypeOf(list)
	if row, ok := plan.AddressOf(value).(*ast.IndexExpr); ok && s.InPlace {
		value, t = row, types.NewSlice(s.Element)
		if _, isSlice := l.Info.TypeOf(list).Underlying().(*types.Slice); !isSlice {
			return nil
		}
	}
	if !l.isElement(value) || !s.isGivenAsItIs(t) {
		return nil
	}
	return list
}

// isElement reports whether an expression is the loop's current element.
func (l *loop) isElement(e ast.Expr) bool {
	var index ast.Expr
	switch stmt := l.Loop.Stmt.(type) {
	case *ast.RangeStmt:
		if index = stmt.Key; l.Var(e) != nil && l.Var(e) == l.Var(stmt.Value) {
			return true
		}
	case *ast.ForStmt:
		if start, ok := stmt.Init.(*ast.AssignStmt); ok {
			index = start.Lhs[0]
		}
	}
	item, ok := e.(*ast.IndexExpr)
	return ok && l.Loop.List != nil && l.Var(index) != nil && l.Var(item.Index) == l.Var(index) && sameText(item.X, l.Loop.List)
}

func sameText(a, b ast.Expr) bool { return types.ExprString(a) == types.ExprString(b) }

// collect makes the loop fill a list for each step, and sends the lists after it.
func (l *loop) collect() {
	var list, before, after string
	for i, s := range l.steps {
		if i == 0 || !l.sharesQueue() {
			list = l.listFor(s)
			before += s.declare(l.fix, list, l.length(s))
			after += l.send(s, list)
		}
		l.fix.Restate(s.stmts[0], s.stmts[len(s.stmts)-1], s.add(l.fix, list))
	}
	l.fix.InsertBefore(l.Loop.Anchor, before)
	l.fix.Follow(l.Loop.Stmt, after)
}

func (l *loop) length(s *step) string {
	if l.Loop.List == nil || l.RootOf(l.Loop.List) == nil || l.Parent(s.stmts[0]) != l.Loop.Body {
		return ""
	}
	return l.fix.Text(l.Loop.List)
}

func (l *loop) send(s *step, list string) string {
	return l.fixer.sending(s, l.fix, list, func(v *types.Var) bool { return plan.Within(l.Loop.Stmt, v.Pos()) }).afterLoop()
}

// listFor says what a list is for, if its plain name would not do.
func (l *loop) listFor(s *step) string {
	name := s.listName() + "To" + cmp.Or(s.Verb, "Write")
	if len(l.steps) > 1 && !l.sharesQueue() {
		return l.fix.Local(name, name)
	}
	return l.fix.Local(s.listName(), name)
}

func (l *loop) title() string {
	switch s := l.steps[0]; {
	case l.sharesQueue():
		return "Queue the writes in one batch"
	case s.form != nil && len(s.form.Mocks) > 0:
		return "Write with one call of " + s.form.Name + " (then regenerate " + strings.Join(s.form.Mocks, ", ") + " and delete the method beside it)"
	case s.form != nil:
		return "Write with one call of " + s.form.Name
	}
	return "Write with one statement"
}
