package gormfix

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// The guards of plan judge a loop by its syntax and types. Two things that GORM does by reflection
// show in neither, so they are added to the site's own copy of the type information.

func amendInfo(site *plan.Site, amend func(*types.Info)) {
	index, info := *site.Index, *site.Info
	info.Types = maps.Clone(info.Types)
	amend(&info)
	index.Info = &info
	site.Index = &index
}

// standIn returns a new expression with the source text of base: the same value, or the field at
// path, such as the key that Association reads from its model. It returns nil if there is no such field.
func standIn(site *plan.Site, base ast.Expr, path string) (e ast.Expr) {
	switch base := ast.Unparen(base).(type) {
	case *ast.Ident:
		e = &ast.Ident{NamePos: base.NamePos, Name: base.Name}
	case *ast.SelectorExpr:
		e = &ast.SelectorExpr{X: base.X, Sel: base.Sel}
	case *ast.IndexExpr:
		e = &ast.IndexExpr{X: base.X, Lbrack: base.Lbrack, Index: base.Index, Rbrack: base.Rbrack}
	default:
		e = base
	}
	for _, name := range strings.Split(path, ".")[1:] {
		e = &ast.SelectorExpr{X: e, Sel: &ast.Ident{NamePos: base.End() - token.Pos(len(name)), Name: name}}
	}
	amendInfo(site, func(info *types.Info) {
		info.Selections, info.Uses = maps.Clone(info.Selections), maps.Clone(info.Uses)
		added := &types.Info{Types: info.Types, Selections: info.Selections, Uses: info.Uses}
		if types.CheckExpr(site.Pkg.Fset, site.Pkg.Types, base.Pos(), e, added) != nil {
			e = nil
		}
	})
	return e
}

// annotate hides the arguments through which the loop's reads cannot change a key: a read leaves
// its Model and parameters alone, and checkDestination has judged what it fills. The guards trust a known library
// with an argument of an interface type.
func (r *read) annotate() {
	if r.planned = r.key; r.keyPath == "" && r.site.Info.TypeOf(r.key) != r.keyType {
		r.planned = cmp.Or(standIn(r.site, r.key, ""), r.key)
	}
	amendInfo(r.site, func(info *types.Info) {
		hide := func(arg ast.Expr) {
			info.Types[arg] = types.TypeAndValue{Type: types.NewInterfaceType(nil, nil).Complete()}
		}
		for _, call := range r.readsInLoop() {
			other := &read{filter: filter{site: r.site, chain: chainOf(r.site.Index, call)}}
			filled := other.readFinisher() == "" && other.dest != nil && other.isSeparate(r.key)
			for _, s := range append(other.steps, other.finisher) {
				for _, arg := range s.Args {
					t := r.site.Info.TypeOf(arg)
					isInput := arg != other.dest && (s.is("Model", "Where", "Not", "Joins", "Raw") || slices.Contains(other.inline, arg))
					if (isInput && (model.Deref(t) != t || s.is("Model")) || arg == other.dest && filled) && arg != r.planned {
						hide(arg)
					}
				}
			}
		}
	})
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
