package joins

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// maxTables bounds the work on one statement.
const maxTables = 32

// A Table is one entry of FROM, with the join that brings it in.
type Table struct {
	Name string // for messages
	From *Table // what it is joined to; nil for the first table, and if the keys cannot be read

	// Many is set if a row of From meets several rows of this table, and ManyFrom for the reverse.
	// Neither is set if the join is to one, or pinned to one row, or its cardinality is unknown.
	Many, ManyFrom bool

	table, ref   string // table is "" for a subquery
	key, fromKey string // the equated columns of this table and of From
	tests        []sqltext.Use
}

// Is reports whether a type or field of this name stands for the table's rows.
func (t *Table) Is(name string) bool { return t.table != "" && noun(name) == noun(t.table) }

// Under reports whether t is top, or is joined by way of it.
func (t *Table) Under(top *Table) bool {
	for t != nil && t != top {
		t = t.From
	}
	return t != nil
}

// IsSingle reports whether the conditions leave one row of the table.
func (t *Table) IsSingle() bool {
	return slices.ContainsFunc(t.tests, func(use sqltext.Use) bool {
		return use.Test == sqltext.Equals && (isPrimary(t.table, use.Name) || slices.Contains(identifiers, use.Name))
	})
}

// TableOf returns the table of a qualified column, or nil.
func (q *Query) TableOf(column sqltext.Column) *Table {
	for _, t := range q.Joined {
		if t.ref == column.Table {
			return t
		}
	}
	return nil
}

// readTables fills Joined: first the keys of every join, then the other conditions, which may pin it.
func (q *Query) readTables(known *schema) {
	for _, from := range q.From {
		ref := cmp.Or(from.Alias, unqualified(from.Name), strings.ToLower(from.Ref.In(q.Text)))
		q.Joined = append(q.Joined, &Table{Name: cmp.Or(from.Name, ref), table: from.Name, ref: ref})
	}
	var uses []sqltext.Use
	for i, from := range q.From {
		for _, term := range from.On {
			uses = append(uses, sqltext.Uses(term.In(q.Text))...)
		}
		if from.Using {
			q.readUsing(i)
		}
	}
	for _, term := range q.Where {
		uses = append(uses, sqltext.Uses(term.In(q.Text))...)
	}
	for _, use := range uses {
		q.readKey(use)
	}
	for _, use := range uses {
		q.addTest(use)
	}
	for _, t := range q.Joined {
		t.shareParent()
	}
	for _, t := range q.Joined {
		if t.From != nil {
			t.Many = q.multiplies(known, t.From, t.fromKey, t, t.key)
			t.ManyFrom = q.multiplies(known, t, t.key, t.From, t.fromKey)
		}
	}
}

// readKey takes the first equation between a table and an earlier one as its join.
func (q *Query) readKey(use sqltext.Use) {
	t, other := q.TableOf(use.Column), q.TableOf(use.Other)
	if t != nil && other != nil && t.From == nil && slices.Index(q.Joined, other) < slices.Index(q.Joined, t) {
		t.From, t.key, t.fromKey = other, use.Name, use.Other.Name
	}
}

func (q *Query) readUsing(i int) {
	words := strings.Fields(strings.ToLower(q.Text[q.From[i].End:]))
	if i == 0 || len(words) < 4 || words[0] != "using" || words[3] != ")" {
		return
	}
	t, key := q.Joined[i], strings.Trim(words[2], "`\"")
	owner := slices.IndexFunc(q.Joined[:i], func(earlier *Table) bool { return isPrimary(earlier.table, key) })
	if owner < 0 {
		owner = i - 1
	}
	if referent(key) != "" {
		t.From, t.key, t.fromKey = q.Joined[owner], key, key
	}
}

// addTest files a condition that is no join under its table; one that names none may be any table's.
func (q *Query) addTest(use sqltext.Use) {
	own, other := q.TableOf(use.Column), q.TableOf(use.Other)
	if use.Test == sqltext.OtherTest || own.joins(use.Name, other, use.Other.Name) || other.joins(use.Other.Name, own, use.Name) {
		return
	}
	for _, t := range q.Joined {
		if t == own || use.Table == "" && use.Test != sqltext.InSubquery {
			t.tests = append(t.tests, use)
		}
	}
}

func (t *Table) joins(key string, from *Table, fromKey string) bool {
	return t != nil && from != nil && t.From == from && t.key == key && t.fromKey == fromKey
}

// shareParent reads tags.post_id = comments.post_id as a join to the posts that comments are joined to.
func (t *Table) shareParent() {
	if via := t.From; via != nil && via.From != nil && t.fromKey == via.key && isPrimary(via.From.table, via.fromKey) {
		t.From, t.fromKey = via.From, via.fromKey
	}
}

// multiplies reports whether the statement can give several rows of child for one of parent.
func (q *Query) multiplies(known *schema, parent *Table, primary string, child *Table, foreign string) bool {
	if child.table == "" || !isPrimary(parent.table, primary) || isPrimary(child.table, foreign) {
		return false
	}
	beyond := q.referredBy(child, parent)
	if slices.ContainsFunc(beyond, func(t *Table) bool { return t.isPinned(true) }) {
		return false
	}
	declared := known.relation(parent, child, foreign, beyond)
	switch {
	case declared == toOne:
		return false
	case declared == toMany || q.Gathers(child):
		return !child.isPinned(true)
	}
	return (namedAsMany(parent, child, foreign, len(beyond) > 0) || q.totals(parent, child)) && !child.isPinned(false)
}

// totals reports whether the statement counts or sums child for each parent, as nobody does with one row.
func (q *Query) totals(parent, child *Table) bool {
	if !slices.ContainsFunc(q.GroupBy, func(key sqltext.Expr) bool {
		return q.TableOf(key.Column) == parent && isPrimary(parent.table, key.Column.Name)
	}) {
		return false
	}
	_, repeats := q.Aggregates()
	return slices.ContainsFunc(repeats, func(call sqltext.Call) bool {
		argument, _, _ := strings.Cut(q.Text[call.End:], ")")
		uses := sqltext.Uses(argument)
		return len(uses) == 1 && q.TableOf(uses[0].Column) == child
	})
}

// referredBy lists the tables other than parent whose keys child holds, as a link table does.
func (q *Query) referredBy(child, parent *Table) []*Table {
	var referred []*Table
	for _, t := range q.Joined {
		if t != parent && (t.From == child && isPrimary(t.table, t.key) || child.From == t && isPrimary(t.table, child.fromKey)) {
			referred = append(referred, t)
		}
	}
	return referred
}

// isPinned reports whether a condition may leave one row, or none, for each parent. Of a table that
// is known to be a list, an equation on a column such as status leaves a list.
func (t *Table) isPinned(isList bool) bool {
	return slices.ContainsFunc(t.tests, func(use sqltext.Use) bool {
		switch {
		case strings.Contains(use.Name, "deleted"):
			return false
		case use.Test == sqltext.Equals && use.Other.Name == "", use.Test == sqltext.IsTrue:
			return !isList || isSelector(use.Name)
		}
		return true
	})
}

// namedAsMany judges by names alone. A key shows only which side is the child, so the child must
// also be named like a list, and not like more columns of the parent.
func namedAsMany(parent, child *Table, foreign string, isLink bool) bool {
	switch {
	case referent(foreign) == "" || isExtension(child.table, parent.table):
		return false
	case isPlural(child.table) || isLink:
		return true
	}
	// Where no table's name is a plural, a singular says nothing against a list.
	return parent.table != "" && !isPlural(parent.table) && !strings.HasPrefix(noun(child.table), noun(parent.table))
}
