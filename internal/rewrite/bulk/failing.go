package bulk

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// fails reports whether a return gives an error. The one that ends the step must do so if the write has failed.
func (fn *function) fails(exit *ast.ReturnStmt) bool {
	if len(exit.Results) == 0 || fn.fixer.dropsError(fn.Index, errorOf(exit)) {
		return false
	}
	var failed []*types.Var
	if exit == fn.step.exit {
		failed = fn.step.outcome
	}
	return plan.Encloses(errorOf(exit), fn.step.site.Call) || fn.fixer.errorAt(fn.Index, exit, failed) == outcome.Set
}

// fails reports whether a return in the loop gives an error. One that may give nil would report the lost writes as done.
func (l *loop) fails(exit *ast.ReturnStmt) bool {
	if len(exit.Results) == 0 || !plan.IsError(l.Info.TypeOf(errorOf(exit))) || l.fixer.dropsError(l.Index, errorOf(exit)) {
		return false
	}
	state := l.fixer.errorAt(l.Index, exit, nil)
	if call, ok := errorOf(exit).(*ast.CallExpr); ok && state == outcome.Unknown && plan.Is[*ast.IfStmt](l.Parent(l.Parent(exit))) {
		l.fix.Assume(types.ExprString(call.Fun) + " gives an error where the loop returns it")
		return true
	}
	return state == outcome.Set
}

// errorAt works out the error of a return, given the tests around it and some variables that are not nil.
func (f *Fixer) errorAt(x *plan.Index, exit *ast.ReturnStmt, failed []*types.Var) outcome.State {
	scenario, set := f.module.Scenario(x), outcome.Value{State: outcome.Set}
	for _, v := range failed {
		scenario.Set(v, set)
	}
	for n := ast.Node(exit); n != nil; n = x.Parent(n) {
		if check, ok := x.Parent(n).(*ast.IfStmt); ok && n == check.Body {
			scenario.Set(x.RootOf(failingIn(x, check.Cond)), set)
		}
	}
	return scenario.ValueOf(errorOf(exit)).State
}

func (f *Fixer) dropsError(x *plan.Index, result ast.Expr) bool {
	for n := range ast.Preorder(result) {
		if callee := calleeOf(x, n); callee != nil && f.mayDropError(callee) {
			return true
		}
	}
	return false
}

// failingIn returns the err of err != nil and of errors.Is(err, target), or nil.
func failingIn(x *plan.Index, cond ast.Expr) ast.Expr {
	if test, ok := cond.(*ast.BinaryExpr); ok && test.Op == token.NEQ && x.Info.Types[test.Y].IsNil() {
		return test.X
	}
	if both, ok := cond.(*ast.BinaryExpr); ok && both.Op == token.LAND {
		return cmp.Or(failingIn(x, both.X), failingIn(x, both.Y))
	}
	if call, ok := cond.(*ast.CallExpr); ok && len(call.Args) > 0 && plan.IsErrorType(x.Info.TypeOf(call.Args[0])) {
		return call.Args[0]
	}
	return nil
}

// mayDropError finds a function such as ignoreDuplicate(err), which returns nil other than under err == nil.
func (f *Fixer) mayDropError(fn *types.Func) bool {
	pkg := f.module.Declaring(fn)
	isError := func(param *types.Var) bool { return plan.IsErrorType(param.Type()) }
	if pkg == nil || !slices.ContainsFunc(slices.Collect(fn.Signature().Params().Variables()), isError) {
		return false
	}
	for n := range ast.Preorder(pkg.BodyOf(fn)) {
		exit, ok := n.(*ast.ReturnStmt)
		if !ok || len(exit.Results) != 1 || !pkg.Info.Types[exit.Results[0]].IsNil() {
			continue
		}
		check, ok := pkg.Parent(pkg.Parent(exit)).(*ast.IfStmt)
		if !ok {
			return true
		}
		if test, ok := check.Cond.(*ast.BinaryExpr); !ok || test.Op != token.EQL || !pkg.Info.Types[test.Y].IsNil() {
			return true
		}
	}
	return false
}

// calleeOf returns nil unless a node is a call of a declared function.
func calleeOf(x *plan.Index, n ast.Node) *types.Func {
	if call, ok := n.(*ast.CallExpr); ok {
		return typeutil.StaticCallee(x.Info, call)
	}
	return nil
}
