package summary

import (
	"go/types"
	"maps"
	"slices"
)

// printers are the standard packages that call methods of the values that they are given.
var printers = []string{"fmt", "log", "log/slog", "encoding/json", "io", "bufio", "text/template", "html/template"}

var implicitlyCalled = []string{"String", "Error", "Format", "GoString", "Write", "MarshalJSON", "MarshalText", "LogValue"}

// printingMayWrite reports whether a package can meet, in one binary, a type with such a method
// that writes to the database.
func (p *Program) printingMayWrite(pkg *types.Package) bool {
	if p.meetsWriter == nil {
		p.meetsWriter = map[string]bool{}
		writers := p.implicitWriters()
		for i := 0; i < len(p.ordered) && len(writers) > 0; i++ {
			linked := importedBy(p.ordered[i].types)
			if slices.ContainsFunc(writers, func(path string) bool { return linked[path] }) {
				maps.Copy(p.meetsWriter, linked)
			}
		}
	}
	return p.meetsWriter[pkg.Path()]
}

// implicitWriters returns the packages of those types.
func (p *Program) implicitWriters() (paths []string) {
	if p.byMethod == nil {
		p.indexWiring()
	}
	for _, name := range implicitlyCalled {
		for _, t := range p.byMethod[name] {
			obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
			method, ok := obj.(*types.Func)
			if ok && !isAbstract(method) && slices.ContainsFunc(p.Sends(method), func(s Sent) bool { return s.Query.Write }) {
				paths = append(paths, t.Obj().Pkg().Path())
			}
		}
	}
	return paths
}

// importedBy returns the paths of a package and of all that it imports, directly or not.
func importedBy(root *types.Package) map[string]bool {
	paths := map[string]bool{root.Path(): true}
	for work := []*types.Package{root}; len(work) > 0; work = work[1:] {
		for _, imported := range work[0].Imports() {
			if !paths[imported.Path()] {
				paths[imported.Path()], work = true, append(work, imported)
			}
		}
	}
	return paths
}
