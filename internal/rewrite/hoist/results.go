package hoist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// checkNames refuses a region that mentions something of the iteration. Its branches that leave may
// name the element of a list, which is the first, and it may set an error variable, of which it gets its own.
func (r *region) checkNames() *guard.Refusal {
	for _, stmt := range r.stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			switch obj := r.Info.Uses[id]; {
			case obj == nil, obj.Pkg() != r.Pkg.Types, !plan.Within(r.Loop.Stmt, obj.Pos()), r.declares(obj):
			case r.borrowsError(r.Var(id)), r.inFirstIteration(id) != "":
			default:
				return plan.NeedsElement.Refuse("once-names-iteration", id)
			}
		}
	}
	return nil
}

// borrowsError reports whether the region starts its use of an error variable of the iteration by setting it.
func (r *region) borrowsError(v *types.Var) bool {
	if !holds(r.Loop.Body, v) || r.declares(v) || !plan.IsErrorType(v.Type()) {
		return false
	}
	first := slices.IndexFunc(r.Uses(v), func(use *ast.Ident) bool { return r.covers(use.Pos()) })
	return first >= 0 && r.isSet(r.Uses(v)[first])
}

// findResults lists what the region leaves behind, which all iterations will share.
func (r *region) findResults(scan *inert.Scan) *guard.Refusal {
	if r.isOperand {
		return r.checkOperand(scan)
	}
	for _, stmt := range r.stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			obj := r.Info.Defs[id]
			switch v, isVar := obj.(*types.Var); {
			case obj == nil, len(r.laterUses(obj)) == 0:
			case !isVar || v.IsField():
				return plan.Unnameable.Refuse("once-declaration-outlives", id)
			case !plan.IsErrorType(v.Type()) || r.isReadLater(v):
				r.results = append(r.results, v)
			}
		}
	}
	for _, v := range r.results {
		if refusal := r.checkShared(v); refusal != nil {
			return refusal
		}
	}
	for _, place := range scan.Stores {
		if refusal := r.checkStore(place); refusal != nil {
			return refusal
		}
	}
	return nil
}

func (r *region) checkOperand(scan *inert.Scan) *guard.Refusal {
	if len(scan.Stores) > 0 {
		return hasEffects.Refuse("once-operand-stores", scan.Stores[0])
	}
	t := r.Info.TypeOf(r.Call)
	if list, ok := t.Underlying().(*types.Slice); ok && plan.Is[*ast.RangeStmt](r.Parent(r.Call)) {
		t = list.Elem()
	}
	return shares.RefuseIf("once-operand-shared", r.Call, !plan.IsFlat(t))
}

// checkStore judges a place that the region sets and does not declare.
func (r *region) checkStore(place ast.Expr) *guard.Refusal {
	v := r.Var(place)
	switch {
	case v != nil && plan.IsErrorType(v.Type()) && !r.isReadLater(v):
		return nil
	case v == nil, holds(r.Loop.Stmt, v), !r.isSet(place): // a library may add to what a destination holds
		return plan.ReusedDest.Refuse("once-destination-reused", place)
	}
	// The first iteration would see the value too early.
	isEarlier := func(use *ast.Ident) bool {
		return plan.Within(r.Loop.Stmt, use.Pos()) && use.Pos() < r.Call.End() && use != place
	}
	if slices.ContainsFunc(r.Uses(v), isEarlier) {
		return plan.ReusedDest.Refuse("once-destination-read-earlier", place)
	}
	return r.checkShared(v)
}

// checkShared refuses a result that one iteration could change for the next.
func (r *region) checkShared(v *types.Var) *guard.Refusal {
	if isCursor(v.Type()) && !r.readsOnlyError(v) {
		return staysOpen.Refuse("once-rows-stay-open", r.read).Because(v.Name())
	}
	isChanged := func(use *ast.Ident) bool { return plan.Within(r.Loop.Stmt, use.Pos()) && r.MayChangeAt(use) }
	sharing := r.SharingOf(v, r.end())
	mayChange := sharing == plan.Changed || slices.ContainsFunc(r.laterUses(v), isChanged)
	switch {
	case !mayChange && sharing == plan.OnlyRead:
	case r.declares(v) && (plan.IsFlat(v.Type()) || r.isOwnFlatList(v)):
		r.copied = append(r.copied, v)
	case mayChange:
		return shares.Refuse("once-result-changed", r.read).Because(v.Name())
	default:
		r.assume("all iterations may share "+v.Name(), shares.Refuse("once-result-shared", r.read).Because(v.Name()))
	}
	return nil
}

// isOwnFlatList reports whether slices.Clone makes a result as good as new. A helper might return a list that it was given.
func (r *region) isOwnFlatList(v *types.Var) bool {
	list, ok := v.Type().Underlying().(*types.Slice)
	return ok && plan.IsFlat(list.Elem()) && r.callee() != nil && inert.IsLibrary(r.callee())
}

// readsOnlyError recognises GORM's result, of which the loop takes Error or RowsAffected.
func (r *region) readsOnlyError(v *types.Var) bool {
	return !slices.ContainsFunc(r.laterUses(v), func(use *ast.Ident) bool {
		field, ok := r.Parent(use).(*ast.SelectorExpr)
		return !ok || r.Var(field.Sel) == nil
	})
}

func (r *region) assume(clause string, otherwise *guard.Refusal) {
	r.doubts = append(r.doubts, plan.Assumption{Clause: clause, Otherwise: otherwise})
}

func (r *region) laterUses(obj types.Object) []*ast.Ident {
	return slices.DeleteFunc(slices.Clone(r.Uses(obj)), func(use *ast.Ident) bool { return use.Pos() < r.end() })
}

// isReadLater reports whether code outside the region may see the value that the region gives a variable.
func (r *region) isReadLater(v *types.Var) bool {
	if v.Kind() == types.PackageVar || v.Kind() == types.ResultVar && r.hasBareReturn() {
		return true
	}
	start := r.Loop.Stmt.Pos()
	if holds(r.Loop.Body, v) { // no value of it gets to the next iteration
		start = r.read.Pos()
	}
	uses := slices.DeleteFunc(slices.Clone(r.Uses(v)), func(use *ast.Ident) bool { return r.covers(use.Pos()) })
	return slices.ContainsFunc(uses, func(use *ast.Ident) bool {
		isFresh := slices.ContainsFunc(uses, func(set *ast.Ident) bool { return r.isSet(set) && r.alwaysPrecedes(r.Statement(set), use) })
		isEarlier := use.Pos() < start && !r.passes(use, r.Func, isFuncLit)
		return plan.Is[*ast.UnaryExpr](r.Parent(use)) || !r.isSet(use) && !isFresh && !isEarlier
	})
}

func (r *region) hasBareReturn() bool {
	for n := range ast.Preorder(r.Func) {
		if exit, ok := n.(*ast.ReturnStmt); ok && len(exit.Results) == 0 && !r.covers(exit.Pos()) && !r.fails(exit) {
			return true
		}
	}
	return false
}

func (r *region) isSet(place ast.Expr) bool {
	assign, ok := r.Parent(place).(*ast.AssignStmt)
	return ok && r.Overwrites(place) && (assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE)
}

// alwaysPrecedes reports whether a statement has run whenever a use does, and the region has not since.
func (r *region) alwaysPrecedes(stmt ast.Stmt, use ast.Node) bool {
	if stmt.End() > use.Pos() || stmt.Pos() < r.end() && (r.end() <= use.Pos() || stmt.Pos() < r.Loop.Stmt.Pos()) {
		return false
	}
	if check, ok := r.Parent(stmt).(*ast.IfStmt); ok {
		stmt = check
	}
	_, _, inList := r.Siblings(stmt)
	return inList && plan.Encloses(r.Parent(stmt), use)
}
