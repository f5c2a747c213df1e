// Package workspace gives the rewrites the user's packages: their syntax, the types behind an
// interface, and what a function of any of them does.
//
// The standalone command has the whole module. An analyzer's host has one package.
package workspace

import (
	"go/ast"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Config describes the packages and the user's settings.
type Config struct {
	Packages []*source.Package
	IsWhole  bool // they are all of the module
	Effects  func(*types.Package) plan.Effects

	Review  bool
	Dialect string
}

// A Workspace indexes each package when it is first asked for.
type Workspace struct {
	Config

	sources  map[*types.Package]*source.Package
	opened   map[*types.Package]*Package
	claimed  map[claim]bool
	computes map[*types.Func]*plan.Computation
	behind   map[*types.Func][]*types.Func
	imported []string
	naming   func() plan.Naming
	unloaded []*UnloadedFile // nil until they are read
}

// A Package is one that can be edited.
type Package struct {
	*plan.Index
	Edits   *edit.Package
	Effects plan.Effects
}

// New prepares for a run.
func New(config Config) *Workspace {
	w := &Workspace{Config: config, sources: map[*types.Package]*source.Package{}, opened: map[*types.Package]*Package{},
		claimed: map[claim]bool{}, computes: map[*types.Func]*plan.Computation{}, behind: map[*types.Func][]*types.Func{}}
	for _, pkg := range config.Packages {
		w.sources[pkg.Types] = pkg
	}
	w.naming = sync.OnceValue(w.findNaming)
	return w
}

// Package returns nil for one that is not at hand, or not the user's.
func (w *Workspace) Package(pkg *types.Package) *Package {
	if src := w.sources[pkg]; src != nil {
		return w.Open(src)
	}
	return nil
}

// Open also takes a dependency that the user has asked about.
func (w *Workspace) Open(src *source.Package) *Package {
	if w.opened[src.Types] == nil {
		index := plan.NewIndex(src)
		index.Review, index.Dialect, index.Drivers = w.Review, w.Dialect, w.imports()
		index.Naming = w.naming
		w.opened[src.Types] = &Package{index, edit.NewPackage(src), w.Effects(src.Types)}
	}
	return w.opened[src.Types]
}

func (w *Workspace) imports() []string {
	if w.imported == nil {
		paths := map[string]bool{}
		for _, pkg := range w.Packages {
			for _, imported := range pkg.Types.Imports() {
				paths[imported.Path()] = true
			}
		}
		w.imported = slices.Sorted(maps.Keys(paths))
	}
	return w.imported
}

// IndexOf is Package for its syntax alone.
func (w *Workspace) IndexOf(pkg *types.Package) *plan.Index {
	if found := w.Package(pkg); found != nil {
		return found.Index
	}
	return nil
}

// Declaring returns the package that has the body of a function, or nil.
func (w *Workspace) Declaring(fn *types.Func) *Package {
	if pkg := w.Package(fn.Pkg()); pkg != nil && pkg.BodyOf(fn) != nil {
		return pkg
	}
	return nil
}

// Sees implements plan.Neighbours.
func (w *Workspace) Sees(pkg *types.Package) bool { return w.IsWhole && w.sources[pkg] != nil }

// IsLibrary reports whether the module is made to be imported: it builds no program.
func (w *Workspace) IsLibrary() bool {
	return !slices.ContainsFunc(w.Packages, func(pkg *source.Package) bool { return pkg.Types.Name() == "main" })
}

type claim struct {
	pkg         *types.Package
	owner, name string
}

// Claim reserves a name for a method of the type called owner, or if that is "", for a function.
// It fails if the name is in use.
func (w *Workspace) Claim(pkg *Package, owner, name string) bool {
	c := claim{pkg.Pkg.Types, owner, name}
	if w.claimed[c] || pkg.Edits.IsMentionedUnloaded(name) || owner == "" && !pkg.Edits.Claim(name) {
		return false
	}
	w.claimed[c] = true
	return true
}

// Dir returns the package's directory.
func (p *Package) Dir() string { return filepath.Dir(p.Pkg.Fset.File(p.Pkg.Files[0].FileStart).Name()) }

// Sends reports whether some code may send a statement.
func (p *Package) Sends(code ast.Node) bool {
	_, sends := p.Effects.Hazards(code.Pos(), code.End())[hazard.Reads]
	return sends
}

// ReadsIn lists the calls in some code that may themselves send a statement, in the order in which they
// run. It leaves out those of function literals.
func (p *Package) ReadsIn(code ast.Node) (calls []*ast.CallExpr) {
	ast.Inspect(code, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok && p.Sends(&ast.BadExpr{From: call.Lparen, To: call.Lparen + 1}) {
			calls = append(calls, call)
		}
		return !plan.Is[*ast.FuncLit](n)
	})
	slices.SortFunc(calls, func(a, b *ast.CallExpr) int { return int(a.End() - b.End()) })
	return calls
}
