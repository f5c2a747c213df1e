package sqltext

import (
	"errors"
	"slices"
	"strings"
)

// The reasons, besides those of ParseSelect, why a statement cannot be batched.
var (
	ErrLocks    = errors.New("statement locks rows")
	ErrGroups   = errors.New("statement aggregates rows in a way that cannot be split by key")
	ErrLimits   = errors.New("statement limits rows in a way that cannot be split by key")
	ErrFunction = errors.New("statement calls a volatile or unknown function")
	ErrKey      = errors.New("key is not equated with a column in an AND term of WHERE")

	ErrOutputName = errors.New("statement sorts or groups by a name that may mean a column of its result")
	ErrAliasTaken = errors.New("statement uses a name that the batch adds")
)

// A Keyed is a SELECT whose result for a key is the same whatever other keys are asked for.
type Keyed struct {
	*Select // for SELECT EXISTS (...), the inner statement

	Column  Column // what the key is equated with
	Cast    string // of the key, such as ::uuid, or ""
	Aliases Aliases

	// Summary is set if the result is always one row, also for a key that matches nothing.
	Summary bool

	// Exists is the aggregate that stands for EXISTS or NOT EXISTS, or "".
	Exists string

	term Span  // the equation, or the term that holds it
	link *link // nil if the equation is not in a subquery
}

// A link is the term `member IN (SELECT item FROM table WHERE column = key)`.
type link struct{ member, item, table Span }

// ParseKeyed reads a statement whose argument number key, counted from 0, is the key.
func ParseKeyed(sql string, key int) (*Keyed, error) {
	s, err := ParseSelect(sql)
	if err != nil {
		return nil, err
	}
	k := &Keyed{Select: s}
	if err := s.CheckRepeatable(); err != nil {
		return nil, err
	}
	if len(s.From) == 0 && !k.unwrapExists() {
		return nil, ErrSyntax
	}
	if k.Aliases = k.chooseAliases(); k.Aliases.occurIn(sql) {
		return nil, ErrAliasTaken
	}
	ordinal := func(e Expr) bool { return e.Ordinal }
	if k.Compound.Present() || slices.ContainsFunc(k.OrderBy, ordinal) || slices.ContainsFunc(k.GroupBy, ordinal) {
		return nil, ErrSyntax
	}
	if err := k.readAggregates(); err != nil {
		return nil, err
	}
	if !k.findKey(key) {
		return nil, ErrKey
	}
	return k, nil
}

// CheckRepeatable fails if it matters when, or how often, the statement is sent.
func (s *Select) CheckRepeatable() error {
	list := lex(s.Text)
	for i, t := range list {
		if t.is("for") && list.at(i+1).is("update", "share", "no", "key") || t.is("lock") && list.at(i+1).is("in") {
			return ErrLocks
		}
	}
	if s.Lock.Present() {
		return ErrLocks
	}
	if slices.ContainsFunc(s.Calls, func(c Call) bool { return c.Kind == Volatile || c.Kind == UnknownFunc }) {
		return ErrFunction
	}
	return nil
}

// unwrapExists replaces SELECT [NOT] EXISTS (inner) by inner.
func (k *Keyed) unwrapExists() bool {
	if len(k.Items) != 1 || len(k.Where) > 0 || k.Limit.Present() || k.Offset.Present() || k.Having.Present() || k.Compound.Present() {
		return false
	}
	list, test := k.tokens(k.Items[0].Span), "COUNT(*) > 0"
	if list.at(0).is("not") {
		list, test = list[1:], "COUNT(*) = 0"
	}
	if len(list) < 4 || !list[0].is("exists") || !list[1].is("(") || list[1:].group() != len(list)-1 {
		return false
	}
	inner, err := k.parsePart(list[2 : len(list)-1].span())
	if err != nil || len(inner.From) == 0 || len(inner.Placeholders) != len(k.Placeholders) {
		return false
	}
	inner.Text = k.Text
	k.Select, k.Exists = inner, test
	return true
}

// tokens lexes a part of the statement, with offsets into the whole.
func (s *Select) tokens(span Span) tokens {
	list := lex(span.In(s.Text))
	for i := range list {
		list[i].Start, list[i].End = list[i].Start+span.Start, list[i].End+span.Start
	}
	return list
}

// aggregates leaves out those of subqueries.
func (k *Keyed) aggregates() []Call {
	return slices.DeleteFunc(slices.Clone(k.Calls), func(c Call) bool {
		return c.Kind != Aggregate || slices.ContainsFunc(k.Subqueries, func(sub Span) bool { return sub.Contains(c.Span) })
	})
}

func (k *Keyed) readAggregates() error {
	aggregates := k.aggregates()
	// The other aggregates show the order of their rows, which a batch changes.
	unordered := []string{"avg", "bit_and", "bit_or", "bool_and", "bool_or", "count", "every", "max", "min", "sum", "total"}
	grouped := len(k.GroupBy) > 0
	if k.Window || k.Having.Present() && !grouped || k.Exists != "" && (grouped || len(aggregates) > 0) ||
		slices.ContainsFunc(aggregates, func(c Call) bool { return !slices.Contains(unordered, c.Name) }) {
		return ErrGroups
	}
	if k.Summary = k.Exists != "" || len(aggregates) > 0 && !grouped; !k.Summary {
		return nil
	}
	if k.Offset.Present() || k.Limit.Present() && k.Limit.In(k.Text) != "1" {
		return ErrLimits
	}
	for _, item := range k.Items {
		if k.Exists == "" && !slices.ContainsFunc(aggregates, func(c Call) bool { return item.Contains(c.Span) }) {
			return ErrGroups
		}
	}
	return nil
}

func (k *Keyed) findKey(key int) bool {
	uses := slices.DeleteFunc(slices.Clone(k.Placeholders), func(p Placeholder) bool { return p.Arg != key })
	if len(uses) != 1 {
		return false
	}
	terms := slices.Clone(k.Where)
	if !slices.ContainsFunc(k.From, isOuter) {
		for _, table := range k.From {
			if table.Join == InnerJoin { // its condition filters as WHERE does
				terms = append(terms, table.On...)
			}
		}
	}
	for _, term := range terms {
		switch uses[0].Span {
		case term.Right.Span:
			k.term, k.Column = term.Span, term.Left.Column
		case term.Left.Span:
			k.term, k.Column = term.Span, term.Right.Column
		default:
			k.findCastKey(term.Span, uses[0].Span)
		}
	}
	if !k.Column.Present() {
		return slices.ContainsFunc(k.Where, func(t Term) bool { return t.Contains(uses[0].Span) && k.findLink(t.Span) })
	}
	if k.Tables.Contains(k.term) && k.Column.Table == "" {
		return false // the name may be ambiguous outside its join
	}
	// In SQLite, WHERE may name an alias of the select list, which the list itself may not.
	return k.Column.Table != "" || !k.isAlias(k.Column.Name)
}

// findCastKey looks for the term column = $1::type.
func (k *Keyed) findCastKey(term, key Span) {
	list := k.tokens(term)
	at := len(list) - 3
	if k.Numbered && at > 1 && list[at].Span == key && list[at-1].is("=") && list[at+1].is("::") && list[at+2].kind == word {
		k.term, k.Column, k.Cast = term, column(list[:at-1]), "::"+list[at+2].In(k.Text)
	}
}

// findLink accepts only a subquery that has nothing else, and so cannot depend on the outer row.
func (k *Keyed) findLink(term Span) bool {
	list := k.tokens(term)
	_, size := dottedName(list)
	if size == 0 || !list.at(size).is("in") || !list.at(size+1).is("(") || size+1+list[size+1:].group() != len(list) {
		return false
	}
	span := list[size+2 : len(list)-1].span()
	inner, err := k.parsePart(span)
	if err != nil || len(inner.Items) != 1 || len(inner.From) != 1 || len(inner.Where) != 1 || inner.Where[0].End != span.End ||
		len(inner.Placeholders) != 1 || inner.Where[0].Right.Span != inner.Placeholders[0].Span {
		return false
	}
	item, column := inner.Items[0].Column, inner.Where[0].Left.Column
	for _, c := range []Column{item, column} {
		if !c.Present() || c.Table != "" && c.Table != k.tokens(inner.From[0].Ref).at(0).name {
			return false
		}
	}
	k.term, k.Column, k.link = term, column, &link{member: list[:size].span(), item: item.Span, table: inner.Tables}
	return true
}

// parsePart reads a subquery. Blanking what comes before it keeps the offsets.
func (s *Select) parsePart(span Span) (*Select, error) {
	return ParseSelect(strings.Repeat(" ", span.Start) + span.In(s.Text))
}

// isOuter reports whether a join keeps rows of its right side that match none before it.
func isOuter(t Table) bool { return t.Join == RightJoin || t.Join == FullJoin }

func (s *Select) isAlias(name string) bool {
	return slices.ContainsFunc(s.Items, func(item Item) bool { return item.Alias == name && item.Column.Name != name })
}

// An Empty is what an aggregate gives for no rows.
type Empty uint8

// The values for no rows.
const (
	EmptyUnknown Empty = iota
	EmptyZero          // 0 or false
	EmptyNull
)

// Empties returns what each column of a summary holds for a key with no rows.
func (k *Keyed) Empties() []Empty {
	if k.Exists != "" {
		return []Empty{emptyOf(lex(k.Exists))}
	}
	var values []Empty
	for _, item := range k.Items {
		values = append(values, emptyOf(withoutNumericCast(k.tokens(item.Span))))
	}
	return values
}

// withoutNumericCast takes the ::bigint off a call, as it changes neither 0 nor NULL.
func withoutNumericCast(list tokens) tokens {
	n := len(list)
	if list.at(n-3).is(")") && list.at(n-2).is("::") && list.at(n-1).is("bigint", "int", "integer", "int4", "int8", "float", "float8") {
		return list[:n-2]
	}
	return list
}

func emptyOf(list tokens) Empty {
	if !list.at(1).is("(") {
		return EmptyUnknown
	}
	end := 1 + list[1:].group()
	if list.at(end).is("filter") && list.at(end+1).is("(") {
		list = slices.Concat(list[:end], list[end+1+list[end+1:].group():])
	}
	isZero := func(l tokens) bool { return len(l) == 1 && l[0].kind == literal && l[0].name == "0" }
	switch name, rest := list[0], list[end:]; {
	case name.is("count") && (len(rest) == 0 || rest[0].is(">") && isZero(rest[1:])):
		return EmptyZero
	case len(rest) > 0 || end < 4:
	case name.is("min", "max") && hasSeveralArguments(list[1:]):
	case name.is("sum", "min", "max", "avg"):
		return EmptyNull
	case name.is("coalesce", "ifnull"):
		inner := list[2 : end-1]
		if args, ok := inner.split(inner.outer(",")); ok && len(args) == 2 && emptyOf(args[0]) != EmptyUnknown && isZero(args[1]) {
			return EmptyZero
		}
	}
	return EmptyUnknown
}
