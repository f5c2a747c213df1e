package sqltext

import (
	"slices"
	"strings"
)

// Sketch reads a SELECT for its shape alone. Unlike ParseSelect it takes named parameters, FETCH,
// a leading WITH, and holes that can only be values or sort keys. The Text of the result is a
// respelling that cannot be sent, and a table that WITH defines has no Name, like a subquery.
func Sketch(sql string) (*Select, error) {
	if len(sql) > MaxSize {
		return nil, ErrTooLarge
	}
	list, defined := withoutWith(lex(sql))
	var words []string
	inTail := false // past ORDER BY or LIMIT, where nothing can change which rows there are
	tail := list.outer("order", "limit", "offset", "fetch")
	for i := 0; i < len(list); i++ {
		t, text := list[i], list[i].In(sql)
		inTail = inTail || len(tail) > 0 && i == tail[0]
		switch {
		case t.kind == hole && !inTail && !takesValue(list, i):
			return nil, ErrAmbiguous
		case t.kind == hole, t.kind == placeholder, t.kind == literal && strings.Contains(text, Hole):
			text = "?"
		case t.is(":", "@") && list.at(i+1).kind == word:
			text, i = "?", i+1
		case t.is("[", "]", "@", "#"):
			text = "+"
		case t.is("fetch") && list.at(i+1).is("first", "next"):
			words, list = withLimit(words), nil
			continue
		}
		words = append(words, text)
	}
	s, err := ParseSelect(strings.Join(words, " "))
	if err != nil {
		return nil, err
	}
	for i, table := range s.From {
		if slices.Contains(defined, table.Name) {
			s.From[i].Name = ""
		}
	}
	return s, nil
}

// withLimit stands in for FETCH FIRST. An OFFSET before it already marks the statement as paged.
func withLimit(words []string) []string {
	if slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, "offset") }) {
		return words
	}
	return append(words, "LIMIT", "?")
}

func takesValue(list tokens, i int) bool {
	before := list.at(i - 1)
	return before.is("=", "<", ">", "like", "ilike") || before.is("(") && list.at(i-2).is("in", "any")
}

// withoutWith drops a leading WITH, and returns the names that it defines.
func withoutWith(list tokens) (rest tokens, defined []string) {
	selects := list.outer("select")
	if !list.at(0).is("with") || len(selects) == 0 {
		return list, nil
	}
	for _, i := range list[:selects[0]].outer("with", "recursive", ",") {
		defined = append(defined, list[i+1].name)
	}
	return list[selects[0]:], defined
}

// A Test is what a condition asks of a column.
type Test uint8

// The tests.
const (
	OtherTest  Test = iota
	Equals          // a value, or Use.Other
	IsNull          // but not IS NOT NULL
	IsTrue          // the column alone, or with IS TRUE
	InSubquery      // anything, within a subquery
)

// A Use is one mention of a column. Only the names of its columns are meaningful, not their spans.
type Use struct {
	Column
	Test  Test
	Other Column
}

// Uses lists the columns that an expression mentions, with t.* as a column named "*".
// An equation of two columns is listed once for each.
func Uses(expr string) []Use {
	list := lex(expr)
	var uses []Use
	subqueryEnd := 0
	for i := 0; i < len(list); i++ {
		if i >= subqueryEnd && list[i].is("(") && list.at(i+1).is("select", "with") {
			subqueryEnd = i + list[i:].group()
		}
		_, size := dottedName(list[i:])
		if size == 0 {
			continue
		}
		use := Use{Column: column(list[i : i+size])}
		before, rest := list[:i], list[i+size:]
		i += size - 1
		switch last, next := before.at(len(before)-1), rest.at(0); {
		case next.is("("), last.is("::"):
			continue
		case i < subqueryEnd:
			use.Test = InSubquery
		case next.is(".") && rest.at(1).is("*"):
			use.Table, use.Name = use.Name, "*"
		case next.is("="):
			if _, size := dottedName(rest[1:]); !rest.at(1 + size).is("(") {
				use.Other = column(rest[1 : 1+size])
			}
			use.Test = Equals
		case next.is(")") && rest.at(1).is("="): // lower(name) = ?
			use.Test = Equals
		case last.is("=") && !before.at(len(before)-2).is("<", ">", "!"):
			use.Test, use.Other = Equals, lastColumn(before[:len(before)-1])
		case next.is("is") && rest.at(1).is("null"):
			use.Test = IsNull
		case next.is("is") && rest.at(1).is("true"),
			(last.kind == none || last.is("and", "or", "(")) && (next.kind == none || next.is("and", "or", ")")):
			use.Test = IsTrue
		}
		uses = append(uses, use)
	}
	return uses
}

func lastColumn(list tokens) Column {
	if list.at(len(list) - 2).is(".") {
		return column(list[max(len(list)-3, 0):])
	}
	return column(list[max(len(list)-1, 0):])
}

// Aggregates lists the calls that fold the statement's own rows: not those of its subqueries, nor
// window functions. repeats holds those of them to which a repeated row makes a difference.
func (s *Select) Aggregates() (all, repeats []Call) {
	for _, call := range s.Calls {
		if call.Kind != Aggregate && !strings.HasSuffix(call.Name, "agg") ||
			slices.ContainsFunc(s.Subqueries, func(sub Span) bool { return sub.Contains(call.Span) }) {
			continue
		}
		rest := lex(s.Text[call.End:])
		if rest.at(rest.group()).is("over") {
			continue
		}
		all = append(all, call)
		if !rest.at(1).is("distinct") && !slices.Contains([]string{"min", "max", "avg", "every", "bool_and", "bool_or", "bit_and", "bit_or"}, call.Name) {
			repeats = append(repeats, call)
		}
	}
	return all, repeats
}

// UniqueColumns lists, as "table.column", the columns that a schema script makes unique on their own.
func UniqueColumns(script string) []string {
	list := lex(script)
	var unique []string
	var table, defined string
	depth := 0
	for i, t := range list {
		switch {
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		case depth == 0 && t.isName() && list.at(i+1).is("("):
			table = t.name
		case depth == 1 && list.at(i-1).is("(", ",") && !t.is("unique", "primary"):
			defined = t.name
			if list.at(i-3).is("on") && list.at(i+1).is(")") && isUniqueIndex(list[:i]) {
				unique = append(unique, table+"."+defined)
			}
		case depth == 1 && t.is("unique", "primary"):
			rest := list.from(i + 1)
			if rest.at(0).is("key", "index") {
				rest = rest[1:]
			}
			if rest.at(0).isName() && rest.at(1).is("(") && !rest[0].is("check") {
				rest = rest[1:] // the name of a MySQL key
			}
			if !rest.at(0).is("(") {
				unique = append(unique, table+"."+defined)
			} else if rest.at(2).is(")") {
				unique = append(unique, table+"."+rest[1].name)
			}
		}
	}
	return unique
}

func isUniqueIndex(before tokens) bool {
	for i, t := range slices.Backward(before) {
		if t.is("create") {
			return before.at(i + 1).is("unique")
		}
	}
	return false
}
