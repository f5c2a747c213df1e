package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A result is what a query gives, and how the program takes it.
type result struct {
	finish   *ast.CallExpr // the finisher, or the Scan after Row
	replaced ast.Expr      // finish, with its .Error if it has one
	form     form
	counts   bool // RowsAffected is read

	dest      ast.Expr   // nil if the value is returned
	value     types.Type // what dest points to
	allocates bool       // dest points to a nil pointer to the value
	list      bool
	element   types.Type   // of one row, without a pointer
	row       *model.Model // nil if a row is one column

	items     string // the select list; "" for all of the model's columns
	aggregate bool
	nullable  bool // the aggregate is NULL for no rows, and its destination cannot hold that
}

// A form is what the replaced expression evaluates to.
type form uint8

const (
	givesError form = iota
	givesDB
	givesValueAndError
	givesValue
)

func (r *read) readFinisher() *guard.Refusal {
	r.finish = r.finisher.CallExpr
	args := r.finish.Args
	switch name := r.finisher.name.Name; {
	case r.generic != nil:
		return r.readGenericFinisher()
	case name == "Count" && len(args) == 0:
		r.form, r.replaced = givesValue, r.finish
		return r.readValue(types.Typ[types.Int64])
	case name == "Row":
		method := selected(r.site.Index, r.finish)
		scan, _ := r.site.Parent(method).(*ast.CallExpr)
		if method == nil || scan == nil || method.Sel.Name != "Scan" || len(scan.Args) != 1 || scan.Ellipsis.IsValid() {
			return plan.Uncopyable.Refuse("gorm-read-finisher-1", nil)
		}
		r.finish, args = scan, scan.Args
	case name == "Pluck" && len(args) == 2:
		args = args[1:]
	}
	r.dest, r.inline, r.replaced = args[0], args[1:], r.finish
	pointer, ok := r.site.Info.TypeOf(r.dest).(*types.Pointer)
	if !ok {
		return plan.Uncopyable.Refuse("gorm-read-finisher-2", nil)
	}
	r.allocates = model.Deref(pointer.Elem()) != pointer.Elem()
	if refusal := r.readValue(model.Deref(pointer.Elem())); refusal != nil || r.allocates && (r.list || r.row == nil || r.finisher.is("Scan")) {
		return plan.Uncopyable.Refuse("gorm-read-finisher-3", nil)
	}
	if !isHandle(r.site.Info.TypeOf(r.finish)) {
		return nil
	}
	return r.readResultUses()
}

func (r *read) readGenericFinisher() *guard.Refusal {
	results, ok := r.site.Info.TypeOf(r.finish).(*types.Tuple)
	if !ok || r.finisher.is("Row") {
		return unknownStep.Refuse("gorm-read-generic-finisher-1", nil)
	}
	r.form, r.replaced, r.fixed = givesValueAndError, r.finish, r.finish.Args[:1:1]
	if r.finisher.is("Count") {
		if column, _ := stringValue(r.site.Index, r.finish.Args[1]); column != "*" && column != "id" {
			return plan.NotUnderstood.Refuse("gorm-read-generic-finisher-2", nil)
		}
	}
	return cmp.Or(r.keep(r.finish.Args[1:]...), r.readValue(results.At(0).Type()))
}

func (r *read) readValue(t types.Type) *guard.Refusal {
	r.value, r.element = t, t
	if list, ok := t.Underlying().(*types.Slice); ok {
		r.list, r.element = true, model.Deref(list.Elem())
		if isPlain(r.element) && (r.element != list.Elem() || types.Identical(r.element, types.Typ[types.Byte])) {
			return plan.Uncopyable.Refuse("gorm-read-value-1", nil)
		}
	}
	r.row = model.GORM(r.element)
	// GORM reads one column into these types as database/sql does.
	isColumn := isPlain(r.element) && (r.list || isUnnamed(t) || !plan.IsUUID(t) && !isBasic(t, types.IsConstType))
	return plan.Uncopyable.RefuseIf("gorm-read-value-2", nil, r.row == nil && !isColumn)
}

// readResultUses looks at what becomes of the *gorm.DB that the finisher returns.
func (r *read) readResultUses() *guard.Refusal {
	uses := []ast.Expr{r.finish}
	switch parent := r.site.Parent(r.finish).(type) {
	case *ast.ExprStmt:
		return nil
	case *ast.SelectorExpr:
		if parent.Sel.Name == "Error" {
			r.replaced = parent
			return nil
		}
	case *ast.AssignStmt:
		v := r.site.Var(parent.Lhs[0])
		if len(parent.Lhs) != 1 || v == nil || v.Kind() != types.LocalVar {
			return resultUse.Refuse("gorm-read-result-uses-1", nil)
		}
		uses = nil
		for _, id := range r.site.Uses(v) {
			if assign, ok := r.site.Parent(id).(*ast.AssignStmt); !ok || assign.Lhs[0] != id {
				uses = append(uses, id)
			}
		}
	}
	r.form = givesDB
	for _, use := range uses {
		field := selected(r.site.Index, use)
		if field == nil || field.Sel.Name != "Error" && field.Sel.Name != "RowsAffected" {
			return resultUse.Refuse("gorm-read-result-uses-2", nil)
		}
		r.counts = r.counts || field.Sel.Name == "RowsAffected"
	}
	return nil
}

func (r *read) failsOnMiss() bool { return r.finisher.is("First", "Take", "Last") }

// The aggregates whose value for no rows is known: zero or false, and NULL.
var (
	zeroAggregate = regexp.MustCompile(`(?i)^(count\s*\([^()]*\)(\s*>\s*0)?|(coalesce|ifnull)\s*\(\s*(sum|min|max|avg)\s*\([^()]*\)\s*,\s*0(\.0+)?\s*\))$`)
	nullAggregate = regexp.MustCompile(`(?i)^(sum|min|max|avg)\s*\([^()]*\)$`)
)

// readColumns reads the select list, and decides where the key of a row is found.
func (r *read) readColumns() *guard.Refusal {
	parsed, refusal := r.selectList()
	switch {
	case refusal != nil:
		return refusal
	case r.failsOnMiss() && (r.list || r.row == nil), r.finisher.is("Pluck") && r.row != nil:
		return plan.Uncopyable.Refuse("gorm-read-columns-1", nil)
	case parsed == nil && (r.row == nil || r.finisher.is("Row") || r.finisher.is("Scan") && len(r.joins) > 0):
		return plan.NotUnderstood.Refuse("gorm-read-columns-2", nil)
	case parsed != nil:
		return r.readItems(parsed)
	}
	if f := r.row.Column(r.column.name); f != nil && f.IsRead() && len(r.joins) == 0 && r.matching != byDatabase {
		if t := model.Deref(f.Var.Type()); types.Identical(t, r.keyType) || isBasic(t, types.IsInteger) && isBasic(r.keyType, types.IsInteger) {
			r.keyField = f
		}
	}
	return nil
}

// selectList returns a statement with the query's select list, or nil if it has none.
func (r *read) selectList() (*sqltext.Select, *guard.Refusal) {
	var args []ast.Expr
	switch named := r.named("Select"); {
	case r.finisher.is("Count", "Pluck") && r.has("Select", "Raw"):
		return nil, unknownStep.Refuse("gorm-select-list-1", nil)
	case r.raw != nil:
		return r.raw, nil
	case r.finisher.is("Count"):
		return parse("SELECT ", "COUNT(*) FROM t", 0)
	case r.finisher.is("Pluck"):
		if args = r.finish.Args[:1]; r.keep(args...) != nil {
			return nil, plan.TextUnknown.Refuse("gorm-select-list-2", nil)
		}
	case len(named) == 0:
		return nil, nil
	default:
		if args = named[0].Args; len(args) == 1 && literalOf(args[0]) != nil {
			args = literalOf(args[0]).Elts
		}
	}
	var items []string
	for _, arg := range args {
		item, ok := stringValue(r.site.Index, arg)
		if !ok {
			return nil, plan.TextUnknown.Refuse("gorm-select-list-3", nil)
		}
		if r.model != nil && r.model.Lookup(item) != nil {
			item = r.model.Lookup(item).Column
		}
		items = append(items, item)
	}
	return parse("SELECT ", strings.Join(items, ", ")+" FROM t", 0)
}

func (r *read) readItems(s *sqltext.Select) *guard.Refusal {
	r.items = strings.TrimSuffix(strings.TrimPrefix(s.Text, "SELECT "), " FROM t")
	if r.row == nil {
		r.items = s.Items[0].In(s.Text)
	}
	r.aggregate = slices.ContainsFunc(s.Calls, func(call sqltext.Call) bool {
		return call.Kind == sqltext.Aggregate && !slices.ContainsFunc(s.Subqueries, func(sub sqltext.Span) bool {
			return sub.Start <= call.Start && call.End <= sub.End
		})
	})
	switch {
	case r.row == nil && (len(s.Items) != 1 || s.Items[0].Star), slices.ContainsFunc(s.Items, r.shadowsColumn):
		return plan.NotUnderstood.Refuse("gorm-read-items-1", nil)
	case r.aggregate:
		return r.readAggregates(s)
	}
	// Of several rows, a lone column receives the last.
	return plan.Uncopyable.RefuseIf("gorm-read-items-2", nil, r.finisher.is("Row") || r.row == nil && !r.list && !r.isUnique())
}

// shadowsColumn reports whether an alias could be meant by the key's column or by the order, which
// the batched statement uses where aliases are not seen.
func (r *read) shadowsColumn(item sqltext.Item) bool {
	return item.Alias != "" && item.Alias != item.Column.Name && (item.Alias == r.column.name && r.column.table == "" ||
		slices.ContainsFunc(r.sorted, func(word string) bool { return strings.Contains(word, item.Alias) }))
}

func (r *read) readAggregates(s *sqltext.Select) *guard.Refusal {
	if r.list || r.counts || r.failsOnMiss() || len(r.sorted) > 0 && !r.finisher.is("Count") || r.matching == byBytes ||
		r.limit != nil && r.site.Info.Types[r.limit].Value == nil || r.finisher.is("Row") && r.row != nil {
		return plan.Groups.Refuse("gorm-read-aggregates-1", nil)
	}
	isNumber := func(t types.Type) bool { return isBasic(t, types.IsNumeric|types.IsBoolean) }
	for _, item := range s.Items {
		text := item.In(s.Text)
		switch {
		case nullAggregate.MatchString(text):
			r.nullable = r.row == nil && !isNullable(r.value)
		case !zeroAggregate.MatchString(text), r.row == nil && !isNumber(r.value):
			return plan.Groups.Refuse("gorm-read-aggregates-2", nil)
		case r.row != nil:
			if f := r.row.Lookup(cmp.Or(item.Alias, "count")); f == nil || !isNumber(f.Var.Type()) {
				return plan.Groups.Refuse("gorm-read-aggregates-3", nil)
			}
		}
	}
	return nil
}
