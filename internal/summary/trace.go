package summary

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// isTraced reports whether the origin of such a value can matter: it is a list, a function, an
// interface value, or may be or carry a statement.
func isTraced(t types.Type) bool {
	switch core := loops.Core(t).(type) {
	case *types.Slice, *types.Map, *types.Signature:
		return true
	case *types.Interface:
		return core.NumMethods() > 0 && !loops.IsError(t) && !loops.IsContext(t)
	case *types.Basic:
		return core.Info()&types.IsString != 0
	}
	named := catalog.Named(t)
	return named != nil && named.Obj().Pkg() != nil && catalog.Owner(named.Obj().Pkg().Path()) != nil || catalog.IsGeneratedLoader(t)
}

// A tracer follows one value back to its origins within a declared function.
type tracer struct {
	*reducer
	seen  map[ssa.Value]bool
	found []origin
}

func (r *reducer) trace(v ssa.Value) []origin {
	found, ok := r.traced[v]
	if !ok {
		t := tracer{reducer: r}
		t.value(v)
		found = t.found
		r.traced[v] = found
	}
	return found
}

func (t *tracer) add(more ...origin) { t.found = union(t.found, more...) }

func (t *tracer) addKind(kind originKind) { t.add(origin{Kind: kind}) }

func (t *tracer) enter(v ssa.Value) bool {
	if t.seen[v] {
		return false
	}
	if t.seen == nil {
		t.seen = map[ssa.Value]bool{}
	}
	t.seen[v] = true
	return true
}

func (t *tracer) value(v ssa.Value) {
	if found, ok := t.traced[v]; ok {
		t.add(found...)
		return
	}
	if !t.enter(v) {
		return
	}
	if v != nil && catalog.IsQueue(v.Type()) {
		t.addKind(fromDryRun)
		return
	}
	switch v := v.(type) {
	case *ssa.Const:
		t.constant(v)
	case *ssa.Parameter:
		t.add(t.param(v))
	case *ssa.FreeVar:
		t.value(t.binding(v))
	case *ssa.Function:
		t.function(v)
	case *ssa.MakeClosure:
		t.function(v.Fn.(*ssa.Function))
	case *ssa.MakeInterface:
		t.concrete(v)
	case *ssa.ChangeType, *ssa.ChangeInterface, *ssa.Convert:
		t.value(*v.(ssa.Instruction).Operands(nil)[0])
	case *ssa.Phi:
		for _, edge := range v.Edges {
			t.value(edge)
		}
	case *ssa.BinOp:
		t.text(v)
	case *ssa.Slice:
		t.slice(v)
	case *ssa.MakeSlice:
		t.sized(v.Len)
	case *ssa.MakeMap:
		t.addKind(fromNothing)
		t.entries(v, v)
	case *ssa.Call:
		t.result(v, 0)
	case *ssa.Extract:
		t.extract(v)
	case *ssa.Lookup:
		t.element(v.X)
	case *ssa.Field:
		t.field(v)
	default:
		t.load(loops.Loaded(v))
	}
}

func (t *tracer) constant(c *ssa.Const) {
	spelled := loops.Constant(c)
	switch text := textOf(c); {
	case sqltext.VerbOf(text) != sqltext.Unknown:
		t.add(origin{Kind: fromText, Name: text})
	case c.Value == nil:
		t.addKind(fromNothing)
	default:
		t.add(origin{Kind: fromConst, Name: spelled})
	}
}

func (r *reducer) param(p *ssa.Parameter) origin {
	return origin{Kind: fromParam, Name: r.byFunc[p.Parent()].out.id, Index: slices.Index(p.Parent().Params, p)}
}

// binding returns the value or variable of the enclosing function behind a captured variable.
func (r *reducer) binding(v ssa.Value) ssa.Value {
	for {
		variable, ok := v.(*ssa.FreeVar)
		if !ok {
			return v
		}
		v = r.bindings[variable]
	}
}

func (t *tracer) function(fn *ssa.Function) {
	if b := t.byFunc[fn]; b != nil {
		t.add(origin{Kind: fromFunc, Name: b.out.id})
	} else if obj, ok := fn.Object().(*types.Func); ok {
		t.add(origin{Kind: fromFunc, Name: funcID(obj), obj: obj.Origin()})
	} else {
		t.addKind(fromUnknown)
	}
}

func (t *tracer) concrete(v *ssa.MakeInterface) {
	iface, _ := v.Type().Underlying().(*types.Interface)
	named := catalog.Named(v.X.Type())
	switch {
	case iface != nil && iface.NumMethods() == 0, catalog.IsQueue(v.X.Type()):
		t.value(v.X)
	case named == nil:
		t.addKind(fromUnknown)
	default:
		t.add(origin{Kind: fromType, Name: typeID(named), obj: named.Obj()})
		if isFunc(named) {
			t.value(v.X) // an adapter, whose method calls the function
		}
	}
}

func (t *tracer) extract(v *ssa.Extract) {
	switch tuple := v.Tuple.(type) {
	case *ssa.Call:
		t.result(tuple, v.Index)
	case *ssa.Lookup:
		t.element(tuple.X)
	default:
		t.addKind(fromUnknown)
	}
}

// element traces a member of a list or map. Only for functions does a container's origin
// include those of its members.
func (t *tracer) element(container ssa.Value) {
	if holdsFuncs(container.Type()) {
		t.value(container)
	} else {
		t.addKind(fromUnknown)
	}
}

func holdsFuncs(t types.Type) bool {
	element := loops.ElementType(t)
	return element != nil && isFunc(element)
}

func (t *tracer) field(selection ssa.Value) {
	owner, field := loops.FieldOf(selection)
	switch {
	case field == nil:
		t.addKind(fromUnknown)
	case field.Pkg() != nil && catalog.Owner(field.Pkg().Path()) != nil:
		t.value(owner) // sqlx.Stmt carries the statement of the sql.Stmt that it embeds
	default:
		t.add(fieldOrigin(owner.Type(), field))
	}
}

func fieldOrigin(owner types.Type, field *types.Var) origin {
	return origin{Kind: fromField, Name: fieldID(owner, field), obj: field.Origin()}
}

func fieldID(owner types.Type, field *types.Var) string { return typeID(owner) + "." + field.Name() }

func (t *tracer) load(address ssa.Value) {
	switch address := t.binding(address).(type) {
	case *ssa.Alloc:
		t.variable(address)
	case *ssa.FieldAddr:
		t.field(address)
	case *ssa.IndexAddr:
		t.element(address.X)
	case *ssa.Global:
		t.add(globalOrigin(address))
	default:
		t.addKind(fromUnknown)
	}
}

func globalOrigin(global *ssa.Global) origin {
	if global.Object() == nil {
		return origin{Kind: fromUnknown}
	}
	return origin{Kind: fromGlobal, Name: objectID(global.Object()), obj: global.Object()}
}

// variable traces all that is stored in a local variable, also by closures and callees.
func (t *tracer) variable(cell ssa.Value) {
	if !t.enter(cell) {
		return
	}
	for _, user := range loops.Users(cell) {
		switch user := user.(type) {
		case *ssa.Store:
			if user.Addr == cell {
				t.value(user.Val)
			} else {
				t.addKind(fromUnknown)
			}
		case *ssa.UnOp:
			t.entries(user, t.binding(cell))
		case *ssa.MakeClosure:
			t.variable(user.Fn.(*ssa.Function).FreeVars[slices.Index(user.Bindings, cell)])
		case *ssa.FieldAddr, *ssa.IndexAddr:
		default:
			t.add(filledBy(user))
		}
	}
}

// filledBy says what a use of a variable's address may leave in it.
func filledBy(user ssa.Instruction) origin {
	if boxed, ok := user.(*ssa.MakeInterface); ok && len(loops.Users(boxed)) > 0 {
		user = loops.Users(boxed)[0]
	}
	if site, ok := user.(ssa.CallInstruction); ok && loops.IsLibraryMethod(site.Common()) || ok && loops.Match(site.Common()).Role.Sends() {
		return rowsOf(site)
	}
	return origin{}
}

// result traces what a call returns.
func (t *tracer) result(site *ssa.Call, index int) {
	common := &site.Call
	if args := loops.Builtin(site, "append"); args != nil {
		t.appended(site, args[0], args[1])
		return
	}
	callee, known := loops.Callee(common).Func, loops.Match(common)
	operands := loops.Operands(common)
	switch {
	case known.Verb != "" && index == 0:
		t.add(origin{Kind: fromText, Name: known.Verb + builtElsewhere})
	case known.Role == catalog.Prepare && known.SQL >= 0 && index == 0:
		if parts := loops.Spread(operands[known.SQL+len(operands)-callee.Signature().Params().Len()]); len(parts) > 0 {
			t.value(loops.Unwrap(parts[0]))
		}
	case known.Role.Sends(), known.Role == catalog.Each && catalog.Owner(callee.Pkg().Path()) != nil:
		t.add(rowsOf(site))
	case known.Role == catalog.Construct:
		t.add(origin{Kind: fromResult, call: t.calls[site]})
	case loops.IsLibraryMethod(common) && catalog.Follows(loops.Callee(common)) != "":
		t.add(origin{Kind: fromRelation, Name: associationAt(common, catalog.Follows)})
	case loops.IsLibraryMethod(common) && t.isDryRun(operands):
		t.addKind(fromDryRun)
	case loops.IsLibraryMethod(common):
		t.carriedBy(operands)
		if clause, ok := storedClause(common); ok {
			t.add(clause)
		}
		if beginsTransaction(callee) {
			t.addKind(fromUnknown) // no longer the pool
		}
	case callee != nil && callee.FullName() == "gorm.io/gorm.Open":
		t.addKind(fromPool)
	case callee != nil && callee.Pkg() != nil && t.derived(site, callee):
	case callee != nil && t.asksForOne(callee, common.Args):
		t.addKind(fromLiteral)
	case t.calls[site] != nil:
		t.add(origin{Kind: fromResult, Index: index, call: t.calls[site]})
	default:
		t.add(madeBy(callee, nil, index))
	}
}

// madeBy stands for a result of a function that has no summary.
func madeBy(callee *types.Func, c *call, index int) origin {
	if callee == nil || isAbstract(callee) || !isFunc(callee.Signature().Results().At(index).Type()) {
		return origin{Kind: fromUnknown}
	}
	return origin{Kind: fromMaker, obj: callee, call: c}
}

// isDryRun recognises db.Session(&gorm.Session{DryRun: true}).
func (r *reducer) isDryRun(operands []ssa.Value) bool {
	return r.literalFields(operands[len(operands)-1])["DryRun"].Name == "true"
}

// carriedBy traces the statement through a builder call, or through tx.Stmt(stmt).
func (t *tracer) carriedBy(operands []ssa.Value) {
	last := operands[len(operands)-1]
	if named := catalog.Named(loops.Unwrap(last).Type()); named != nil && strings.HasSuffix(named.Obj().Name(), "Stmt") {
		t.value(loops.Unwrap(last))
	} else {
		t.value(operands[0])
	}
}

// plain returns the constant or parameter that v simply is.
func (r *reducer) plain(v ssa.Value) (origin, bool) {
	for range maxOrigins {
		switch value := r.binding(v).(type) {
		case *ssa.Const:
			return origin{Kind: fromConst, Name: loops.Constant(value)}, true
		case *ssa.Parameter:
			return r.param(value), true
		case *ssa.Alloc:
			// A parameter lives in a variable if it is captured or its fields are addressed.
			param, ok := loops.SoleStored(value).(*ssa.Parameter)
			if !ok {
				return origin{}, false
			}
			v = param
		default:
			if v = loops.Loaded(value); v == nil {
				return origin{}, false
			}
		}
	}
	return origin{}, false
}

// literalFields describes a struct that is written out in the argument list.
func (r *reducer) literalFields(v ssa.Value) map[string]origin {
	if address := loops.Loaded(v); address != nil {
		v = address
	}
	literal, ok := v.(*ssa.Alloc)
	if !ok || literal.Comment != "complit" {
		return nil
	}
	fields := map[string]origin{}
	uses := 0
	for _, user := range loops.Users(literal) {
		if selection, ok := user.(*ssa.FieldAddr); ok {
			_, field := loops.FieldOf(selection)
			if _, again := fields[field.Name()]; again {
				return nil
			}
			fields[field.Name()], _ = r.plain(loops.SoleStored(selection))
		} else if uses++; uses > 1 {
			return nil
		}
	}
	return fields
}
