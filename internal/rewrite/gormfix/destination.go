package gormfix

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// checkDestination wants a place whose earlier value does not matter. GORM adds the key that a
// struct already holds to the conditions, and fills a slice's old array again.
func (r *read) checkDestination() *guard.Refusal {
	var copyable bool
	switch r.shares, copyable = sharesOf(r.site.Pkg.Types, r.value, r.preloads); {
	case r.row != nil && r.row.HasHook(model.FindHooks):
		return plan.Hooks.Refuse("gorm-find-hook", r.finish)
	case !copyable:
		return plan.Uncopyable.Refuse("gorm-field-not-copyable", r.finish)
	case r.dest == nil || r.finisher.is("Count") && plan.AddressOf(r.dest) != nil || r.isFresh():
		return nil
	}
	holder, field := r.destinationField()
	if field == nil {
		return plan.ReusedDest.Refuse("gorm-destination-reused", r.dest)
	}
	level := levelOf(r.site, r.site.Loop.Stmt)
	if level != nil && level.isElement(holder) {
		return plan.ReusedDest.RefuseIf("gorm-element-field-may-be-set", r.dest, !r.list && !level.leavesZero(field, r.dest))
	}
	return plan.ReusedDest.RefuseIf("gorm-struct-field-may-be-set", r.dest, !r.isZeroField(holder, field))
}

// assumeUnshared minds that Preload gives the dogs of one owner the same *Owner, and the loader a copy each.
func (r *read) assumeUnshared(a *model.Association, preload step) {
	held := a.Var.Type()
	if list, ok := held.Underlying().(*types.Slice); ok {
		held = list.Elem()
	}
	isShared := (a.Kind == model.BelongsTo || a.Kind == model.ManyToMany) && model.Deref(held) != held
	dest := r.site.Var(plan.AddressOf(r.dest))
	if isShared && (dest == nil || r.site.SharingOf(dest, r.finish.End()) != plan.OnlyRead) {
		r.assume("rows need not share their preloaded "+a.Target.Name, plan.Uncopyable.Refuse("gorm-preload-shared", preload.CallExpr))
	}
}

// isFresh reports whether the destination is a variable that the iteration declares, still empty.
func (r *read) isFresh() bool {
	if named := r.named("Model"); len(named) > 0 && r.isDestination(named[0].Args[0]) {
		uses := r.site.Uses(r.site.Var(plan.AddressOf(r.dest)))
		return r.site.PointsToZero(named[0].Args[0]) && plan.Encloses(r.dest, uses[1])
	}
	if r.site.PointsToZero(r.dest) {
		return true
	}
	v := r.site.Var(plan.AddressOf(r.dest))
	if v == nil || !plan.Encloses(r.dest, r.site.Uses(v)[0]) {
		return false
	}
	stmt, value := r.site.Declaration(v)
	call, ok := value.(*ast.CallExpr)
	isZero := value != nil && slices.Contains([]string{"0", "0.0", `""`, "false"}, literal(r.site.Index, value))
	return (isZero || ok && r.site.Builtin(call) == "make") && r.isInIteration(stmt)
}

// isInIteration reports whether a declaration is in the loop's body, or in a helper that it calls.
func (r *read) isInIteration(stmt ast.Stmt) bool {
	return plan.Encloses(r.site.Loop.Body, stmt) || !plan.Encloses(r.site.Func, stmt)
}

// destinationField splits a destination of the form &holder.Field.
func (r *read) destinationField() (holder ast.Expr, field *types.Var) {
	if sel, ok := plan.AddressOf(r.dest).(*ast.SelectorExpr); ok && r.site.Info.Selections[sel] != nil {
		return ast.Unparen(sel.X), r.site.Var(sel.Sel)
	}
	return nil, nil
}

// isZeroField reports whether holder is a struct that the iteration made, with nothing in the field.
func (r *read) isZeroField(holder ast.Expr, field *types.Var) bool {
	v := r.site.Var(holder)
	if v == nil {
		return false
	}
	stmt, value := r.site.Declaration(v)
	if stmt == nil || !r.isInIteration(stmt) || value != nil && literalOf(value) == nil {
		return false
	}
	isOther := func(name ast.Expr) bool {
		other := r.site.Var(name)
		return other != nil && other != field && !other.Embedded()
	}
	if value != nil && slices.ContainsFunc(literalOf(value).Elts, func(e ast.Expr) bool {
		entry, ok := e.(*ast.KeyValueExpr)
		return !ok || !isOther(entry.Key)
	}) {
		return false
	}
	return !slices.ContainsFunc(r.site.Uses(v), func(use *ast.Ident) bool {
		sel := selected(r.site.Index, use)
		return use.Pos() < r.dest.Pos() && (sel == nil || !isOther(sel.Sel))
	})
}

// isSeparate reports whether filling the destination leaves the key and the loop's conditions alone.
func (r *read) isSeparate(key ast.Expr) bool {
	if r.isFresh() {
		return true
	}
	_, field := r.destinationField()
	if field == nil || r.row == nil && !r.list {
		return false
	}
	// An earlier mention may be a condition, or the list itself.
	return !slices.ContainsFunc(r.site.Uses(field), func(use *ast.Ident) bool {
		return plan.Encloses(r.site.Loop.Stmt, use) && !plan.Encloses(r.dest, use) && use.Pos() < max(r.finish.End(), key.End())
	})
}
