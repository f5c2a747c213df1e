package sqltext

import "slices"

// Many returns the statement with a Keys part in place of the key's comparison, which follows the column.
// It has no LIMIT, and the keys are its last parameters. If addKey is set, the key's column ends the select list.
func (k *Keyed) Many(addKey bool, alias string) ([]Part, error) {
	if k.link != nil || k.Tables.Contains(k.term) {
		return nil, ErrKey
	}
	if k.Offset.Present() {
		return nil, ErrLimits
	}
	b := &builder{Keyed: k, key: k.Column.In(k.Text)}
	if k.Exists != "" {
		b.add("SELECT " + k.Exists)
	} else {
		b.keep(Span{lex(k.Text)[0].Start, b.itemsEnd()}) // without the comments above it
	}
	if addKey {
		b.add(", " + b.key)
	}
	if addKey && alias != "" {
		b.add(" AS " + alias)
	}
	if k.Text[b.itemsEnd()] > ' ' {
		b.add(" ")
	}
	b.keep(Span{b.itemsEnd(), k.term.Start})
	b.keysLast()
	keys := slices.IndexFunc(b.Parts, func(p Part) bool { return p.Kind == Keys })
	b.group(k.Summary)
	if !k.Summary && len(k.OrderBy) > 0 {
		b.keep(Span{b.groupEnd(), k.OrderBy[len(k.OrderBy)-1].End})
	}
	b.failIf(ErrSyntax, slices.ContainsFunc(b.Parts[keys:], func(p Part) bool { return p.Kind == Param }))
	return b.Parts, b.err
}

// keysLast writes the rest of WHERE. The key's term goes behind any other that has a parameter.
func (b *builder) keysLast() {
	rest := Span{b.term.End, b.filterEnd()}
	i := slices.IndexFunc(b.Where, func(t Term) bool { return t.Span == b.term })
	if slices.ContainsFunc(b.Placeholders, func(p Placeholder) bool { return rest.Contains(p.Span) }) {
		if b.Text[b.term.Start-1] > ' ' {
			b.add(" ")
		}
		b.keep(Span{b.Where[i+1].Start, rest.End})
		b.add(" AND ")
		rest = Span{}
	}
	b.add(b.key)
	b.Parts = append(b.Parts, Part{Kind: Keys})
	b.keep(rest)
}

// KeyItem returns the position of the key's own column in the select list, or -1.
func (k *Keyed) KeyItem() int {
	if k.Exists != "" {
		return -1
	}
	return slices.IndexFunc(k.Items, func(item Item) bool {
		isSameTable := item.Column.Table == k.Column.Table || len(k.From) == 1
		return item.Column.Present() && item.Column.Name == k.Column.Name && isSameTable
	})
}

// KeyName returns the name under which the result has the key's column and nothing else, or "".
func (k *Keyed) KeyName() string {
	name, count := k.Column.Name, 0
	if i := k.KeyItem(); i >= 0 && k.Items[i].Alias != "" {
		name = k.Items[i].Alias
	}
	for _, item := range k.Items {
		switch {
		case item.Star && len(k.From) > 1:
			return ""
		case item.Star, item.Alias == name, item.Alias == "" && item.Column.Name == name:
			count++
		}
	}
	hasKey := k.KeyItem() >= 0 || len(k.Items) == 1 && k.Items[0].Star
	if count != 1 || !hasKey || k.Exists != "" {
		return ""
	}
	return name
}

// SortsByKeyName reports whether the key's column needs an alias when it is added: its bare name in
// ORDER BY or GROUP BY means another column of the result, and would become ambiguous.
func (k *Keyed) SortsByKeyName() bool {
	return k.Column.Table != "" && slices.ContainsFunc(slices.Concat(k.OrderBy, k.GroupBy), func(e Expr) bool {
		return slices.Contains(k.bareNames(e.Span), k.Column.Name)
	})
}
