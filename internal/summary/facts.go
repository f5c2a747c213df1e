package summary

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// A Fact carries the summary of a function, or the content of a package variable, to the
// packages that import it. It is bounded in size and holds no absolute path.
type Fact struct {
	Effects []effect
	Results [][]origin       // for a variable, its one value
	Hazards *hazard.Set      // nil if there are none
	Fills   []string         // the fields that it assigns, of those that a getter loads lazily
	Changes []Memory         // that it sets through a reference that it has kept
	Stated  directive.Access // by a directive
}

// AFact marks the type as an analysis.Fact.
func (*Fact) AFact() {}

func (f *Fact) String() string { return fmt.Sprintf("%d effects", len(f.Effects)) }

// LinkFacts joins one package to the facts of its imports, and exports its own.
func LinkFacts(pkg *Package, pass *analysis.Pass, declarations ...Declaration) *Program {
	p := newProgram([]*Package{pkg}, declarations)
	p.imports = &importedFacts{pass}
	importInterceptors(pkg, pass)
	for _, f := range pkg.stated {
		pass.ExportObjectFact(f.obj, &Fact{Effects: f.effects, Results: f.results, Hazards: f.hazards, Stated: f.stated})
	}
	for _, fn := range pkg.unread {
		if p.stated[funcID(fn)] == nil { // to an importer, no fact would mean that it does nothing
			pass.ExportObjectFact(fn, &Fact{Hazards: &hazard.Set{hazard.Unresolved: fn.Name()}})
		}
	}
	for _, field := range pkg.fixed {
		pass.ExportObjectFact(field, &Fact{Results: [][]origin{only(fromLiteral)}})
	}
	p.Guarded(pkg.types, token.NoPos, func() { p.exportInterceptors(pkg, pass) })
	var lazy []string
	p.Guarded(pkg.types, token.NoPos, func() { lazy = p.exportLazyFields(pkg, pass) })
	for _, f := range pkg.funcs {
		// Importers can call an unexported method through an interface, but no unexported function.
		if f.obj != nil && p.stated[f.id] == nil && (f.obj.Exported() || f.obj.Signature().Recv() != nil) {
			p.Guarded(pkg.types, f.obj.Pos(), func() { p.export(f, lazy, pass) })
		}
	}
	for _, name := range pkg.types.Scope().Names() {
		if variable, ok := pkg.types.Scope().Lookup(name).(*types.Var); ok && variable.Exported() && isTraced(variable.Type()) {
			if values := p.portable([]origin{{Kind: fromGlobal, Name: objectID(variable), obj: variable}}, nil); values != nil {
				pass.ExportObjectFact(variable, &Fact{Results: [][]origin{values}})
			}
		}
	}
	return p
}

// Interceptors lists the libraries in which a package or its imports install one that matters.
type Interceptors struct{ Libraries []string }

// AFact marks the type as an analysis.Fact.
func (*Interceptors) AFact() {}

func (i *Interceptors) String() string { return fmt.Sprintf("intercepts %v", i.Libraries) }

func importInterceptors(pkg *Package, pass *analysis.Pass) {
	for _, imported := range pass.Pkg.Imports() {
		var fact Interceptors
		pass.ImportPackageFact(imported, &fact)
		for _, library := range fact.Libraries {
			pkg.interceptors = append(pkg.interceptors, interceptor{library: library, cause: "installed through " + imported.Name()})
		}
	}
}

func (p *Program) exportInterceptors(pkg *Package, pass *analysis.Pass) {
	var libraries []string
	for _, in := range pkg.interceptors {
		if !slices.Contains(libraries, in.library) && p.matters(in) {
			libraries = append(libraries, in.library)
		}
	}
	if len(libraries) > 0 {
		pass.ExportPackageFact(&Interceptors{libraries})
	}
}

// LazyFields lists the fields that getters in a package or its imports load when they are unset.
type LazyFields struct{ Fields []string }

// AFact marks the type as an analysis.Fact.
func (*LazyFields) AFact() {}

func (l *LazyFields) String() string { return fmt.Sprintf("%d lazy fields", len(l.Fields)) }

const maxLazyFields = 256

// exportLazyFields repeats those of the imports, as some hosts give no facts of indirect ones.
func (p *Program) exportLazyFields(pkg *Package, pass *analysis.Pass) []string {
	var fields []string
	for _, imported := range pass.Pkg.Imports() {
		var fact LazyFields
		pass.ImportPackageFact(imported, &fact)
		fields = append(fields, fact.Fields...)
	}
	for _, f := range pkg.funcs {
		for _, e := range p.effectsOf(f) {
			if e.Lazy.Field != "" && !e.Nested {
				fields = append(fields, e.Lazy.Field)
			}
		}
	}
	slices.Sort(fields)
	fields = slices.Compact(fields)
	if fields = fields[:min(len(fields), maxLazyFields)]; len(fields) > 0 {
		pass.ExportPackageFact(&LazyFields{fields})
	}
	return fields
}

func (p *Program) export(f *function, lazy []string, pass *analysis.Pass) {
	fact := &Fact{Changes: p.exportedChanges(f)}
	if found := p.exportedHazards(f); found != (hazard.Set{}) {
		fact.Hazards = &found
	}
	for _, field := range lazy {
		if p.fills(f, field) {
			fact.Fills = append(fact.Fills, field)
		}
	}
	for _, e := range p.effectsOf(f) {
		if e.isCallback() && e.Callback.Name != f.id {
			continue
		}
		if len(e.Each) > 0 {
			e.Each = p.portable(e.Each, f)
			if e.Each == nil {
				e.Each = only(fromUnknown)
			}
		}
		fact.Effects = append(fact.Effects, e)
	}
	for i, result := range f.results {
		if values := p.portable(result, f); values != nil {
			fact.Results = append(fact.Results, make([][]origin, i+1-len(fact.Results))...)
			fact.Results[i] = values
		}
	}
	if fact.Hazards != nil || fact.Effects != nil || fact.Results != nil || fact.Fills != nil || fact.Changes != nil {
		pass.ExportObjectFact(f.obj, fact)
	}
}

// exportedHazards adds those of the functions that f returns, such as an iterator: an importer cannot name them.
func (p *Program) exportedHazards(f *function) hazard.Set {
	found := *p.final.of(f)
	for _, value := range p.resolve(slices.Concat(f.results...)) {
		if returned := p.functionValue(value); returned != nil {
			found.Include(p.final.of(returned))
		}
	}
	return found
}

// maxPortable bounds the values of one result in a fact.
const maxPortable = 8

// portable restates origins so that they mean the same in another package: as lists, statements
// and parameters of f. It returns nil if they say nothing.
func (p *Program) portable(from []origin, f *function) []origin {
	var values []origin
	for _, o := range from {
		if f != nil && o.Kind == fromParam && o.Name == f.id {
			values = union(values, o)
			continue
		}
		for _, value := range p.resolveOne(o) {
			if iterator := p.functionValue(value); iterator != nil && iterator.yields != nil {
				value.Kind = [...]originKind{fixedSize: fromLiteral, dataSize: fromUnknown, rowsSize: fromRows}[p.sizeOf([]origin{value})]
			}
			if value.Kind != fromText && value.Kind != fromRelation && value.Kind != fromClause {
				value = origin{Kind: value.Kind}
			}
			if value.Kind == fromConst || value.Kind == fromFunc || value.Kind == fromMaker || value.Kind == fromType || len(values) >= maxPortable {
				value = origin{Kind: fromUnknown}
			}
			values = union(values, value)
		}
	}
	if !slices.ContainsFunc(values, func(o origin) bool { return o.Kind > fromNothing }) {
		return nil
	}
	return values
}

type importedFacts struct{ pass *analysis.Pass }

// function returns an imported function's summary. One without a fact does nothing of note.
func (x *importedFacts) function(obj *types.Func) *function {
	var fact Fact
	if obj.Pkg() == x.pass.Pkg || !x.pass.ImportObjectFact(obj.Origin(), &fact) {
		return nil
	}
	changes := map[Memory]route{}
	for _, memory := range fact.Changes {
		changes[memory] = keptMemory
	}
	return &function{
		id: funcID(obj), obj: obj, changes: changes, results: fact.Results, hazards: fact.Hazards, stated: fact.Stated, filled: fact.Fills,
		solution: solution{effects: fact.Effects, state: settled},
	}
}

func (x *importedFacts) stored(obj types.Object) []origin {
	var fact Fact
	if x.pass.ImportObjectFact(obj, &fact) && len(fact.Results) == 1 {
		return slices.Clip(fact.Results[0])
	}
	return only(fromUnknown)
}

// isFixed relies on fields having a fact for no other reason.
func (x *importedFacts) isFixed(field types.Object) bool {
	return field != nil && x.pass.ImportObjectFact(field, new(Fact))
}

// packages lists the imports that are neither standard nor a data layer. Only direct imports
// are complete under every host, so only these give the same findings everywhere.
func (x *importedFacts) packages() []*types.Package {
	pkgs := slices.DeleteFunc(slices.Clone(x.pass.Pkg.Imports()), func(pkg *types.Package) bool {
		return IsStandard(pkg.Path()) || catalog.Owner(pkg.Path()) != nil
	})
	slices.SortFunc(pkgs, func(a, b *types.Package) int { return cmp.Compare(a.Path(), b.Path()) })
	return pkgs
}
