package load

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/types"
	"path/filepath"
	"slices"
)

// Own reports whether the package is the user's, and not a dependency.
func (p *Package) Own() bool { return p.node.firstParty() || p.node.Module == nil && !p.node.Standard }

// Editable reports whether the named file of the package is the user's own text,
// and not a dependency's or cgo's translation.
func (p *Package) Editable(name string) bool {
	return p.Own() && filepath.Dir(name) == p.node.Dir && slices.Contains(p.node.GoFiles, filepath.Base(name))
}

// CheckWith type-checks the package with new text for some of its files, and returns the first error.
// It must not run concurrently with other work on the program.
func (p *Package) CheckWith(ctx context.Context, texts map[string][]byte) error {
	files := slices.Clone(p.Files)
	for i, file := range files {
		name := p.Fset.File(file.FileStart).Name()
		if text, ok := texts[name]; ok {
			var err error
			if files[i], err = p.loader.parseFile(name, text); err != nil {
				return err
			}
		}
	}
	importer := func(path string) (*types.Package, error) {
		if p.node.imports[cmp.Or(p.node.ImportMap[path], path)] != nil {
			return p.node.importPackage(path)
		}
		return p.loader.importAdded(ctx, path)
	}
	_, errs := p.loader.typeCheck(p.node, importer, files, nil)
	return p.loader.firstError(errs)
}

// importAdded loads a package that only the new text imports.
func (l *loader) importAdded(ctx context.Context, path string) (*types.Package, error) {
	n := l.nodes[path]
	if n == nil {
		stdout, _, err := runGo(ctx, l.dir, "list", "-json="+listingFields, "-export", "--", path)
		if err != nil {
			return nil, err
		}
		n = &node{listing: new(listing)}
		if err := json.Unmarshal(stdout.Bytes(), n.listing); err != nil {
			return nil, fmt.Errorf("reading the output of go list: %w", err)
		}
		l.nodes[path] = n
	}
	if n.types == nil && n.err == nil {
		n.types, n.err = l.readExport(n)
	}
	if n.types == nil {
		return nil, n.err
	}
	return n.types, nil
}
