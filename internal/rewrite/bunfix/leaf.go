package bunfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !isRead(site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	q.Copy(q.start.Receiver, append(slices.Clip(q.links), q.finisher))
	if q.Noun = "Row"; q.model != nil {
		q.Noun = q.model.Name
	}
	if q.byPK {
		q.Column = q.field.Var.Name()
	} else {
		q.Column = edit.Exported(q.test.Name)
	}
	q.Gives, q.Fetch = []bykeys.Role{bykeys.GivesError}, q.totals
	switch {
	case q.row != nil:
		q.describeRows()
	case q.total != "":
		q.Shape, q.Noun, q.Dests, q.FillsWhole = bykeys.Total, q.Noun+"Total", []ast.Expr{q.Dest}, true
	default:
		q.Shape, q.Noun = bykeys.Total, q.Noun+strings.TrimSuffix(q.finisher.Name, "s")
		q.Gives = []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}
	}
	return q.Query, nil
}

func (q *query) describeRows() {
	if ormfix.Find(q.links, "Relation") == nil {
		q.FillsOnly(q.model.Type, q.model.Columns)
	}
	if q.Replaces, q.Fetch = true, q.rows; q.field == nil {
		q.Fetch = q.rowsBesideKeys
	}
	if !q.IsList() {
		q.Missing = bykeys.Missing(q.Pkg.Types, "database/sql", "ErrNoRows")
	}
	if q.example != nil {
		q.example.Describe(q.Site, q.Query)
	}
}

func tag(column string) string { return "`bun:\"" + column + "\"`" }

// chain repeats the tables, conditions and order after some first calls, with the test for one key made a test for the chunk.
func (q *query) chain(w *bykeys.Writer, first []string, dest ...string) string {
	keys := w.Import(bunPath) + "In(" + w.Chunk + ")"
	if q.start.Func.Pkg().Scope().Lookup("List") != nil { // In is deprecated where there is List
		keys = w.Import(bunPath) + "List(" + w.Chunk + ")"
	}
	calls := ormfix.RepeatAll(w.Fix, q.sources)
	if q.byPK {
		calls = append(calls, ormfix.Call("Where", `"?TablePKs IN (?)"`, keys))
	} else {
		args := []string{edit.Quote(q.test.Before + q.test.Column + " IN (?)" + q.test.After)}
		for _, arg := range q.test.Link.Args[1:] {
			args = append(args, w.Text(arg))
		}
		args[1+q.test.Arg] = keys
		calls[slices.Index(q.sources, q.test.Link)] = ormfix.Call("Where", args...)
	}
	if q.Shape == bykeys.Total {
		calls = append(calls, ormfix.Call("GroupExpr", edit.Quote(q.test.Column)))
	}
	scan := ormfix.Call("Scan", append([]string{w.Text(q.finisher.Args[0])}, dest...)...)
	return ormfix.Join(w.Text(q.start.Receiver)+".NewSelect()", slices.Concat(first, calls, ormfix.RepeatAll(w.Fix, q.order), []string{scan})...)
}

func (q *query) rows(w *bykeys.Writer) string {
	key := q.KeyIn(w, q.field)
	return ormfix.Rows(w, func(rows string) string {
		return q.chain(w, append([]string{"Model(&" + rows + ")"}, ormfix.RepeatAll(w.Fix, q.columns)...))
	}, q.skipZeroKey(w, key)+q.KeepRow(w, key))
}

// skipZeroKey leaves out a row that WherePK cannot find.
func (q *query) skipZeroKey(w *bykeys.Writer, key string) string {
	t := q.field.Var.Type()
	if !q.byPK || !q.model.SendsZeroAsNull(q.field) || t != model.Deref(t) {
		return ""
	}
	zero := "(" + w.KeyType() + "{})"
	if _, isBasic := t.Underlying().(*types.Basic); isBasic {
		zero = map[bykeys.KeyKind]string{bykeys.Integer: "0", bykeys.Text: `""`}[q.KeyKind()]
	}
	return fmt.Sprintf("if %s == %s {\ncontinue // WherePK sends a zero key as NULL\n}\n", key, zero)
}

func (q *query) rowsBesideKeys(w *bykeys.Writer) string {
	row, columns := w.Type(q.model.Type), q.test.Column+" AS "+ormfix.KeyColumn
	if len(q.columns) == 0 {
		columns = "?TableColumns, " + columns
	}
	first := slices.Concat([]string{"Model((*" + row + ")(nil))"}, ormfix.RepeatAll(w.Fix, q.columns), []string{ormfix.Call("ColumnExpr", edit.Quote(columns))})
	// Without extend, bun looks for the keys of the model's relations under the outer struct's name, and panics.
	return q.RowsBesideKeys(w, row+" "+tag(",extend"), q.model.Name, tag(ormfix.KeyColumn), func(rows string) string { return q.chain(w, first, "&"+rows) })
}

func (q *query) totals(w *bykeys.Writer) string {
	var number types.Type = types.Typ[types.Int]
	switch q.finisher.Name {
	case "Scan":
		number = model.Deref(q.Info.TypeOf(q.Dest))
	case "Count":
		number = q.finisher.Func.Signature().Results().At(0).Type()
	}
	columns, key, total := ormfix.GroupedBy(q.test.Column, cmp.Or(q.total, "COUNT(*)"), tag)
	first := []string{ormfix.Call("ColumnExpr", edit.Quote(columns))}
	if q.modelArg != nil {
		first = slices.Insert(first, 0, ormfix.Call("Model", w.Text(q.modelArg)))
	}
	return ormfix.Totals(w, key, total, number, q.finisher.Name == "Exists", func(rows string) string {
		return q.chain(w, first, "&"+rows)
	})
}
