package gormfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A genQuery is a read of GORM Gen: q.Dog.WithContext(ctx).Where(q.Dog.OwnerID.Eq(key)).Find().
type genQuery struct {
	*ormfix.Read
	handle   ast.Expr
	links    []ormfix.Link // ahead of the finisher
	finisher ormfix.Link

	model  *model.Model
	test   ormfix.Link       // Eq(key)
	column *ast.SelectorExpr // q.Dog.OwnerID
	field  *model.Field
}

func isGenRead(x *plan.Index, call *ast.CallExpr) bool {
	link, ok := ormfix.LinkOf(x, call)
	return ok && slices.Contains([]string{"First", "Take", "Last", "Find", "Count"}, link.Name) && ormfix.IsRead(catalog.GORMGen, x, call)
}

func genLeaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	q := &genQuery{Read: ormfix.NewRead(site)}
	for _, part := range []func() *guard.Refusal{q.readChain, q.readModel, q.readLinks, q.CheckKey, q.readKeyField, q.describe} {
		if refusal := part(); refusal != nil {
			return nil, refusal
		}
	}
	return q.Query, nil
}

func (q *genQuery) readChain() *guard.Refusal {
	q.finisher, _ = ormfix.LinkOf(q.Index, q.Call)
	q.handle, q.links = q.Builders(q.finisher.Receiver, ormfix.ByResult, func(link ormfix.Link) bool {
		return catalog.GenKindOf(q.Info.TypeOf(link.CallExpr)) == catalog.GenBuilder && catalog.GenKindOf(q.Info.TypeOf(link.Receiver)) != catalog.NotGen
	})
	return reusedChain.RefuseIf("gen-handle-has-conditions", q.handle, !q.isPlainHandle(q.handle))
}

// isPlainHandle accepts q.Dog, q.WithContext(ctx).Dog, and a variable that only holds q.Dog.WithContext(ctx).
func (q *genQuery) isPlainHandle(e ast.Expr) bool {
	if catalog.GenKindOf(q.Info.TypeOf(e)) == catalog.GenTable {
		return true
	}
	if value := q.OnlyValue(q.Var(e)); value != nil {
		return q.isPlainHandle(value)
	}
	if link, ok := ormfix.LinkOf(q.Index, e); ok {
		return link.Name == "WithContext" && q.isPlainHandle(link.Receiver)
	}
	table, ok := e.(*ast.SelectorExpr)
	return ok && q.Info.Selections[table] != nil && catalog.GenKindOf(q.Info.TypeOf(table.X)) == catalog.GenTables
}

func (q *genQuery) readModel() *guard.Refusal {
	take, _, _ := types.LookupFieldOrMethod(q.Info.TypeOf(q.finisher.Receiver), true, nil, "Take")
	if method, ok := take.(*types.Func); ok {
		q.model = model.GORM(method.Signature().Results().At(0).Type())
	}
	return unknownModel.RefuseIf("gen-model-unknown", q.Call, q.model == nil)
}

func (q *genQuery) readLinks() *guard.Refusal {
	for _, link := range q.links {
		refusal := link.NoSpread()
		switch {
		case refusal != nil:
		case link.Name == "Limit":
			_, refusal = q.ReadLimit(link)
		case link.Name == "WithContext":
			refusal = q.CheckArguments(link.Args...)
		case slices.Contains([]string{"Where", "Not", "Order", "Select", "Omit", "Preload", "Unscoped", "Debug", "ReadDB", "WriteDB"}, link.Name):
			refusal = q.readExpressions(link)
		default:
			refusal = unknownStep.Refuse("gen-unknown-step", link.CallExpr)
		}
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

func (q *genQuery) readExpressions(link ormfix.Link) *guard.Refusal {
	for _, arg := range link.Args {
		test, isCall := ormfix.LinkOf(q.Index, arg)
		var refusal *guard.Refusal
		switch {
		case !q.Varies(arg):
			refusal = q.checkExpression(arg)
		case link.Name != "Where" || !isCall || test.Name != "Eq" || !q.isColumn(test.Receiver):
			refusal = plan.KeyNotEquated.Refuse("gen-key-not-equated", arg)
		case q.Key != nil:
			refusal = plan.SeveralKeys.Refuse("gen-second-key", arg)
		default:
			q.Key, q.test = test.Args[0], test
			q.column, _ = test.Receiver.(*ast.SelectorExpr)
		}
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

// isColumn also recognises an association.
func (q *genQuery) isColumn(e ast.Expr) bool {
	column, ok := e.(*ast.SelectorExpr)
	return ok && q.Info.Selections[column] != nil && catalog.GenKindOf(q.Info.TypeOf(column.X)) == catalog.GenTable
}

var genOperators = []string{
	"Eq", "Neq", "Gt", "Gte", "Lt", "Lte", "Between", "NotBetween", "In", "NotIn", "Like", "NotLike", "Is", "IsNull", "IsNotNull", "Asc", "Desc",
}

// checkExpression accepts a column, and a comparison of one with plain values.
func (q *genQuery) checkExpression(e ast.Expr) *guard.Refusal {
	if link, ok := ormfix.LinkOf(q.Index, e); ok && slices.Contains(genOperators, link.Name) && q.isColumn(link.Receiver) {
		return q.CheckArguments(link.Args...)
	}
	return plan.NotPlain.RefuseIf("gen-expression-not-plain", e, !q.isColumn(e))
}

func (q *genQuery) readKeyField() *guard.Refusal {
	if _, isBasic := q.Info.TypeOf(q.Key).Underlying().(*types.Basic); !isBasic && !plan.IsUUID(q.Info.TypeOf(q.Key)) {
		return structCondition.Refuse("gen-key-may-become-is-null", q.Key)
	}
	if q.field = q.model.Lookup(q.column.Sel.Name); q.field == nil || !q.field.IsRead() || !q.HoldsKey(q.field) {
		return keyNotInRow.Refuse("gen-key-not-in-row", q.column)
	}
	for _, link := range q.links {
		namesKey := slices.ContainsFunc(link.Args, func(arg ast.Expr) bool { return sameText(arg, q.column) })
		if link.Name == "Select" && !namesKey || link.Name == "Omit" && namesKey {
			return keyNotInRow.Refuse("gen-key-not-selected", link.CallExpr)
		}
	}
	return nil
}

func (q *genQuery) describe() *guard.Refusal {
	q.Copy(q.handle, q.links)
	q.Copied = append(q.Copied, q.column)
	q.Gives, q.Noun, q.Column = []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}, q.model.Name, q.field.Var.Name()
	if q.Unique = q.model.IsUnique(q.field); q.finisher.Name == "Count" {
		return q.describeCount()
	}
	limit := ormfix.Find(q.links, "Limit")
	switch q.Fetch = q.rows; {
	case q.finisher.Name == "Find":
		if q.Shape, q.EmptyIsNotNil = bykeys.List, true; limit != nil && !q.Unique {
			q.Limit = q.Info.Types[limit.Args[0]].Value.ExactString()
			q.AssumeFewRows(plan.ReadsMore.Refuse("gen-limit-for-each-key", limit))
		}
	case q.model.PrimaryKey() == nil && !q.Unique:
		return unknownModel.Refuse("gen-order-unknown", q.Call)
	default:
		if q.Missing, q.Ordered = bykeys.Missing(q.finisher.Func.Pkg(), gormPath, "ErrRecordNotFound"), true; !q.Unique {
			q.AssumeFewRows(plan.ReadsMore.Refuse("gen-one-row-of-many", q.Call))
		}
	}
	if q.model.HasHook(model.FindHooks) {
		q.Assume(plan.HooksRunAhead(q.model.Name), plan.Hooks.Refuse("gen-hook-runs-ahead", q.Call))
	} else if ormfix.Find(q.links, "Preload") == nil {
		q.FillsOnly(q.model.Type, q.model.Columns)
	}
	if preload := ormfix.Find(q.links, "Preload"); preload != nil {
		q.Assume(ormfix.SharesPreloaded, plan.Uncopyable.Refuse("gen-preload-across-keys", preload))
	}
	return nil
}

func (q *genQuery) describeCount() *guard.Refusal {
	if option := ormfix.Find(q.links, "Order", "Limit", "Select", "Omit", "Preload"); option != nil {
		return unknownStep.Refuse("gen-count-with-row-option", option)
	}
	q.Shape, q.Noun, q.Fetch = bykeys.Total, q.Noun+"Count", q.counts
	// The batch ends in Scan, for which GORM does not run the callbacks of queries.
	_, isIntercepted := q.Effects.Hazards(q.Call.Pos(), q.Call.End())[hazard.Intercepted]
	return plan.Hooks.RefuseIf("gen-count-under-callback", q.Call, isIntercepted)
}

// chain repeats the calls, with In for the key's Eq. A column of a type such as a UUID takes a list of driver.Valuer.
func (q *genQuery) chain(w *bykeys.Writer, last ...string) (setup, code string) {
	keys := w.Chunk
	if types.IsInterface(q.test.Func.Signature().Params().At(0).Type()) {
		keys = w.Name("values")
		setup = fmt.Sprintf("%[1]s := make([]%[2]sValuer, len(%[3]s))\nfor %[4]s := range %[3]s {\n%[1]s[%[4]s] = %[3]s[%[4]s]\n}\n",
			keys, w.Import("database/sql/driver"), w.Chunk, w.Name("i"))
	}
	var calls []string
	for _, link := range q.links {
		if link.Name != "Limit" {
			calls = append(calls, strings.Replace(ormfix.Repeat(w.Fix, link), w.Text(q.test.CallExpr), w.Text(q.column)+".In("+keys+"...)", 1))
		}
	}
	calls = append(calls, last...)
	return setup, ormfix.Join(w.Text(q.handle)+"."+calls[0], calls[1:]...)
}

func (q *genQuery) rows(w *bykeys.Writer) string {
	last := []string{"Find()"}
	if direction, isOrdered := map[string]string{"First": "", "Last": ".Desc()"}[q.finisher.Name]; isOrdered && !q.Unique {
		last = slices.Insert(last, 0, ormfix.Call("Order", w.Text(q.column.X)+"."+q.model.PrimaryKey().Var.Name()+direction))
	}
	setup, query := q.chain(w, last...)
	return setup + ormfix.Returned(w, "rows", query, w.Row, q.KeepRow(w, q.KeyIn(w, q.field)))
}

func (q *genQuery) counts(w *bykeys.Writer) string {
	column, key, setup := w.Text(q.column), ormfix.Column{Field: q.field.Var.Name()}, ""
	if q.field.IsNamedByTag() || q.field.Prefix != "" {
		key.Tag = columnTag(q.field.Column)
	}
	totals := ormfix.Totals(w, key, ormfix.Column{Field: "Total", Tag: columnTag("total")}, types.Typ[types.Int64], false, func(rows string) (query string) {
		setup, query = q.chain(w, ormfix.Call("Select", column, column+`.Count().As("total")`), ormfix.Call("Group", column), "Scan(&"+rows+")")
		return query
	})
	return setup + totals
}
