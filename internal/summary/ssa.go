package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// buildSSA builds the functions that wanted accepts.
func buildSSA(src *source.Package, wanted func(*ast.FuncDecl) bool) *ssa.Package {
	program := ssa.NewProgram(src.Fset, ssa.BuildSerially|ssa.BareInits)
	program.SetNoReturn(neverReturns)
	createImports(program, src)
	files := make([]*ast.File, len(src.Files))
	info := *src.Info
	info.FileVersions = map[*ast.File]string{}
	for i, file := range src.Files {
		files[i] = withoutBodies(file, wanted, needlessIn(src, file))
		info.FileVersions[files[i]] = src.Info.FileVersions[file]
	}
	built := program.CreatePackage(src.Types, files, &info, false)
	built.Build()
	return built
}

// createImports declares only the functions and variables that the package uses. Given no files,
// go/ssa would create every member of every import, which costs as much as building the package.
func createImports(program *ssa.Program, src *source.Package) {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	used := map[*types.Package][]*ast.Ident{}
	seen := map[types.Object]bool{}
	for id, obj := range src.Info.Uses {
		switch obj.(type) {
		case *types.Func, *types.Var:
			if pkg := obj.Pkg(); pkg != nil && pkg != src.Types && obj.Parent() == pkg.Scope() && !seen[obj] {
				seen[obj], info.Defs[id], used[pkg] = true, obj, append(used[pkg], id)
			}
		}
	}
	for _, imported := range src.Types.Imports() {
		// A constant declaration is the one kind from which go/ssa takes objects without their syntax.
		members := &ast.GenDecl{Tok: token.CONST, Specs: []ast.Spec{&ast.ValueSpec{Names: used[imported]}}}
		program.CreatePackage(imported, []*ast.File{{Decls: []ast.Decl{members}}}, info, true)
	}
}

// withoutBodies returns a copy of the file, in which some functions have no body.
func withoutBodies(file *ast.File, wanted, needless func(*ast.FuncDecl) bool) *ast.File {
	pruned := *file
	pruned.Decls = slices.Clone(file.Decls)
	for i, decl := range pruned.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && (!wanted(decl) || needless(decl)) {
			header := *decl
			header.Body = nil
			pruned.Decls[i] = &header
		}
	}
	return &pruned
}

// needlessIn picks the generated functions that the catalog describes, and generated mocks.
func needlessIn(src *source.Package, file *ast.File) func(*ast.FuncDecl) bool {
	generated := ast.IsGenerated(file)
	allDoubles := generated && holdsDoubles(src)
	return func(decl *ast.FuncDecl) bool {
		fn, ok := src.Info.Defs[decl.Name].(*types.Func)
		return generated && ok && (allDoubles || isOfDouble(fn) || catalog.Match(catalog.Callee{Func: fn}).Role != catalog.None)
	}
}

func isOfDouble(method *types.Func) bool {
	recv := method.Signature().Recv()
	return recv != nil && catalog.Named(recv.Type()) != nil && doubleType.MatchString(catalog.Named(recv.Type()).Obj().Name())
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
