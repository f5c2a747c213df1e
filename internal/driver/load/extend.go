package load

import (
	"context"
	"slices"

	gomodule "golang.org/x/mod/module"
)

// extend adds the types of packages that Load had no need of, such as those that only tests import.
// A package that cannot be loaded gets a node with the reason, for its importers to report.
func (l *loader) extend(ctx context.Context, paths []string) {
	paths = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(paths))), func(path string) bool {
		// The go command would take a malformed path for a pattern.
		return l.nodes[path] != nil || path == "C" || gomodule.CheckImportPath(path) != nil
	})
	if len(paths) == 0 {
		return
	}
	config := l.config
	config.Patterns, config.Narrow, config.Tests = paths, true, false
	listings, _, err := list(ctx, config)
	switch {
	case err == nil:
		l.add(listings)
	case len(paths) == 1:
		l.nodes[paths[0]] = &node{listing: &listing{ImportPath: paths[0]}, done: closed(), err: err}
	default: // one path must not fail the others
		for _, path := range paths {
			l.extend(ctx, []string{path})
		}
	}
}

func (l *loader) add(listings []*listing) {
	for _, listed := range listings {
		listed.Match = nil
	}
	added := buildGraph(listings, l.nodes)
	for _, n := range added {
		n.depth = min(n.depth, declarations) // they are not analysed
		l.nodes[n.ImportPath] = n
	}
	l.loadAll(added, func(*Package) {})
}

func closed() chan struct{} {
	done := make(chan struct{})
	close(done)
	return done
}
