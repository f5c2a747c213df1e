package sqltext

import "slices"

// An Insert is a statement for one row that does the same for each of several. Of Select, only the text, the
// placeholders and the calls in the row are set.
type Insert struct {
	*Select
	Row       Span // in its parentheses
	Returning Span
	End       int // of the statement, less Returning

	IgnoresConflict bool
}

// ParseInsert reads INSERT ... VALUES (...), in which all parameters belong to the row. A conflict may be
// ignored but not resolved, as PostgreSQL would then refuse two rows with one key.
func ParseInsert(sql string) (*Insert, bool) {
	list := lex(sql)
	at := list.outer("values")
	if !list.at(0).is("insert") || len(at) != 1 || !list.at(at[0]+1).is("(") ||
		slices.ContainsFunc(list, func(t token) bool { return t.doubtful || t.is("select") }) {
		return nil, false
	}
	values := list[at[0]+1:]
	end := values.group()
	rest := values.from(end)
	if rest.at(len(rest) - 1).is(";") {
		rest = rest[:len(rest)-1]
	}
	insert := &Insert{Select: &Select{Text: sql}, Row: values[:end].span()}
	insert.readCalls(values[:end])
	if at := rest.outer("returning"); len(at) > 0 {
		insert.Returning, rest = rest[at[0]:].span(), rest[:at[0]]
	}
	insert.End = max(insert.Row.End, rest.span().End)
	insert.IgnoresConflict = rest.at(0).is("on") && rest.at(1).is("conflict") && rest.at(len(rest)-1).is("nothing")
	if len(rest) > 0 && !insert.IgnoresConflict || !values.at(end-1).is(")") || !insert.readPlaceholders(list) {
		return nil, false
	}
	return insert, !slices.ContainsFunc(insert.Placeholders, func(p Placeholder) bool { return !insert.Row.Contains(p.Span) })
}

// KeyColumn names the column that an argument is equated with, and reports whether the argument is cast.
func (c *Change) KeyColumn(key int) (name string, isCast bool) {
	k := &Keyed{Select: c.Select}
	k.findKey(key)
	return k.Column.Name, k.Cast != ""
}

// ReadsEarlierWrite reports whether a statement asks the session about the one before it, as for the key that it generated.
func ReadsEarlierWrite(sql string) bool {
	return calls(sql, "changes", "currval", "last_insert_id", "last_insert_rowid", "lastval", "row_count")
}

// ReadsClock reports whether a statement asks for a time that is the same throughout it.
func ReadsClock(sql string) bool {
	return calls(sql, "current_time", "current_timestamp", "curtime", "localtime", "localtimestamp", "now", "utc_time", "utc_timestamp")
}

func calls(sql string, names ...string) bool {
	var s Select
	s.readCalls(lex(sql))
	return slices.ContainsFunc(s.Calls, func(call Call) bool { return slices.Contains(names, call.Name) })
}
