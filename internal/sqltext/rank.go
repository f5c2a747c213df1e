package sqltext

import (
	"cmp"
	"slices"
	"strconv"
)

// rank writes the column that numbers the rows of each key.
func (b *builder) rank() {
	b.failIf(ErrLimits, b.Distinct || !b.namesAreDistinct())
	b.add("ROW_NUMBER() OVER (PARTITION BY " + b.key)
	separator := " ORDER BY "
	for _, order := range b.OrderBy {
		b.add(separator)
		b.sortKey(order)
		separator = ", "
	}
	b.add(") AS " + b.Aliases.Rank + ", ")
}

// namesAreDistinct reports whether the columns can be those of a subquery in MySQL.
func (s *Select) namesAreDistinct() bool {
	seen := map[string]bool{}
	for _, item := range s.Items {
		name := cmp.Or(item.Alias, item.Column.Name, item.In(s.Text))
		if seen[name] || item.Star && (len(s.Items) > 1 || name == "*" && len(s.From) > 1) {
			return false
		}
		seen[name] = true
	}
	return true
}

// sortKey writes an entry of ORDER BY for a window, which cannot see the names of the select list.
func (b *builder) sortKey(order Expr) {
	b.failIf(ErrOutputName, slices.ContainsFunc(b.Items, func(item Item) bool { return b.mayBeNamedIn(order.Span, item) }))
	if order.Column.Present() && order.Column.Table == "" {
		for _, item := range b.Items {
			if cmp.Or(item.Alias, item.Column.Name) == order.Column.Name {
				b.failIf(ErrLimits, item.Ordinal)
				b.failIf(ErrOutputName, b.folded(b.nameOf(item)) != b.folded(b.tokens(order.Span)[0]))
				b.keep(item.Span)
				b.keep(Span{order.Column.End, order.End})
				return
			}
		}
		b.failIf(ErrLimits, b.Items[0].Star && len(b.From) > 1)
	}
	b.failIf(ErrOutputName, slices.ContainsFunc(b.bareNames(order.Span), b.isAlias))
	b.keep(order.Span)
}

// limit closes the ranked subquery, and applies LIMIT and OFFSET to the ranks.
func (b *builder) limit() {
	b.add(") " + b.Aliases.rows + " WHERE " + b.Aliases.Rank)
	count, countErr := strconv.ParseUint(b.Limit.In(b.Text), 10, 31)
	skip, skipErr := strconv.ParseUint(b.Offset.In(b.Text), 10, 31)
	switch {
	case !b.Offset.Present() && (b.limitIsArg() || countErr == nil):
		b.add(" <= ")
		b.keep(b.Limit)
	case countErr == nil && skipErr == nil:
		b.add(" BETWEEN " + strconv.FormatUint(skip+1, 10) + " AND " + strconv.FormatUint(skip+count, 10))
	default:
		b.failIf(ErrLimits, true)
	}
	b.add(" ORDER BY " + b.Aliases.Rank)
}

// limitIsArg reports whether LIMIT takes an argument that has no other use.
func (s *Select) limitIsArg() bool {
	i := slices.IndexFunc(s.Placeholders, func(p Placeholder) bool { return p.Span == s.Limit })
	return i >= 0 && !slices.ContainsFunc(s.Placeholders, func(p Placeholder) bool { return p != s.Placeholders[i] && p.Arg == s.Placeholders[i].Arg })
}
