package entfix

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// Leaf implements bykeys.Leaf, for entities that are found by one of their fields.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !(keyed{emitter}).Handles(site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parseQuery(site)
	if refusal != nil {
		return nil, refusal
	}
	if q.field == nil || q.edge != nil || q.owner != nil || !bykeys.HoldsKey(q.field.Type(), q.Info.TypeOf(q.Key)) {
		return nil, hiddenKey.Refuse("ent-key-not-a-field", site.Call)
	}
	// The map has no place for the error of Only that finds several rows, nor for a panic or an aggregate's NULL.
	if q.Panics || q.aggregate != nil || q.verb == "Only" && !q.isUnique() {
		return nil, ormfix.Unsupported.Refuse("ent-result-has-no-entry", site.Call)
	}
	l := &leaf{query: q, Query: q.NewQuery(q.handle, nil, edit.Singular(q.Subject))}
	for _, e := range append(append([]ast.Expr{q.finisher.Args[0]}, q.filters...), q.order...) {
		l.Copied = append(l.Copied, e)
	}
	l.Gives, l.Tables = []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}, []string{q.entity.name()}
	l.Unique, l.Ordered, l.Shares, l.Fetch = q.isUnique(), len(q.order) > 0, l.shares, l.rows
	switch q.verb {
	case "All":
		if l.Shape, l.EmptyIsNotNil = bykeys.List, true; q.limit != nil {
			l.Limit = fmt.Sprint(ormfix.Positive(q.Index, q.limit))
		}
	case "Count", "Exist":
		l.Shape, l.Fetch = bykeys.Total, l.totals
	default:
		l.Missing = outcome.Value{State: outcome.Set, Is: q.entity.Obj().Pkg().Scope().Lookup("IsNotFound")}
	}
	return l.Query, nil
}

type leaf struct {
	*bykeys.Query
	query *query
}

// shares leaves out an entity's client and its edges, which the query does not fill.
func (l *leaf) shares(t types.Type) (unshare.Shares, bool) {
	if types.Identical(t, l.query.entity.pointer()) {
		own, refusal := l.query.SharesAmong(l.query.entity.columns())
		return own.BehindPointer(), refusal == nil
	}
	return unshare.Through(t, l.shares)
}

func (l *leaf) chain(w *bykeys.Writer, last ...string) string {
	q := l.query
	start := w.Text(q.handle) + ".Query()"
	if isRoot(q.Info.TypeOf(q.handle), q.entity) {
		start = w.Text(q.handle) + "." + q.entity.name() + ".Query()"
	}
	predicates := append([]string{w.Import(q.entity.path()) + q.field.Name() + "In(" + w.Chunk + "...)"}, texts(w, q.filters)...)
	calls := []string{ormfix.Call("Where", predicates...)}
	if len(q.order) > 0 {
		calls = append(calls, ormfix.Call("Order", texts(w, q.order)...))
	}
	return ormfix.Join(start, append(calls, last...)...)
}

func texts(w *bykeys.Writer, exprs []ast.Expr) (code []string) {
	for _, e := range exprs {
		code = append(code, w.Text(e))
	}
	return code
}

func (l *leaf) rows(w *bykeys.Writer) string {
	q := l.query
	return fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n", w.Name("rows"), w.Err, l.chain(w, ormfix.Call("All", w.Text(q.finisher.Args[0]))), w.Fail) +
		q.KeepRows(w, l.Query, &model.Field{Var: q.field, Path: "." + q.field.Name()})
}

func (l *leaf) totals(w *bykeys.Writer) string {
	q := l.query
	column := "Field" + q.field.Name()
	keyTag := fmt.Sprintf("`json:%q`", q.entity.constant(column))
	return ormfix.Totals(w, keyTag, "`json:\"count\"`", types.Typ[types.Int], q.verb == "Exist", func(rows string) string {
		return l.chain(w, ormfix.Call("GroupBy", w.Import(q.entity.path())+column),
			ormfix.Call("Aggregate", w.Import(q.entity.Obj().Pkg().Path())+"Count()"), ormfix.Call("Scan", w.Text(q.finisher.Args[0]), "&"+rows))
	})
}
