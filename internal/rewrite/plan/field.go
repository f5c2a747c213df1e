package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
)

// Field returns an expression for a field that a library reads by itself, or nil if there is no such
// field. The expression has the position, and so the source text, of its holder.
func (x *Index) Field(holder ast.Expr, path ...string) ast.Expr {
	e := holder
	for _, name := range path {
		e = &ast.SelectorExpr{X: e, Sel: &ast.Ident{NamePos: holder.End() - token.Pos(len(name)), Name: name}}
	}
	return x.typed(e)
}

// Target is Field for what a pointer points to.
func (x *Index) Target(pointer ast.Expr) ast.Expr {
	return x.typed(&ast.StarExpr{Star: pointer.Pos(), X: pointer})
}

// typed records the types of an expression that is not in the source, or returns nil if it has none.
func (x *Index) typed(e ast.Expr) ast.Expr {
	checked := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{}, Uses: map[*ast.Ident]types.Object{},
	}
	if types.CheckExpr(x.Pkg.Fset, x.Pkg.Types, e.Pos(), e, checked) != nil {
		return nil
	}
	if x.Info == x.Pkg.Info { // which other analyzers share
		own := *x.Info
		own.Types, own.Selections, own.Uses = maps.Clone(own.Types), maps.Clone(own.Selections), maps.Clone(own.Uses)
		x.Info = &own
	}
	addMissing(x.Info.Types, checked.Types)
	addMissing(x.Info.Selections, checked.Selections)
	addMissing(x.Info.Uses, checked.Uses)
	return e
}

func addMissing[K comparable, V any](to, from map[K]V) {
	for key, value := range from {
		if _, ok := to[key]; !ok {
			to[key] = value
		}
	}
}
