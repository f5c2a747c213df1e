// Package cartesian reports sibling to-many joins that multiply rows.
package cartesian

import (
	_ "embed"
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/joins"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the cartesian rule.
var Rule = &rule.Rule{Name: "cartesian", Summary: "sibling to-many joins that multiply rows", Doc: doc, Check: check}

// A cause is a pair of joins, which one function may both count and list.
type cause struct {
	in     ast.Decl
	tables string
}

func check(pass *rule.Pass) {
	reported := map[cause]bool{}
	for _, read := range joins.Reads(pass) {
		q := read.Query()
		if q == nil {
			continue
		}
		first, second := siblings(q)
		if first == nil {
			continue
		}
		effect, remedy := consequence(q, first, second)
		if at := (cause{q.Func.Decl, q.Tables.In(q.Text)}); effect != "" && !reported[at] {
			reported[at] = q.IsBuilt
			pass.Report(q.Finding(fmt.Sprintf("joins both %s and %s to %s, %s; %s", first.Name, second.Name, first.From.Name, effect, remedy)), nil)
		}
	}
}

// siblings returns the first two tables that are each joined to many from the same table.
func siblings(q *joins.Query) (first, second *joins.Table) {
	firstOf := map[*joins.Table]*joins.Table{}
	for _, t := range q.Joined {
		if !t.Many {
			continue
		}
		if first := firstOf[t.From]; first != nil {
			return first, t
		}
		firstOf[t.From] = t
	}
	return nil, nil
}

// consequence says what the product does to the result, or "" if the statement folds it away.
func consequence(q *joins.Query, first, second *joins.Table) (effect, remedy string) {
	all, inflated := q.Aggregates()
	if len(inflated) > 0 {
		var names []string
		for _, call := range inflated {
			if name := strings.ToUpper(call.Name); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return "which multiplies their rows and inflates " + strings.Join(names, " and "), "aggregate each in a subquery of its own"
	}
	selected, everything, _ := q.Selected()
	shows := func(top *joins.Table) bool {
		return everything || slices.ContainsFunc(selected, func(t *joins.Table) bool { return t.Under(top) })
	}
	showsPairs := shows(first) && shows(second)
	if len(all) > 0 || len(q.GroupBy) > 0 || q.Distinct && !showsPairs || q.Limit.In(q.Text) == "1" {
		return "", ""
	}
	return "which gives a row for every pair of them", "load each in a query of its own" + rule.Advice(q.Eager())
}
