package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// visitsEveryElement minds two things in a loop that can end early. The batch could fail on a key that
// the loop never sends, and it reads rows that the loop never needs: a search may stop at the first of 100,000.
func visitsEveryElement(p *Plan) *guard.Refusal {
	for _, loop := range p.loops() {
		if loop.IsFunction() {
			continue
		}
		early := p.alone(loop).VisitsEveryElement()
		// The caller may take a helper's own error as a reason to go on.
		givesUp := StopsEarly.RefuseIf("helper-loop-returns-own-error", loop.Stmt, p.Loop.IsFunction() && !p.ErrorIsHandled && p.mentionsSentinel(loop.Body))
		if refusal := p.unlessIsolated(cmp.Or(early, givesUp, p.alone(loop).reportsErrors())); refusal != nil {
			return refusal
		}
		if early != nil && (!loop.IsCallback() || loop.searches) {
			p.assume("the loop seldom stops early, as the batch reads for every element", ReadsMore.Refuse("search-reads-all", early.At))
			p.convertsUnreached()
		}
	}
	return nil
}

// VisitsEveryElement refuses a loop that can end early without having failed, such as a search.
func (s *Site) VisitsEveryElement() *guard.Refusal {
	if s.Loop.IsCallback() {
		return StopsEarly.RefuseIf("callback-stops-early", s.Loop.Stmt, s.Loop.walk.stops)
	}
	exit := s.firstExit(func(exit ast.Stmt) bool {
		if s.inErrorBranch(exit) {
			return s.answersWithElement(exit)
		}
		return !s.returnsFailure(exit)
	})
	return StopsEarly.RefuseIf("loop-stops-early", exit, exit != nil)
}

// reportsErrors refuses a loop that takes an error, such as a missing row, for the end of its work.
// What it has done by then is a result, which a later key must not spoil.
func (s *Site) reportsErrors() *guard.Refusal {
	if s.Loop.IsCallback() {
		return nil
	}
	exit := s.firstExit(func(exit ast.Stmt) bool { return Is[*ast.BranchStmt](exit) || s.returnsSuccess(exit) })
	return StopsEarly.RefuseIf("error-ends-loop-quietly", exit, exit != nil)
}

// firstExit returns the first matching statement that leaves the loop, or nil.
func (s *Site) firstExit(matches func(ast.Stmt) bool) (first ast.Node) {
	ast.Inspect(s.Loop.Body, func(n ast.Node) bool {
		branch, isBranch := n.(*ast.BranchStmt)
		leaves := Is[*ast.ReturnStmt](n) || isBranch && s.jumpOf(branch) == leavesLoop
		if stmt, ok := n.(ast.Stmt); ok && first == nil && leaves && matches(stmt) {
			first = stmt
		}
		return !Is[*ast.FuncLit](n)
	})
	return first
}

func lastResult(exit ast.Stmt) ast.Expr {
	if stmt, ok := exit.(*ast.ReturnStmt); ok && len(stmt.Results) > 0 {
		return ast.Unparen(stmt.Results[len(stmt.Results)-1])
	}
	return nil
}

func (s *Site) returnsSuccess(exit ast.Stmt) bool {
	last := lastResult(exit)
	return last != nil && s.Info.Types[last].IsNil()
}

// returnsFailure is false for return enc.Encode(hit), whose error is most likely nil.
func (s *Site) returnsFailure(exit ast.Stmt) bool {
	last := lastResult(exit)
	if last == nil || !isError(s.Info.TypeOf(last)) {
		return false
	}
	if call, ok := last.(*ast.CallExpr); ok {
		return !types.IsInterface(s.Info.TypeOf(call)) || soundsLikeFailure.MatchString(types.ExprString(call.Fun))
	}
	return s.Var(last) == nil || s.sentinel(last) != nil || s.dependsOnErrorsAlone(exit)
}

// dependsOnErrorsAlone reports whether the if or switch around a statement tests nothing but errors.
func (s *Site) dependsOnErrorsAlone(stmt ast.Stmt) bool {
	var tests []ast.Expr
	switch choice := s.Parent(s.Parent(stmt)).(type) {
	case *ast.IfStmt:
		tests = append(tests, choice.Cond)
	case *ast.BlockStmt:
		for _, other := range choice.List {
			if clause, ok := other.(*ast.CaseClause); ok {
				tests = append(tests, clause.List...)
			}
		}
	}
	return len(tests) > 0 && !slices.ContainsFunc(tests, func(test ast.Expr) bool { return !s.testsError(test) })
}

func (s *Site) testsError(test ast.Expr) bool {
	if cond, ok := ast.Unparen(test).(*ast.BinaryExpr); ok {
		return isError(s.Info.TypeOf(cond.X)) || s.testsError(cond.X) && s.testsError(cond.Y)
	}
	return s.findsError(test) || isError(s.Info.TypeOf(test)) || s.Info.Types[test].IsNil()
}

// soundsLikeFailure matches errors.New, status.Errorf and api.BadRequest. A wrong guess costs only
// a batch that reads too much.
var soundsLikeFailure = regexp.MustCompile(`(?i)err|fail|invalid|bad|notfound|forbid|denied|unauth|conflict|missing`)

// answersWithElement finds the search for a key that has no row:
//
//	if errors.Is(err, sql.ErrNoRows) {
//		return id, nil
//	}
func (s *Site) answersWithElement(exit ast.Stmt) bool {
	return s.returnsSuccess(exit) && contains(exit, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && s.Var(id) != nil && Within(s.Loop.Stmt, s.Var(id).Pos())
	})
}

// inErrorBranch reports whether a statement runs only on the result of a test that finds an error.
func (s *Site) inErrorBranch(stmt ast.Node) bool {
	for n := stmt; n != nil && n != s.Loop.Stmt; n = s.Parent(n) {
		switch parent := s.Parent(n).(type) {
		case *ast.IfStmt:
			if n == parent.Body && s.findsError(parent.Cond) {
				return true
			}
		case *ast.CaseClause:
			choice, _ := s.Parent(s.Parent(parent)).(*ast.SwitchStmt)
			onError := choice != nil && choice.Tag != nil && isError(s.Info.TypeOf(choice.Tag))
			isNil := func(e ast.Expr) bool { return s.Info.Types[e].IsNil() }
			if onError && !slices.ContainsFunc(parent.List, isNil) || slices.ContainsFunc(parent.List, s.findsError) {
				return true
			}
		}
	}
	return false
}

func (s *Site) findsError(cond ast.Expr) bool {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.CallExpr:
		return len(cond.Args) > 0 && isError(s.Info.TypeOf(cond.Args[0]))
	case *ast.BinaryExpr:
		switch cond.Op {
		case token.LAND:
			return s.findsError(cond.X) || s.findsError(cond.Y)
		case token.LOR:
			return s.findsError(cond.X) && s.findsError(cond.Y)
		}
		return isError(s.Info.TypeOf(cond.X)) && (cond.Op == token.NEQ) == (s.comparedWithNil(cond) != nil)
	}
	return false
}
