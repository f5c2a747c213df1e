package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// A read is a query for one element that a loader can answer:
//
//	err := db.First(&owner, d.OwnerID).Error
//	err := ownersByID[d.OwnerID].First(&owner)
//
// The loader keeps a value and an error for each key, so the code that handles errors stays as it
// is. If a batch fails it runs the original query for each key, and no key sees another's error.
type read struct {
	filter
	result
	selection

	association *model.Association
	written     types.Type // the model, or the association's parent, as the source names it
	keyPath     string     // the field of the parent that is the key, if the source does not spell it
	preloads    []string
	shares      unshare.Shares // of the result

	target   ast.Expr // what the key points to, if it may be nil
	keyType  types.Type
	keyField *model.Field // of the row; nil if the key needs a column of its own
	matching matching
	assumes  []plan.Assumption
}

type emitter struct{}

func (emitter) Handles(x *plan.Index, call *ast.CallExpr) bool {
	s, _, ok := stepOf(x, call)
	return ok && s.is("First", "Take", "Last", "Find", "Count", "Pluck", "Scan", "Row")
}

func (emitter) Read(site *plan.Site) (emit.Batch, *guard.Refusal) {
	r := &read{filter: filter{site: site, chain: chainOf(site.Index, site.Call)}}
	for _, part := range []func() *guard.Refusal{
		r.checkChain, r.readFinisher, r.readModel, r.readSteps, r.readKey, r.readColumns, r.checkOrder, r.checkAddedNames,
		r.chooseMatching, r.checkCallbacks, r.readPreloads, r.checkDestination, r.checkCost,
	} {
		if refusal := part(); refusal != nil {
			return nil, refusal
		}
	}
	if r.site.Info.TypeOf(r.key) != r.keyType {
		r.allowNilKey()
	}
	return r, nil
}

// allowNilKey lets the loop ask for a nil key, where GORM would send NULL and find no row, or where
// the original query can answer for it.
func (r *read) allowNilKey() {
	if r.keyText == "" && r.association == nil && !r.isBareKey() || r.nullable {
		return
	}
	if _, refusal := plan.New(r.site, r.Query()); refusal.Is(plan.NilKey) {
		r.target = r.site.Target(r.key)
	}
}

// isBareKey recognises First(&owner, id). What GORM does with a nil id depends on its version.
func (r *read) isBareKey() bool {
	return len(r.inline) == 1 && r.inline[0] == r.key && r.association == nil && plan.IsIntegerKey(r.keyType)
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
	case r.has("Association"):
		return []string{"Model", "Unscoped", "Where", "Not", "Order", "Preload", "Association"}
	case r.has("Raw"):
		return []string{"Raw"}
	case r.site.IsFollowing():
		return []string{"Model", "Table", "Unscoped", "Where", "Not", "Joins", "Order", "Limit", "Select", "Omit", "Preload"}
	}
	return []string{"Model", "Table", "Unscoped", "Where", "Not", "Joins", "Order", "Limit", "Select", "Preload"}
}

// checkCallbacks wants the batch to run those that the loop ran. Scan runs no query callbacks,
// but GORM runs them for the subquery that ranks the rows.
func (r *read) checkCallbacks() *guard.Refusal {
	if !r.finisher.is("Scan") || !r.ranks() {
		return nil
	}
	registration := callbackRegistration(r.site.Index)
	return unknownStep.RefuseIf("gorm-scan-would-run-callbacks", registration, registration != nil)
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
	case r.has("Raw") || r.has("Table") && (r.row == nil || r.finisher.is("Scan")):
		return nil
	case !r.finisher.is("Scan"):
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
	r.model, r.column = a.Target, keyColumn{sql: fieldColumn{a.TargetKey}, name: a.TargetKey.Column}
	if a.Kind == model.ManyToMany {
		if setup := mention(r.site.Index, "SetupJoinTable"); setup != nil { // its model may name another table
			return unknownModel.Refuse("gorm-custom-join-table", setup)
		}
		r.column = keyColumn{linkColumn{a}, a.JoinTable, a.JoinColumn}
		r.joins = []table{{linkTable{a}, a.JoinTable, a.JoinTable}}
	}
	if fields := literalOf(parent); fields != nil {
		for _, element := range fields.Elts {
			if entry, ok := element.(*ast.KeyValueExpr); ok && len(fields.Elts) == 1 && r.site.Var(entry.Key) == a.OwnKey.Var &&
				types.Identical(r.site.Info.TypeOf(entry.Value), a.OwnKey.Var.Type()) {
				r.key = entry.Value
			}
		}
	} else {
		r.key, r.keyPath = r.site.Field(cmp.Or(plan.AddressOf(parent), parent), strings.Split(a.OwnKey.Path, ".")[1:]...), a.OwnKey.Path
	}
	return unknownModel.RefuseIf("gorm-association-parent", named[0].CallExpr, r.key == nil)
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
	isString := isBasic(r.keyType, types.IsString)
	basic, _ := r.keyType.Underlying().(*types.Basic)
	switch {
	case basic != nil && basic.Kind() == types.Uint8: // GORM sends a list of them as one value
		return plan.KeyType.Refuse("gorm-byte-key", r.key)
	case !isString && !plan.IsUUID(r.keyType) && !plan.IsIntegerKey(r.keyType):
		return plan.KeyType.Refuse("gorm-key-type", r.key)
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
	return len(f.joins) == 0 || f.column.table != "" && f.joined(f.column.table) == nil
}

func (f *filter) joined(ref string) *table {
	if i := slices.IndexFunc(f.joins, func(t table) bool { return t.ref == ref }); i >= 0 {
		return &f.joins[i]
	}
	return nil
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

// readPreloads allows Preload by name, where the rows need no added column.
func (r *read) readPreloads() *guard.Refusal {
	for _, s := range r.named("Preload") {
		path, _ := stringValue(r.site.Index, s.Args[0])
		switch {
		case len(s.Args) > 1: // a limit among them would hold for all keys together
			return unknownStep.Refuse("gorm-preload-conditions", s.CallExpr)
		case r.keyField == nil:
			return unknownStep.Refuse("gorm-preload-with-added-key", s.CallExpr)
		case r.model == nil || r.row.Type != r.model.Type:
			return unknownStep.Refuse("gorm-preload-into-other-type", s.CallExpr)
		case r.has("Unscoped"):
			return unknownStep.Refuse("gorm-preload-unscoped", s.CallExpr)
		}
		m, several := r.row, r.list
		for name := range strings.SplitSeq(path, ".") {
			a := m.Association(name)
			if a == nil {
				return unknownModel.Refuse("gorm-preload-unknown", s.CallExpr)
			}
			if isBasic(model.Deref(a.OwnKey.Var.Type()), types.IsString) { // Preload matches keys in Go
				return plan.KeyType.Refuse("gorm-preload-string-key", s.CallExpr)
			}
			if several {
				r.assumeUnshared(a, s)
			}
			several = several || a.ToMany()
			if m = a.Target; m.HasHook(model.FindHooks) {
				return plan.Hooks.Refuse("gorm-preload-hook", s.CallExpr)
			}
		}
		r.preloads = append(r.preloads, path)
	}
	return nil
}

func (r *read) Query() plan.Query {
	q := plan.Query{
		Finish: r.finish, Key: cmp.Or(r.target, r.key), Fixed: r.arguments(), Harmless: r.harmlessArguments(),
		Isolates: true, Many: r.list && !r.isUnique(), Assumes: r.assumes,
	}
	if r.failsOnMiss() {
		q.Missing = gormPath + ".ErrRecordNotFound"
	}
	return q
}

// arguments lists what the loader is given: contexts, the handle, and the filters.
func (r *read) arguments() []ast.Expr {
	var contexts, filters []ast.Expr
	for i, arg := range r.fixed {
		switch {
		case slices.ContainsFunc(r.fixed[:i], func(other ast.Expr) bool { return sameText(arg, other) }):
		case isPlain(r.site.Info.TypeOf(arg)):
			filters = append(filters, arg)
		default:
			contexts = append(contexts, arg)
		}
	}
	return slices.Concat(contexts, []ast.Expr{r.handle}, filters)
}

func sameText(a, b ast.Expr) bool { return types.ExprString(a) == types.ExprString(b) }
