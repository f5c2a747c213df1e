package sqlfix

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// scanEach walks a cursor. In a loop over chunks, where a defer would pile up, it closes that on each way out.
func (f *fetch) scanEach(w *bykeys.Writer) string {
	setup, args := f.statement(w, f.parts)
	rows := w.Name("rows")
	open := fmt.Sprintf("%s%s, %s := %s\nif %[3]s != nil {\n%[5]s}\n", f.startTotals(w)+setup, rows, w.Err, f.send(w, args), w.Fail)
	loop, check := fmt.Sprintf("for %s.Next() {\n%s}\n", rows, f.scanRow(w, rows)), w.Check(rows+".Err()")
	closing, deferred := "_ = "+rows+".Close()\n", "defer func() { _ = "+rows+".Close() }()\n"
	if f.library == catalog.Pgx {
		closing, deferred = rows+".Close()\n", "defer "+rows+".Close()\n"
	}
	if w.InLoop {
		return open + bykeys.BeforeReturns(loop, closing) + closing + check
	}
	return open + deferred + loop + check
}

// startTotals gives each key what a summary of no rows is scanned as, unless that is the zero value.
func (f *fetch) startTotals(w *bykeys.Writer) string {
	if len(f.validZeros) == 0 {
		return ""
	}
	w.Need("true")
	var code strings.Builder
	code.WriteString(w.Scanned())
	for _, i := range f.validZeros {
		code.WriteString(strings.TrimPrefix(w.Dests[i], "&") + ".Valid = true\n")
	}
	return fmt.Sprintf("for _, %s := range %s {\n%s%s}\n", w.Key, w.Chunk, code.String(), w.Keep(w.Key, ""))
}

func (f *fetch) scanRow(w *bykeys.Writer, rows string) string {
	if f.cursor != nil {
		return f.repeatRowCode(w, rows)
	}
	declarations, dests, value := w.Scanned(), slices.Clone(w.Dests), ""
	switch {
	case f.scanner != nil:
		declarations, dests = "", []string{w.Row}
	case f.scans == nil && !f.fillsStruct(): // one column, which the library has scanned
		declarations, dests = "var "+w.Row+" "+w.Type(w.RowType)+"\n", []string{"&" + w.Row}
	}
	if f.Shape == bykeys.List {
		value = w.Row
	}
	scan, key := f.scan(w, rows, dests)
	return declarations + scan + w.Keep(key, value)
}

func (f *fetch) repeatRowCode(w *bykeys.Writer, rows string) string {
	c := f.cursor
	var code strings.Builder
	for _, stmt := range c.before {
		code.WriteString(w.Text(stmt) + "\n")
	}
	var dests []string
	for _, dest := range c.scan.Args {
		dests = append(dests, w.Text(dest))
	}
	if f.scanner != nil {
		dests = []string{c.scanned.Name()}
	}
	scan, key := f.scan(w, rows, dests)
	if code.WriteString(scan); len(c.after)+len(c.keyUses) > 0 && key != w.Key { // the code may change the key's place
		code.WriteString(w.Key + " := " + key + "\n")
		key = w.Key
	}
	for _, step := range f.steps(c.after) {
		if plan.Is[*ast.CallExpr](step) {
			code.WriteString(w.Check(c.spell(w, step, key)))
		} else {
			code.WriteString(c.spell(w, step, key) + "\n")
		}
	}
	return code.String() + w.Keep(key, c.spell(w, c.element, key))
}

// scan spells the scanning of a row, and where its key is then. For a scanner, dests holds the variable to declare.
func (f *fetch) scan(w *bykeys.Writer, rows string, dests []string) (code, key string) {
	first := strings.TrimPrefix(dests[0], "&")
	switch s := f.scanner; {
	case s != nil:
		code = fmt.Sprintf("%s, %s := %s(%s)\nif %[2]s != nil {\n%[5]s}\n", first, w.Err, w.Text(s.fun), rows, w.Fail)
		return code, f.keyOf(w, s.keyIn(first), f.site.Info.TypeOf(s.key))
	case f.keyField != nil:
		return w.Check(rows + ".StructScan(" + dests[0] + ")"), f.keyOf(w, first+"."+f.keyField.Name(), f.keyField.Type())
	case f.fillsStruct():
		keyed, field := f.keyedType(w)
		name, row := w.Name("keyed"), prefixIf(first == dests[0], "*")+first
		return fmt.Sprintf("%[1]s := %[2]s{%[3]s: %[4]s}\n%[5]s%[4]s = %[1]s.%[3]s\n", name, keyed, field, row, w.Check(rows+".StructScan(&"+name+")")), name + ".BatchKey"
	case f.keyScan >= 0:
		key = f.keyOf(w, strings.TrimPrefix(dests[f.keyScan], "&"), f.site.Info.TypeOf(plan.AddressOf(f.scans[f.keyScan])))
	default:
		key = w.Key
		code, dests = "var "+key+" "+w.KeyType()+"\n", append(dests, "&"+key)
	}
	list := strings.Join(dests, ", ")
	if len(list) > maxInline {
		list = "\n" + strings.Join(dests, ",\n") + ",\n"
	}
	return code + w.Check(rows+".Scan("+list+")"), key
}
