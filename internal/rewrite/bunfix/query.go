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
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const bunPath = "github.com/uptrace/bun"

// A query is a NewSelect chain for one key.
type query struct {
	*ormfix.Read
	start, finisher ormfix.Link
	links           []ormfix.Link // between those

	modelArg ast.Expr
	model    *model.BunModel // nil if the query names a table
	row      types.Type      // of the destination; nil for a number
	field    *model.Field    // that holds the key in a row; nil if the batch selects the key beside it

	test    *ormfix.KeyTest // nil for WherePK
	example *ormfix.Example // of WherePK
	sources []ormfix.Link   // tables, joins and conditions
	columns []ormfix.Link
	order   []ormfix.Link
	limit   int64
	total   string // the aggregate that is selected

	byPK, joins, namesTable bool
}

var aggregate = regexp.MustCompile(`(?i)^\s*(count\(\*\)|(count|sum|min|max)\([\w.]+\)|coalesce\((sum|min|max)\([\w.]+\), *0\))\s*$`)

func parse(site *plan.Site) (*query, *guard.Refusal) {
	q := &query{Read: ormfix.NewRead(site)}
	links := q.Links()
	q.start, q.finisher = links[0], links[len(links)-1]
	q.Pure = func(fn *types.Func) bool {
		return fn.Pkg().Path() == bunPath && (fn.Name() == "In" || fn.Name() == "List")
	}
	switch {
	case q.start.Name != "NewSelect":
		return nil, ormfix.NotOneChain.Refuse("bun-built-in-steps", q.start.Receiver)
	case !slices.Contains([]string{"Scan", "Count", "Exists"}, q.finisher.Name):
		return nil, ormfix.Unsupported.Refuse("bun-finisher", q.finisher.CallExpr)
	case len(q.finisher.Args) > 2 || q.finisher.Ellipsis.IsValid():
		return nil, ormfix.Unsupported.Refuse("bun-several-destinations", q.finisher.CallExpr)
	}
	q.links = links[1 : len(links)-1]
	for _, link := range q.links {
		if refusal := q.readLink(link); refusal != nil {
			return nil, refusal
		}
	}
	if refusal := q.readModel(); refusal != nil {
		return nil, refusal
	}
	if q.finisher.Name == "Scan" && q.total == "" {
		if refusal := q.checkRows(); refusal != nil {
			return nil, refusal
		}
		return q, q.checkRelations()
	}
	return q, q.checkTotal()
}

func (q *query) readLink(link ormfix.Link) *guard.Refusal {
	if refusal := link.NoSpread(); refusal != nil {
		return refusal
	}
	switch link.Name {
	case "Model":
		if q.modelArg != nil {
			return ormfix.Unsupported.Refuse("bun-second-model", link.CallExpr)
		}
		q.modelArg = link.Args[0]
		return nil
	case "Where":
		test, refusal := q.ReadWhere(link)
		q.test, q.sources = cmp.Or(test, q.test), append(q.sources, link)
		return refusal
	case "WherePK":
		q.byPK = true
		return ormfix.Unsupported.RefuseIf("bun-where-pk-columns", link.CallExpr, len(link.Args) > 0)
	case "WhereOr":
		return plan.KeyNotEquated.Refuse("bun-where-or", link.CallExpr)
	case "WhereAllWithDeleted", "WhereDeleted", "Relation":
		q.sources = append(q.sources, link)
		return nil
	case "Join":
		q.joins, q.sources = true, append(q.sources, link)
		return q.CheckFragment(ormfix.Joined, link.Args)
	case "JoinOn":
		q.sources = append(q.sources, link)
		return q.CheckFragment(ormfix.Where, link.Args)
	case "Table", "TableExpr":
		q.joins = q.joins || q.namesTable || len(link.Args) > 1
		q.namesTable, q.sources = true, append(q.sources, link)
		return q.checkNames(plainTable, link.Args)
	case "Column", "ExcludeColumn":
		if q.columns = append(q.columns, link); len(link.Args) == 0 {
			return ormfix.Unsupported.Refuse("bun-empty-column-list", link.CallExpr)
		}
		return q.checkNames(plainColumn, link.Args)
	case "ColumnExpr":
		return q.readAggregate(link)
	case "Order", "OrderExpr":
		return q.readOrder(link)
	case "Limit":
		limit, refusal := q.ReadLimit(link)
		q.limit = limit
		return refusal
	case "Offset":
		return plan.Limits.Refuse("bun-offset", link.CallExpr)
	case "For":
		return plan.Locks.Refuse("bun-locks", link.CallExpr)
	}
	return ormfix.Unsupported.Refuse("bun-method", link.CallExpr)
}

var (
	plainTable  = regexp.MustCompile(`(?i)^[\w.]+( +(as +)?\w+)?$`)
	plainColumn = regexp.MustCompile(`^[\w.]+$`)
	plainOrder  = regexp.MustCompile(`(?i)^[\w.]+( asc| desc)?$`)
)

func (q *query) checkNames(form *regexp.Regexp, args []ast.Expr) *guard.Refusal {
	for _, arg := range args {
		if name, _ := ormfix.String(q.Index, arg); !form.MatchString(name) {
			return plan.NotUnderstood.Refuse("bun-name-not-plain", arg)
		}
	}
	return nil
}

// readAggregate accepts ColumnExpr only for the one number that the query gives.
func (q *query) readAggregate(link ormfix.Link) *guard.Refusal {
	text, _ := ormfix.String(q.Index, link.Args[0])
	if !plan.Is[*ast.BasicLit](link.Args[0]) || !aggregate.MatchString(text) {
		return ormfix.Unsupported.Refuse("bun-column-expression", link.CallExpr)
	}
	if q.total != "" {
		return ormfix.Unsupported.Refuse("bun-second-aggregate", link.CallExpr)
	}
	q.total = text
	return nil
}

func (q *query) readOrder(link ormfix.Link) *guard.Refusal {
	q.order = append(q.order, link)
	if link.Name == "Order" {
		return q.checkNames(plainOrder, link.Args)
	}
	return q.CheckFragment(ormfix.OrderBy, link.Args)
}

// readModel tells the model from the destination, which is one argument or two.
func (q *query) readModel() *guard.Refusal {
	if q.modelArg == nil {
		return ormfix.Unsupported.RefuseIf("bun-no-table", q.Call, !q.namesTable)
	}
	row := ormfix.Blank(q.Index, q.modelArg)
	if row == nil && q.finisher.Name == "Scan" && len(q.finisher.Args) == 1 {
		q.row = q.SetDest(q.modelArg)
		row = q.row
	}
	if row != nil {
		q.model = model.Bun(row)
	}
	switch {
	case q.model == nil:
		return ormfix.Unsupported.Refuse("bun-model-not-understood", ormfix.Find(q.links, "Model"))
	case q.namesTable:
		return ormfix.Unsupported.Refuse("bun-model-and-table", ormfix.Find(q.links, "Table", "TableExpr"))
	case q.model.HasHook(model.BunScanHooks):
		return plan.Hooks.Refuse("bun-hooks", ormfix.Find(q.links, "Model"))
	}
	return nil
}

// selects reports whether the query reads a column of the model, which its table then must have.
func (q *query) selects(field *model.Field) bool {
	picked, listed := false, false
	for _, link := range q.columns {
		names := slices.ContainsFunc(link.Args, func(arg ast.Expr) bool { return q.names(arg, field) })
		if link.Name == "ExcludeColumn" && names {
			return false
		}
		picked, listed = picked || link.Name == "Column", listed || names
	}
	return picked == listed && q.model.IsSelected(field)
}

// names reports whether an argument of Column is a column of the model.
func (q *query) names(arg ast.Expr, field *model.Field) bool {
	text, _ := ormfix.String(q.Index, arg)
	return strings.TrimPrefix(text, q.model.Alias+".") == field.Column
}
