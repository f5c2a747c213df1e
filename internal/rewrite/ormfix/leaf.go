package ormfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// The columns of a total for many keys.
const (
	KeyColumn   = "batch_key"
	TotalColumn = "batch_total"
)

// NewQuery starts the description of a read for bykeys. All the arguments of the links but the key are copied.
func (r *Read) NewQuery(handle ast.Expr, links []Link, noun string) *bykeys.Query {
	q := &bykeys.Query{Key: r.Key, Outcome: r.Call, Own: r.Spent, Noun: noun, Column: edit.Exported(r.By), Copied: []ast.Node{handle}}
	for _, link := range links {
		for _, arg := range link.Args {
			if !plan.Encloses(arg, r.Key) && arg != r.Dest {
				q.Copied = append(q.Copied, arg)
			}
		}
	}
	// How strings are matched depends on the loop, and is settled there.
	q.Assumes = slices.DeleteFunc(slices.Clone(r.assumes), func(a plan.Assumption) bool { return a.Clause == ExactText })
	return q
}

// DescribeRows completes the description of a query that fills a destination.
func (r *Read) DescribeRows(q *bykeys.Query, d *Destination) {
	q.Dests, q.Unique = []ast.Expr{r.Dest}, d.Unique
	if d.Many {
		q.Shape = bykeys.List
	}
}

// KeepRows spells the loop over the rows of a chunk, each of which has its key in a field.
func (r *Read) KeepRows(w *bykeys.Writer, q *bykeys.Query, field *model.Field) string {
	key, value := bykeys.KeyOf(w.Row+field.Path, field.Var.Type(), r.Info.TypeOf(r.Key), w.KeyType()), ""
	if q.Shape == bykeys.List {
		value = w.Row
	}
	return fmt.Sprintf("for _, %s := range %s {\n%s}\n", w.Row, w.Name("rows"), w.Keep(key, value))
}

// HoldsKey reports whether KeepRows can read the key from a field.
func (r *Read) HoldsKey(field *model.Field) bool {
	return field != nil && bykeys.HoldsKey(field.Var.Type(), r.Info.TypeOf(r.Key))
}

// Totals spells a fetch into rows of a key and a number. query is given the slice, and gives an error.
// If exists is set, the result is whether the number is above zero.
func Totals(w *bykeys.Writer, keyTag, totalTag string, number types.Type, exists bool, query func(rows string) string) string {
	rows, row := w.Name("rows"), w.Name("total")
	value := row + ".Total"
	if exists {
		value += " > 0"
	}
	return fmt.Sprintf("var %s []struct {\nKey %s %s\nTotal %s %s\n}\n%sfor _, %s := range %[1]s {\n%[8]s}\n",
		rows, w.KeyType(), keyTag, w.Type(number), totalTag, w.Check(query(rows)), row, w.Keep(row+".Key", value))
}
