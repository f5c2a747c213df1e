package gormfix

import (
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/model"
)

// harmlessArguments lists those through which the loop's reads cannot change a key, although their
// types would allow it: a read leaves its Model and parameters alone, and isSeparate judges what it fills.
func (r *read) harmlessArguments() (harmless []ast.Expr) {
	for _, call := range r.readsInLoop() {
		other := &read{filter: filter{site: r.site, chain: chainOf(r.site.Index, call)}}
		filled := other.readFinisher() == nil && other.dest != nil && other.isSeparate(r.key)
		for _, s := range append(other.steps, other.finisher) {
			for _, arg := range s.Args {
				t := r.site.Info.TypeOf(arg)
				isInput := arg != other.dest && (s.is("Model", "Where", "Not", "Joins", "Raw") || slices.Contains(other.inline, arg))
				if isInput && (model.Deref(t) != t || s.is("Model")) || arg == other.dest && filled {
					harmless = append(harmless, arg)
				}
			}
		}
	}
	return harmless
}

// readsInLoop lists GORM's reads in the loop, and in the helpers on the way to this one.
func (r *read) readsInLoop() (calls []*ast.CallExpr) {
	bodies := []*ast.BlockStmt{r.site.Loop.Body}
	for _, helper := range r.site.Helpers {
		bodies = append(bodies, helper.Decl.Body)
	}
	for _, body := range bodies {
		for n := range ast.Preorder(body) {
			if call, ok := n.(*ast.CallExpr); ok && (emitter{}).Handles(r.site.Index, call) {
				calls = append(calls, call)
			}
		}
	}
	return calls
}
