package workspace

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// InterfaceOf returns the interface that declares a method, or nil if it is a type's own.
func InterfaceOf(method *types.Func) *types.Interface {
	if recv := method.Signature().Recv(); recv != nil {
		iface, _ := recv.Type().Underlying().(*types.Interface)
		return iface
	}
	return nil
}

// Behind lists the methods that a call of an interface's may run, whether their types are wired or
// not. One of another interface is among them if a type has it by embedding that.
func (w *Workspace) Behind(method *types.Func) []*types.Func {
	if found, ok := w.behind[method]; ok {
		return found
	}
	var found []*types.Func
	for _, named := range w.Types() {
		obj, _, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name())
		own, ok := obj.(*types.Func)
		if ok && own != method && !slices.Contains(found, own) && implements(named, InterfaceOf(method)) {
			found = append(found, own)
		}
	}
	w.behind[method] = found
	return found
}

// implements takes a generic type to do so if it has methods of the right names.
func implements(named *types.Named, iface *types.Interface) bool {
	if named.TypeParams() == nil {
		return types.Implements(named, iface) || types.Implements(types.NewPointer(named), iface)
	}
	for method := range iface.Methods() {
		if obj, _, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name()); obj == nil {
			return false
		}
	}
	return true
}

// Types lists those that the packages declare at their top level.
func (w *Workspace) Types() (all []*types.Named) {
	for _, pkg := range w.Packages {
		scope := pkg.Types.Scope()
		for _, name := range scope.Names() {
			obj, isType := scope.Lookup(name).(*types.TypeName)
			if named, ok := scope.Lookup(name).Type().(*types.Named); ok && isType && !obj.IsAlias() {
				all = append(all, named)
			}
		}
	}
	return all
}

// Bodies implements plan.Neighbours.
func (w *Workspace) Bodies(fn *types.Func) (bodies []plan.Body) {
	callees := []*types.Func{fn}
	if InterfaceOf(fn) != nil {
		if !w.IsWhole || w.Package(fn.Pkg()) == nil {
			return nil
		}
		callees = w.Behind(fn)
	}
	for _, callee := range callees {
		pkg := w.Declaring(callee)
		if pkg == nil {
			return nil
		}
		if InterfaceOf(fn) == nil || !ast.IsGenerated(pkg.Pkg.FileAt(callee.Pos())) { // a mock keeps what it is given
			bodies = append(bodies, plan.Body{Index: pkg.Index, Effects: pkg.Effects, Func: callee})
		}
	}
	return bodies
}

// An UnloadedFile is one of the module that this build leaves out, such as a test.
type UnloadedFile struct {
	Name string
	Text string

	fset   *token.FileSet
	syntax *ast.File
}

// Syntax returns as much of the file as can be parsed.
func (f *UnloadedFile) Syntax() *ast.File {
	if f.syntax == nil {
		f.fset = token.NewFileSet()
		f.syntax, _ = parser.ParseFile(f.fset, f.Name, f.Text, parser.ParseComments|parser.SkipObjectResolution)
	}
	return f.syntax
}

// TextOf returns the source of a node.
func (f *UnloadedFile) TextOf(n ast.Node) string {
	return f.Text[f.fset.PositionFor(n.Pos(), false).Offset:f.fset.PositionFor(n.End(), false).Offset]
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
