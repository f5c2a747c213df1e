package entfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const sqlPath = "entgo.io/ent/dialect/sql"

// A query is a read of the entities that belong to a key. They are found by one of their fields,
// or else through an edge of the entity whose id the key is.
type query struct {
	*ormfix.Read
	entity   entity
	handle   ast.Expr // a Client, a Tx, or the client of one entity
	finisher ormfix.Link
	verb     string // the finisher's name without its X

	field *types.Var
	edge  *edge
	owner *edge // set if the key was tested with Has…With, which the batch then does too

	filters []ast.Expr
	order   []ast.Expr
	limit   int64
	loads   []ormfix.Link // WithDogs
}

// startsAtEntity recognises o.QueryDogs() and client.Owner.QueryDogs(o).
func startsAtEntity(index *plan.Index, first ormfix.Link) bool {
	isBuilder := strings.HasSuffix(ormfix.TypeName(index.Info.TypeOf(first.Receiver)), "Query") && plan.HasMethod(index.Info.TypeOf(first.Receiver), "Where")
	return strings.HasPrefix(first.Name, "Query") && first.Name != "Query" && !isBuilder
}

func newQuery(site *plan.Site) (q *query, builders []ormfix.Link, refusal *guard.Refusal) {
	q = &query{Read: ormfix.NewRead(site)}
	links := q.Links()
	q.finisher = links[len(links)-1]
	q.verb, q.Panics = strings.CutSuffix(q.finisher.Name, "X")
	var ok bool
	if q.entity, ok = entityOf(site.Info.TypeOf(q.finisher.Receiver)); !ok {
		return nil, nil, ormfix.Unsupported.Refuse("ent-result-not-of-entity", q.finisher.CallExpr)
	}
	pkg := q.entity.Obj().Pkg()
	q.Pure = func(fn *types.Func) bool {
		switch fn.Pkg().Path() {
		case pkg.Path():
			return fn.Name() == "Asc" || fn.Name() == "Desc"
		case sqlPath:
			return slices.Contains([]string{"OrderAsc", "OrderDesc", "OrderNullsFirst", "OrderNullsLast"}, fn.Name())
		}
		of, ok := entityAt(pkg, fn.Pkg().Path())
		return ok && of.generates(fn.Name())
	}
	return q, links[:len(links)-1], nil
}

func parse(site *plan.Site) (*query, *guard.Refusal) {
	q, builders, refusal := newQuery(site)
	if refusal != nil {
		return nil, refusal
	}
	if builders, refusal = q.readStart(builders); refusal != nil {
		return nil, refusal
	}
	if refusal := q.readBuilders(builders); refusal != nil {
		return nil, refusal
	}
	return q, q.check()
}

// readStart reads the call that makes the builder, and returns the others.
func (q *query) readStart(links []ormfix.Link) ([]ormfix.Link, *guard.Refusal) {
	switch {
	case q.verb == "Get" && len(links) == 0 && len(q.finisher.Args) == 2:
		q.verb, q.Key, q.field = "Only", q.finisher.Args[1], q.entity.field("ID")
		q.setHandle(q.finisher.Receiver)
		return nil, nil
	case len(links) > 0 && links[0].Name == "Query":
		q.setHandle(links[0].Receiver)
		return q.readTraversal(links[1:]), nil
	case len(links) == 0 || !startsAtEntity(q.Index, links[0]):
		return nil, ormfix.NotOneChain.Refuse("ent-built-in-steps", ormfix.Chain(q.Index, q.Call)[0].Receiver)
	}
	start, holder := links[0], links[0].Receiver
	if len(start.Args) == 1 {
		holder = start.Args[0]
		q.setHandle(start.Receiver)
	}
	e, ok := edgeOf(q.Index, start)
	if !ok || e.to != q.entity {
		return nil, ormfix.Unsupported.Refuse("ent-edge-leads-elsewhere", start.CallExpr)
	}
	q.edge, q.Key = &e, q.Field(holder, "ID")
	if e.many {
		q.field = e.foreignKey(e.to)
	}
	if q.handle == nil {
		q.findClient(holder)
	}
	if q.handle == nil {
		return nil, noClient.Refuse("ent-client-not-in-sight", holder)
	}
	return links[1:], nil
}

func edgeOf(index *plan.Index, link ormfix.Link) (edge, bool) {
	from, ok := entityOf(index.Info.TypeOf(link.Receiver))
	name, isEdge := strings.CutPrefix(link.Name, "Query")
	if !ok || !isEdge {
		return edge{}, false
	}
	return from.edge(name)
}

// readTraversal takes Where(owner.ID(key)).QueryDogs() off the links, if they start so.
func (q *query) readTraversal(links []ormfix.Link) []ormfix.Link {
	if len(links) < 2 || links[0].Name != "Where" || len(links[0].Args) != 1 {
		return links
	}
	if e, ok := edgeOf(q.Index, links[1]); ok && e.to == q.entity {
		if field, key := q.equation(e.from, links[0].Args[0]); field == e.from.field("ID") {
			q.edge, q.Key = &e, key
			return links[2:]
		}
	}
	return links
}

func (q *query) setHandle(client ast.Expr) {
	q.handle = client
	if sel, ok := client.(*ast.SelectorExpr); ok && isRoot(q.Info.TypeOf(sel.X), q.entity) {
		q.handle = sel.X
	}
}

func (q *query) readBuilders(links []ormfix.Link) *guard.Refusal {
	for _, link := range links {
		refusal := link.NoSpread()
		switch {
		case refusal != nil:
		case link.Name == "ForUpdate" || link.Name == "ForShare":
			return plan.Locks.Refuse("ent-locks", link.CallExpr)
		case link.Name == "Where":
			refusal = q.readPredicates(link.Args)
		case link.Name == "Order":
			q.order, refusal = append(q.order, link.Args...), q.CheckArguments(link.Args...)
		case link.Name == "Limit":
			q.limit, refusal = q.ReadLimit(link)
		case q.loadsEdge(link):
			q.loads = append(q.loads, link)
		case link.Name == "Offset":
			return plan.Limits.Refuse("ent-offset", link.CallExpr)
		default:
			return ormfix.Unsupported.Refuse("ent-method", link.CallExpr)
		}
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

// loadsEdge recognises WithDogs(), with no options, which might set a limit.
func (q *query) loadsEdge(link ormfix.Link) bool {
	e, isEdge := q.entity.edge(strings.TrimPrefix(link.Name, "With"))
	return isEdge && len(link.Args) == 0 && !e.to.isIntercepted(q.Index)
}

func (q *query) readPredicates(predicates []ast.Expr) *guard.Refusal {
	for _, predicate := range predicates {
		var refusal *guard.Refusal
		name, args := q.callOf(q.entity.path(), predicate)
		switch neighbour, isEdge := q.entity.edge(between("Has", name, "With")); {
		case !q.Varies(predicate):
			q.filters, refusal = append(q.filters, predicate), q.CheckArguments(predicate)
		case name == "And":
			refusal = q.readPredicates(args)
		case q.Key != nil:
			refusal = plan.SeveralKeys.Refuse("ent-second-key", predicate)
		case isEdge && len(args) == 1:
			refusal = q.readNeighbour(neighbour, args[0])
		default:
			if q.field, q.Key = q.equation(q.entity, predicate); q.field == nil {
				refusal = plan.KeyNotEquated.Refuse("ent-key-not-equated", predicate)
			}
		}
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

// readNeighbour reads dog.HasOwnerWith(owner.ID(key)).
func (q *query) readNeighbour(e edge, predicate ast.Expr) *guard.Refusal {
	field, key := q.equation(e.to, predicate)
	if field != e.to.field("ID") {
		return plan.KeyNotEquated.Refuse("ent-neighbour-not-by-id", predicate)
	}
	if q.Key, q.owner = key, &e; !e.many && e.from != e.to {
		q.field = e.foreignKey(e.from)
	}
	if q.field == nil {
		back, ok := e.inverse()
		if !ok {
			return ormfix.HiddenKey.Refuse("ent-edge-without-inverse", predicate).Because("the edge " + e.name)
		}
		q.edge = &back
	}
	return nil
}

// equation reads dog.OwnerID(key) and dog.OwnerIDEQ(key).
func (q *query) equation(of entity, predicate ast.Expr) (field *types.Var, key ast.Expr) {
	name, args := q.callOf(of.path(), predicate)
	field = cmp.Or(of.field(name), of.field(strings.TrimSuffix(name, "EQ")))
	if field == nil || len(args) != 1 || of.lookup(field.Name()+"In") == nil {
		return nil, nil
	}
	return field, args[0]
}

// callOf returns the name and arguments of the function of a package that an expression calls.
func (q *query) callOf(path string, e ast.Expr) (name string, args []ast.Expr) {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && !call.Ellipsis.IsValid() {
		if fn := typeutil.StaticCallee(q.Info, call); fn != nil && fn.Pkg() != nil && fn.Pkg().Path() == path {
			return fn.Name(), call.Args
		}
	}
	return "", nil
}

func (q *query) isUnique() bool {
	return q.edge != nil && !q.edge.many || q.edge == nil && q.field == q.entity.field("ID")
}

// ordersByFields reports whether a term is like ent.Desc(dog.FieldAge) or dog.ByAge().
func (q *query) ordersByFields(term ast.Expr) bool {
	direction, _ := q.callOf(q.entity.Obj().Pkg().Path(), term)
	name, _ := q.callOf(q.entity.path(), term)
	return direction != "" || q.entity.field(strings.TrimPrefix(name, "By")) != nil
}

func (q *query) isTotal() bool { return q.verb == "Count" || q.verb == "Exist" }
