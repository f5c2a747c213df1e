package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// visitsEveryElement minds two things in a loop that can end early. The batch could fail on a key that
// the loop never sends, and it reads rows that the loop never needs: a search may stop at the first of 100,000.
func visitsEveryElement(p *Plan) *guard.Refusal {
	for _, loop := range p.loops() {
		early := p.alone(loop).VisitsEveryElement()
		if early != nil && (!loop.IsCallback() || loop.searches) {
			p.assume("the loop seldom stops early, as the batch reads for every element", ReadsMore.Refuse("search-reads-all", early.At))
		}
		// The caller may take a helper's own error as a reason to go on.
		givesUp := StopsEarly.RefuseIf("helper-loop-returns-own-error", loop.Stmt, !Encloses(p.Func, loop.Body) && p.mentionsSentinel(loop.Body))
		if refusal := p.unlessIsolated(cmp.Or(early, givesUp)); refusal != nil {
			return refusal
		}
	}
	return nil
}

// VisitsEveryElement refuses a loop that can end early without having failed, such as a search.
func (s *Site) VisitsEveryElement() *guard.Refusal {
	if s.Loop.IsCallback() {
		return StopsEarly.RefuseIf("callback-stops-early", s.Loop.Stmt, s.Loop.walk.stops)
	}
	var exit ast.Node
	ast.Inspect(s.Loop.Body, func(n ast.Node) bool {
		if exit == nil && s.leavesWithoutError(n) && !s.inErrorBranch(n) {
			exit = n
		}
		return !Is[*ast.FuncLit](n)
	})
	return StopsEarly.RefuseIf("loop-stops-early", exit, exit != nil)
}

func (s *Site) leavesWithoutError(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BranchStmt:
		return s.jumpOf(n) == leavesLoop
	case *ast.ReturnStmt:
		return len(n.Results) == 0 || !isError(s.Info.TypeOf(n.Results[len(n.Results)-1]))
	}
	return false
}

// inErrorBranch reports whether a statement runs only on the result of a test that finds an error.
func (s *Site) inErrorBranch(stmt ast.Node) bool {
	for n := stmt; n != s.Loop.Stmt; n = s.Parent(n) {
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
