package load

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"slices"
)

// A rebuild is the program after a change. It type-checks a package again if its files or the
// types of its imports differ, and shares all others with the program as it was loaded.
//
// As in go test, the tests of each package get a rebuild of their own on top of that. In it the
// package has its test files, and so all that lies between it and its external tests is checked again.
type rebuild struct {
	*Rechecker
	dirs   map[string]bool       // that the change touches
	edited map[string]parsedFile // by name
	found  *[]fault              // shared with the rebuilds for tests

	packages map[*node]imported

	// Set in the rebuild for a package's tests.
	tested *node
	base   *rebuild
}

// An imported is the result of an import.
type imported struct {
	types *types.Package
	err   error
}

var errCycle = errors.New("import cycle")

func (b *rebuild) checkTests(n *node) {
	internal, external := b.files(n, internalTest), b.files(n, externalTest)
	tests := *b
	tests.tested, tests.base, tests.packages = n, b, map[*node]imported{}
	if len(internal) == 0 {
		tests.packages[n] = b.load(n)
	}
	tests.load(n)
	if len(external) > 0 {
		tests.checkFiles(n, n.path()+"_test", external, bodies)
	}
}

// load returns the types of a package in this rebuild.
func (b *rebuild) load(n *node) imported {
	if n.depth == exportData {
		b.needExport(n)
		return imported{n.types, n.err}
	}
	if _, ok := b.packages[n]; !ok {
		b.packages[n] = imported{err: errCycle} // for as long as its imports are being loaded
		b.packages[n] = b.loadSource(n)
	}
	return b.packages[n]
}

func (b *rebuild) loadSource(n *node) imported {
	if n == b.tested {
		return b.checkFiles(n, n.path(), slices.Concat(b.files(n, ordinary), b.files(n, internalTest)), bodies)
	}
	if !b.differs(n) {
		return b.inherited(n)
	}
	extent := declarations // a dependency's bodies are not the user's concern, and the base has seen the rest
	if n.own() && b.base == nil {
		extent = bodies
	}
	return b.checkFiles(n, n.path(), b.files(n, ordinary), extent)
}

// inherited returns the package as it is without this rebuild.
func (b *rebuild) inherited(n *node) imported {
	switch {
	case b.base != nil:
		return b.base.load(n)
	case n.types != nil:
		return imported{types: n.types}
	}
	return imported{err: n.err}
}

func (b *rebuild) differs(n *node) bool {
	if b.base == nil {
		// Load keeps no types of a broken package. Without them, new errors in its importers would not show.
		isBroken := n.own() && n.types == nil
		if b.dirs[n.Dir] || isBroken {
			return true
		}
	}
	return slices.ContainsFunc(b.importsOf(n), func(dependency *node) bool {
		return dependency.depth != exportData && b.load(dependency).types != b.inherited(dependency).types
	})
}

// importsOf lists what a package imports after the change.
func (b *rebuild) importsOf(n *node) (imports []*node) {
	if !b.dirs[n.Dir] {
		for _, id := range n.Imports {
			imports = append(imports, n.imports[id])
		}
	} else {
		for _, file := range b.files(n, ordinary) {
			for _, path := range importPaths(file.File) {
				imports = append(imports, b.importedBy(n, path))
			}
		}
	}
	return slices.DeleteFunc(imports, func(n *node) bool { return n == nil })
}

func (b *rebuild) importedBy(n *node, path string) *node {
	return b.nodes[cmp.Or(n.ImportMap[path], path)]
}

// checkFiles type-checks files of n's directory as the package with that path, and records their faults.
func (b *rebuild) checkFiles(n *node, path string, files []parsedFile, extent depth) imported {
	var syntax []*ast.File
	var faults []fault
	for _, file := range files {
		syntax, faults = append(syntax, file.File), append(faults, file.faults...)
	}
	importer := func(path string) (*types.Package, error) {
		dependency := b.importedBy(n, path)
		if dependency == nil {
			return nil, errNotLoaded
		}
		result := b.load(dependency)
		return result.types, result.err
	}
	checked, errs := b.typeCheck(n.listing, path, extent, importer, syntax, nil)
	for _, err := range errs {
		// Without //line directives, which would keep an edited file from being recognised.
		faults = append(faults, fault{at: b.fset.PositionFor(err.Pos, false), message: err.Msg})
	}
	for _, f := range faults {
		f.variant = path
		if b.tested != nil {
			f.variant += " [" + b.tested.path() + ".test]"
		}
		*b.found = append(*b.found, f)
	}
	return imported{types: checked}
}
