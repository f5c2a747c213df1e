package sqltext

import (
	"slices"
	"strconv"
	"strings"
)

// A Change is a DELETE or UPDATE of one table that has the same effect on a key's rows whatever
// other keys it is given, and however often. Of Select, only the text, the calls, WHERE and the
// placeholders are set.
type Change struct {
	*Select
	Deletes bool
}

// ParseChange reads a statement with a WHERE and nothing after it.
func ParseChange(sql string) (*Change, error) {
	list := lex(sql)
	if len(sql) > MaxSize || slices.ContainsFunc(list, func(t token) bool { return t.doubtful }) {
		return nil, ErrAmbiguous
	}
	if list.at(len(list) - 1).is(";") {
		list = list[:len(list)-1]
	}
	c := &Change{Select: &Select{Text: sql}, Deletes: list.at(0).is("delete") && list.at(1).is("from")}
	if err := c.readNesting(list); err != nil {
		return nil, err
	}
	c.readCalls(list)
	where := list.outer("where")
	if len(where) != 1 || where[0] == len(list)-1 || len(c.Subqueries) > 0 || !c.readPlaceholders(list) ||
		len(list.outer("order", "limit", "returning", "using", "join")) > 0 || !c.Deletes && !c.setsValues(list[:where[0]]) {
		return nil, ErrSyntax
	}
	if slices.ContainsFunc(c.Calls, func(call Call) bool { return call.Start > list[where[0]].Start && call.Kind != Scalar }) {
		return nil, ErrFunction
	}
	var ok bool
	if c.Where, ok = terms(list[where[0]+1:]); !ok {
		return nil, ErrSyntax
	}
	c.Tables = list[:where[0]+1].span()
	return c, nil
}

// setsValues accepts UPDATE ... SET in which no value depends on a column.
func (c *Change) setsValues(list tokens) bool {
	set := list.outer("set")
	if !list.at(0).is("update") || len(set) != 1 || len(list.outer("from")) > 0 {
		return false
	}
	commas, isValue := list.outer(","), false
	for i := set[0] + 1; i < len(list); i++ {
		isValue = isValue && !slices.Contains(commas, i) || list[i].is("=")
		isCall := slices.ContainsFunc(c.Calls, func(call Call) bool { return call.Span == list[i].Span })
		isTarget := !isValue && list.at(i+1).is("=")
		if list[i].isName() && !isCall && !isTarget && !list.at(i+1).is(".") {
			return false
		}
	}
	return true
}

// UpToKeys returns the statement as far as the key's column, which it moves to the end, and the
// other arguments in the order in which they are now taken. The caller adds IN or = ANY.
func (c *Change) UpToKeys(key int) (text string, others []int, err error) {
	k := &Keyed{Select: c.Select}
	if !k.findKey(key) {
		return "", nil, ErrKey
	}
	spell := func(span Span) string {
		var part strings.Builder
		for _, p := range c.Placeholders {
			if !span.Contains(p.Span) {
				continue
			}
			if !slices.Contains(others, p.Arg) {
				others = append(others, p.Arg)
			}
			if c.Numbered {
				part.WriteString(c.Text[span.Start:p.Start] + "$" + strconv.Itoa(slices.Index(others, p.Arg)+1))
				span.Start = p.End
			}
		}
		return part.String() + span.In(c.Text)
	}
	text = spell(c.Tables) + " "
	for _, term := range c.Where {
		if term.Span != k.term {
			text += spell(term.Span) + " AND "
		}
	}
	return text + k.Column.In(c.Text), others, nil
}

// RowOfInsert returns the one parenthesised row of an INSERT ... VALUES that resolves no conflicts.
func RowOfInsert(sql string) (row Span, ok bool) {
	list := lex(sql)
	at := list.outer("values")
	if !list.at(0).is("insert") || len(at) != 1 || !list.at(at[0]+1).is("(") ||
		slices.ContainsFunc(list, func(t token) bool { return t.doubtful || t.is("select") }) {
		return Span{}, false
	}
	values := list[at[0]+1:]
	end := values.group()
	next := values.at(end)
	last := next.kind == none || next.is("returning") || next.is(";") && end == len(values)-1
	return values[:end].span(), last && values[end-1].is(")")
}

// OneLine drops the comments of a statement, and puts one space for each run of them or of spaces.
func OneLine(sql string) string {
	var line strings.Builder
	list := lex(sql)
	for i, t := range list {
		if i > 0 && t.Start > list[i-1].End {
			line.WriteByte(' ')
		}
		line.WriteString(sql[min(t.Start, len(sql)):min(t.End, len(sql))])
	}
	return line.String()
}

// MayEndInComment reports whether text that is appended to a statement may become part of a comment.
func MayEndInComment(sql string) bool {
	return strings.Contains(sql[strings.LastIndex(sql, "\n")+1:], "--")
}
