package bunfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (q *query) checkTotal() *guard.Refusal {
	if option := ormfix.Find(q.links, "WherePK", "Column", "ExcludeColumn", "Order", "OrderExpr", "Limit"); option != nil {
		return ormfix.Unsupported.Refuse("bun-total-with-row-option", option)
	}
	if refusal := cmp.Or(q.CheckKey(), q.readNumber()); refusal != nil {
		return refusal
	}
	if q.Subject, q.By = "Row", edit.Exported(q.test.Name); q.model != nil {
		q.Subject = q.model.Name
	}
	q.Subject += map[string]string{"Scan": "Total", "Count": "Count", "Exists": "Exists"}[q.finisher.Name]
	if ormfix.KindOf(q.KeyType()) == ormfix.Text {
		q.MatchAllByText()
	}
	switch {
	case q.hasOneRowEach():
	case q.finisher.Name == "Exists":
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("bun-exists-reads-all", q.Call))
	case extreme.MatchString(q.total):
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("bun-extreme-reads-all", ormfix.Find(q.links, "ColumnExpr")))
	}
	return nil
}

// extreme finds the aggregates that an index answers from one row.
var extreme = regexp.MustCompile(`(?i)\b(min|max)\(`)

// readNumber finds the variable into which an aggregate is scanned, if there is one.
func (q *query) readNumber() *guard.Refusal {
	if q.total == "" {
		return nil
	}
	if len(q.finisher.Args) != 2 {
		return ormfix.Unsupported.Refuse("bun-aggregate-not-scanned", q.Call)
	}
	q.Dest = q.finisher.Args[1]
	variable := plan.AddressOf(q.Dest)
	return plan.Uncopyable.RefuseIf("bun-total-not-into-number", q.Dest, variable == nil || !isNumber(q.Info.TypeOf(variable)))
}

func isNumber(t types.Type) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&types.IsNumeric != 0
}

func (q *query) checkRows() *guard.Refusal {
	if q.dest == nil && len(q.finisher.Args) == 2 {
		q.dest = q.SetDest(q.finisher.Args[1])
	}
	if q.dest == nil || q.model == nil || !types.Identical(q.dest.Row, q.model.Type) {
		return ormfix.Unsupported.Refuse("bun-destination-not-model", q.Call)
	}
	if q.byPK {
		if refusal := q.readPrimaryKey(); refusal != nil {
			return refusal
		}
	}
	if refusal := q.CheckKey(); refusal != nil {
		return refusal
	}
	if !q.byPK {
		q.dest.Field, q.By = q.model.Column(q.test.Name), edit.Exported(q.test.Name)
		q.wantEmptyDestination()
	}
	q.dest.Unique = q.model.IsUnique(q.dest.Field) && !q.joins
	if q.joins || len(q.columns) > 0 || q.dest.Field != nil && !q.model.IsSelected(q.dest.Field) {
		q.dest.Field = nil
	}
	if refusal := q.checkLimit(); refusal != nil {
		return refusal
	}
	switch {
	case q.hasOneRowEach():
	case q.limit != nil:
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("bun-limit-reads-all", ormfix.Find(q.links, "Limit")))
	case !q.dest.Many:
		q.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("bun-one-row-reads-all", q.Key))
	}
	return q.CheckRows(q.dest, q.model.Model, len(q.order) == 0)
}

// checkLimit sees that the batch can number the rows of each key, or else do without the limit.
func (q *query) checkLimit() *guard.Refusal {
	limit := ormfix.Find(q.links, "Limit")
	switch pk := q.model.PrimaryKey(); {
	case !q.ranks():
		// A limit that is dropped must not take the last use of an import with it.
		return plan.Limits.RefuseIf("bun-limit-imported", limit, plan.Is[*ast.SelectorExpr](q.limit))
	case q.joins:
		return plan.Limits.Refuse("bun-limit-with-join", limit)
	case pk == nil || !q.selects(pk):
		return plan.Limits.Refuse("bun-limit-without-primary-key", limit)
	}
	return nil
}

// hasOneRowEach reports whether the key is unique. Where nothing declares a primary key, id is taken as that.
func (q *query) hasOneRowEach() bool {
	switch {
	case q.joins:
		return false
	case q.byPK || q.model != nil && q.model.IsUnique(q.model.Column(q.test.Name)):
		return true
	}
	return q.test.Name == "id" && (q.model == nil || !q.model.DeclaresKey())
}

// readPrimaryKey finds the key of WherePK in the destination.
func (q *query) readPrimaryKey() *guard.Refusal {
	wherePK := ormfix.Find(q.links, "WherePK")
	switch q.dest.Field = q.model.PrimaryKey(); {
	case q.Key != nil:
		return plan.SeveralKeys.Refuse("bun-where-pk-and-other-key", q.Key)
	case q.dest.Many || q.Dest != q.modelArg:
		return ormfix.Unsupported.Refuse("bun-where-pk-not-of-destination", wherePK)
	case q.dest.Field == nil:
		return plan.SeveralKeys.Refuse("bun-where-pk-composite", wherePK)
	case !q.selects(q.dest.Field):
		// The query leaves the key in the destination, which the lookup would overwrite.
		return plan.ReusedDest.Refuse("bun-where-pk-not-selected", q.columns[0].CallExpr)
	}
	q.Key, q.By = q.presetKey(), q.dest.Field.Var.Name()
	return plan.ReusedDest.RefuseIf("bun-where-pk-not-preset", q.Dest, q.Key == nil)
}

// wantEmptyDestination asks that the destination holds nothing which the query would have kept or dropped.
func (q *query) wantEmptyDestination() {
	field, isField := plan.AddressOf(q.Dest).(*ast.SelectorExpr)
	switch {
	case !q.dest.Many || !isField || !q.Varies(field):
		q.Fresh = !q.isNewList()
	case !q.startsEmpty(field):
		q.Assume(types.ExprString(field)+" is empty before the query", plan.ReusedDest.Refuse("bun-field-may-hold-rows", field))
	}
}
