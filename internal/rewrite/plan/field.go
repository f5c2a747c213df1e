package plan

import (
	"go/ast"
	"go/types"
	"maps"
)

// NewOnField plans a query whose key is not written out, but is a field of Query.Key, as the id of
// an entity is for a query on its edge. Plan.Key stays the holder; KeyCode and KeyType are the field's.
func NewOnField(site *Site, query Query, field *types.Var) (*Plan, Refusal) {
	holder := query.Key
	key := &ast.SelectorExpr{X: holder, Sel: &ast.Ident{NamePos: holder.End(), Name: field.Name()}}
	checked := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{}}
	if types.CheckExpr(site.Pkg.Fset, site.Pkg.Types, holder.Pos(), key, checked) != nil {
		return nil, NotAhead
	}
	// The package's own maps are shared with other analyzers.
	own, index, info := *site, *site.Index, *site.Info
	info.Types, info.Selections = maps.Clone(info.Types), maps.Clone(info.Selections)
	info.Types[key], info.Selections[key] = checked.Types[key], checked.Selections[key]
	own.Index, index.Info, query.Key = &index, &info, key

	p, refusal := New(&own, query)
	if refusal == "" {
		p.Key = holder
	}
	return p, refusal
}
