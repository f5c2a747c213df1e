package sqltext

import (
	"slices"
)

// Aliases are the names that a batched statement adds.
type Aliases struct {
	Key  string // which key a row belongs to
	Rank string // the second column if Batch.Ranked is set

	value, keys, rows string
}

// chooseAliases takes names that no schema would have where * or NATURAL brings in columns that
// the text does not show.
func (k *Keyed) chooseAliases() Aliases {
	prefix := "batch_"
	hasStar := k.Exists == "" && slices.ContainsFunc(k.Items, func(item Item) bool { return item.Star })
	if hasStar || slices.ContainsFunc(k.From, func(t Table) bool { return t.Using }) {
		prefix = "nplusone_"
	}
	return Aliases{
		Key: prefix + "key", Rank: prefix + "row",
		value: prefix + "value", keys: prefix + "keys", rows: prefix + "rows",
	}
}

func (a Aliases) occurIn(sql string) bool {
	names := []string{a.Key, a.Rank, a.value, a.keys, a.rows}
	return slices.ContainsFunc(lex(sql), func(t token) bool { return slices.Contains(names, t.name) })
}
