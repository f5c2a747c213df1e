package bunfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// extreme finds the aggregates that an index answers from one row.
var extreme = regexp.MustCompile(`(?i)\b(min|max)\(`)

func (q *query) checkTotal() *guard.Refusal {
	if option := ormfix.Find(q.links, "WherePK", "Column", "ExcludeColumn", "Order", "OrderExpr", "Limit", "Relation"); option != nil {
		return ormfix.Unsupported.Refuse("bun-total-with-row-option", option)
	}
	if refusal := cmp.Or(q.CheckKey(), q.readNumber()); refusal != nil {
		return refusal
	}
	switch {
	case q.hasOneRowEach():
	case q.finisher.Name == "Exists":
		q.AssumeFewRows(plan.ReadsMore.Refuse("bun-exists-reads-all", q.Call))
	case extreme.MatchString(q.total):
		q.AssumeFewRows(plan.ReadsMore.Refuse("bun-extreme-reads-all", ormfix.Find(q.links, "ColumnExpr")))
	}
	return cmp.Or(q.CheckKeyField(q.keyField()), q.CheckAddedColumns(q.links, nil))
}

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
	if q.row == nil && len(q.finisher.Args) == 2 {
		q.row = q.SetDest(q.finisher.Args[1])
	}
	if q.row == nil || q.model == nil || !types.Identical(q.row, q.model.Type) {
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
	q.wantEmptyField()
	switch q.Unique, q.Ordered = q.hasOneRowEach(), len(q.order) > 0; {
	case q.Unique:
	case !q.IsList():
		q.AssumeFewRows(plan.ReadsMore.Refuse("bun-one-row-reads-all", q.Key))
	case q.limit > 0:
		q.Limit = fmt.Sprint(q.limit)
		q.AssumeFewRows(plan.ReadsMore.Refuse("bun-limit-reads-all", ormfix.Find(q.links, "Limit")))
	}
	field := q.keyField()
	if isInRow := !q.joins && q.HoldsKey(field) && q.selects(field); !isInRow && !q.byPK {
		return cmp.Or(q.CheckKeyField(field), q.CheckAddedColumns(q.links, q.model.Columns))
	}
	q.field = field
	return nil
}

// checkRelations lets the batch repeat Relation("Owner"), where the rows hold their key and no join repeats them.
func (q *query) checkRelations() *guard.Refusal {
	for _, link := range q.links {
		if link.Name != "Relation" {
			continue
		}
		name, _ := ormfix.String(q.Index, link.Args[0])
		a := q.model.Association(name)
		if a == nil || a.Kind == model.HasOne || len(link.Args) > 1 {
			return ormfix.Unsupported.Refuse("bun-relation-not-plain", link.CallExpr)
		}
		if q.field == nil || !q.byPK && !q.isOwnColumn(q.test.Column) {
			return ormfix.HiddenKey.Refuse("bun-relation-hides-key", link.CallExpr)
		}
		if a.ToMany() || a.Target.HasHook(model.BunScanHooks) {
			q.Assume(ormfix.SharesPreloaded, plan.Uncopyable.Refuse("bun-relation-across-keys", link.CallExpr))
		}
	}
	return nil
}

func (q *query) isOwnColumn(column string) bool {
	table, _, isQualified := strings.Cut(column, ".")
	return !isQualified || table == q.model.Alias || table == "?TableAlias"
}

// keyField returns the model's field for the key's column, or nil.
func (q *query) keyField() *model.Field {
	switch {
	case q.model == nil:
		return nil
	case q.byPK:
		return q.model.PrimaryKey()
	}
	return q.model.Column(q.test.Name)
}

// hasOneRowEach reports whether the key is unique. Where nothing declares a primary key, id is taken as that.
func (q *query) hasOneRowEach() bool {
	switch {
	case q.joins:
		return false
	case q.model != nil && q.model.IsUnique(q.keyField()):
		return true
	}
	return q.test.Name == "id" && (q.model == nil || !q.model.DeclaresKey())
}

// readPrimaryKey finds the key of WherePK in the destination.
func (q *query) readPrimaryKey() *guard.Refusal {
	wherePK := ormfix.Find(q.links, "WherePK")
	switch {
	case q.Key != nil:
		return plan.SeveralKeys.Refuse("bun-where-pk-and-other-key", q.Key)
	case q.IsList() || q.Dest != q.modelArg:
		return ormfix.Unsupported.Refuse("bun-where-pk-not-of-destination", wherePK)
	case q.keyField() == nil:
		return plan.SeveralKeys.Refuse("bun-where-pk-composite", wherePK)
	case !q.selects(q.keyField()):
		// The query leaves the key in the destination, which the lookup would overwrite.
		return plan.ReusedDest.Refuse("bun-where-pk-not-selected", wherePK)
	}
	if q.example = ormfix.ExampleInDest(q.Site, q.Dest); q.example == nil || len(q.example.Others) > 0 || q.example.Field != q.keyField().Var {
		return plan.ReusedDest.Refuse("bun-where-pk-not-preset", q.Dest)
	}
	q.Key = q.example.Key
	return nil
}

// wantEmptyField is for a list in a field. bun scans over the rows that it holds, and they keep what the query does not set.
func (q *query) wantEmptyField() {
	if field, ok := plan.AddressOf(q.Dest).(*ast.SelectorExpr); ok && q.IsList() && !q.startsEmpty(field) {
		q.Assume(types.ExprString(field)+" is empty before the query", plan.ReusedDest.Refuse("bun-field-may-hold-rows", field))
	}
}
