package lint

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// callersFirst gives the order in which reports are fixed. A loop that calls a helper comes before the
// helper's own loop, so that one batch serves both. Within a function the order stays that of the source.
func callersFirst(pkg *source.Package, reports []report) []int {
	isCalled := map[*types.Func]bool{}
	for _, r := range reports {
		if r.call != nil && r.Loop != nil {
			isCalled[typeutil.StaticCallee(pkg.Info, r.call)] = true
		}
	}
	order, rank := make([]int, len(reports)), make([]int, len(reports))
	for i, r := range reports {
		if fn := functionAround(pkg, r.Loop); fn != nil && isCalled[fn] {
			rank[i] = 1
		}
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
	return order
}

func functionAround(pkg *source.Package, loop ast.Node) *types.Func {
	if loop == nil {
		return nil
	}
	decls := pkg.FileAt(loop.Pos()).Decls
	i, _ := slices.BinarySearchFunc(decls, loop, func(decl ast.Decl, loop ast.Node) int { return cmp.Compare(decl.End(), loop.End()) })
	decl, ok := decls[i].(*ast.FuncDecl)
	if !ok {
		return nil
	}
	fn, _ := pkg.Info.Defs[decl.Name].(*types.Func)
	return fn
}
