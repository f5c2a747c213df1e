package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A read is a query for one key.
type read struct {
	filter
	result
	selection

	association *model.Association
	written     types.Type // the model, or the association's parent, as the source names it
	keyType     types.Type // without a pointer
}

func isRead(x *plan.Index, call *ast.CallExpr) bool {
	s, _, ok := stepOf(x, call)
	return ok && s.is("First", "Take", "Last", "Find", "Count", "Pluck", "Scan", "Row")
}

func newRead(site *plan.Site) *read {
	return &read{filter: filter{site: site, chain: chainOf(site.Index, site.Call)}}
}

func (r *read) checkChain() *guard.Refusal {
	for _, s := range r.steps {
		switch {
		case s.is("Or"):
			return plan.KeyNotEquated.Refuse("gorm-or", s.CallExpr)
		case s.is("Group", "Having", "Distinct"):
			return plan.Groups.Refuse("gorm-group", s.CallExpr)
		case s.is("Offset"):
			return plan.Limits.Refuse("gorm-offset", s.CallExpr)
		case s.is("Clauses") && r.isLock(s):
			return plan.Locks.Refuse("gorm-locking-clause", s.CallExpr)
		}
	}
	if r.generic == nil && !r.startsAtDB() {
		return unknownStep.Refuse("gorm-stored-chain", r.handle)
	}
	return cmp.Or(r.allow(r.knownSteps()...), r.checkHandle())
}

// knownSteps lists those that a batch of this kind of chain can repeat.
func (r *read) knownSteps() []string {
	switch {
	case r.generic != nil:
		return []string{"Where", "Not", "Order", "Limit"}
	case r.isJinzhu:
		return []string{"Model", "Table", "Unscoped", "Where", "Order", "Limit", "Select", "Preload", "Scopes"}
	case r.has("Association"):
		return []string{"Model", "Unscoped", "Where", "Not", "Order", "Preload", "Association"}
	case r.has("Raw"):
		return []string{"Raw"}
	}
	return []string{"Model", "Table", "Unscoped", "Where", "Not", "Joins", "Order", "Limit", "Select", "Omit", "Preload", "Scopes"}
}

// startsAtDB reports whether the first call is one of gorm.DB, not of a stored Association or generic chain.
func (r *read) startsAtDB() bool {
	method, _ := r.site.Info.Uses[append(r.steps, r.finisher)[0].name].(*types.Func)
	return isHandle(method.Signature().Recv().Type())
}

func (r *read) isLock(s step) bool {
	return slices.ContainsFunc(s.Args, func(arg ast.Expr) bool {
		return plan.TypeName(model.Deref(r.site.Info.TypeOf(arg))) == clausePath+".Locking"
	})
}

func (r *read) readModel() *guard.Refusal {
	named := r.named("Model")
	switch {
	case r.has("Association"):
		return r.readAssociation()
	case r.generic != nil:
		r.model, r.written = model.GORM(r.generic), r.generic
	case len(named) > 0:
		if arg := named[0].Args[0]; isBlankModel(r.site.Index, arg) || r.isDestination(arg) {
			r.written = model.Deref(r.site.Info.TypeOf(arg))
			r.model = model.GORM(r.written)
		}
	case r.has("Raw") || r.has("Table") && (r.row == nil || r.scans()):
		return nil
	case !r.scans():
		r.model, r.written = r.row, r.element
	}
	if r.isJinzhu && r.model != nil && r.row != nil { // it takes the table from the destination
		r.model = r.row
	}
	return unknownModel.RefuseIf("gorm-model-unknown", cmp.Or(r.first("Model"), r.finish), r.model == nil)
}

// isDestination reports whether an argument of Model is the variable that the query fills.
func (r *read) isDestination(arg ast.Expr) bool {
	v := r.site.Var(plan.AddressOf(arg))
	return v != nil && r.dest != nil && !r.list && v == r.site.Var(plan.AddressOf(r.dest))
}

func (r *read) readAssociation() *guard.Refusal {
	last, named := r.steps[len(r.steps)-1], r.named("Model")
	if len(named) == 0 || !last.is("Association") {
		return unknownModel.Refuse("gorm-association-form", r.first("Association"))
	}
	parent := named[0].Args[0]
	name, _ := stringValue(r.site.Index, last.Args[0])
	r.written = model.Deref(r.site.Info.TypeOf(parent))
	if m := model.GORM(r.written); m != nil {
		r.association = m.Association(name)
	}
	a := r.association
	if a == nil {
		return unknownModel.Refuse("gorm-association-unknown", last.CallExpr)
	}
	r.model, r.column = a.Target, keyColumn{sql: r.columnOf(a.TargetKey), name: a.TargetKey.Column}
	if a.Kind == model.ManyToMany {
		if setup := mention(r.site.Index, "SetupJoinTable"); setup != nil { // its model may name another table
			return unknownModel.Refuse("gorm-custom-join-table", setup)
		}
		r.column = keyColumn{linkColumn{a}, a.JoinTable, a.JoinColumn}
		r.joins = []table{{a.JoinTable, a.JoinTable}}
	}
	if fields := literalOf(parent); fields != nil {
		for _, element := range fields.Elts {
			if entry, ok := element.(*ast.KeyValueExpr); ok && len(fields.Elts) == 1 && r.site.Var(entry.Key) == a.OwnKey.Var &&
				types.Identical(r.site.Info.TypeOf(entry.Value), a.OwnKey.Var.Type()) {
				r.key = entry.Value
			}
		}
	} else {
		r.key = r.site.Field(cmp.Or(plan.AddressOf(parent), parent), strings.Split(a.OwnKey.Path, ".")[1:]...)
	}
	return unknownModel.RefuseIf("gorm-association-parent", named[0].CallExpr, r.key == nil)
}

// readPreset finds the key of owner := Owner{ID: key} and First(&owner). GORM heeds no other field of a destination.
func (r *read) readPreset() *guard.Refusal {
	if r.key != nil || r.dest == nil || r.isJinzhu || r.scans() || r.model == nil || r.has("Raw", "Model", "Select", "Omit") {
		return nil
	}
	example, primary := ormfix.ExampleInDest(r.site, r.dest), r.model.PrimaryKey()
	if example == nil || primary == nil || example.Field != primary.Var || len(example.Others) > 0 {
		return nil
	}
	return r.readExample(r.finisher, example)
}

func (r *read) readKey() *guard.Refusal {
	if r.key == nil {
		return plan.NoKey.Refuse("gorm-no-key", r.finish)
	}
	r.keyType = model.Deref(r.site.Info.TypeOf(r.key))
	var stored *model.Field
	if r.model != nil && r.isOwnColumn() {
		stored = r.model.Column(r.column.name)
	}
	switch {
	case plan.IsIntegerKey(r.keyType) && stored != nil && isBasic(model.Deref(stored.Var.Type()), types.IsString|types.IsFloat):
		return plan.KeyType.Refuse("gorm-integer-key-for-other-column", r.key)
	case r.isBareInJoin(): // ON sees only the tables before it, the select list sees all
		return ambiguous.Refuse("gorm-key-ambiguous", r.keyCall)
	}
	return nil
}

// isBareInJoin reports whether one of several joins holds the key's column, without its table.
func (f *filter) isBareInJoin() bool {
	inJoin := slices.ContainsFunc(f.named("Joins"), func(s step) bool { return s.CallExpr == f.keyCall })
	return inJoin && len(f.joins) > 1 && f.column.table == ""
}

// hasJoins reports whether the statement reads several tables.
func (f *filter) hasJoins() bool { return len(f.joins) > 0 || f.raw != nil && len(f.raw.From) > 1 }

// isOwnColumn reports whether the key's column is surely in the model's table.
func (f *filter) isOwnColumn() bool {
	return len(f.joins) == 0 || f.column.table != "" && !slices.ContainsFunc(f.joins, func(t table) bool { return t.ref == f.column.table })
}

// isUnique reports whether a key has at most one row.
func (f *filter) isUnique() bool {
	switch {
	case f.hasJoins():
		return false
	case f.model == nil:
		return f.column.name == "id"
	}
	return f.model.IsUnique(f.model.Column(f.column.name))
}

func sameText(a, b ast.Expr) bool { return types.ExprString(a) == types.ExprString(b) }
