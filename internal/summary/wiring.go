package summary

import (
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// wiring indexes which types stand behind which interfaces. Types are compared by name, because
// a package and its test variant have distinct copies of each.
type wiring struct {
	byMethod    map[string][]*types.Named // concrete types by the names of their methods
	convertedTo map[string][]types.Type   // by the id of the interface
}

func (p *Program) indexWiring() {
	p.wiring = wiring{map[string][]*types.Named{}, map[string][]types.Type{}}
	indexed := map[string]bool{}
	index := func(named *types.Named) {
		id := typeID(named)
		if indexed[id] || p.doubles[id] || types.IsInterface(named) {
			return
		}
		indexed[id] = true
		for _, name := range methodNames(named) {
			p.byMethod[name] = append(p.byMethod[name], named)
		}
	}
	for _, pkg := range p.visiblePackages() {
		for _, name := range pkg.Scope().Names() {
			if named, ok := pkg.Scope().Lookup(name).Type().(*types.Named); ok && named.Obj().Name() == name && named.Obj().Pkg() == pkg {
				index(named)
			}
		}
	}
	for _, pkg := range p.ordered {
		for _, c := range pkg.conversions {
			p.convertedTo[typeID(c.to)] = append(p.convertedTo[typeID(c.to)], c.from)
			if named := catalog.Named(c.from); named != nil {
				index(named.Origin())
			}
		}
	}
}

// visiblePackages lists those whose types may implement an interface.
func (p *Program) visiblePackages() []*types.Package {
	var pkgs []*types.Package
	for _, pkg := range p.ordered {
		pkgs = append(pkgs, pkg.types)
	}
	if p.imports != nil {
		pkgs = append(pkgs, p.imports.packages()...)
	}
	return pkgs
}

func methodNames(named *types.Named) []string {
	var names []string
	if fields, ok := named.Underlying().(*types.Struct); ok && slices.ContainsFunc(slices.Collect(fields.Fields()), (*types.Var).Embedded) {
		for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
			names = append(names, selection.Obj().Name())
		}
		return names
	}
	for method := range named.Methods() {
		names = append(names, method.Name())
	}
	return names
}

// implementers prefers the types that are seen to be converted to the interface, or that are
// handed to a container. If these only decorate another implementation, all that fit count.
func (p *Program) implementers(iface types.Type, method string) []*types.Named {
	if p.byMethod == nil {
		p.indexWiring()
	}
	var fitting []*types.Named
	for _, named := range p.byMethod[method] {
		if implements(named, iface) {
			fitting = append(fitting, named)
		}
	}
	if len(fitting) < 2 {
		return fitting
	}
	wired := p.wiredTo(iface)
	seen := slices.DeleteFunc(slices.Clone(fitting), func(t *types.Named) bool { return !wired[typeID(t)] && !p.escapes[typeID(t)] })
	if !slices.ContainsFunc(seen, func(t *types.Named) bool { return !decorates(t, method) }) {
		return fitting
	}
	return seen
}

// wiredTo returns the types that reach an interface, directly or through other interfaces.
func (p *Program) wiredTo(iface types.Type) map[string]bool {
	wired := map[string]bool{typeID(iface): true}
	for work := []string{typeID(iface)}; len(work) > 0; work = work[1:] {
		for _, from := range p.convertedTo[work[0]] {
			if id := typeID(from); !wired[id] {
				wired[id] = true
				work = append(work, id)
			}
		}
	}
	return wired
}

// decorates reports whether the type holds an interface value with the same method.
func decorates(named *types.Named, method string) bool {
	fields, ok := named.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool {
		inner, ok := field.Type().Underlying().(*types.Interface)
		return ok && slices.ContainsFunc(slices.Collect(inner.Methods()), func(m *types.Func) bool { return m.Name() == method })
	})
}

// implements is types.Implements for a type or its pointer, but by spelling, and lenient where
// type parameters are involved.
func implements(named *types.Named, iface types.Type) bool {
	wanted, ok := iface.Underlying().(*types.Interface)
	if !ok {
		return false
	}
	for method := range wanted.Methods() {
		obj, _, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name())
		have, ok := obj.(*types.Func)
		if !ok || !fits(have.Signature().Params(), method.Signature().Params()) || !fits(have.Signature().Results(), method.Signature().Results()) {
			return false
		}
	}
	return true
}

func fits(have, want *types.Tuple) bool {
	if have.Len() != want.Len() {
		return false
	}
	for i := range have.Len() {
		a, b := have.At(i).Type(), want.At(i).Type()
		if !types.Identical(a, b) && !isGeneric(a) && !isGeneric(b) && types.TypeString(a, nil) != types.TypeString(b, nil) {
			return false
		}
	}
	return true
}

// isGeneric reports whether a type parameter occurs in t.
func isGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return true
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), isGeneric)
	case *types.Map:
		return isGeneric(t.Key()) || isGeneric(t.Elem())
	case *types.Signature:
		return isGeneric(t.Params()) || isGeneric(t.Results())
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(t.Variables()), func(v *types.Var) bool { return isGeneric(v.Type()) })
	case interface{ Elem() types.Type }:
		return isGeneric(t.Elem())
	}
	return false
}
