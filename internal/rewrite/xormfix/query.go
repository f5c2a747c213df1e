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
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A query is a chain on an engine or session for one key.
type query struct {
	*ormfix.Read
	handle   ast.Expr
	links    []ormfix.Link // ahead of the finisher
	finisher ormfix.Link

	model *model.XormModel // nil if a total names only a table
	field *model.Field     // that holds the key in a row; nil if the batch selects the key beside it
	bean  ast.Expr         // of a total

	test      *ormfix.KeyTest // nil for ID and for an example
	example   *ormfix.Example // a bean that holds the key
	selection string          // the argument of Select, or what the batch must select in its place
	summed    string

	joins bool
}

var (
	plainName     = regexp.MustCompile("^[\\w.`]+$")
	lowerOrQuoted = regexp.MustCompile("^(([a-z0-9_]+|`\\w+`)\\.)?([a-z0-9_]+|`\\w+`)$")
)

// isBuilder also takes a call on an interface of the application's that stands for an engine or a session.
func (q *query) isBuilder(link ormfix.Link) bool {
	makesSession := ormfix.TypeName(q.Info.TypeOf(link.CallExpr)) == "Session"
	return q.finisher.IsBeside(link) || makesSession && types.IsInterface(q.Info.TypeOf(link.Receiver))
}

func parse(site *plan.Site) (*query, *guard.Refusal) {
	q := &query{Read: ormfix.NewRead(site)}
	q.finisher, _ = ormfix.LinkOf(site.Index, site.Call)
	if q.handle, q.links = ormfix.Unchain(site.Index, q.finisher.Receiver, q.isBuilder); !q.isClean() {
		q.handle, q.links = q.Builders(q.finisher.Receiver, ormfix.InPlace, q.isBuilder)
	}
	if !q.isClean() {
		return nil, sessionState.Refuse("xorm-session-holds-conditions", q.handle)
	}
	for _, link := range q.links {
		if refusal := q.readLink(link); refusal != nil {
			return nil, refusal
		}
	}
	return q, q.check()
}

func (q *query) readLink(link ormfix.Link) *guard.Refusal {
	if refusal := link.NoSpread(); refusal != nil {
		return refusal
	}
	switch link.Name {
	case "ID", "Id":
		return q.readID(link)
	case "Where", "And":
		return q.readWhere(link)
	case "Or":
		return plan.KeyNotEquated.Refuse("xorm-or", link.CallExpr)
	case "Context", "In", "NotIn", "Alias", "Unscoped", "NoCache", "NoCascade", "Table", "Cols", "Omit":
		return q.CheckArguments(link.Args...)
	case "Select":
		if q.selection, _ = ormfix.String(q.Index, link.Args[0]); !plan.Is[*ast.BasicLit](link.Args[0]) {
			return plan.NotUnderstood.Refuse("xorm-select-not-literal", link.CallExpr)
		}
		_, refusal := q.Fragment(ormfix.Columns, link.Args[0], 0)
		return refusal
	case "Asc", "Desc":
		q.Ordered = true
		return q.CheckArguments(link.Args...)
	case "OrderBy":
		q.Ordered = true
		return q.CheckFragment(ormfix.OrderBy, link.Args)
	case "Limit":
		return plan.Limits.RefuseIf("xorm-limit", link.CallExpr, len(link.Args) != 1 || types.ExprString(link.Args[0]) != "1")
	case "Join":
		if q.joins = true; q.mayBeSubquery(link.Args[1]) {
			return plan.NotUnderstood.Refuse("xorm-join-of-subquery", link.CallExpr)
		}
		return cmp.Or(q.CheckArguments(link.Args[:2]...), q.CheckFragment(ormfix.Where, link.Args[2:]))
	case "ForUpdate":
		return plan.Locks.Refuse("xorm-locks", link.CallExpr)
	}
	return ormfix.Unsupported.Refuse("xorm-method", link.CallExpr)
}

func (q *query) readID(link ormfix.Link) *guard.Refusal {
	switch {
	case !q.Varies(link.Args[0]):
		return plan.KeyNotEquated.Refuse("xorm-id-is-not-the-key", link.CallExpr)
	case q.Key != nil:
		return plan.SeveralKeys.Refuse("xorm-id-and-other-key", link.CallExpr)
	}
	q.Key = link.Args[0]
	return nil
}

// readExample takes the key from a bean, whose fields are conditions.
func (q *query) readExample(example *ormfix.Example) *guard.Refusal {
	q.example, q.Key = example, example.Key
	switch {
	case q.keyField() == nil || !q.HoldsKey(q.keyField()):
		return beanFilters.Refuse("xorm-bean-key-unknown", example.Key)
	case q.joins || q.selection != "" || ormfix.Find(q.links, "Cols", "Omit", "Table", "Alias") != nil:
		return beanFilters.Refuse("xorm-bean-with-other-columns", example.Literal)
	}
	example.AssumeNoZeroKey(q.Site, q.Query)
	return q.CheckArguments(example.Others...)
}

func (q *query) readWhere(link ormfix.Link) *guard.Refusal {
	test, refusal := q.ReadWhere(link)
	if test == nil || refusal != nil {
		return refusal
	}
	q.test = test
	// In quotes the column. To PostgreSQL a bare Name is name, and a bare user is the session's.
	return plan.NotUnderstood.RefuseIf("xorm-quotes-change-column", link.CallExpr, !lowerOrQuoted.MatchString(test.Column) || test.Column == "user")
}

// mayBeSubquery reports whether the table of a Join may be SQL, which xorm sends as it is.
func (q *query) mayBeSubquery(table ast.Expr) bool {
	if list, ok := table.(*ast.CompositeLit); ok && q.beanOf(table) == nil {
		return slices.ContainsFunc(list.Elts, q.mayBeSubquery) // a table and its alias
	}
	name, constant := ormfix.String(q.Index, table)
	return q.beanOf(table) == nil && (!constant || strings.Contains(name, "("))
}

// beanOf returns the struct type by which an argument names a table, or nil.
func (q *query) beanOf(table ast.Expr) types.Type {
	t := model.Deref(q.Info.TypeOf(table))
	if _, ok := t.Underlying().(*types.Struct); !ok {
		return nil
	}
	return t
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
