package entfix

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// An entity is a generated type such as Dog.
type entity struct{ *types.Named }

// entityOf returns the entity that a value is, or that a query or client of this type returns.
func entityOf(t types.Type) (entity, bool) {
	for _, method := range []string{"Get", "Only"} {
		if fn, ok := member(t, method).(*types.Func); ok && fn.Signature().Results().Len() == 2 {
			t = fn.Signature().Results().At(0).Type()
			break
		}
	}
	e := entity{catalog.Named(t)}
	return e, e.Named != nil && e.field("ID") != nil && plan.HasMethod(e.Named, "Unwrap")
}

func member(t types.Type, name string) types.Object {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	return obj
}

func (e entity) name() string { return e.Obj().Name() }

func (e entity) field(name string) *types.Var {
	field, _ := member(e.Named, name).(*types.Var)
	return field
}

// columns lists the fields that a query fills.
func (e entity) columns() (columns []*model.Field) {
	if fields, ok := e.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Exported() && field.Name() != "Edges" {
				columns = append(columns, &model.Field{Var: field, Path: "." + field.Name(), Column: e.constant("Field" + field.Name())})
			}
		}
	}
	return columns
}

// path is that of the package with the entity's predicates.
func (e entity) path() string { return e.Obj().Pkg().Path() + "/" + strings.ToLower(e.name()) }

// lookup finds a declaration of that package. A host that reads export data may show none unless
// the package being fixed imports it.
func (e entity) lookup(name string) types.Object {
	for _, pkg := range e.Obj().Pkg().Imports() {
		if pkg.Path() == e.path() {
			return pkg.Scope().Lookup(name)
		}
	}
	return nil
}

func (e entity) constant(name string) string {
	if c, ok := e.lookup(name).(*types.Const); ok && c.Val().Kind() == constant.String {
		return constant.StringVal(c.Val())
	}
	return ""
}

// fieldOf returns the field for a column, or nil.
func (e entity) fieldOf(column string) *types.Var {
	for _, field := range e.columns() {
		if column != "" && field.Column == column {
			return field.Var
		}
	}
	return nil
}

var operators = strings.Fields("EQ NEQ In NotIn GT GTE LT LTE Contains HasPrefix HasSuffix IsNil NotNil EqualFold ContainsFold")

// generates reports whether ent gives that name to a predicate or an order of the entity. Any other
// function of its package is written by hand, and may depend on time or chance.
func (e entity) generates(name string) bool {
	isField := func(prefix, suffix string) bool { return e.field(between(prefix, name, suffix)) != nil }
	isEdge := func(prefix, suffix string) bool {
		_, ok := e.edge(between(prefix, name, suffix))
		return ok
	}
	return slices.Contains([]string{"And", "Or", "Not"}, name) ||
		isField("", "") || isField("By", "") || slices.ContainsFunc(operators, func(op string) bool { return isField("", op) }) ||
		isEdge("Has", "") || isEdge("Has", "With") || isEdge("By", "") || isEdge("By", "Count") || isEdge("By", "Field")
}

// between returns what a name has between a prefix and a suffix, or "" if it lacks one of them.
func between(prefix, name, suffix string) string {
	name, hasPrefix := strings.CutPrefix(name, prefix)
	name, hasSuffix := strings.CutSuffix(name, suffix)
	if !hasPrefix || !hasSuffix {
		return ""
	}
	return name
}

// entityAt returns the entity of a generated package whose predicates have that import path.
func entityAt(generated *types.Package, path string) (entity, bool) {
	for _, name := range generated.Scope().Names() {
		if path == generated.Path()+"/"+strings.ToLower(name) && token.IsExported(name) {
			return entityOf(generated.Scope().Lookup(name).Type())
		}
	}
	return entity{}, false
}

// isIntercepted looks for interceptors and policies in the schema, and for those that the package installs.
func (e entity) isIntercepted(index *plan.Index) bool {
	for _, client := range []string{"Client", e.name() + "Client"} {
		if obj := e.Obj().Pkg().Scope().Lookup(client); obj != nil && len(index.Uses(member(obj.Type(), "Intercept"))) > 0 {
			return true
		}
	}
	return e.lookup("Interceptors") != nil || e.lookup("Policy") != nil
}

// An edge leads from one entity to others.
type edge struct {
	name     string
	from, to entity
	many     bool
}

func (e entity) edge(name string) (edge, bool) {
	edges := e.field("Edges")
	if edges == nil {
		return edge{}, false
	}
	field, ok := member(edges.Type(), name).(*types.Var)
	if !ok {
		return edge{}, false
	}
	t := field.Type()
	list, many := t.(*types.Slice)
	if many {
		t = list.Elem()
	}
	to, ok := entityOf(t)
	return edge{name: name, from: e, to: to, many: many}, ok
}

// storage returns the table and the column that hold an edge. A link table has no one column.
func (e edge) storage() (table, column string) {
	return e.from.constant(e.name + "Table"), e.from.constant(e.name + "Column")
}

// liesInTarget reports whether a to-many edge is a column of the entities that it leads to.
func (e edge) liesInTarget() bool {
	table, column := e.storage()
	return e.many && column != "" && table == e.to.constant("Table")
}

// hasTextID reports whether ent, which loads an edge by comparing ids in Go, may disagree with the database.
func (e edge) hasTextID() bool {
	return ormfix.KindOf(e.from.field("ID").Type()) == bykeys.Text || ormfix.KindOf(e.to.field("ID").Type()) == bykeys.Text
}

// foreignKey returns the field by which one of the edge's two entities holds it, or nil.
func (e edge) foreignKey(holder entity) *types.Var {
	if table, column := e.storage(); table == holder.constant("Table") {
		return holder.fieldOf(column)
	}
	return nil
}

// inverse returns the edge that leads back. Between entities of one type, storage does not show the direction.
func (e edge) inverse() (edge, bool) {
	table, column := e.storage()
	edges := e.to.field("Edges")
	if table == "" || edges == nil || e.from == e.to {
		return edge{}, false
	}
	fields, ok := edges.Type().Underlying().(*types.Struct)
	if !ok {
		return edge{}, false
	}
	for field := range fields.Fields() {
		if back, ok := e.to.edge(field.Name()); ok && back.to == e.from {
			if backTable, backColumn := back.storage(); backTable == table && backColumn == column {
				return back, true
			}
		}
	}
	return edge{}, false
}

// isRoot reports whether a type is ent's Client or Tx, which have a client for every entity.
func isRoot(t types.Type, of entity) bool {
	name := ormfix.TypeName(t)
	return (name == "Client" || name == "Tx") && catalog.Named(t).Obj().Pkg() == of.Obj().Pkg() && t != model.Deref(t)
}
