package xormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A query is a chain on an engine or session for one key.
type query struct {
	*ormfix.Read
	handle   ast.Expr
	links    []ormfix.Link // those that the batch repeats
	finisher ormfix.Link

	model *model.XormModel    // nil if a total names only a table
	dest  *ormfix.Destination // nil for a number
	bean  ast.Expr            // of a total

	test      *ormfix.KeyTest // nil for ID
	selection string          // the argument of Select
	summed    string

	joins, ordered, limited, namesTable, picksColumns bool
}

var (
	plainName = regexp.MustCompile("^[\\w.`]+$")
	// In quotes the column, which must not change its meaning.
	quotable = regexp.MustCompile("^(([a-z0-9_]+|`\\w+`)\\.)?([a-z0-9_]+|`\\w+`)$")
)

func parse(site *plan.Site) (*ormfix.Read, *guard.Refusal) {
	links := ormfix.Chain(site.Index, site.Call)
	q := &query{Read: &ormfix.Read{Site: site}, handle: links[0].Receiver, finisher: links[len(links)-1]}
	if !q.isClean() {
		var earlier []ormfix.Link
		if earlier, q.Spent = gather(site, q.handle); earlier == nil {
			return nil, sessionState.Refuse("xorm-parse-1", nil)
		}
		links, q.handle = append(earlier, links...), earlier[0].Receiver
	}
	q.Pass(q.handle)
	for _, link := range links[:len(links)-1] {
		if refusal := q.readLink(link); refusal != nil {
			return nil, refusal
		}
	}
	refusal := ormfix.Unsupported.Refuse("xorm-parse-2", nil)
	switch name := q.finisher.Name; {
	case q.finisher.Ellipsis.IsValid():
	case name == "Get" || name == "Find":
		refusal = q.readRows()
	case name == "Count" || name == "Exist" || name == "Sum" || name == "SumInt":
		refusal = q.readTotal()
	}
	if q.Spell = q.spell; refusal != nil {
		return nil, refusal
	}
	return q.Read, nil
}

// isClean reports whether the handle holds no part of a statement, which a session keeps until it
// sends one. A session that the function was given is taken to hold none.
func (q *query) isClean() bool {
	if isEngine(q.Site, q.handle) {
		return true
	}
	v := q.Var(q.handle)
	if sel, ok := q.handle.(*ast.SelectorExpr); ok {
		v = q.Var(sel.Sel)
	}
	if v == nil {
		return false
	}
	if v.Kind() == types.LocalVar {
		_, value := ormfix.Definition(q.Site, v)
		made := ormfix.Chain(q.Index, value)
		if len(made) == 0 || made[0].Name != "NewSession" || slices.ContainsFunc(made[1:], func(l ormfix.Link) bool { return l.Name != "Context" }) {
			return false
		}
	}
	return !slices.ContainsFunc(q.Uses(v), func(use *ast.Ident) bool { return plan.Within(q.Func, use.Pos()) && q.leavesUnsent(use) })
}

// leavesUnsent reports whether a use of a session starts a chain that ends in a session.
func (q *query) leavesUnsent(use ast.Expr) bool {
	last := use
	for {
		next, _ := q.Parent(last).(ast.Expr)
		call, isCall := next.(*ast.CallExpr)
		if !plan.Is[*ast.SelectorExpr](next) && (!isCall || call.Fun != last) {
			return plan.Is[*ast.CallExpr](last) && ormfix.TypeName(q.Info.TypeOf(last)) == "Session"
		}
		last = next
	}
}

func (q *query) readLink(link ormfix.Link) *guard.Refusal {
	if link.Ellipsis.IsValid() {
		return plan.NotPlain.Refuse("xorm-read-link-1", nil)
	}
	switch link.Name {
	case "Limit":
		if q.limited = true; len(link.Args) != 1 || types.ExprString(link.Args[0]) != "1" {
			return plan.Limits.Refuse("xorm-read-link-2", nil)
		}
		return nil
	case "Select":
		if q.selection, _ = ormfix.String(q.Index, link.Args[0]); !plan.Is[*ast.BasicLit](link.Args[0]) {
			return plan.NotUnderstood.Refuse("xorm-read-link-3", nil)
		}
		_, refusal := q.Fragment(ormfix.Columns, link.Args[0], 0)
		return refusal
	}
	q.links = append(q.links, link)
	switch link.Name {
	case "ID":
		if q.Key != nil || !q.Varies(link.Args[0]) {
			return plan.SeveralKeys.Refuse("xorm-read-link-4", nil)
		}
		q.Key = link.Args[0]
		return nil
	case "Where", "And":
		test, refusal := q.ReadWhere(link)
		if q.test = cmp.Or(test, q.test); test != nil && !quotable.MatchString(test.Column) {
			return plan.NotUnderstood.Refuse("xorm-read-link-5", nil)
		}
		return refusal
	case "Or":
		return plan.KeyNotEquated.Refuse("xorm-read-link-6", nil)
	case "Context", "In", "NotIn", "Alias", "Unscoped", "NoCache", "NoCascade":
		return q.Keep(link.Args...)
	case "Table":
		q.namesTable = true
		return q.Keep(link.Args...)
	case "Cols", "Omit":
		q.picksColumns = true
		return q.Keep(link.Args...)
	case "Asc", "Desc":
		q.ordered = true
		return q.Keep(link.Args...)
	case "OrderBy":
		q.ordered = true
		return q.KeepFragment(ormfix.OrderBy, link.Args)
	case "Join":
		q.joins = true
		return cmp.Or(q.Keep(link.Args[:2]...), q.KeepFragment(ormfix.Where, link.Args[2:]))
	case "ForUpdate":
		return plan.Locks.Refuse("xorm-read-link-7", nil)
	}
	return ormfix.Unsupported.Refuse("xorm-read-link-8", nil)
}

// readModel refuses a model whose rows are not simply read.
func (q *query) readModel(t types.Type) *guard.Refusal {
	switch q.model = model.Xorm(t); {
	case q.model == nil:
		return ormfix.Unsupported.Refuse("xorm-read-model-1", nil)
	case q.dest != nil && q.model.HasHook(model.XormLoadHooks):
		return plan.Hooks.Refuse("xorm-read-model-2", nil)
	case q.dest != nil && len(q.model.Related) > 0:
		return cascades.Refuse("xorm-read-model-3", nil)
	}
	// Get and Find take the deleted column from different types if Table is given another.
	for _, link := range q.links {
		if link.Name != "Table" {
			continue
		}
		if other := ormfix.Blank(q.Index, link.Args[0]); other != nil && !types.Identical(other, t) {
			return ormfix.Unsupported.Refuse("xorm-read-model-4", nil)
		}
	}
	return nil
}

func (q *query) readRows() *guard.Refusal {
	if len(q.finisher.Args) != 1 {
		return beanFilters.Refuse("xorm-read-rows-1", nil)
	}
	if q.dest = q.SetDest(q.finisher.Args[0]); q.dest == nil || q.dest.Many != (q.finisher.Name == "Find") {
		return ormfix.Unsupported.Refuse("xorm-read-rows-2", nil)
	}
	// Find appends, as the lookup does, so its destination may hold anything.
	if q.Fresh = !q.dest.Many; q.Fresh && !q.PointsToZero(q.Dest) {
		return beanFilters.Refuse("xorm-read-rows-3", nil)
	}
	if refusal := cmp.Or(q.readModel(q.dest.Row), q.readKeyField()); refusal != nil {
		return refusal
	}
	if !q.dest.Unique && (q.limited && q.dest.Many || q.ordered && !q.dest.Many) {
		return plan.Limits.Refuse("xorm-read-rows-4", nil) // xorm cannot number rows without SQL that names the table
	}
	if refusal := q.CheckRows(q.dest, q.model.Model, !q.ordered); refusal != nil || q.dest.Field != nil {
		return refusal
	}
	// The key is added to a list of columns that must be the query's own.
	if q.test == nil || q.picksColumns || q.model.HasTag("->") || ormfix.KindOf(q.KeyType()) == ormfix.UUID {
		return ormfix.Unsupported.Refuse("xorm-read-rows-5", nil)
	}
	return nil
}

func (q *query) readKeyField() *guard.Refusal {
	field := q.model.PrimaryKey()
	switch {
	case q.Key == nil:
		return plan.NoKey.Refuse("xorm-read-key-field-1", nil)
	case q.test != nil:
		field, q.By = q.model.Lookup(q.test.Name), edit.Exported(q.test.Name)
	case field == nil || q.joins || !q.model.IsNamed(field) && q.engine() == "":
		return ormfix.Unsupported.Refuse("xorm-read-key-field-2", nil)
	default:
		q.By = edit.Exported(field.Column)
	}
	q.dest.Unique = q.model.IsUnique(field) && !q.joins
	if field != nil && !q.joins && q.selection == "" && q.fills(field) {
		q.dest.Field = field
	}
	return nil
}

// fills reports whether Cols and Omit leave a field among those that are selected.
func (q *query) fills(field *model.Field) bool {
	picked, listed := false, false
	for _, link := range q.links {
		if link.Name != "Cols" && link.Name != "Omit" {
			continue
		}
		for _, arg := range link.Args {
			name, _ := ormfix.String(q.Index, arg)
			names := q.model.Lookup(name) == field
			if !plainName.MatchString(name) || link.Name == "Omit" && (names || q.model.Lookup(name) == nil) {
				return false
			}
			picked, listed = picked || link.Name == "Cols", listed || names
		}
	}
	return q.model.IsSelected(field) && picked == listed
}

// engine returns the way from the handle to its engine's methods, or "" if there is none.
func (q *query) engine() string {
	switch t := q.Info.TypeOf(q.handle); {
	case plan.HasMethod(t, "GetColumnMapper"):
		return "."
	case plan.HasMethod(t, "Engine"):
		return ".Engine()."
	}
	return ""
}

func (q *query) readTotal() *guard.Refusal {
	args := q.finisher.Args
	if strings.HasPrefix(q.finisher.Name, "Sum") {
		if q.summed, _ = ormfix.String(q.Index, args[1]); !plainName.MatchString(q.summed) || !plan.Is[*ast.BasicLit](args[1]) {
			return plan.NotUnderstood.Refuse("xorm-read-total-1", nil)
		}
		args = args[:1]
	}
	q.Subject = "Row"
	if len(args) > 0 {
		bean := ormfix.Blank(q.Index, args[0])
		if len(args) > 1 || bean == nil {
			return beanFilters.Refuse("xorm-read-total-2", nil)
		}
		if refusal := cmp.Or(q.readModel(bean), q.Keep(args[0])); refusal != nil {
			return refusal
		}
		q.bean, q.Subject = args[0], q.model.Name
	}
	switch {
	case q.Key == nil:
		return plan.NoKey.Refuse("xorm-read-total-3", nil)
	case q.ordered || q.limited || q.picksColumns || q.selection != "" || ormfix.KindOf(q.KeyType()) == ormfix.UUID,
		q.bean == nil && !q.namesTable,
		q.test == nil && (q.model == nil || q.model.PrimaryKey() == nil || q.joins || !q.model.IsNamed(q.model.PrimaryKey()) && q.engine() == ""):
		return ormfix.Unsupported.Refuse("xorm-read-total-4", nil)
	case q.bean == nil && q.tableHasDeleted():
		return ormfix.Unsupported.Refuse("xorm-read-total-5", nil)
	}
	if q.By = "ID"; q.test != nil {
		q.By = edit.Exported(q.test.Name)
	}
	q.Subject += map[string]string{"Count": "Count", "Exist": "Exists", "Sum": "Total", "SumInt": "Total"}[q.finisher.Name]
	return q.CheckTotal()
}

// tableHasDeleted reports whether Table is given a model with soft deletion, which Find heeds and a
// total without a bean may not.
func (q *query) tableHasDeleted() bool {
	return slices.ContainsFunc(q.links, func(link ormfix.Link) bool {
		if link.Name != "Table" || ormfix.Blank(q.Index, link.Args[0]) == nil {
			return false
		}
		m := model.Xorm(ormfix.Blank(q.Index, link.Args[0]))
		return m == nil || m.HasTag("deleted")
	})
}
