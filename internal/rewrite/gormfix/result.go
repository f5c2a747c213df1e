package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A result is what a query gives, and how the program takes it.
type result struct {
	finish  *ast.CallExpr // the finisher, or the Scan after Row
	outcome ast.Expr      // finish, with its .Error if it has one
	gives   []bykeys.Role

	dest      ast.Expr   // nil if the value is returned
	value     types.Type // what dest points to
	allocates bool       // dest points to a nil pointer to the value
	list      bool
	element   types.Type   // of one row, without a pointer
	row       *model.Model // nil if a row is one column
}

func (r *read) readFinisher() *guard.Refusal {
	r.finish, r.outcome = r.finisher.CallExpr, r.finisher.CallExpr
	args := r.finish.Args
	switch name := r.finisher.name.Name; {
	case r.generic != nil:
		return r.readGenericFinisher()
	case name == "Count" && len(args) == 0:
		r.gives = []bykeys.Role{bykeys.GivesValue}
		return r.readValue(types.Typ[types.Int64])
	case name == "Row":
		method := selected(r.site.Index, r.finish)
		scan, _ := r.site.Parent(method).(*ast.CallExpr)
		if method == nil || scan == nil || method.Sel.Name != "Scan" || len(scan.Args) != 1 || scan.Ellipsis.IsValid() {
			return plan.Uncopyable.Refuse("gorm-row-not-one-scan", r.finish)
		}
		r.finish, r.outcome, args = scan, scan, scan.Args
	case name == "Pluck" && len(args) == 2:
		args = args[1:]
	}
	r.dest, r.inline, r.gives = args[0], args[1:], []bykeys.Role{bykeys.GivesError}
	if field := selected(r.site.Index, r.finish); field != nil && field.Sel.Name == "Error" && isHandle(r.site.Info.TypeOf(r.finish)) {
		r.outcome = field
	} else if isHandle(r.site.Info.TypeOf(r.finish)) {
		r.gives[0] = bykeys.GivesHolder
		if parent := r.site.Parent(r.finish); !plan.Is[*ast.ExprStmt](parent) && !plan.Is[*ast.AssignStmt](parent) {
			return resultUse.Refuse("gorm-result-used", r.finish)
		}
	}
	pointer, ok := r.site.Info.TypeOf(r.dest).(*types.Pointer)
	if !ok {
		return plan.Uncopyable.Refuse("gorm-destination-not-pointer", r.dest)
	}
	r.allocates = model.Deref(pointer.Elem()) != pointer.Elem()
	return cmp.Or(r.readValue(model.Deref(pointer.Elem())), r.checkShape())
}

// checkShape wants a destination of the kind that the finisher is meant for.
func (r *read) checkShape() *guard.Refusal {
	isRecord := r.row != nil && !r.list
	switch {
	case r.allocates && (!isRecord || r.scans()):
		return plan.Uncopyable.Refuse("gorm-pointer-to-pointer", r.dest)
	case r.finisher.is("First", "Take", "Last") && !isRecord:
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
	if r.gives = []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}; r.finisher.is("Count") {
		if column, _ := stringValue(r.site.Index, r.finish.Args[1]); column != "*" && column != "id" {
			return plan.NotUnderstood.Refuse("gorm-generic-count-of-column", r.finish)
		}
	}
	return r.readValue(results.At(0).Type())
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

// testsOfRowsAffected finds the comparisons by which the program asks the query's result whether there was a row.
func (r *read) testsOfRowsAffected() (founds, misses []ast.Expr) {
	assign, ok := r.site.Parent(r.finish).(*ast.AssignStmt)
	if !ok || r.site.OnlyValue(r.site.Var(assign.Lhs[0])) != r.finish {
		return nil, nil
	}
	for _, use := range r.site.Uses(r.site.Var(assign.Lhs[0])) {
		test, _ := r.site.Parent(r.site.Parent(use)).(ast.Expr)
		switch strings.TrimPrefix(types.ExprString(test), use.Name+".RowsAffected ") {
		case "> 0", "!= 0", ">= 1":
			founds = append(founds, test)
		case "== 0", "< 1", "<= 0":
			misses = append(misses, test)
		}
	}
	return founds, misses
}

func (r *read) scans() bool { return r.finisher.is("Scan", "Row") }

func (r *read) failsOnMiss() bool {
	return r.finisher.is("First", "Take", "Last") || r.isJinzhu && r.finisher.is("Find") && !r.list
}
