package xormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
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
	case q.Dest != nil && len(q.model.Related) > 0:
		return cascades.Refuse("xorm-cascade", q.Call).Because("the field " + q.model.Related[0].Var.Name())
	case q.Dest != nil && q.model.HasHook(model.XormLoadHooks):
		q.Assume(plan.HooksRunAhead(q.model.Name), plan.Hooks.Refuse("xorm-hooks", q.Call))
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

// checkKey sees, for ID and for a bean, that the batch can name the column which xorm would test.
func (q *query) checkKey() *guard.Refusal {
	if refusal := q.CheckKey(); refusal != nil || q.test != nil {
		return refusal
	}
	switch id := cmp.Or(ormfix.Find(q.links, "ID", "Id"), q.Call); {
	case q.finisher.Name == "Find" && q.example == nil:
		return ormfix.Unsupported.Refuse("xorm-find-ignores-id", id)
	case q.keyField() == nil:
		return ormfix.Unsupported.Refuse("xorm-id-without-primary-key", id)
	case q.joins:
		return ormfix.Unsupported.Refuse("xorm-id-with-join", id)
	case !q.isNameKnown(q.keyField()) && q.engine() == "":
		q.Assume("the engine's mapper calls the key's column "+q.keyField().Column, ormfix.Unsupported.Refuse("xorm-id-without-mapper", id))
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
	case q.example != nil:
		return q.model.FieldOf(q.example.Field)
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
	return q.test != nil && q.test.Name == "id" && (q.model == nil || !q.model.HasTag("pk"))
}

func (q *query) checkRows() *guard.Refusal {
	beans := q.finisher.Args
	if len(beans) == 0 {
		return beanFilters.Refuse("xorm-no-bean", q.Call)
	}
	row := q.SetDest(beans[0])
	if row == nil || q.IsList() != (q.finisher.Name == "Find") {
		return ormfix.Unsupported.Refuse("xorm-destination-not-understood", q.Call)
	}
	if refusal := q.readModel(row); refusal != nil {
		return refusal
	}
	if refusal := q.readRowBean(beans); refusal != nil {
		return refusal
	}
	if refusal := q.checkKey(); refusal != nil {
		return refusal
	}
	switch q.Unique = q.hasOneRowEach(); {
	case q.Unique:
	case !q.IsList():
		q.AssumeFewRows(plan.ReadsMore.Refuse("xorm-get-reads-all", q.Call))
	case ormfix.Find(q.links, "Limit") != nil:
		q.Limit = "1"
		q.AssumeFewRows(plan.ReadsMore.Refuse("xorm-limit-reads-all", q.Call))
	}
	field := q.keyField()
	if field == nil || q.joins || q.selection != "" || !q.fills(field) || !q.HoldsKey(field) {
		return cmp.Or(q.CheckKeyField(field), q.readSelection(), q.checkAddedKey())
	}
	q.field = field
	return nil
}

// readRowBean reads the conditions in Get(&Dog{ID: key}) and Find(&dogs, &Dog{OwnerID: key}).
func (q *query) readRowBean(beans []ast.Expr) *guard.Refusal {
	example := ormfix.ExampleInDest(q.Site, beans[0])
	if len(beans) > 1 {
		if example = ormfix.ExampleIn(q.Site, beans[1]); example == nil || q.Key != nil || !q.IsList() || len(beans) > 2 {
			return beanFilters.Refuse("xorm-several-beans", q.Call)
		}
	}
	if example == nil || q.Key != nil {
		return nil
	}
	return q.readExample(example)
}

// readSelection finds the columns to select beside a key that the row lacks. It leaves them open if they are all the model's.
func (q *query) readSelection() *guard.Refusal {
	if q.model.HasHook(model.XormLoadHooks) {
		return plan.Hooks.Refuse("xorm-hooks-of-nested-row", q.Call) // xorm calls them only on the outer struct
	}
	var picked []string
	for _, link := range q.links {
		for _, arg := range link.Args {
			switch name, _ := ormfix.String(q.Index, arg); {
			case link.Name != "Cols":
			case !plainName.MatchString(name) || !plan.Is[*ast.BasicLit](arg):
				return plan.NotUnderstood.Refuse("xorm-columns-not-literal", link.CallExpr)
			default:
				picked = append(picked, quoted(name))
			}
		}
	}
	if q.selection = cmp.Or(q.selection, strings.Join(picked, ", ")); q.selection == "" && q.joins {
		q.selection = "*" // as xorm does
	}
	switch table, _ := q.tableBean(); {
	case q.selection != "":
		return nil
	case q.keyField() != nil:
		return ormfix.HiddenKey.Refuse("xorm-key-field-not-filled", q.Call)
	case table != nil:
		return ormfix.HiddenKey.Refuse("xorm-bean-chooses-columns", table)
	}
	return ormfix.HiddenKey.RefuseIf("xorm-table-name-unknown", q.Call, q.engine() == "" && ormfix.Find(q.links, "Table") == nil)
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
	if q.finisher.Name == "SumInt" && !q.sumsIntegers() {
		return ormfix.Unsupported.Refuse("xorm-integer-sum-of-fractions", q.Call)
	}
	if q.finisher.Name == "Exist" && !q.hasOneRowEach() {
		q.AssumeFewRows(plan.ReadsMore.Refuse("xorm-exist-reads-all", q.Call))
	}
	return cmp.Or(q.CheckKeyField(q.keyField()), q.checkAddedKey())
}

// sumsIntegers matters because SumInt fails on 10.35, where a field of the batch would take 10.
func (q *query) sumsIntegers() bool {
	field := q.model.Lookup(bare(q.summed))
	return field != nil && ormfix.KindOf(field.Var.Type()) == bykeys.Integer
}

// checkAddedKey judges a batch that selects the key as a column of its own.
func (q *query) checkAddedKey() *guard.Refusal {
	var columns []*model.Field
	if q.Dest != nil {
		columns = q.model.Columns
	}
	return cmp.Or(q.CheckAddedColumns(q.links, columns), plan.KeyType.RefuseIf("xorm-added-uuid", q.Key, q.KeyKind() == bykeys.UUID))
}

// readTotalTable finds the table of a total in its bean, or else in a call of Table.
func (q *query) readTotalTable(beans []ast.Expr) *guard.Refusal {
	if len(beans) == 0 {
		// Find heeds the soft deletion of a model that Table is given, and a total without a bean may not.
		if table, bean := q.tableBean(); bean != nil && mayDeleteSoftly(model.Xorm(bean)) {
			return ormfix.Unsupported.Refuse("xorm-total-of-soft-deleted", table)
		}
		return ormfix.Unsupported.RefuseIf("xorm-total-without-table", q.Call, ormfix.Find(q.links, "Table") == nil)
	}
	bean := ormfix.Blank(q.Index, beans[0])
	if v := q.Var(plan.AddressOf(beans[0])); v != nil && len(q.Uses(v)) == 1 && q.PointsToZero(beans[0]) {
		q.bean = beans[0] // var blank Dog
		return q.readModel(v.Type())
	}
	if example := ormfix.ExampleIn(q.Site, beans[0]); example != nil && len(beans) == 1 && q.Key == nil {
		if refusal := q.readModel(q.Info.TypeOf(example.Literal)); refusal != nil {
			return refusal
		}
		return q.readExample(example)
	}
	if len(beans) > 1 || bean == nil {
		return beanFilters.Refuse("xorm-total-bean-not-blank", q.Call)
	}
	q.bean = beans[0]
	return q.readModel(bean)
}

func mayDeleteSoftly(m *model.XormModel) bool { return m == nil || m.HasTag("deleted") }
