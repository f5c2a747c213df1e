package hoist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const mayNotEnd guard.Reason = "the loop may go on for as long as input comes"

// loopEnds wants a loop over what is already there. One that serves a connection would keep its
// first answer for ever, and a user who is banned meanwhile would never be.
func (r *region) loopEnds() *guard.Refusal {
	switch loop := r.Loop.Stmt.(type) {
	case *ast.RangeStmt:
		return mayNotEnd.RefuseIf("once-ranges-over-stream", loop.X, !r.isFinite(loop.X))
	case *ast.ForStmt:
		return mayNotEnd.RefuseIf("once-loop-is-open-ended", loop, !r.counts(loop) && !r.readsRows(loop))
	}
	return nil
}

// isFinite accepts a list, a number, or an iterator that the standard library makes from these.
func (r *region) isFinite(operand ast.Expr) bool {
	switch r.Info.TypeOf(operand).Underlying().(type) {
	case *types.Chan:
		return false
	case *types.Signature:
		call, ok := ast.Unparen(operand).(*ast.CallExpr)
		if !ok {
			return false
		}
		fn := typeutil.StaticCallee(r.Info, call)
		return fn != nil && purity.Of(fn).IsPure() && !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return !r.isFinite(arg) })
	}
	return true
}

// counts recognises for i := a; i < b; i++ and its kin, where nothing else moves i or b.
func (r *region) counts(loop *ast.ForStmt) bool {
	test, ok := loop.Cond.(*ast.BinaryExpr)
	if !ok || !slices.Contains([]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ}, test.Op) || loop.Post == nil {
		return false
	}
	counter, steps := r.Var(test.X), false
	for _, use := range r.Uses(counter) {
		if r.Overwrites(use) && plan.Within(loop.Body, use.Pos()) {
			return false
		}
		steps = steps || r.Overwrites(use) && plan.Within(loop.Post, use.Pos())
	}
	return steps && r.Unchanging(test.Y) == nil
}

// readsRows recognises for rows.Next(). The Next of a change stream takes a context.
func (r *region) readsRows(loop *ast.ForStmt) bool {
	call, ok := loop.Cond.(*ast.CallExpr)
	if !ok || len(call.Args) > 0 {
		return false
	}
	method, ok := call.Fun.(*ast.SelectorExpr)
	return ok && method.Sel.Name == "Next" && isCursor(r.Info.TypeOf(method.X))
}
