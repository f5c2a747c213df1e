package edit

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Import returns the prefix, such as "sql.", for the members of a package whose name is the last
// element of its path. It imports the package if the file does not.
func (f *Fix) Import(importPath string) string {
	if name := f.importAs(importPath, path.Base(importPath)); name != "" {
		return name + "."
	}
	return ""
}

// ImportAs makes a package known under the name that another file gives it, or fails the fix.
func (f *Fix) ImportAs(pkg *types.PkgName) {
	if own := f.pkg.source.Info.Scopes[f.file]; own != nil && own.Lookup(pkg.Name()) == pkg {
		return
	}
	f.failed = f.importAs(pkg.Imported().Path(), pkg.Imported().Name()) != pkg.Name() || f.failed
}

func (f *Fix) importAs(importPath, name string) string {
	inFile := Names{}
	for _, spec := range f.file.Imports {
		imported := f.pkg.source.Info.PkgNameOf(spec)
		switch {
		case imported == nil || imported.Name() == "_":
		case pathOf(spec) != importPath:
			inFile[imported.Name()] = true
		case imported.Name() == ".":
			return ""
		default:
			return f.Mention(imported.Name())
		}
	}
	// The choice depends on the source alone, so that all fixes agree on it.
	for inFile[name] || f.pkg.source.Types.Scope().Lookup(name) != nil {
		name += "pkg"
	}
	f.imports[importPath] = name
	return f.Mention(name)
}

// Type spells a type for use outside any function, and fails the fix if that cannot be done.
func (f *Fix) Type(t types.Type) string {
	f.failed = f.failed || !f.canName(t)
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == f.pkg.source.Types {
			return ""
		}
		return f.importAs(pkg.Path(), pkg.Name())
	})
}

// Any spells the empty interface.
func (f *Fix) Any() string {
	if f.AtLeast("go1.18") && f.HasBuiltin("any") {
		return "any"
	}
	return "interface{}"
}

func (f *Fix) canName(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Info()&types.IsUntyped == 0 && t.Kind() != types.Invalid && f.HasBuiltin(t.Name())
	case *types.Pointer:
		return f.canName(t.Elem())
	case *types.Slice:
		return f.canName(t.Elem())
	case *types.Array:
		return f.canName(t.Elem())
	case *types.Map:
		return f.canName(t.Key()) && f.canName(t.Elem())
	case *types.Named:
		return f.canRefer(t.Obj(), t.TypeArgs())
	case *types.Alias:
		return f.canRefer(t.Obj(), t.TypeArgs())
	}
	return false
}

func (f *Fix) canRefer(obj *types.TypeName, args *types.TypeList) bool {
	for arg := range args.Types() {
		if !f.canName(arg) || !f.AtLeast("go1.18") {
			return false
		}
	}
	f.Mention(obj.Name())
	own, pkg := f.pkg.source.Types, obj.Pkg()
	if pkg == nil || pkg == own {
		return pkg == nil || obj.Parent() == own.Scope()
	}
	// A package that is only reached through others may be internal, or not vendored.
	importable := slices.Contains(own.Imports(), pkg) || slices.Contains([]string{"context", "time", "database/sql"}, pkg.Path())
	return obj.Exported() && obj.Parent() == pkg.Scope() && importable
}

// addImports makes one edit for each import. It depends on the source alone, so that two fixes
// that need the same import make the same edit, which hosts apply once.
func (f *Fix) addImports() {
	var decl *ast.GenDecl
	for _, d := range f.file.Decls {
		if d, ok := d.(*ast.GenDecl); ok && d.Tok == token.IMPORT && len(d.Specs) > 0 && decl == nil {
			decl = d
		}
	}
	for _, importPath := range slices.Sorted(maps.Keys(f.imports)) {
		spec := strconv.Quote(importPath)
		if name := f.imports[importPath]; name != path.Base(importPath) {
			spec = name + " " + spec
		}
		switch {
		case decl == nil:
			at := f.lineEnd(f.file.Name.End())
			f.Replace(at, at, "\n\nimport "+spec)
		case decl.Lparen.IsValid() && !f.startsLine(decl.Rparen):
			f.Replace(decl.Lparen+1, decl.Lparen+1, spec+"; ")
		default:
			f.insertImport(decl, importPath, spec)
		}
	}
	if len(f.imports) > 0 && decl != nil && !decl.Lparen.IsValid() {
		end := f.lineEnd(decl.End())
		f.Replace(decl.Pos(), decl.Specs[0].Pos(), "import (\n\t")
		if f.blankLineAfter(end) {
			f.Replace(end+1, end+2, ")\n\n")
		} else {
			f.Replace(end, end+1, "\n)\n")
		}
	}
}

// insertImport keeps the order of the first group, or for a package that is not standard, the last.
func (f *Fix) insertImport(decl *ast.GenDecl, importPath, code string) {
	var group []*ast.ImportSpec
	root, _, _ := strings.Cut(importPath, "/")
	for _, spec := range decl.Specs {
		spec, _ := spec.(*ast.ImportSpec)
		if len(group) > 0 && f.line(spec.Pos()) > f.line(group[len(group)-1].End())+1 {
			if !strings.Contains(root, ".") {
				break
			}
			group = nil
		}
		group = append(group, spec)
	}
	for _, spec := range slices.Backward(group) {
		if pathOf(spec) <= importPath {
			at := f.lineEnd(spec.End())
			if spec.Comment != nil {
				at = f.lineEnd(spec.Comment.End())
			}
			// Insertions at one place come in the order of their fixes, so three places keep the
			// usual imports sorted: within the closing quote, and on both sides of the newline.
			switch {
			case importPath >= "strings" && (decl.Lparen.IsValid() || f.blankLineAfter(at)):
				f.Replace(at+1, at+1, "\t"+code+"\n")
			case importPath < "slices" && at == spec.End() && strings.HasSuffix(spec.Path.Value, `"`):
				f.Replace(at-1, at-1, "\"\n\t"+strings.TrimSuffix(code, `"`))
			default:
				f.Replace(at, at, "\n\t"+code)
			}
			return
		}
	}
	at := group[0].Pos()
	if group[0].Doc != nil {
		at = group[0].Doc.Pos()
	}
	f.Replace(at, at, code+"\n\t")
}

func pathOf(spec *ast.ImportSpec) string { return strings.Trim(spec.Path.Value, "\"`") }
