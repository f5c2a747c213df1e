package rawsql

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// spellQuery spells the batched statement and its arguments, given the names of the read's. Parameters
// are numbered in the order of the text, because some drivers bind even numbered ones that way.
func (w *writer) spellQuery(names []string) {
	numbered := w.parsed.Numbered
	w.pieces["Strings"] = w.fix.Import("strings")
	if numbered || w.form.ByPosition {
		w.pieces["Strconv"] = w.fix.Import("strconv")
	}
	var query concatenation
	var order []string // the arguments besides the keys
	before := -1       // how many of them come before the keys, once that is known
	for _, part := range w.batched.Parts {
		switch {
		case part.Kind == sqltext.Kept:
			w.text.spell(&query, part.Span)
		case part.Kind == sqltext.Added:
			query.text(part.Text)
		case part.Kind == sqltext.Keys:
			before = len(order)
			w.spellMarks(&query, before)
		case !numbered:
			order = append(order, names[part.Arg])
			query.text("?")
		default:
			if !slices.Contains(order, names[part.Arg]) {
				order = append(order, names[part.Arg])
			}
			query.text("$")
			if n := slices.Index(order, names[part.Arg]) + 1; before < 0 || n <= before {
				query.text(strconv.Itoa(n))
			} else {
				query.code(w.expand(fmt.Sprintf("{Strconv}Itoa(len({chunk})+%d)", n)))
			}
		}
	}
	w.pieces["Query"] = query.String()

	args := w.name("chunk")
	if len(order) > 0 {
		args = fmt.Sprintf("append([]%s{%s}, %s...)", w.pieces["Any"], strings.Join(order[:before], ", "), args)
	}
	if after := order[before:]; len(after) > 0 {
		args = fmt.Sprintf("append(%s, %s)", args, strings.Join(after, ", "))
	}
	w.set("Ctx", choose(w.context != nil, "{ctx}, ", ""))
	w.pieces["Args"] = w.expand(choose(w.rebind, "{db}.Rebind({query})", "{query}")) + ", " + args + "..."
	w.spellLimit(names)
}

// spellMarks spells the placeholders of the keys, which follow some others.
func (w *writer) spellMarks(query *concatenation, before int) {
	mark, separator := `"$" + {Strconv}Itoa({i}+`+strconv.Itoa(before+1)+`)`, `", "`
	switch {
	case w.form.ByPosition:
		mark = `" UNION ALL SELECT " + {Strconv}Itoa({i}) + ", ` + choose(w.parsed.Numbered, mark[1:], `?"`)
		separator = `""`
	case !w.parsed.Numbered:
		w.set("Marks")
		query.text("?")
		query.code(w.expand(`{Strings}Repeat(", ?", len({chunk})-1)`))
		return
	}
	w.set("Marks", "{marks} := make([]string, len({chunk}))", "for {i} := range {marks} {", "{marks}[{i}] = "+mark, "}", "")
	query.code(w.expand("{Strings}Join({marks}, " + separator + ")"))
}

// spellLimit keeps the meaning that SQLite gives to a negative LIMIT. The other databases reject one.
func (w *writer) spellLimit(names []string) {
	w.set("Limit")
	arg, ok := w.keyed.LimitArg()
	if !ok {
		return
	}
	limit := w.plan.Info.Types[w.args[arg]]
	if !isBasic(limit.Type, types.IsUnsigned) && (limit.Value == nil || constant.Sign(limit.Value) < 0) {
		bits := min(8*types.SizesFor("gc", "386").Sizeof(limit.Type), 32) - 1
		w.pieces["Limit"] = fmt.Sprintf("if %[1]s < 0 {\n%[1]s = 1<<%d - 1 // no limit\n}\n", names[arg], bits)
	}
}
