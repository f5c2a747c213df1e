package summary

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
)

// A Program answers questions about linked packages. It computes on demand, so it must be used
// by one goroutine at a time.
type Program struct {
	packages map[*types.Package]*Package
	ordered  []*Package
	modules  map[string]bool

	// whole is set if every caller, store and implementation is among the packages.
	whole   bool
	imports *importedFacts

	declarations []Declaration
	stated       map[string]*function // nil for a function that nothing describes

	funcs    map[string]*function
	callers  map[string][]*call // by function id
	invokers map[string][]*call // by interface method name
	flows    map[location][]origin
	escapes  map[string]bool
	values   map[string]bool
	fixed    map[types.Object]bool
	doubles  map[string]bool

	resolved   map[origin][]origin
	dispatches map[dispatch]*choice
	choices    int
	wiring
	solver
	quieting map[string]bool // by field; kept by QuietsLoop
	filling  map[fieldOf]bool
	hazardState

	entries   map[*function]Entry // kept by entryOf
	handedOut map[string]bool     // kept by mayBeCalledByDependency
}

// Link joins the packages of a whole program.
func Link(pkgs []*Package, declarations ...Declaration) *Program {
	p := newProgram(pkgs, declarations)
	p.whole = true
	p.dropRedundant()
	return p
}

func newProgram(pkgs []*Package, declarations []Declaration) *Program {
	p := &Program{
		declarations: slices.Clone(declarations),
		stated:       map[string]*function{},
		packages:     map[*types.Package]*Package{},
		ordered:      slices.Clone(pkgs),
		modules:      map[string]bool{},
		funcs:        map[string]*function{},
		callers:      map[string][]*call{},
		invokers:     map[string][]*call{},
		flows:        map[location][]origin{},
		escapes:      map[string]bool{},
		values:       map[string]bool{},
		fixed:        map[types.Object]bool{},
		doubles:      map[string]bool{},
		resolved:     map[origin][]origin{},
		dispatches:   map[dispatch]*choice{},
		entries:      map[*function]Entry{},
		filling:      map[fieldOf]bool{},
	}
	p.hazardState = newHazardState(p)
	slices.SortStableFunc(p.ordered, func(a, b *Package) int { return cmp.Compare(a.types.Path(), b.types.Path()) })
	for _, pkg := range p.ordered {
		p.add(pkg)
	}
	return p
}

func (p *Program) add(pkg *Package) {
	p.packages[pkg.types] = pkg
	p.modules[pkg.module] = true
	for _, f := range pkg.funcs {
		p.funcs[f.id] = f
		if f.inTest {
			continue
		}
		for _, c := range f.calls {
			if c.iface != nil {
				p.invokers[c.callee.Name()] = append(p.invokers[c.callee.Name()], c)
			} else if c.callee != nil {
				p.callers[c.id] = append(p.callers[c.id], c)
			}
		}
	}
	for _, f := range pkg.stated {
		p.stated[f.id] = f
	}
	for _, field := range pkg.fixed {
		p.fixed[field] = true
	}
	for at, from := range pkg.flows {
		p.flows[at] = append(p.flows[at], from...)
	}
	for _, id := range pkg.escapes {
		p.escapes[id] = true
	}
	for _, id := range pkg.values {
		p.values[id] = true
	}
	for _, id := range pkg.doubles {
		p.doubles[id] = true
	}
}

// function returns the summary of a function, or nil if there is none.
func (p *Program) function(id string, obj types.Object) *function {
	fn, isFunc := obj.(*types.Func)
	if isFunc {
		if f := p.declared(id, fn); f != nil {
			return f
		}
	}
	f, ok := p.funcs[id]
	if !ok && isFunc && p.imports != nil {
		f = p.imports.function(fn)
		p.funcs[id] = f
	}
	return f
}

// isOurs reports whether the package belongs to one of the analysed modules.
func (p *Program) isOurs(pkg *types.Package) bool {
	if pkg == nil {
		return false
	}
	for module := range p.modules {
		if inModule(pkg.Path(), module) {
			return true
		}
	}
	return p.packages[pkg] != nil
}

// Guarded runs work, and turns a fault in it into one of the package's Faults.
func (p *Program) Guarded(pkg *types.Package, pos token.Pos, work func()) {
	if summary := p.packages[pkg]; summary != nil {
		summary.guarded(pos, work)
		p.current = nil
	}
}

// NoteLimit adds to the package's Limits one that a rule has hit.
func (p *Program) NoteLimit(pkg *types.Package, pos token.Pos, limit string) {
	if summary := p.packages[pkg]; summary != nil {
		summary.hit(pos, limit)
	}
}
