package report

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// A loop is the entries of one loop, in file order. An entry that has no loop stands alone.
type loop []Entry

// loops groups the entries, from the least impact and then in their order.
func (r *Report) loops() []loop {
	var loops []loop
	index := map[ast.Node]int{}
	for _, e := range r.Entries {
		if i, seen := index[e.Loop]; seen && e.Loop != nil {
			loops[i] = append(loops[i], e)
			continue
		}
		index[e.Loop] = len(loops)
		loops = append(loops, loop{e})
	}
	slices.SortStableFunc(loops, func(a, b loop) int { return cmp.Compare(a.worst().Impact, b.worst().Impact) })
	return loops
}

// worst returns the first of the entries with the most impact, which speaks for the loop.
func (l loop) worst() Entry {
	return slices.MaxFunc(l, func(a, b Entry) int { return cmp.Compare(a.Impact, b.Impact) })
}

// cost words what the loop sends, such as "3 queries for each dog". It is "" if there is no loop.
func (l loop) cost() string {
	if l[0].Loop == nil {
		return ""
	}
	var queries []finding.Query
	element := ""
	for _, e := range l {
		queries = append(queries, e.queries()...)
		element = cmp.Or(element, e.Element)
	}
	noun, plural := "write", "writes"
	if slices.ContainsFunc(queries, func(q finding.Query) bool { return !q.Write }) {
		noun, plural = "query", "queries"
	}
	if len(queries) > 1 {
		noun = plural
	}
	cost := fmt.Sprintf("%d %s for each %s", len(queries), noun, cmp.Or(element, "element"))
	if len(queries) > 1 && slices.ContainsFunc(queries, func(q finding.Query) bool { return q.Sometimes }) {
		return "up to " + cost
	}
	return cost
}
