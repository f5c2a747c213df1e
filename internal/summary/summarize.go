package summary

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Summarize builds the SSA of a package and reduces it. It is safe to summarise several
// packages at once.
func Summarize(src *source.Package) *Package {
	pkg := &Package{types: src.Types, fset: src.Fset, module: src.Module, flows: map[location][]origin{}}
	var built *ssa.Package
	pkg.guarded(token.NoPos, func() { built = buildSSA(src) })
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
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			if obj, ok := src.Info.Defs[decl.Name].(*types.Func); ok {
				id := funcID(obj)
				if obj.Name() == "_" || obj.Name() == "init" && decl.Recv == nil {
					id = fmt.Sprintf("%s#%d", id, len(pkg.funcs))
				}
				reduce(built.Prog.FuncValue(obj), id)
			}
		}
		pkg.readDeclarations(src, file)
	}
	return pkg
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

func buildSSA(src *source.Package) *ssa.Package {
	program := ssa.NewProgram(src.Fset, ssa.BuildSerially|ssa.BareInits)
	program.SetNoReturn(neverReturns)
	for _, imported := range src.Types.Imports() {
		program.CreatePackage(imported, nil, nil, true)
	}
	built := program.CreatePackage(src.Types, src.Files, src.Info, false)
	built.Build()
	return built
}

func neverReturns(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "os", "runtime":
		return name == "Exit" || name == "Goexit"
	case "log", "testing":
		return strings.HasPrefix(name, "Fatal") || strings.HasPrefix(name, "Panic")
	}
	return false
}

func (p *Package) isTestFile(pos token.Pos) bool {
	file := p.fset.File(pos)
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}
