package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

func visitsEveryElement(p *Plan) *guard.Refusal {
	var refusal *guard.Refusal
	for _, loop := range p.loops() {
		refusal = cmp.Or(refusal, p.alone(loop).VisitsEveryElement())
		// The caller may take a helper's own error as a reason to go on.
		refusal = cmp.Or(refusal, StopsEarly.RefuseIf("helper-loop-returns-own-error", loop.Stmt, !Encloses(p.Func, loop.Body) && p.mentionsSentinel(loop.Body)))
	}
	return p.unlessIsolated(refusal)
}

// VisitsEveryElement refuses a loop that can end early without having failed, such as a search.
// The batch would read rows that the loop never needs, and could fail on keys that it never sends.
func (s *Site) VisitsEveryElement() *guard.Refusal {
	if s.Loop.IsCallback() {
		return StopsEarly.RefuseIf("callback-stops-early", s.Loop.Stmt, s.Loop.walk.stops)
	}
	early := false
	ast.Inspect(s.Loop.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BranchStmt:
			early = early || s.jumpOf(n) == leavesLoop && !s.inErrorBranch(n)
		case *ast.ReturnStmt:
			last := len(n.Results) - 1
			early = early || (last < 0 || !isError(s.Info.TypeOf(n.Results[last]))) && !s.inErrorBranch(n)
		}
		return !Is[*ast.FuncLit](n)
	})
	return StopsEarly.RefuseIf("loop-stops-early", nil, early)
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
