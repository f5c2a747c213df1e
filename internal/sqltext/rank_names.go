package sqltext

import (
	"slices"
	"strings"
)

// In ORDER BY, a bare name means a column of the result before one of the tables. A window sees only
// the tables, so a batch has to know which of them is meant.

// bareNames lists the names in a span that are not qualified, and are no function or table.
func (s *Select) bareNames(span Span) (names []string) {
	list := s.tokens(span)
	for i, t := range list {
		if t.isName() && !list.at(i-1).is(".") && !list.at(i+1).is("(", ".") {
			names = append(names, t.name)
		}
	}
	return names
}

// mayBeNamedIn reports whether a span may refer to an item by a name that the database gave it.
func (s *Select) mayBeNamedIn(span Span, item Item) bool {
	implied := s.impliedNames(item)
	return slices.ContainsFunc(s.bareNames(span), func(name string) bool { return slices.Contains(implied, name) })
}

// impliedNames lists what a database may call an expression that has no alias. MySQL and SQLite take
// its text. PostgreSQL takes a function's name, and looks through casts, CASE, COLLATE and subqueries.
func (s *Select) impliedNames(item Item) []string {
	list := s.tokens(item.Span)
	// In amount::double precision, the last word only looks like an alias.
	endsInType := list.at(len(list)-2).is("::") && !s.afterItem(item).at(0).is("as")
	if item.Column.Present() || item.Alias != "" && !endsInType {
		return nil
	}
	names := []string{strings.ToLower(item.In(s.Text))}
	isCall := list.at(1).is("(") && list[1:].group() == len(list)-1
	switch {
	case isCall && !list[0].is("cast"):
		return append(names, list[0].name)
	case len(list.outer("+", "-", "*", "/", "%", "|", "=", "<", ">")) > 0:
		return names
	}
	for _, t := range list {
		names = append(names, t.name)
	}
	return names
}

func (s *Select) afterItem(item Item) tokens { return s.tokens(Span{item.End, len(s.Text)}) }

// nameOf returns the alias of an item, or else its last token.
func (s *Select) nameOf(item Item) token {
	if item.Alias == "" {
		list := s.tokens(item.Span)
		return list.at(len(list) - 1)
	}
	after := s.afterItem(item)
	if after.at(0).is("as") {
		return after.at(1)
	}
	return after.at(0)
}

// folded spells a name as PostgreSQL compares it: "Total" is not total.
func (s *Select) folded(name token) string {
	if text := name.In(s.Text); name.kind == quoted && text[0] == '"' {
		return strings.Trim(text, `"`)
	}
	return name.name
}
