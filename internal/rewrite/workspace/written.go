package workspace

import (
	"go/types"
	"slices"
)

// MayOverlap reports whether two lists of tables may have one in common.
func MayOverlap(some, others []string) bool {
	return slices.ContainsFunc(some, func(table string) bool {
		return slices.ContainsFunc(others, func(other string) bool { return mayBeOneTable(table, other) })
	})
}

// WrittenBy names, in order, the tables that a function may write. It gives none if that is not seen.
func (w *Workspace) WrittenBy(fn *types.Func) []string {
	pkg := w.Declaring(fn)
	if pkg == nil {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(w.written(pkg, pkg.BodyOf(fn), map[*types.Func]bool{}))))
}
