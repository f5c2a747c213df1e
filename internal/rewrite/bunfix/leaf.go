package bunfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !emitter.Handles(site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	if q.byPK || q.dest != nil && !q.HoldsKey(q.dest.Field) {
		return nil, ormfix.Unsupported.Refuse("bun-key-not-in-row", site.Call)
	}
	l := &leaf{query: q, Query: q.NewQuery(q.start.Receiver, append(slices.Clip(q.links), q.finisher), edit.Singular(q.Subject))}
	l.Gives, l.Fetch = []bykeys.Role{bykeys.GivesError}, l.totals
	switch {
	case q.dest != nil:
		l.describeRows()
	case q.total != "":
		l.Shape, l.Dests, l.FillsWhole = bykeys.Total, []ast.Expr{q.Dest}, true
	default:
		l.Shape, l.Gives = bykeys.Total, []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}
	}
	return l.Query, nil
}

type leaf struct {
	*bykeys.Query
	query *query
}

func (l *leaf) describeRows() {
	q := l.query
	q.DescribeRows(l.Query, q.dest)
	l.Unique, l.Ordered, l.Replaces, l.Fetch = q.hasOneRowEach(), len(q.order) > 0, true, l.rows
	if !q.dest.Many {
		l.Missing = bykeys.Missing(q.Pkg.Types, "database/sql", "ErrNoRows")
	} else if q.limit != nil {
		l.Limit = fmt.Sprint(ormfix.Positive(q.Index, q.limit))
	}
}

// chain repeats the tables and conditions after some first calls, with the test for one key made a test for the chunk.
func (l *leaf) chain(w *bykeys.Writer, first []string, last ...string) string {
	q, calls := l.query, first
	for _, link := range q.sources {
		if link.CallExpr != q.test.Link.CallExpr {
			calls = append(calls, ormfix.Repeat(w.Fix, link))
			continue
		}
		args := []string{edit.Quote(q.test.Before + q.test.Column + " IN (?)" + q.test.After)}
		for _, arg := range link.Args[1:] {
			args = append(args, w.Text(arg))
		}
		list := "In"
		if q.start.Func.Pkg().Scope().Lookup("List") != nil { // In is deprecated where there is List
			list = "List"
		}
		args[1+q.test.Arg] = w.Import(bunPath) + ormfix.Call(list, w.Chunk)
		calls = append(calls, ormfix.Call("Where", args...))
	}
	return ormfix.Join(w.Text(q.start.Receiver)+".NewSelect()", append(calls, last...)...)
}

func (l *leaf) rows(w *bykeys.Writer) string {
	q, rows := l.query, w.Name("rows")
	var last []string
	for _, link := range q.order {
		last = append(last, ormfix.Repeat(w.Fix, link))
	}
	query := l.chain(w, []string{"Model(&" + rows + ")"}, append(last, ormfix.Call("Scan", w.Text(q.finisher.Args[0])))...)
	return fmt.Sprintf("var %s []%s\n", rows, w.Type(w.RowType)) + w.Check(query) + q.KeepRows(w, l.Query, q.dest.Field)
}

func (l *leaf) totals(w *bykeys.Writer) string {
	q := l.query
	var number types.Type = types.Typ[types.Int]
	switch q.finisher.Name {
	case "Scan":
		number = model.Deref(q.Info.TypeOf(q.Dest))
	case "Count":
		number = q.finisher.Func.Signature().Results().At(0).Type()
	}
	columns := fmt.Sprintf("%s AS %s, %s AS %s", q.test.Column, ormfix.KeyColumn, cmp.Or(q.total, "COUNT(*)"), ormfix.TotalColumn)
	first := []string{ormfix.Call("ColumnExpr", edit.Quote(columns))}
	if q.modelArg != nil {
		first = slices.Insert(first, 0, ormfix.Call("Model", w.Text(q.modelArg)))
	}
	return ormfix.Totals(w, tag(ormfix.KeyColumn), tag(ormfix.TotalColumn), number, q.finisher.Name == "Exists", func(rows string) string {
		return l.chain(w, first, ormfix.Call("GroupExpr", edit.Quote(q.test.Column)), ormfix.Call("Scan", w.Text(q.finisher.Args[0]), "&"+rows))
	})
}
