package sqltext

import (
	"slices"
	"strings"
)

// FindsOneRow reports whether a key matches at most one row. A column named id, or owner_id in owners, is
// taken to be unique, so the key must be one table's id, and each other table must be joined by its own.
func (k *Keyed) FindsOneRow() bool {
	if len(k.From) == 1 && k.link == nil && isOwnID(k.Column.Name, k.From[0].Name) {
		return true
	}
	if k.link != nil || k.Column.Name != "id" {
		return false
	}
	if len(k.From) == 1 {
		return k.From[0].Name != ""
	}
	terms := slices.Clone(k.Where)
	for _, table := range k.From {
		if table.Name == "" || isOuter(table) {
			return false
		}
		if table.Join == InnerJoin {
			terms = append(terms, table.On...)
		}
	}
	single := map[string]bool{k.Column.Table: true}
	isSingle := func(t Table) bool { return single[k.tokens(t.Ref).at(0).name] }
	for range k.From { // each round reaches one table further
		for _, table := range k.From {
			ref := k.tokens(table.Ref).at(0).name
			joins := func(id, other Column) bool {
				return id.Table == ref && id.Name == "id" && other.Table != "" && single[other.Table]
			}
			single[ref] = single[ref] || slices.ContainsFunc(slices.Concat(terms, table.On), func(t Term) bool {
				return joins(t.Left.Column, t.Right.Column) || joins(t.Right.Column, t.Left.Column)
			})
		}
	}
	return !slices.ContainsFunc(k.From, func(t Table) bool { return !isSingle(t) })
}

func isOwnID(column, table string) bool {
	stem, ok := strings.CutSuffix(column, "_id")
	table = table[strings.LastIndex(table, ".")+1:]
	return ok && (table == stem || table == stem+"s")
}

// TakesExtremes reports whether the result is made of MIN and MAX alone, which an index answers
// from the ends of a key's rows.
func (k *Keyed) TakesExtremes() bool {
	return k.Summary && k.Exists == "" &&
		!slices.ContainsFunc(k.aggregates(), func(c Call) bool { return c.Name != "min" && c.Name != "max" })
}
