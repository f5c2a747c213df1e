package workspace

import (
	"go/ast"
	"go/parser"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// An UnloadedFile is one of the module that this build leaves out, such as a test.
type UnloadedFile struct {
	Name string
	Text string

	Syntax *ast.File // set by EditsOf, to as much as can be parsed
	edits  *edit.Package
}

// EditsOf makes such a file editable. Of its types, only the names of its imports are known.
func (w *Workspace) EditsOf(file *UnloadedFile) *edit.Package {
	if file.edits != nil {
		return file.edits
	}
	src := *w.Packages[0]
	file.Syntax, _ = parser.ParseFile(src.Fset, file.Name, file.Text, parser.ParseComments|parser.SkipObjectResolution)
	src.Files, src.Types = []*ast.File{file.Syntax}, types.NewPackage(src.Module+"/test", file.Syntax.Name.Name)
	for _, pkg := range w.Packages {
		if pkg.Types.Name() == src.Types.Name() && w.Open(pkg).Dir() == filepath.Dir(file.Name) {
			src.Types = pkg.Types
		}
	}
	src.ReadFile = os.ReadFile
	scope := types.NewScope(nil, file.Syntax.FileStart, file.Syntax.FileEnd, "")
	src.Info = &types.Info{Scopes: map[ast.Node]*types.Scope{file.Syntax: scope}, Defs: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{}}
	for _, spec := range file.Syntax.Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value)
		name := types.NewPkgName(spec.Pos(), src.Types, w.nameOfImport(spec, importPath), types.NewPackage(importPath, ""))
		src.Info.Defs[spec.Name], src.Info.Implicits[spec] = name, name
		scope.Insert(name)
	}
	file.edits = edit.NewPackage(&src)
	return file.edits
}

var versionSuffix = regexp.MustCompile(`[./]v\d+$`)

// nameOfImport knows the names of the packages that the module imports, and guesses the others.
func (w *Workspace) nameOfImport(spec *ast.ImportSpec, importPath string) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	for _, pkg := range w.Packages {
		for _, known := range append(slices.Clip(pkg.Types.Imports()), pkg.Types) {
			if known.Path() == importPath {
				return known.Name()
			}
		}
	}
	return path.Base(versionSuffix.ReplaceAllString(importPath, ""))
}

// Unloaded lists such files in the directories of the packages, and in those below that hold nothing else.
func (w *Workspace) Unloaded() []*UnloadedFile {
	if w.unloaded != nil {
		return w.unloaded
	}
	w.unloaded = []*UnloadedFile{}
	seen := map[string]bool{} // files that are loaded, and directories that are read
	var dirs []string
	for _, pkg := range w.Packages {
		for _, file := range pkg.Files {
			name := pkg.Fset.File(file.FileStart).Name()
			seen[name], dirs = true, append(dirs, filepath.Dir(name))
		}
	}
	for _, dir := range dirs {
		w.readUnloaded(dir, seen)
	}
	return w.unloaded
}

func (w *Workspace) readUnloaded(dir string, seen map[string]bool) {
	if seen[dir] {
		return
	}
	seen[dir] = true
	entries, _ := os.ReadDir(dir) // what cannot be read cannot be built either
	for _, entry := range entries {
		base := entry.Name()
		switch name := filepath.Join(dir, base); {
		case seen[name], strings.HasPrefix(base, "_"), strings.HasPrefix(base, "."):
		case entry.IsDir():
			if _, err := os.Stat(filepath.Join(name, "go.mod")); err != nil && !slices.Contains([]string{"testdata", "vendor", "node_modules"}, base) {
				w.readUnloaded(name, seen)
			}
		case strings.HasSuffix(base, ".go"):
			if text, err := os.ReadFile(name); err == nil {
				w.unloaded = append(w.unloaded, &UnloadedFile{Name: name, Text: string(text)})
			}
		}
	}
}
