package gormfix

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A selection is the select list of a query. It is empty for all of the model's columns.
type selection struct {
	selectCall  *ast.CallExpr
	items       []sqlPart // unless the statement is Raw
	parsedItems []sqltext.Item

	aggregate bool
	extreme   bool // one of the aggregates is MIN or MAX
}

// readColumns reads the select list.
func (r *read) readColumns() *guard.Refusal {
	parsed, refusal := r.selectList()
	switch {
	case refusal != nil:
		return refusal
	case parsed != nil:
		return r.readItems(parsed)
	case r.row == nil:
		return plan.NotUnderstood.Refuse("gorm-no-column-selected", r.finish)
	case r.model == nil && len(r.joins) > 0: // it takes the columns of every table
		return plan.NotUnderstood.Refuse("gorm-scan-of-join", r.finish)
	}
	return nil
}

// selectList returns a statement with the query's select list, or nil if it has none.
func (r *read) selectList() (*sqltext.Select, *guard.Refusal) {
	other := r.first("Select", "Raw")
	switch {
	case r.finisher.is("Count", "Pluck") && other != nil:
		return nil, unknownStep.Refuse("gorm-two-select-lists", other)
	case r.raw != nil:
		r.selectCall = other
		return r.raw, nil
	case r.finisher.is("Count"):
		r.selectCall, r.items = r.finish, []sqlPart{verbatim("COUNT(*)")}
		return parse(r.finish, "SELECT ", "COUNT(*) FROM t", 0)
	case r.finisher.is("Pluck"):
		return r.readSelected(r.finisher, r.finish.Args[:1])
	case other == nil:
		return nil, nil
	}
	args := other.Args
	if list := literalOf(args[0]); list != nil && len(args) == 1 {
		args = list.Elts
	}
	return r.readSelected(r.named("Select")[0], args)
}

// readSelected reads the arguments of Select or Pluck.
func (r *read) readSelected(s step, args []ast.Expr) (*sqltext.Select, *guard.Refusal) {
	var texts []string
	for _, arg := range args {
		text, refusal := r.constantSQL(s, arg)
		if refusal != nil {
			return nil, refusal
		}
		if r.mayNameField(text) {
			return nil, unknownModel.Refuse("gorm-selected-name-unknown", s.CallExpr)
		}
		item, sql := r.resolve(s, text)
		r.items, texts = append(r.items, item), append(texts, sql)
	}
	r.selectCall = s.CallExpr
	parsed, refusal := parse(s.CallExpr, "SELECT ", strings.Join(texts, ", ")+" FROM t", 0)
	if refusal != nil || !s.is("Pluck") {
		return parsed, refusal
	}
	return parsed, r.keep(args...)
}

// mayNameField reports whether only some versions of GORM find a field for a name, as for "ownerId".
func (r *read) mayNameField(name string) bool {
	return r.model != nil && r.model.Lookup(name) == nil && token.IsIdentifier(name) && r.model.Column(model.SnakeCase(name)) != nil
}

// oneWord matches what Pluck takes for a name and quotes, with any quotes that it already has.
var oneWord = regexp.MustCompile(`^[^\pL\pN.*_$@]*[\pL\pN.*_$@]+[^\pL\pN.*_$@]*$`)

// resolve returns what GORM makes of an argument of Select or Pluck, and that as SQL to be parsed.
func (r *read) resolve(s step, text string) (item sqlPart, sql string) {
	inQuotes := func(name string) string { return `"` + strings.ReplaceAll(name, ".", `"."`) + `"` }
	var field *model.Field
	if r.model != nil {
		field = r.model.Lookup(text)
	}
	switch {
	case field != nil && field.Column != text:
		return r.columnOf(field), inQuotes(field.Column)
	case field != nil, s.is("Pluck") && identifier.MatchString(text):
		return quoted(text), inQuotes(text)
	case s.is("Pluck") && oneWord.MatchString(text):
		return quoted(text), text
	}
	return verbatim(text), text
}

func (r *read) readItems(s *sqltext.Select) *guard.Refusal {
	r.parsedItems = s.Items
	for _, call := range s.Calls {
		inSubquery := slices.ContainsFunc(s.Subqueries, func(sub sqltext.Span) bool { return sub.Contains(call.Span) })
		if call.Kind == sqltext.Aggregate && !inSubquery {
			r.aggregate, r.extreme = true, r.extreme || call.Name == "min" || call.Name == "max"
		}
	}
	if r.row == nil && s.Items[0].Alias != "" {
		r.items = []sqlPart{verbatim(s.Items[0].In(s.Text))} // the batch gives it an alias of its own
	}
	switch {
	case r.row == nil && (len(s.Items) != 1 || s.Items[0].Star):
		return plan.NotUnderstood.Refuse("gorm-several-columns-into-one", r.selectCall)
	case slices.ContainsFunc(s.Items, r.shadowsKey):
		return plan.NotUnderstood.Refuse("gorm-alias-shadows-key", r.selectCall)
	case r.aggregate:
		return r.readAggregates(s)
	case r.finisher.is("Row"):
		return plan.Uncopyable.Refuse("gorm-row-not-aggregate", r.finisher.CallExpr)
	case r.row == nil && !r.list && !r.isUnique(): // it would receive the last of them
		return plan.Uncopyable.Refuse("gorm-several-rows-into-one", r.finish)
	}
	return nil
}

// shadowsKey reports whether the key's condition could mean an alias, as SQLite allows.
func (r *read) shadowsKey(item sqltext.Item) bool {
	return isRenamed(item) && item.Alias == r.column.name && r.column.table == ""
}

// The aggregates whose value for no rows is known: zero or false, and NULL.
var (
	zeroAggregate = regexp.MustCompile(`(?i)^(count\s*\([^()]*\)(\s*>\s*0)?|(coalesce|ifnull)\s*\(\s*(sum|min|max|avg)\s*\([^()]*\)\s*,\s*0(\.0+)?\s*\))$`)
	nullAggregate = regexp.MustCompile(`(?i)^(sum|min|max|avg)\s*\([^()]*\)$`)
)

// readAggregates wants to know what a key with no rows gets: one row from the original, none from GROUP BY.
func (r *read) readAggregates(s *sqltext.Select) *guard.Refusal {
	switch {
	case r.list:
		return plan.Groups.Refuse("gorm-aggregate-into-list", r.finish)
	case r.failsOnMiss():
		return plan.Groups.Refuse("gorm-aggregate-as-record", r.finish)
	case len(r.order) > 0 && !r.finisher.is("Count"): // Count drops the order
		return plan.Groups.Refuse("gorm-aggregate-ordered", r.order[0].at)
	}
	for _, item := range s.Items {
		switch text := item.In(s.Text); {
		case nullAggregate.MatchString(text):
			if r.row == nil && !isNullable(r.value) { // only the driver can give the error for that
				return plan.Groups.Refuse("gorm-aggregate-may-be-null", r.selectCall).Because("it is NULL for no rows; use COALESCE")
			}
		case !zeroAggregate.MatchString(text):
			return plan.Groups.Refuse("gorm-aggregate-unknown", r.selectCall)
		case !r.fillsNumber(item):
			return plan.Groups.Refuse("gorm-aggregate-not-number", r.finish)
		}
	}
	return nil
}

// fillsNumber reports whether an item goes where Go's zero value stands for the database's 0.
func (r *read) fillsNumber(item sqltext.Item) bool {
	const number = types.IsNumeric | types.IsBoolean
	if r.row == nil {
		return isBasic(r.value, number)
	}
	f := r.row.Lookup(cmp.Or(item.Alias, "count"))
	return f != nil && isBasic(f.Var.Type(), number)
}

// checkOrder minds that ORDER BY looks for a bare name in the select list first, and that the batch renames a lone column.
func (r *read) checkOrder() *guard.Refusal {
	if r.row != nil {
		return nil
	}
	lone := r.parsedItems[0]
	for _, term := range r.order {
		if isRenamed(lone) && term.mayMean(lone.Alias) {
			return plan.NotUnderstood.Refuse("gorm-order-by-alias", term.at)
		}
		if r.hasJoins() && lone.Column.Table != "" && term.mayMean(lone.Column.Name) {
			return ambiguous.Refuse("gorm-order-ambiguous", term.at)
		}
	}
	return nil
}

func isRenamed(item sqltext.Item) bool { return item.Alias != "" && item.Alias != item.Column.Name }
