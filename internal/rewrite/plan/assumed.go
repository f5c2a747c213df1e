package plan

import (
	"go/ast"
	"go/constant"
	"go/types"
	"maps"
)

// Given returns the index as it is during one call of a function such as Get(where string, args ...any):
// where is a constant, and args stands for one value of the given type.
func (x *Index) Given(where *types.Var, text string, args *types.Var, arg types.Type) *Index {
	given, info := *x, *x.Info
	given.Info, info.Types = &info, maps.Clone(info.Types)
	for _, use := range x.Uses(where) {
		info.Types[use] = types.TypeAndValue{Type: where.Type(), Value: constant.MakeString(text)}
	}
	for _, use := range x.Uses(args) {
		known := info.Types[use]
		known.Type = arg
		info.Types[use] = known
	}
	return &given
}

// Spreads reports whether a call ends in a list with three dots, and not in the one value that Given has put in its place.
func (x *Index) Spreads(call *ast.CallExpr) bool {
	if !call.Ellipsis.IsValid() {
		return false
	}
	last := call.Args[len(call.Args)-1]
	return x.Info.TypeOf(last) == x.Pkg.Info.TypeOf(last)
}
