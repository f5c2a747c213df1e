package entfix

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !isRead(site.Index, site.Call) {
		return nil, nil
	}
	q, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	for _, e := range slices.Concat([]ast.Expr{q.handle, q.finisher.Args[0]}, q.filters, q.order) {
		q.Copied = append(q.Copied, e)
	}
	if q.Gives = []bykeys.Role{bykeys.GivesValue}; !q.Panics {
		q.Gives = append(q.Gives, bykeys.GivesError)
	}
	q.Unique, q.Ordered, q.Fetch = q.isUnique() || q.verb == "Only", len(q.order) > 0, q.fetch
	if len(q.loads) == 0 {
		q.FillsOnly(q.entity.Named, q.entity.columns())
	}
	switch q.name(); {
	case q.verb == "All":
		if q.Shape, q.EmptyIsNotNil = bykeys.List, true; q.limit > 0 {
			q.Limit = fmt.Sprint(q.limit)
		}
	case q.isTotal():
		q.Shape, q.Noun = bykeys.Total, q.Noun+q.verb
	case q.finisher.Name != "FirstX": // which gives nil
		q.Missing = outcome.Value{State: outcome.Set, Is: q.entity.Obj().Pkg().Scope().Lookup("IsNotFound")}
	}
	return q.Query, nil
}

func (q *query) name() {
	switch q.Noun = q.entity.name(); {
	case q.owner != nil && q.owner.many:
		q.Column = model.Singular(q.owner.name) + "ID"
	case q.owner != nil:
		q.Column = q.owner.name + "ID"
	case q.edge != nil:
		q.Noun, q.Column = model.Singular(q.edge.name), q.edge.from.name()+"ID"
	default:
		q.Column = q.field.Name()
	}
}

// A writer spells the batch for a query.
type writer struct {
	*query
	w *bykeys.Writer
}

func (q *query) fetch(w *bykeys.Writer) string {
	switch b := (writer{q, w}); {
	case q.asksParents():
		return b.parentsWithEdge()
	case q.loadsParents():
		return b.throughParents()
	case q.isTotal():
		return b.counts()
	default:
		return b.byField()
	}
}

func (b writer) ent() string { return b.w.Import(b.entity.Obj().Pkg().Path()) }

func (b writer) of(e entity) string { return b.w.Import(e.path()) }

func (b writer) chain(e entity, calls ...string) string {
	start := b.w.Text(b.handle)
	if isRoot(b.Info.TypeOf(b.handle), e) {
		start += "." + e.name()
	}
	return ormfix.Join(start+".Query()", calls...)
}

// forEach spells a query that gives a list, and a loop over that.
func (b writer) forEach(element, list string, e entity, calls []string, finisher, body string) string {
	query := b.chain(e, append(calls, ormfix.Call(finisher, b.w.Text(b.finisher.Args[0])))...)
	return ormfix.Returned(b.w, list, query, element, body)
}

func (b writer) texts(exprs []ast.Expr) (code []string) {
	for _, e := range exprs {
		code = append(code, b.w.Text(e))
	}
	return code
}

// option spells a call such as Where, unless it would have no arguments.
func option(method string, args ...string) []string {
	if len(args) == 0 {
		return nil
	}
	return []string{ormfix.Call(method, args...)}
}

func (b writer) idIn(e entity) string { return b.of(e) + "IDIn(" + b.w.Chunk + "...)" }

// whereKeys selects the rows whose column holds a key of the chunk.
func (b writer) whereKeys() []string {
	var test string
	switch {
	case b.owner != nil:
		test = ormfix.Call(b.of(b.entity)+"Has"+b.owner.name+"With", b.idIn(b.owner.to))
	case b.field == nil:
		test = ormfix.Call(b.w.Import(sqlPath)+"FieldIn", b.of(b.edge.from)+b.edge.name+"Column", b.w.Chunk+"...")
	default:
		test = ormfix.Call(b.of(b.entity)+b.field.Name()+"In", b.w.Chunk+"...")
	}
	return option("Where", append([]string{test}, b.texts(b.filters)...)...)
}

func (b writer) byField() string {
	key := b.KeyIn(b.w, &model.Field{Var: b.field, Path: "." + b.field.Name()})
	calls := slices.Concat(b.whereKeys(), option("Order", b.texts(b.order)...), ormfix.RepeatAll(b.w.Fix, b.loads))
	return b.forEach(b.w.Row, "rows", b.entity, calls, "All", b.KeepRow(b.w, key))
}

func (b writer) counts() string {
	holder, constant := b.entity, ""
	if b.field == nil {
		holder, constant = b.edge.from, b.edge.name+"Column"
	} else {
		constant = "Field" + b.field.Name()
	}
	column := holder.constant(constant)
	key := ormfix.Column{Field: edit.Exported(column), Tag: fmt.Sprintf("`json:%q`", column)}
	return ormfix.Totals(b.w, key, ormfix.Column{Field: "Count", Tag: "`json:\"count\"`"}, types.Typ[types.Int], b.verb == "Exist", func(rows string) string {
		return b.chain(b.entity, append(b.whereKeys(), ormfix.Call("GroupBy", b.of(holder)+constant),
			ormfix.Call("Aggregate", b.ent()+"Count()"), ormfix.Call("Scan", b.w.Text(b.finisher.Args[0]), "&"+rows))...)
	})
}

func (b writer) parentsWithEdge() string {
	from, id := b.edge.from, b.w.Name("id")
	has := ormfix.Call(b.of(from)+"Has"+b.edge.name+"With", b.texts(b.filters)...)
	b.w.Need("true")
	return b.forEach(id, "found", from, option("Where", b.idIn(from), has), "IDs", b.w.Keep(id, "true"))
}

// throughParents reads the ids of the parents again with the edge, so that the caller's parents stay as they are.
func (b writer) throughParents() string {
	e, w, parent := b.edge, b.w, b.w.Name("parent")
	selected := "FieldID"
	if key := e.foreignKey(e.from); key != nil && !e.many {
		selected = "Field" + key.Name() // ent adds the id
	}
	loaded, key := parent+".Edges."+e.name, parent+".ID"
	var body string
	switch {
	case b.verb == "Count":
		body = w.Keep(key, "len("+loaded+")")
	case b.verb == "Exist" && e.many:
		body = w.Keep(key, "len("+loaded+") > 0")
	case b.verb == "Exist":
		body = w.Keep(key, loaded+" != nil")
	case e.many:
		body = fmt.Sprintf("for _, %s := range %s {\n%s}\n", w.Row, loaded, b.KeepRow(w, key))
	default:
		body = fmt.Sprintf("%s := %s\nif %[1]s == nil {\ncontinue\n}\n%[3]s", w.Row, loaded, b.KeepRow(w, key))
	}
	calls := append(option("Where", b.idIn(e.from)), ormfix.Call("Select", b.of(e.from)+selected), ormfix.Call("With"+e.name, b.edgeOptions()))
	return b.forEach(parent, "parents", e.from, calls, "All", body)
}

// edgeOptions spells the argument of WithDogs, or gives "" if that needs none.
func (b writer) edgeOptions() string {
	calls, order := option("Where", b.texts(b.filters)...), b.texts(b.order)
	switch {
	case b.isTotal():
		calls = append(calls, ormfix.Call("Select", b.of(b.entity)+"FieldID"))
	case b.owner != nil && len(calls)+len(order) == 0: // the file may import the entity's package only for Has…With
		order = []string{b.ent() + "Asc(" + b.of(b.entity) + "FieldID)"}
	}
	if calls = append(calls, option("Order", order...)...); len(calls) == 0 {
		return ""
	}
	builder := b.w.Name("query")
	return fmt.Sprintf("func(%s *%s%sQuery) {\n%s\n}", builder, b.ent(), b.entity.name(), ormfix.Join(builder+"."+calls[0], calls[1:]...))
}
