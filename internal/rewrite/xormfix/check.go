package xormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (q *query) check() *guard.Refusal {
	if refusal := q.finisher.NoSpread(); refusal != nil {
		return refusal
	}
	switch q.finisher.Name {
	case "Get", "Find":
		return q.checkRows()
	case "Count", "Exist", "Sum", "SumInt":
		return q.checkTotal()
	}
	return ormfix.Unsupported.Refuse("xorm-finisher", q.Call)
}

// readModel refuses a model whose rows are not simply read.
func (q *query) readModel(t types.Type) *guard.Refusal {
	switch q.model = model.Xorm(t); {
	case q.model == nil:
		return ormfix.Unsupported.Refuse("xorm-model-not-understood", q.Call)
	case q.dest != nil && len(q.model.Related) > 0:
		return cascades.Refuse("xorm-cascade", q.Call).Because("the field " + q.model.Related[0].Var.Name())
	case q.dest != nil && q.model.HasHook(model.XormLoadHooks):
		hooks := plan.Hooks.Refuse("xorm-hooks", q.Call)
		if !q.IsFollowing() {
			return hooks
		}
		q.Assume(plan.HooksRunAhead(q.model.Name), hooks)
	}
	// Get and Find take the deleted column from different types if Table is given another.
	if table, bean := q.tableBean(); bean != nil && !types.Identical(bean, t) {
		return ormfix.Unsupported.Refuse("xorm-table-of-other-model", table)
	}
	return nil
}

// tableBean returns the last call of Table that is given a struct, and its type.
func (q *query) tableBean() (*ast.CallExpr, types.Type) {
	for _, link := range slices.Backward(q.links) {
		if link.Name == "Table" && q.beanOf(link.Args[0]) != nil {
			return link.CallExpr, q.beanOf(link.Args[0])
		}
	}
	return nil, nil
}

// checkKey sees, for ID, that the batch can name the column which xorm would test.
func (q *query) checkKey() *guard.Refusal {
	if refusal := q.CheckKey(); refusal != nil || q.test != nil {
		return refusal
	}
	switch id := ormfix.Find(q.links, "ID"); {
	case q.finisher.Name == "Find":
		return ormfix.Unsupported.Refuse("xorm-find-ignores-id", id)
	case q.keyField() == nil:
		return ormfix.Unsupported.Refuse("xorm-id-without-primary-key", id)
	case q.joins:
		return ormfix.Unsupported.Refuse("xorm-id-with-join", id)
	case !q.model.IsNamed(q.keyField()) && q.engine() == "":
		unknown := ormfix.Unsupported.Refuse("xorm-id-without-mapper", id)
		if !q.IsFollowing() {
			return unknown
		}
		q.Assume("the engine's mapper calls the primary key "+q.keyField().Column, unknown)
	}
	return nil
}

// keyField returns the model's field for the key's column, or nil.
func (q *query) keyField() *model.Field {
	switch {
	case q.model == nil:
		return nil
	case q.test != nil:
		return q.model.Lookup(q.test.Name)
	}
	return q.model.PrimaryKey()
}

// hasOneRowEach reports whether the key is unique. Where nothing declares a primary key, id is taken as that.
func (q *query) hasOneRowEach() bool {
	switch {
	case q.joins:
		return false
	case q.model != nil && q.model.IsUnique(q.keyField()):
		return true
	}
	return q.test.Name == "id" && (q.model == nil || !q.model.HasTag("pk"))
}

func (q *query) checkRows() *guard.Refusal {
	if refusal := q.readDestination(); refusal != nil {
		return refusal
	}
	if refusal := q.checkKey(); refusal != nil {
		return refusal
	}
	field := q.keyField()
	if q.test != nil {
		q.By = edit.Exported(q.test.Name)
	} else {
		q.By = edit.Exported(field.Column)
	}
	q.dest.Unique = q.model.IsUnique(field) && !q.joins
	if field != nil && !q.joins && q.selection == "" && q.fills(field) {
		q.dest.Field = field
	}
	if first := q.picksFirstRows(); first != nil && !q.dest.Unique && !q.IsFollowing() {
		return plan.Limits.Refuse("xorm-first-rows", first) // xorm cannot number rows without SQL that names the table
	}
	if !q.dest.Many && !q.hasOneRowEach() {
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("xorm-get-reads-all", q.Call))
	}
	if refusal := q.CheckRows(q.dest, q.model.Model, !q.ordered); refusal != nil || q.dest.Field != nil {
		return refusal
	}
	return q.checkAddedKey()
}

func (q *query) readDestination() *guard.Refusal {
	if len(q.finisher.Args) != 1 {
		return beanFilters.Refuse("xorm-several-beans", q.Call)
	}
	dest := q.finisher.Args[0]
	if q.dest = q.SetDest(dest); q.dest == nil || q.dest.Many != (q.finisher.Name == "Find") {
		return ormfix.Unsupported.Refuse("xorm-destination-not-understood", q.Call)
	}
	// Find appends, as the lookup does, so its destination may hold anything.
	if q.Fresh = !q.dest.Many; q.Fresh && !q.IsFollowing() && !q.PointsToZero(dest) {
		return beanFilters.Refuse("xorm-bean-not-zero", cmp.Or(plan.AddressOf(dest), dest))
	}
	return q.readModel(q.dest.Row)
}

// picksFirstRows returns the call that makes the result depend on which rows of a key come first, or nil.
func (q *query) picksFirstRows() *ast.CallExpr {
	if q.dest.Many {
		return ormfix.Find(q.links, "Limit")
	}
	return ormfix.Find(q.links, "Asc", "Desc", "OrderBy")
}

// checkAddedKey judges a batch that selects the key beside the query's own columns, which it must then spell.
func (q *query) checkAddedKey() *guard.Refusal {
	switch picks := ormfix.Find(q.links, "Cols", "Omit"); {
	case q.test == nil:
		return ormfix.Unsupported.Refuse("xorm-id-not-in-row", ormfix.Find(q.links, "ID"))
	case picks != nil:
		return ormfix.Unsupported.Refuse("xorm-key-not-among-columns", picks)
	case q.model.HasTag("->"):
		return ormfix.Unsupported.Refuse("xorm-write-only-column", q.Call)
	}
	return q.noAddedUUID()
}

// noAddedUUID refuses a key that the batch cannot scan from a column of its own.
func (q *query) noAddedUUID() *guard.Refusal {
	return plan.KeyType.RefuseIf("xorm-added-uuid", q.Key, ormfix.KindOf(q.KeyType()) == ormfix.UUID)
}

func (q *query) checkTotal() *guard.Refusal {
	if option := ormfix.Find(q.links, "Asc", "Desc", "OrderBy", "Limit", "Cols", "Omit", "Select"); option != nil {
		return ormfix.Unsupported.Refuse("xorm-total-with-row-option", option)
	}
	beans := q.finisher.Args
	if strings.HasPrefix(q.finisher.Name, "Sum") {
		column := beans[1]
		if q.summed, _ = ormfix.String(q.Index, column); !plainName.MatchString(q.summed) || !plan.Is[*ast.BasicLit](column) {
			return plan.NotUnderstood.Refuse("xorm-sum-of-expression", q.Call)
		}
		beans = beans[:1]
	}
	if refusal := q.readTotalTable(beans); refusal != nil {
		return refusal
	}
	if refusal := q.checkKey(); refusal != nil {
		return refusal
	}
	if q.By = "ID"; q.test != nil {
		q.By = edit.Exported(q.test.Name)
	}
	q.Subject += map[string]string{"Count": "Count", "Exist": "Exists", "Sum": "Total", "SumInt": "Total"}[q.finisher.Name]
	if ormfix.KindOf(q.KeyType()) == ormfix.Text {
		q.MatchAllByText()
	}
	if q.finisher.Name == "Exist" && !q.hasOneRowEach() {
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("xorm-exist-reads-all", q.Call))
	}
	return q.noAddedUUID()
}

// readTotalTable finds the table of a total in its bean, or else in a call of Table.
func (q *query) readTotalTable(beans []ast.Expr) *guard.Refusal {
	if len(beans) == 0 {
		q.Subject = "Row"
		// Find heeds the soft deletion of a model that Table is given, and a total without a bean may not.
		if table, bean := q.tableBean(); bean != nil && mayDeleteSoftly(model.Xorm(bean)) {
			return ormfix.Unsupported.Refuse("xorm-total-of-soft-deleted", table)
		}
		return ormfix.Unsupported.RefuseIf("xorm-total-without-table", q.Call, ormfix.Find(q.links, "Table") == nil)
	}
	bean := ormfix.Blank(q.Index, beans[0])
	if v := q.Var(plan.AddressOf(beans[0])); q.IsFollowing() && v != nil && len(q.Uses(v)) == 1 && q.PointsToZero(beans[0]) {
		q.bean, q.Subject = beans[0], ormfix.TypeName(v.Type()) // var blank Dog
		return q.readModel(v.Type())
	}
	if len(beans) > 1 || bean == nil {
		return beanFilters.Refuse("xorm-total-bean-not-blank", q.Call)
	}
	if refusal := q.readModel(bean); refusal != nil {
		return refusal
	}
	q.bean, q.Subject = beans[0], q.model.Name
	return q.Keep(q.bean)
}

func mayDeleteSoftly(m *model.XormModel) bool { return m == nil || m.HasTag("deleted") }
