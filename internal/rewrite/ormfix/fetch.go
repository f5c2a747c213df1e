package ormfix

import (
	"fmt"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// The columns that a batch adds.
const (
	KeyColumn   = "batch_key"
	TotalColumn = "total"
)

var addedColumn = regexp.MustCompile(`(?i)\b` + KeyColumn + `\b`)

const chainWidth = 72

// Call spells a call.
func Call(name string, args ...string) string { return name + "(" + strings.Join(args, ", ") + ")" }

// Join spells a chain, with a call on each line if it is long.
func Join(first string, calls ...string) string {
	calls = append([]string{first}, calls...)
	if code := strings.Join(calls, "."); len(code) <= chainWidth {
		return code
	}
	return strings.Join(calls, ".\n")
}

// KeyIn spells the key that a field of the writer's row holds.
func (r *Read) KeyIn(w *bykeys.Writer, field *model.Field) string {
	return bykeys.KeyOf(w.Row+field.Path, field.Var.Type(), r.Info.TypeOf(r.Key), w.KeyType())
}

// KeepRow spells what is done with the writer's row.
func (r *Read) KeepRow(w *bykeys.Writer, key string) string {
	if r.IsList() {
		return w.Keep(key, w.Row)
	}
	return w.Keep(key, "")
}

// Rows spells a fetch into a list of rows, and a loop over them. query is given the list, and gives an error.
func Rows(w *bykeys.Writer, query func(rows string) string, body string) string {
	rows := w.Name("rows")
	return fmt.Sprintf("var %s []%s\n%sfor _, %s := range %[1]s {\n%[5]s}\n", rows, w.Type(w.RowType), w.Check(query(rows)), w.Row, body)
}

// RowsBesideKeys is Rows for a row that lacks its key. It goes into a struct's field, with the given declaration and name.
func (r *Read) RowsBesideKeys(w *bykeys.Writer, declaration, name, keyTag string, query func(rows string) string) string {
	rows, i := w.Name("rows"), w.Name("i")
	row := rows + "[" + i + "]." + name
	if w.RowType != model.Deref(w.RowType) {
		row = "&" + row
	}
	return fmt.Sprintf("var %s []struct {\n%s\nBatchKey %s %s\n}\n%sfor %s := range %[1]s {\n%[7]s := %s\n%s}\n",
		rows, declaration, w.KeyType(), keyTag, w.Check(query(rows)), i, w.Row, row, r.KeepRow(w, rows+"["+i+"].BatchKey"))
}

// Returned spells a query that gives a list, and a loop over that.
func Returned(w *bykeys.Writer, list, query, element, body string) string {
	return fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\nfor _, %s := range %[1]s {\n%[6]s}\n", w.Name(list), w.Err, query, w.Fail, element, body)
}

// A Column is a field of the struct that a batch scans into.
type Column struct{ Field, Tag string }

// Totals spells a fetch into rows of a key and a number. query is given the slice, and gives an error.
// If exists is set, the result is whether the number is above zero.
func Totals(w *bykeys.Writer, key, total Column, number types.Type, exists bool, query func(rows string) string) string {
	rows, row := w.Name("rows"), w.Name("row")
	value := row + "." + total.Field
	if exists {
		value += " > 0"
	}
	fields := fmt.Sprintf("%s %s %s\n%s %s %s\n", key.Field, w.KeyType(), key.Tag, total.Field, w.Type(number), total.Tag)
	return fmt.Sprintf("var %s []struct {\n%s}\n%sfor _, %s := range %[1]s {\n%[5]s}\n", rows, fields, w.Check(query(rows)), row, w.Keep(row+"."+key.Field, value))
}

var plainColumn = regexp.MustCompile(`^(?:\w+\.)?([a-z][a-z0-9_]*)$`)

// GroupedBy returns the select list for a total by a column, and the fields for its two items. The key needs
// an alias only if the databases would not agree on the name of its result.
func GroupedBy(column, aggregate string, tag func(string) string) (list string, key, total Column) {
	name, alias := KeyColumn, TotalColumn
	if strings.Contains(strings.ToLower(column), alias) { // GROUP BY must not take it for the key
		alias = "batch_" + alias
	}
	if match := plainColumn.FindStringSubmatch(column); match != nil {
		name = match[1]
	} else {
		column += " AS " + name
	}
	return column + ", " + aggregate + " AS " + alias, Column{edit.Exported(name), tag(name)}, Column{edit.Exported(alias), tag(alias)}
}
