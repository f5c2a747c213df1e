package joinpage

import (
	"fmt"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/joins"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// checkJoin reports a LIMIT or OFFSET that counts joined rows where parents are meant.
func checkJoin(pass *rule.Pass, read *joins.Read) {
	q := read.Query()
	if q == nil || !isPaged(q) {
		return
	}
	parent, child := pagedParent(q)
	if parent == nil {
		return
	}
	clause := "LIMIT"
	if !q.Limit.Present() {
		clause = "OFFSET"
	}
	remedy := fmt.Sprintf("page %s in a subquery, or alone and then load their %s%s", parent.Name, child.Name, rule.Advice(q.Eager()))
	if showsOnly(q, parent) && q.From[slices.Index(q.Joined, child)].Join != sqltext.LeftJoin {
		remedy = fmt.Sprintf("test %s with EXISTS in place of the join", child.Name)
	}
	pass.Report(q.Finding(fmt.Sprintf("applies %s to the rows of %s joined to many %s, so a page repeats or cuts short its %[2]s; %[4]s",
		clause, parent.Name, child.Name, remedy)), nil)
}

// isPaged reports whether the statement cuts a page from its joined rows as they are.
// LIMIT 1 alone asks for any match.
func isPaged(q *joins.Query) bool {
	if !q.Offset.Present() && (!q.Limit.Present() || q.Limit.In(q.Text) == "1") {
		return false
	}
	aggregates, _ := q.Aggregates()
	return !q.Distinct && len(q.GroupBy) == 0 && len(aggregates) == 0
}

// pagedParent returns the table that the rows are taken for, and a child that repeats it.
func pagedParent(q *joins.Query) (parent, child *joins.Table) {
	first := q.Joined[0]
	for _, t := range q.Joined {
		switch {
		case t.Many && t.From == first && !first.IsSingle() && takesParents(q, first, t):
			return first, t
		case t.ManyFrom && t.From == first && !t.IsSingle() && takesJoinedParents(q, t, first):
			return t, first
		}
	}
	return nil, nil
}

// takesParents judges a statement that starts from the parent.
func takesParents(q *joins.Query, parent, child *joins.Table) bool {
	selected, all, _ := q.Selected()
	row, _ := joins.RowType(q.Rows)
	switch {
	case q.Gathers(child), showsOnly(q, parent):
		return true
	case row != nil && parent.Is(row.Obj().Name()):
		return true
	case row != nil && slices.ContainsFunc(q.Joined, func(t *joins.Table) bool { return t.Under(child) && t.Is(row.Obj().Name()) }):
		return false
	}
	return (all || slices.Contains(selected, parent)) && sortedBy(q) == parent
}

// takesJoinedParents judges a statement that starts from the child, which by itself says that children are paged.
func takesJoinedParents(q *joins.Query, parent, child *joins.Table) bool {
	return sortedBy(q) == parent && (q.Gathers(child) || showsOnly(q, parent))
}

// showsOnly reports whether the select list is the table's columns and nothing else.
func showsOnly(q *joins.Query, table *joins.Table) bool {
	selected, all, unclear := q.Selected()
	return !all && !unclear && len(selected) > 0 && !slices.ContainsFunc(selected, func(t *joins.Table) bool { return t != table })
}

// sortedBy returns the table of the first sort key, or nil.
func sortedBy(q *joins.Query) *joins.Table {
	if len(q.OrderBy) == 0 {
		return nil
	}
	for _, use := range sqltext.Uses(q.OrderBy[0].In(q.Text)) {
		if t := q.TableOf(use.Column); t != nil {
			return t
		}
	}
	return nil
}
