package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A result is what a query gives, and how the program takes it.
type result struct {
	finish   *ast.CallExpr // the finisher, or the Scan after Row
	replaced ast.Expr      // finish, with its .Error if it has one
	form     form
	counts   bool // RowsAffected is read

	dest      ast.Expr   // nil if the value is returned
	value     types.Type // what dest points to
	allocates bool       // dest points to a nil pointer to the value
	list      bool
	element   types.Type   // of one row, without a pointer
	row       *model.Model // nil if a row is one column
}

// A form is what the replaced expression evaluates to.
type form uint8

const (
	givesError form = iota
	givesDB
	givesValueAndError
	givesValue
)

func (r *read) readFinisher() *guard.Refusal {
	r.finish = r.finisher.CallExpr
	args := r.finish.Args
	switch name := r.finisher.name.Name; {
	case r.generic != nil:
		return r.readGenericFinisher()
	case name == "Count" && len(args) == 0:
		r.form, r.replaced = givesValue, r.finish
		return r.readValue(types.Typ[types.Int64])
	case name == "Row":
		method := selected(r.site.Index, r.finish)
		scan, _ := r.site.Parent(method).(*ast.CallExpr)
		if method == nil || scan == nil || method.Sel.Name != "Scan" || len(scan.Args) != 1 || scan.Ellipsis.IsValid() {
			return plan.Uncopyable.Refuse("gorm-row-not-one-scan", r.finish)
		}
		r.finish, args = scan, scan.Args
	case name == "Pluck" && len(args) == 2:
		args = args[1:]
	}
	r.dest, r.inline, r.replaced = args[0], args[1:], r.finish
	pointer, ok := r.site.Info.TypeOf(r.dest).(*types.Pointer)
	if !ok {
		return plan.Uncopyable.Refuse("gorm-destination-not-pointer", r.dest)
	}
	r.allocates = model.Deref(pointer.Elem()) != pointer.Elem()
	if refusal := cmp.Or(r.readValue(model.Deref(pointer.Elem())), r.checkShape()); refusal != nil {
		return refusal
	}
	if !isHandle(r.site.Info.TypeOf(r.finish)) {
		return nil
	}
	return r.readResultUses()
}

// checkShape wants a destination of the kind that the finisher is meant for.
func (r *read) checkShape() *guard.Refusal {
	isRecord := r.row != nil && !r.list
	switch {
	case r.allocates && (!isRecord || r.finisher.is("Scan")):
		return plan.Uncopyable.Refuse("gorm-pointer-to-pointer", r.dest)
	case r.failsOnMiss() && !isRecord:
		return plan.Uncopyable.Refuse("gorm-record-into-other", r.finish)
	case r.finisher.is("Pluck", "Row") && r.row != nil:
		return plan.Uncopyable.Refuse("gorm-column-into-struct", r.dest)
	}
	return nil
}

func (r *read) readGenericFinisher() *guard.Refusal {
	results, ok := r.site.Info.TypeOf(r.finish).(*types.Tuple)
	if !ok {
		return unknownStep.Refuse("gorm-generic-finisher", r.finish)
	}
	r.form, r.replaced, r.fixed = givesValueAndError, r.finish, r.finish.Args[:1:1]
	if r.finisher.is("Count") {
		if column, _ := stringValue(r.site.Index, r.finish.Args[1]); column != "*" && column != "id" {
			return plan.NotUnderstood.Refuse("gorm-generic-count-of-column", r.finish)
		}
	}
	return cmp.Or(r.keep(r.finish.Args[1:]...), r.readValue(results.At(0).Type()))
}

func (r *read) readValue(t types.Type) *guard.Refusal {
	r.value, r.element = t, t
	if list, ok := t.Underlying().(*types.Slice); ok {
		r.list, r.element = true, model.Deref(list.Elem())
		if isPlain(r.element) && r.element != list.Elem() {
			return plan.Uncopyable.Refuse("gorm-list-of-column-pointers", r.finish)
		}
		if types.Identical(r.element, types.Typ[types.Byte]) { // one value, or one for each row?
			return plan.Uncopyable.Refuse("gorm-byte-slice", r.finish)
		}
	}
	r.row = model.GORM(r.element)
	// GORM reads one column into these types as database/sql does.
	isColumn := isPlain(r.element) && (r.list || isUnnamed(t) || !plan.IsUUID(t) && !isBasic(t, types.IsConstType))
	return plan.Uncopyable.RefuseIf("gorm-destination-type", r.finish, r.row == nil && !isColumn)
}

// readResultUses looks at what becomes of the *gorm.DB that the finisher returns.
func (r *read) readResultUses() *guard.Refusal {
	uses := []ast.Expr{r.finish}
	switch parent := r.site.Parent(r.finish).(type) {
	case *ast.ExprStmt:
		return nil
	case *ast.SelectorExpr:
		if parent.Sel.Name == "Error" {
			r.replaced = parent
			return nil
		}
	case *ast.AssignStmt:
		v := r.site.Var(parent.Lhs[0])
		if len(parent.Lhs) != 1 || v == nil || v.Kind() != types.LocalVar {
			return resultUse.Refuse("gorm-result-not-local", parent.Lhs[0])
		}
		uses = nil
		for _, id := range r.site.Uses(v) {
			if assign, ok := r.site.Parent(id).(*ast.AssignStmt); !ok || assign.Lhs[0] != id {
				uses = append(uses, id)
			}
		}
	}
	r.form = givesDB
	for _, use := range uses {
		field := selected(r.site.Index, use)
		if field == nil || field.Sel.Name != "Error" && field.Sel.Name != "RowsAffected" {
			return resultUse.Refuse("gorm-result-used", use)
		}
		r.counts = r.counts || field.Sel.Name == "RowsAffected"
	}
	return nil
}

func (r *read) failsOnMiss() bool { return r.finisher.is("First", "Take", "Last") }
