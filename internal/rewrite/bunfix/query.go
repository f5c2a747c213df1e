package bunfix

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

const bunPath = "github.com/uptrace/bun"

// A query is a NewSelect chain for one key.
type query struct {
	*ormfix.Read
	start, finisher ormfix.Link

	modelArg ast.Expr
	model    *model.BunModel     // nil if the query names a table
	dest     *ormfix.Destination // nil for a number

	test    *ormfix.KeyTest // nil for WherePK
	sources []ormfix.Link   // tables, joins and conditions
	columns []ormfix.Link
	order   []ormfix.Link
	limit   ast.Expr
	total   string // the aggregate that is selected

	byPK, joins, namesTable bool
}

var aggregate = regexp.MustCompile(`(?i)^\s*(count\(\*\)|(count|sum|min|max)\([\w.]+\)|coalesce\((sum|min|max)\([\w.]+\), *0\))\s*$`)

func parse(site *plan.Site) (*query, *guard.Refusal) {
	links := ormfix.Chain(site.Index, site.Call)
	q := &query{Read: &ormfix.Read{Site: site, Missing: "database/sql.ErrNoRows"}, start: links[0], finisher: links[len(links)-1]}
	q.Pure = func(fn *types.Func) bool {
		return fn.Pkg().Path() == bunPath && (fn.Name() == "In" || fn.Name() == "List")
	}
	if q.start.Name != "NewSelect" {
		return nil, ormfix.NotOneChain.Refuse("bun-parse-1", nil)
	}
	if !slices.Contains([]string{"Scan", "Count", "Exists"}, q.finisher.Name) || len(q.finisher.Args) > 2 || q.finisher.Ellipsis.IsValid() {
		return nil, ormfix.Unsupported.Refuse("bun-parse-2", nil)
	}
	q.Pass(q.finisher.Args[0])
	q.Pass(q.start.Receiver)
	for _, link := range links[1 : len(links)-1] {
		if refusal := q.readLink(link); refusal != nil {
			return nil, refusal
		}
	}
	if refusal := q.readModel(); refusal != nil {
		return nil, refusal
	}
	q.Spell = q.spell
	if q.finisher.Name == "Scan" && q.total == "" {
		return q, q.checkRows()
	}
	return q, q.checkTotal()
}

func (q *query) readLink(link ormfix.Link) *guard.Refusal {
	if link.Ellipsis.IsValid() {
		return plan.NotPlain.Refuse("bun-read-link-1", nil)
	}
	switch link.Name {
	case "Model":
		if q.modelArg != nil {
			return ormfix.Unsupported.Refuse("bun-read-link-2", nil)
		}
		q.modelArg = link.Args[0]
		return nil
	case "Where":
		test, refusal := q.ReadWhere(link)
		q.test, q.sources = cmp.Or(test, q.test), append(q.sources, link)
		return refusal
	case "WherePK":
		if q.byPK = true; len(link.Args) == 0 {
			return nil
		}
	case "WhereOr":
		return plan.KeyNotEquated.Refuse("bun-read-link-3", nil)
	case "WhereAllWithDeleted", "WhereDeleted":
		q.sources = append(q.sources, link)
		return nil
	case "Join":
		q.joins, q.sources = true, append(q.sources, link)
		return q.KeepFragment(ormfix.Joined, link.Args)
	case "JoinOn":
		q.sources = append(q.sources, link)
		return q.KeepFragment(ormfix.Where, link.Args)
	case "Table", "TableExpr":
		q.namesTable, q.sources = true, append(q.sources, link)
		return q.keepNames(link.Args)
	case "Column", "ExcludeColumn":
		if q.columns = append(q.columns, link); len(link.Args) == 0 {
			return ormfix.Unsupported.Refuse("bun-read-link-4", nil)
		}
		return q.keepNames(link.Args)
	case "ColumnExpr":
		if text, ok := ormfix.String(q.Index, link.Args[0]); ok && q.total == "" && plan.Is[*ast.BasicLit](link.Args[0]) && aggregate.MatchString(text) {
			q.total = text
			return nil
		}
	case "Order", "OrderExpr":
		return q.readOrder(link)
	case "Limit":
		if q.limit = link.Args[0]; ormfix.Positive(q.Index, q.limit) > 0 {
			return q.Keep(q.limit)
		}
		return plan.Limits.Refuse("bun-read-link-5", nil)
	case "Offset":
		return plan.Limits.Refuse("bun-read-link-6", nil)
	case "For":
		return plan.Locks.Refuse("bun-read-link-7", nil)
	}
	return ormfix.Unsupported.Refuse("bun-read-link-8", nil)
}

var plainName = regexp.MustCompile(`(?i)^[\w.]+( +(as +)?\w+)?$`)

func (q *query) keepNames(args []ast.Expr) *guard.Refusal {
	for _, arg := range args {
		if name, _ := ormfix.String(q.Index, arg); !plainName.MatchString(name) {
			return plan.NotUnderstood.Refuse("bun-keep-names-1", nil)
		}
	}
	return q.Keep(args...)
}

func (q *query) readOrder(link ormfix.Link) *guard.Refusal {
	q.order = append(q.order, link)
	if link.Name == "Order" {
		return q.keepNames(link.Args)
	}
	if len(link.Args) > 1 {
		return plan.NotUnderstood.Refuse("bun-read-order-1", nil)
	}
	return q.KeepFragment(ormfix.OrderBy, link.Args)
}

// readModel tells the model from the destination, which is one argument or two.
func (q *query) readModel() *guard.Refusal {
	if q.modelArg == nil {
		if !q.namesTable {
			return ormfix.Unsupported.Refuse("bun-read-model-1", nil)
		}
		return nil
	}
	row := ormfix.Blank(q.Index, q.modelArg)
	if row == nil && q.finisher.Name == "Scan" && len(q.finisher.Args) == 1 {
		if q.dest = q.SetDest(q.modelArg); q.dest != nil {
			row = q.dest.Row
		}
	}
	if row != nil {
		q.model = model.Bun(row)
	}
	switch {
	case q.model == nil || q.namesTable:
		return ormfix.Unsupported.Refuse("bun-read-model-2", nil)
	case q.model.HasHook(model.BunScanHooks):
		return plan.Hooks.Refuse("bun-read-model-3", nil)
	}
	return nil
}

func (q *query) checkTotal() *guard.Refusal {
	scans := q.finisher.Name == "Scan"
	switch {
	case q.byPK || len(q.columns)+len(q.order) > 0 || q.limit != nil || !scans && q.total != "" || scans && len(q.finisher.Args) != 2:
		return ormfix.Unsupported.Refuse("bun-check-total-1", nil)
	case q.Key == nil:
		return plan.NoKey.Refuse("bun-check-total-2", nil)
	case scans:
		dest := q.SetDest(q.finisher.Args[1])
		if dest == nil || dest.Many || plan.AddressOf(q.Dest) == nil {
			return plan.Uncopyable.Refuse("bun-check-total-3", nil)
		}
		if number, ok := dest.Row.(*types.Basic); !ok || number.Info()&types.IsNumeric == 0 {
			return plan.Uncopyable.Refuse("bun-check-total-4", nil)
		}
	}
	if q.Subject, q.By = "Row", edit.Exported(q.test.Name); q.model != nil {
		q.Subject = q.model.Name
	}
	q.Subject += map[string]string{"Scan": "Total", "Count": "Count", "Exists": "Exists"}[q.finisher.Name]
	return q.CheckTotal()
}

func (q *query) checkRows() *guard.Refusal {
	if q.dest == nil && len(q.finisher.Args) == 2 {
		q.dest = q.SetDest(q.finisher.Args[1])
	}
	if q.dest == nil || q.model == nil || !types.Identical(q.dest.Row, q.model.Type) {
		return ormfix.Unsupported.Refuse("bun-check-rows-1", nil)
	}
	if refusal := q.readKey(); refusal != nil {
		return refusal
	}
	q.dest.Unique = q.model.IsUnique(q.dest.Field) && !q.joins
	if q.joins || len(q.columns) > 0 || q.dest.Field != nil && !q.model.IsSelected(q.dest.Field) {
		q.dest.Field = nil
	}
	// A limit that is dropped must not take the last use of an import with it.
	if q.ranks() && (q.joins || q.model.PrimaryKey() == nil) || !q.ranks() && plan.Is[*ast.SelectorExpr](q.limit) {
		return plan.Limits.Refuse("bun-check-rows-2", nil)
	}
	return q.CheckRows(q.dest, q.model.Model, len(q.order) == 0)
}

// readKey finds the key and its column, and sees that the destination holds nothing else.
func (q *query) readKey() *guard.Refusal {
	switch {
	case q.byPK && (q.Key != nil || q.dest.Many || q.Dest != q.modelArg):
		return ormfix.Unsupported.Refuse("bun-read-key-1", nil)
	case q.byPK:
		if q.dest.Field = q.model.PrimaryKey(); q.dest.Field == nil {
			return plan.SeveralKeys.Refuse("bun-read-key-2", nil)
		}
		if q.Key, q.By = q.presetKey(), q.dest.Field.Var.Name(); q.Key == nil {
			return plan.ReusedDest.Refuse("bun-read-key-3", nil)
		}
		return nil
	case q.Key == nil:
		return plan.NoKey.Refuse("bun-read-key-4", nil)
	}
	q.dest.Field, q.By = q.model.Column(q.test.Name), edit.Exported(q.test.Name)
	field, isField := plan.AddressOf(q.Dest).(*ast.SelectorExpr)
	switch {
	case !q.dest.Many || !isField || !q.Varies(field):
		q.Fresh = !q.isNewList()
	case !q.startsEmpty(field):
		q.Assume("that "+types.ExprString(field)+" is empty before the query", plan.ReusedDest.Refuse("bun-read-key-5", nil))
	}
	return nil
}

// startsEmpty reports whether a field of the loop's element is as a query with no relations left it.
func (q *query) startsEmpty(field *ast.SelectorExpr) bool {
	list := q.Var(ormfix.ListOf(q.Site, field.X))
	source := sourceOf(q.Site, list)
	if source == nil || !plan.Within(q.Parent(q.Loop.Anchor), source.Pos()) {
		return false
	}
	touches := func(use *ast.Ident) bool {
		call, _ := q.Parent(use).(*ast.CallExpr)
		measures := call != nil && types.ExprString(call.Fun) == "len"
		return source.End() < use.Pos() && use.Pos() < q.Loop.Stmt.Pos() && !measures
	}
	precedes := func(use *ast.Ident) bool { return plan.Within(q.Func, use.Pos()) && use.Pos() < field.Pos() }
	return !slices.ContainsFunc(q.Uses(list), touches) && !slices.ContainsFunc(q.Uses(q.Var(field.Sel)), precedes) &&
		!slices.ContainsFunc(ormfix.Chain(q.Index, source), func(link ormfix.Link) bool {
			return strings.HasPrefix(link.Name, "Relation") || link.Name == "Apply"
		})
}

// declaredJustBefore returns the statement that declares the destination, and its value, if the query comes next.
func (q *query) declaredJustBefore() (ast.Stmt, ast.Expr) {
	v := q.DestVar()
	if v == nil {
		return nil, nil
	}
	stmt, value := q.Declaration(v)
	_, after, _ := q.Siblings(stmt)
	if len(after) == 0 || !plan.Within(after[0], q.Call.Pos()) || !plan.Within(q.Loop.Body, v.Pos()) || !plan.Within(q.Call, q.Uses(v)[0].Pos()) {
		return nil, nil
	}
	if at := q.Statement(q.Call); at != after[0] && q.Parent(at) != after[0] {
		return nil, nil
	}
	return stmt, value
}

// presetKey returns k from o := Owner{ID: k}.
func (q *query) presetKey() ast.Expr {
	_, value := q.declaredJustBefore()
	literal, ok := cmp.Or(plan.AddressOf(value), value).(*ast.CompositeLit)
	if !ok || len(literal.Elts) != 1 {
		return nil
	}
	pair, ok := literal.Elts[0].(*ast.KeyValueExpr)
	if !ok || q.Var(pair.Key) != q.dest.Field.Var {
		return nil
	}
	// The new variable must not hide a name in the key, which the lookup repeats.
	for n := range ast.Preorder(pair.Value) {
		if id, ok := n.(*ast.Ident); ok && id.Name == q.DestVar().Name() {
			return nil
		}
	}
	return pair.Value
}

// isNewList recognises dogs := make([]Dog, 0).
func (q *query) isNewList() bool {
	_, value := q.declaredJustBefore()
	return q.dest.Many && isEmptyList(q.Site, value)
}

func isEmptyList(site *plan.Site, e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		return site.Info.Types[call.Fun].IsBuiltin() && types.ExprString(call.Fun) == "make" && len(call.Args) > 1 && types.ExprString(call.Args[1]) == "0"
	}
	literal, ok := e.(*ast.CompositeLit)
	return ok && len(literal.Elts) == 0
}

// ranks reports whether only the first rows of each key are wanted.
func (q *query) ranks() bool {
	return q.limit != nil && !q.dest.Unique && (q.dest.Many || len(q.order) > 0)
}
