package load

import (
	"context"
	"slices"
)

// translate runs cgo for the packages that need it, and adds its output to their listings.
// It compiles no Go code. It reports whether there were any such packages.
func translate(ctx context.Context, config Config, nodes []*node) (bool, error) {
	if !slices.ContainsFunc(nodes, (*node).needsCgo) {
		return false, nil
	}
	// Test files cannot use cgo, so one translation serves all variants of a package.
	variants := map[string][]*listing{}
	args := config.listArgs("--")
	for _, n := range nodes {
		if len(n.CgoFiles) > 0 && !n.translated() && (n.needsCgo() || n.firstParty()) {
			variants[n.path()] = append(variants[n.path()], n.listing)
			args = append(args, n.path())
		}
	}
	stdout, _, err := runGo(ctx, config.Dir, args...)
	if err != nil {
		return false, err
	}
	results, err := decodeListings(stdout)
	for _, result := range results {
		for _, variant := range variants[result.ImportPath] {
			variant.adopt(result)
		}
	}
	return true, err
}

// adopt takes the files that cgo wrote for another variant of the package, and their imports.
func (l *listing) adopt(translation *listing) {
	l.Error = translation.Error
	written := slices.DeleteFunc(slices.Clone(translation.CompiledGoFiles), func(name string) bool {
		return slices.Contains(translation.GoFiles, name)
	})
	if len(written) == 0 {
		return
	}
	l.CompiledGoFiles, l.dryRun = slices.Concat(l.GoFiles, written), false
	for _, path := range []string{"runtime/cgo", "syscall", "unsafe"} {
		if slices.Contains(translation.Imports, path) && l.ImportMap[path] == "" {
			l.Imports = append(l.Imports, path)
		}
	}
}
