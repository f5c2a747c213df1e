package bulk

import (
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
	if len(exit.Results) == 0 {
		return false
	}
	result, failed := errorOf(exit), outcome.Value{State: outcome.Set}
	for n := range ast.Preorder(result) {
		if callee := calleeOf(fn.Index, n); callee != nil && fn.fixer.mayDropError(callee) {
			return false
		}
	}
	scenario := fn.fixer.module.Scenario(fn.Index)
	for _, v := range fn.step.outcome {
		if exit == fn.step.exit {
			scenario.Set(v, failed)
		}
	}
	for n := ast.Node(exit); n != fn.decl; n = fn.Parent(n) {
		if check, ok := fn.Parent(n).(*ast.IfStmt); ok && n == check.Body {
			scenario.Set(fn.RootOf(failingIn(fn.Index, check.Cond)), failed)
		}
	}
	return plan.Encloses(result, fn.step.site.Call) || scenario.ValueOf(result).State == outcome.Set
}

// failingIn returns the err of err != nil and of errors.Is(err, target), or nil.
func failingIn(x *plan.Index, cond ast.Expr) ast.Expr {
	if test, ok := cond.(*ast.BinaryExpr); ok && test.Op == token.NEQ && x.Info.Types[test.Y].IsNil() {
		return test.X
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
