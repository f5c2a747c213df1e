package outcome

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// These are the small functions through which applications look at an error.

// enter follows the body of a function whose source is at hand, or returns nil.
func (s *Scenario) enter(fn *types.Func, call *ast.CallExpr) *Path {
	if fn == nil || fn.Pkg() == nil || s.depth == maxDepth {
		return nil
	}
	index, sig := s.Sources(fn.Pkg()), fn.Origin().Signature()
	if index == nil || index.BodyOf(fn) == nil {
		return nil
	}
	inner := New(index, s.Sources)
	inner.depth = s.depth + 1
	for i := range min(len(call.Args), sig.Params().Len()) {
		if !sig.Variadic() || i < sig.Params().Len()-1 {
			inner.Set(sig.Params().At(i), s.ValueOf(call.Args[i]))
		}
	}
	return inner.Follow(index.BodyOf(fn).List)
}

// assertion follows a statement such as must(err), or returns nil for any other.
func (s *Scenario) assertion(stmt ast.Stmt) *Path {
	expr, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return nil
	}
	call, ok := expr.X.(*ast.CallExpr)
	if !ok || len(call.Args) == 0 || !plan.IsErrorType(s.Info.TypeOf(call.Args[0])) || s.ValueOf(call.Args[0]).State == Unknown {
		return nil
	}
	hasEffect := func(arg ast.Expr) bool { return s.Info.Types[arg].Value == nil }
	if slices.ContainsFunc(call.Args[1:], hasEffect) || !plan.Is[*ast.Ident](call.Args[0]) {
		return nil
	}
	fn := typeutil.StaticCallee(s.Info, call)
	if fn == nil || fn.Signature().Recv() != nil {
		return nil
	}
	return s.enter(fn, call)
}

func (s *Scenario) assertionHolds(stmt ast.Stmt) bool {
	path := s.assertion(stmt)
	return path != nil && len(path.Steps) == 0 && (path.End == nil || plan.Is[*ast.ReturnStmt](path.End))
}

func (s *Scenario) assertionFails(stmt ast.Stmt) bool {
	path := s.assertion(stmt)
	return path != nil && len(path.Jumps()) == 0 && plan.Is[*ast.ExprStmt](path.End)
}

// decideTypeSwitch takes case error for an error that was passed as any, unless an earlier case may match it.
func (s *Scenario) decideTypeSwitch(stmt *ast.TypeSwitchStmt) (taken []ast.Stmt, decided bool) {
	var subject Value
	for n := range ast.Preorder(stmt.Assign) {
		if assertion, ok := n.(*ast.TypeAssertExpr); ok {
			subject = s.ValueOf(assertion.X)
		}
	}
	if stmt.Init != nil || s.depth == 0 || subject.State != Set || breaksOrFallsThrough(stmt) {
		return nil, false
	}
	for _, clause := range stmt.Body.List {
		clause, _ := clause.(*ast.CaseClause)
		for _, match := range clause.List {
			switch t := s.Info.TypeOf(match); {
			case plan.IsErrorType(t):
				return clause.Body, true
			case types.IsInterface(t), plan.IsError(t):
				return nil, false
			}
		}
	}
	return nil, false
}

// typeTest knows a function such as IsErrNotExist, which only asks whether an error has one type.
func (s *Scenario) typeTest(fn *types.Func, call *ast.CallExpr) Value {
	if len(call.Args) != 1 || fn.Pkg() == nil || s.Sources(fn.Pkg()) == nil {
		return Value{}
	}
	tested, unwraps := testedType(s.Sources(fn.Pkg()), fn)
	switch err := s.ValueOf(call.Args[0]); {
	case tested == nil:
		return Value{}
	case err.State == Zero, err.IsNot == tested:
		return truth(false)
	case err.Is == tested && (unwraps || !err.Wrapped):
		return truth(true)
	}
	return Value{}
}

// testedType reads return errors.As(err, &T{}), which unwraps, and _, ok := err.(T); return ok.
func testedType(x *plan.Index, fn *types.Func) (tested types.Object, unwraps bool) {
	body := x.BodyOf(fn)
	if body == nil || len(body.List) == 0 || len(body.List) > 2 || fn.Signature().Params().Len() != 1 {
		return nil, false
	}
	exit, ok := body.List[len(body.List)-1].(*ast.ReturnStmt)
	if !ok || len(exit.Results) != 1 {
		return nil, false
	}
	param := fn.Origin().Signature().Params().At(0)
	var t types.Type
	if call, ok := exit.Results[0].(*ast.CallExpr); ok && len(call.Args) == 2 && isFromErrors(typeutil.StaticCallee(x.Info, call), "As") {
		if target := plan.AddressOf(call.Args[1]); target != nil && x.Var(call.Args[0]) == param && !plan.Is[*ast.ExprStmt](body.List[0]) {
			t, unwraps = x.Info.TypeOf(target), true
		}
	} else if assign, ok := body.List[0].(*ast.AssignStmt); ok && len(assign.Lhs) == 2 && x.Var(assign.Lhs[1]) == x.Var(exit.Results[0]) {
		if assertion, ok := assign.Rhs[0].(*ast.TypeAssertExpr); ok && x.Var(withoutCause(x, assertion.X)) == param {
			t = x.Info.TypeOf(assertion.Type)
		}
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj(), unwraps
	}
	return nil, false
}

// withoutCause gives err for errors.Cause(err).
func withoutCause(x *plan.Index, e ast.Expr) ast.Expr {
	if call, ok := e.(*ast.CallExpr); ok && isFromErrors(typeutil.StaticCallee(x.Info, call), "Cause") {
		return call.Args[0]
	}
	return e
}
