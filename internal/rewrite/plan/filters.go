package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// A condition that cannot be tested ahead of the loop leaves the batch to read for every element,
// though it may let only three of 2,000 through. These rules tell the conditions that do not.

func (p *Plan) filterIf(condition ast.Node, filters bool) {
	if filters && p.filteredBy == nil {
		p.filteredBy = condition
	}
}

// weedsOutFew reports whether a condition only tests for an error, for a key that came
// before, or for a field that is loaded lazily.
func (p *Plan) weedsOutFew(cond ast.Expr) bool {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		return p.weedsOutFew(cond.X)
	case *ast.BinaryExpr:
		if operand := p.comparedWithNil(cond); operand != nil {
			return isError(p.Info.TypeOf(operand)) || p.weedsOutFew(operand)
		}
		return p.findsError(cond) || p.weedsOutFew(cond.X) && p.weedsOutFew(cond.Y)
	case *ast.Ident:
		if p.tellsIfLoaded(p.Var(cond)) || p.loadedInto(p.Var(cond)) != nil {
			return true
		}
		source := p.firstValue(p.Var(cond))
		return source != nil && !Is[*ast.Ident](source) && p.weedsOutFew(source)
	case *ast.IndexExpr:
		return p.remembersKeys(cond.X)
	case *ast.SelectorExpr:
		return p.isFilledLazily(cond)
	}
	return p.findsError(cond)
}

// firstValue returns the one expression on the right of the := that declares a variable, or nil.
func (x *Index) firstValue(v *types.Var) ast.Expr {
	if v == nil || x.defs[v] == nil {
		return nil
	}
	if assign, ok := x.Parent(x.defs[v]).(*ast.AssignStmt); ok && len(assign.Rhs) == 1 {
		return assign.Rhs[0]
	}
	return nil
}

// remembersKeys reports whether a map is empty when the loop starts, unlike a warm cache.
func (p *Plan) remembersKeys(table ast.Expr) bool {
	v := p.Var(table)
	value := p.OnlyValue(v)
	if value == nil || !underlyingIs[*types.Map](v.Type()) || !isEmptyLiteral(value) && p.Builtin(value) != "make" {
		return false
	}
	outermost := p.loops()[0]
	return !slices.ContainsFunc(p.Uses(v), func(use *ast.Ident) bool { return use.Pos() < outermost.Stmt.Pos() })
}

// isFilledLazily reports whether the function that tests a field goes on to set it.
func (p *Plan) isFilledLazily(field *ast.SelectorExpr) bool {
	return slices.ContainsFunc(p.Uses(p.Var(field.Sel)), func(use *ast.Ident) bool {
		place, ok := p.Parent(use).(*ast.SelectorExpr)
		return ok && p.FuncOf(use) == p.FuncOf(field) && p.isAssigned(place) && p.Varies(place.X)
	})
}

// skipsWithoutError reports whether a statement may skip the query although nothing has failed.
func (p *Plan) skipsWithoutError(stmt ast.Stmt) bool {
	return contains(stmt, func(n ast.Node) bool {
		jumps := Is[*ast.BranchStmt](n) || Is[*ast.ReturnStmt](n)
		return jumps && !p.inErrorBranch(n)
	})
}

// disturbsTest is disturbs for a condition. That of a lazy loader, d.Owner == nil, can be tested ahead of
// the loop although the loader sets the field: it does so only while the field is nil, so no key is missed.
func (p *Plan) disturbsTest(t test, r *reads) *guard.Refusal {
	comparison, ok := t.cond.(*ast.BinaryExpr)
	if !ok || p.varying == nil || p.comparedWithNil(comparison) == nil || (comparison.Op == token.EQL) != t.want {
		return p.disturbs(r)
	}
	choice, ok := p.Statement(comparison).(*ast.IfStmt)
	if !ok || !Is[*ast.SelectorExpr](p.comparedWithNil(comparison)) {
		return p.disturbs(r)
	}
	w := p.newWatcher(r)
	w.lazyField, w.whileNil = types.ExprString(p.comparedWithNil(comparison)), choice.Body
	if !t.want { // if d.Owner != nil { return }
		w.whileNil = &ast.BadStmt{From: choice.End(), To: p.Parent(choice).End()}
	}
	return cmp.Or(w.watchLoop(), refuseAssignment(w.ownStore))
}

// fillsLazily reports whether a place is the field of disturbsTest, where that is nil.
func (w *watcher) fillsLazily(place ast.Expr) bool {
	return w.whileNil != nil && Encloses(w.whileNil, place) && types.ExprString(place) == w.lazyField
}
