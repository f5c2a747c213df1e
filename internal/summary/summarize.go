package summary

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Summarize builds the SSA of a package and reduces it. It is safe to summarise several
// packages at once.
func Summarize(src *source.Package) *Package {
	pkg := &Package{types: src.Types, fset: src.Fset, module: src.Module, opaque: src.Opaque, flows: map[location][]origin{}}
	pkg.hidesDatabase, pkg.held = src.HidesDatabase, map[*types.TypeName]holdings{}
	pkg.handovers = map[handover]bool{}
	if pkg.hidesDatabase == nil {
		pkg.hidesDatabase = func(*types.Package) bool { return false }
	}
	for _, file := range src.Files {
		pkg.noteGenerated(file)
	}
	built := pkg.build(src)
	if built == nil {
		return pkg
	}
	reduce := func(fn *ssa.Function, id string) {
		if fn != nil && len(fn.Blocks) > 0 {
			pkg.guarded(fn.Pos(), func() { newReducer(pkg).reduce(fn, id) })
		}
	}
	reduce(built.Func("init"), src.Types.Path()+".init")
	for _, file := range src.Files {
		for _, decl := range funcDecls(file) {
			if obj, ok := src.Info.Defs[decl.Name].(*types.Func); ok {
				id := funcID(obj)
				if obj.Name() == "_" || obj.Name() == "init" && decl.Recv == nil {
					id = fmt.Sprintf("%s#%d", id, len(pkg.funcs))
				}
				fn := built.Prog.FuncValue(obj)
				if reduce(fn, id); fn == nil || len(fn.Blocks) == 0 {
					pkg.unread = append(pkg.unread, obj)
				}
			}
		}
		pkg.readDeclarations(src, file)
	}
	return pkg
}

// build leaves out the functions on which go/ssa fails, which it finds by halving.
func (p *Package) build(src *source.Package) (built *ssa.Package) {
	faulty := map[*ast.FuncDecl]bool{}
	try := func(from, to token.Pos) (ok bool) {
		defer func() { ok = recover() == nil }()
		built = buildSSA(src, func(decl *ast.FuncDecl) bool { return span{from, to}.holds(decl.Pos()) && !faulty[decl] })
		return true
	}
	if try(token.NoPos, math.MaxInt) {
		return built
	}
	// If it fails with no function at all, the fault is in a variable's initialiser.
	if p.guarded(token.NoPos, func() { buildSSA(src, func(*ast.FuncDecl) bool { return false }) }); len(p.faults) > 0 {
		return nil
	}
	var search func(decls []*ast.FuncDecl)
	search = func(decls []*ast.FuncDecl) {
		switch {
		case len(decls) == 1:
			before := len(p.faults)
			p.guarded(decls[0].Pos(), func() { buildSSA(src, func(decl *ast.FuncDecl) bool { return decl == decls[0] }) })
			faulty[decls[0]] = len(p.faults) > before
		case len(decls) > 1 && !try(decls[0].Pos(), decls[len(decls)-1].End()):
			search(decls[:len(decls)/2])
			search(decls[len(decls)/2:])
		}
	}
	for _, file := range src.Files {
		search(funcDecls(file))
	}
	if !try(token.NoPos, math.MaxInt) {
		return nil
	}
	return built
}

func funcDecls(file *ast.File) (decls []*ast.FuncDecl) {
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok {
			decls = append(decls, decl)
		}
	}
	return decls
}

// guarded turns a fault in the analysis of one function into an error, so that the run goes on.
func (p *Package) guarded(pos token.Pos, work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			where := p.types.Path()
			if pos.IsValid() {
				where = p.fset.Position(pos).String()
			}
			p.faults = append(p.faults, fmt.Errorf("%s: internal fault, not analysed: %v", where, cause))
		}
	}()
	work()
}

func (p *Package) isTestFile(pos token.Pos) bool {
	file := p.fset.File(pos)
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}
