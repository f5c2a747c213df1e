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
	return f.prefix(importPath, path.Base(importPath))
}

// Qualifier is Import for a package whose name may differ from the end of its path, such as pgx/v5.
func (f *Fix) Qualifier(pkg *types.Package) string { return f.prefix(pkg.Path(), pkg.Name()) }

func (f *Fix) prefix(importPath, name string) string {
	if name = f.importAs(importPath, name); name != "" {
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
			if f.beside != nil {
				f.imports[importPath] = imported.Name()
			}
			return f.Mention(imported.Name())
		}
	}
	// All fixes in a file must agree on the name, and give it to no other package.
	for _, added := range []map[string]string{f.pkg.imports[f.file], f.imports} {
		for other, taken := range added {
			inFile[taken] = inFile[taken] || other != importPath
		}
	}
	for inFile[name] || f.pkg.declares(name) {
		name += "pkg"
	}
	f.imports[importPath] = name
	return f.Mention(name)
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
		f.Replace(end, end+1, "\n)\n")
	}
}

// insertImport keeps the order of the first group, or for a package that is not standard, the last.
// Imports that several fixes add at one spot are sorted by the host.
func (f *Fix) insertImport(decl *ast.GenDecl, importPath, code string) {
	var group []*ast.ImportSpec
	for _, spec := range decl.Specs {
		spec, _ := spec.(*ast.ImportSpec)
		if len(group) > 0 && f.line(spec.Pos()) > f.line(group[len(group)-1].End())+1 {
			if isStandard(importPath) {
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
			f.Replace(at, at, "\n\t"+code)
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

func isStandard(importPath string) bool {
	root, _, _ := strings.Cut(importPath, "/")
	return !strings.Contains(root, ".")
}
