package prefetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// isReadStale reports whether code from a position on may read what a variable holds there. A read is
// fresh if an assignment leads straight to it, as in err = f(); if err != nil. Some statements are passed over.
func (l *placed) isReadStale(v *types.Var, from token.Pos, removed []ast.Stmt) bool {
	x := l.site.Index
	if isCaptured(x, v) {
		return true
	}
	// A loop around this one brings back the code above it.
	for n := x.Parent(l.plan.Loop.Anchor); n != nil && !plan.Within(n, v.Pos()); n = x.Parent(n) {
		if plan.Is[*ast.ForStmt](n) || plan.Is[*ast.RangeStmt](n) {
			from = n.Pos()
		}
	}
	for n := range ast.Preorder(l.site.Func) {
		isRemoved := slices.ContainsFunc(removed, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
		if n.Pos() >= from && !isRemoved && reads(x, n, v) && !isFed(x, n, v, from, removed) {
			return true
		}
	}
	return false
}

func isCaptured(x *plan.Index, v *types.Var) bool {
	return slices.ContainsFunc(x.Uses(v), func(use *ast.Ident) bool { return x.IsAddressed(use) || inLiteral(x, use, v) })
}

// inLiteral finds a function literal that captures a variable, and may run at any time.
func inLiteral(x *plan.Index, use ast.Node, v *types.Var) bool {
	for n := use; n != nil && !plan.Within(n, v.Pos()); n = x.Parent(n) {
		if plan.Is[*ast.FuncLit](n) {
			return true
		}
	}
	return false
}

func reads(x *plan.Index, n ast.Node, v *types.Var) bool {
	if exit, ok := n.(*ast.ReturnStmt); ok {
		return len(exit.Results) == 0 && v.Kind() == types.ResultVar
	}
	id, ok := n.(*ast.Ident)
	return ok && x.Info.Uses[id] == v && !x.Overwrites(id)
}

func isFed(x *plan.Index, read ast.Node, v *types.Var, from token.Pos, removed []ast.Stmt) bool {
	for n := read; n != nil && n.Pos() >= from; n = x.Parent(n) {
		var earlier []ast.Stmt
		if stmt, ok := n.(ast.Stmt); ok {
			earlier, _, _ = x.Siblings(stmt)
		}
		if choice, ok := x.Parent(n).(*ast.IfStmt); ok && choice.Init != nil && choice.Init != n {
			earlier = []ast.Stmt{choice.Init}
		}
		for _, stmt := range slices.Backward(earlier) {
			if slices.ContainsFunc(removed, func(gone ast.Stmt) bool { return plan.Encloses(gone, stmt) }) || stmt.Pos() < from {
				return false
			}
			if assigns(x, stmt, v) {
				return true
			}
		}
	}
	return false
}

func assigns(x *plan.Index, stmt ast.Stmt, v *types.Var) bool {
	if choice, ok := stmt.(*ast.IfStmt); ok {
		stmt = choice.Init
	}
	assign, ok := stmt.(*ast.AssignStmt)
	return ok && slices.ContainsFunc(assign.Lhs, func(place ast.Expr) bool { return x.Var(place) == v })
}
