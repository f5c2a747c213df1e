package ormfix

import (
	"fmt"
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
)

// The columns that a batch adds.
const (
	KeyColumn   = "batch_key"
	TotalColumn = "batch_total"
)

var addedColumn = regexp.MustCompile(`(?i)\b(` + KeyColumn + `|` + TotalColumn + `)\b`)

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
