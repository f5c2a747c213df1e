package gormfix

import (
	"go/ast"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A sortTerm is one entry of ORDER BY, with its direction.
type sortTerm struct {
	text string
	at   *ast.CallExpr
}

var qualifiedSort = regexp.MustCompile("(?i)^[\\w\"`]+(\\.[\\w\"`]+)+(\\s+(asc|desc|nulls|first|last))*$")

// isQualified reports whether the term is a column with its table, which no select list can affect.
func (t sortTerm) isQualified() bool { return qualifiedSort.MatchString(t.text) }

// mayMean reports whether the term may refer to the entry of the select list that has a name.
func (t sortTerm) mayMean(name string) bool {
	return !t.isQualified() && strings.Contains(strings.ToLower(t.text), name)
}

func (f *filter) readOrder(s step, parsed *sqltext.Select) *guard.Refusal {
	for _, e := range parsed.OrderBy {
		if e.Ordinal { // the batch has other columns
			return plan.NotUnderstood.Refuse("gorm-order-by-position", s.CallExpr)
		}
		f.order = append(f.order, sortTerm{e.In(parsed.Text), s.CallExpr})
	}
	return nil
}

// checkOrder wants an order that keeps its meaning. ORDER BY looks for a bare name in the select
// list before the tables, but a window does not, and the batch renames a lone column.
func (r *read) checkOrder() *guard.Refusal {
	for _, term := range r.order {
		for _, item := range r.parsedItems {
			if isRenamed(item) && term.mayMean(item.Alias) {
				return plan.NotUnderstood.Refuse("gorm-order-by-alias", term.at)
			}
		}
		if r.hasJoins() && r.losesSelectList(term) {
			return ambiguous.Refuse("gorm-order-ambiguous", term.at)
		}
	}
	return nil
}

// losesSelectList reports whether a term may rest on an entry of the select list that it will not see.
func (r *read) losesSelectList(term sortTerm) bool {
	if r.ranks() {
		return !term.isQualified()
	}
	if r.row != nil {
		return false
	}
	lone := r.parsedItems[0].Column
	return lone.Table != "" && term.mayMean(lone.Name)
}

func isRenamed(item sqltext.Item) bool { return item.Alias != "" && item.Alias != item.Column.Name }
