package sqltext

import (
	"slices"
	"strings"
)

// A PartKind tells the parts of a batched statement apart.
type PartKind uint8

// The kinds of part.
const (
	Added PartKind = iota
	Kept           // a span of the original
	Param          // a placeholder of the original
	Keys           // the list of keys
)

// A Part is a piece of a batched statement.
type Part struct {
	Kind PartKind
	Text string // "" for Keys
	Span Span   // of Kept
	Arg  int    // of Param
}

// A Batch is a statement that takes many keys. Its first column tells which key a row belongs to.
type Batch struct {
	Parts  []Part
	Ranked bool
}

// String spells the statement for a reader, with dots for the keys.
func (b *Batch) String() string {
	var text strings.Builder
	for _, part := range b.Parts {
		if text.WriteString(part.Text); part.Kind == Keys {
			text.WriteString("...")
		}
	}
	return text.String()
}

type builder struct {
	*Keyed
	Batch
	key string // the expression that tells the keys apart
	err error
}

// Batch returns the statement for many keys as advice shows it, which may need a window function or a join
// that a fix would not write (see Many). It keeps the order of each key's rows.
func (k *Keyed) Batch() (*Batch, error) {
	b := &builder{Keyed: k, key: k.Column.In(k.Text)}
	joins := k.link != nil
	if joins {
		b.key = b.Aliases.keys + "." + b.Aliases.Key
	}
	one := k.Limit.In(k.Text) == "1" && !k.Offset.Present()
	// On a key that is not unique, dropping the limit could fetch any number of rows.
	unique := one && k.Column.Name == "id" && len(k.From) == 1 && !joins && len(k.GroupBy) == 0
	probe := one && len(k.OrderBy)+len(k.GroupBy) == 0 && len(k.Items) == 1 && k.Items[0].In(k.Text) == "1"
	b.Ranked = (k.Limit.Present() || k.Offset.Present()) && !k.Summary && !unique && !probe

	if b.Ranked {
		b.add("SELECT * FROM (")
	}
	b.head()
	if joins {
		b.linkTable()
	}
	b.filter()
	b.group(k.Summary || probe && !unique)
	switch {
	case b.Ranked:
		b.limit()
	case !k.Summary && len(k.OrderBy) > 0:
		b.keep(Span{b.groupEnd(), k.OrderBy[len(k.OrderBy)-1].End})
	}
	return &b.Batch, b.err
}

func (b *builder) failIf(err error, condition bool) {
	if condition && b.err == nil {
		b.err = err
	}
}

// add appends new text, apart from a word before it.
func (b *builder) add(text string) {
	if n := len(b.Parts); n > 0 && text[0] > ' ' && !strings.ContainsAny(text[:1], ",).") {
		if last := b.Parts[n-1]; last.Kind == Kept && last.Text[len(last.Text)-1] > ' ' {
			text = " " + text
		}
	}
	b.Parts = append(b.Parts, Part{Kind: Added, Text: text})
}

// keep appends a span of the original.
func (b *builder) keep(span Span) {
	b.failIf(ErrKey, span.Contains(b.term))
	for _, p := range b.Placeholders {
		if span.Contains(p.Span) {
			b.keepText(Span{span.Start, p.Start})
			b.Parts = append(b.Parts, Part{Kind: Param, Text: p.In(b.Text), Arg: p.Arg})
			span.Start = p.End
		}
	}
	b.keepText(span)
}

func (b *builder) keepText(span Span) {
	if span.Present() {
		b.Parts = append(b.Parts, Part{Kind: Kept, Text: span.In(b.Text), Span: span})
	}
}

// head writes from SELECT to FROM.
func (b *builder) head() {
	if b.Exists != "" {
		b.add("SELECT ")
	} else {
		b.keep(Span{0, b.Items[0].Start})
	}
	b.add(b.key + " AS " + b.Aliases.Key + ", ")
	if b.Ranked {
		b.rank()
	}
	b.items()
	if b.Text[b.itemsEnd()] > ' ' {
		b.add(" ")
	}
	b.keep(Span{b.itemsEnd(), b.Tables.Start})
}

func (b *builder) itemsEnd() int {
	list := b.tokens(Span{b.Items[0].Start, b.Tables.Start})
	return list.at(len(list) - 2).End
}

func (b *builder) items() {
	if b.Exists != "" {
		b.add(b.Exists)
		return
	}
	at := b.Items[0].Start
	for _, item := range b.Items {
		if item.In(b.Text) != "*" {
			continue
		}
		// MySQL takes a bare * only in first place, and it would cover the table of links.
		var stars []string
		for _, table := range b.From {
			b.failIf(ErrSyntax, table.Using || table.Name == "" && table.Alias == "")
			stars = append(stars, table.Ref.In(b.Text)+".*")
		}
		b.keep(Span{at, item.Start})
		b.add(strings.Join(stars, ", "))
		at = item.End
	}
	b.keep(Span{at, b.itemsEnd()})
}

// linkTable writes the table that pairs each key with what its subquery gives.
func (b *builder) linkTable() {
	b.failIf(ErrSyntax, slices.ContainsFunc(b.From, isOuter))
	b.add("(SELECT DISTINCT " + b.Column.In(b.Text) + " AS " + b.Aliases.Key + ", " + b.link.item.In(b.Text) + " AS " + b.Aliases.value + " FROM ")
	b.keep(b.link.table)
	b.add(" WHERE ")
	b.inKeys()
	b.add(") " + b.Aliases.keys + ", ")
}

func (b *builder) inKeys() {
	b.add(b.Column.In(b.Text) + " IN (")
	b.Parts = append(b.Parts, Part{Kind: Keys})
	b.add(")")
}

// filter writes the tables and WHERE.
func (b *builder) filter() {
	end := b.filterEnd()
	b.keep(Span{b.Tables.Start, b.term.Start})
	if b.link != nil {
		b.add(b.link.member.In(b.Text) + " = " + b.Aliases.keys + "." + b.Aliases.value) // SQLite takes the collation from the left
		b.keep(Span{b.term.End, end})
		return
	}
	rest := Span{b.term.End, end}
	i := slices.IndexFunc(b.Where, func(t Term) bool { return t.Span == b.term })
	if i >= 0 && slices.ContainsFunc(b.Placeholders, func(p Placeholder) bool { return rest.Contains(p.Span) }) {
		// With the keys last, the other parameters have fixed numbers.
		if b.Text[b.term.Start-1] > ' ' {
			b.add(" ")
		}
		b.keep(Span{b.Where[i+1].Start, end})
		b.add(" AND ")
		rest = Span{}
	}
	b.inKeys()
	b.keep(rest)
}

func (b *builder) filterEnd() int {
	if len(b.Where) == 0 {
		return b.Tables.End
	}
	return b.Where[len(b.Where)-1].End
}

func (b *builder) groupEnd() int {
	if len(b.GroupBy) == 0 {
		return b.filterEnd()
	}
	return max(b.GroupBy[len(b.GroupBy)-1].End, b.Having.End)
}

func (b *builder) group(byKey bool) {
	if len(b.GroupBy) > 0 {
		b.keep(Span{b.filterEnd(), b.GroupBy[0].Start})
		b.add(b.key + ", ")
		b.keep(Span{b.GroupBy[0].Start, b.groupEnd()})
	} else if byKey {
		b.add(" GROUP BY " + b.key)
	}
}
