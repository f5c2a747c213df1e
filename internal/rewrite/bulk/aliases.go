package bulk

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A path names memory by a variable and the fields that lead on from it. All elements of a list count as one.
type path struct {
	root   *types.Var
	fields string // each ends in a dot
}

// pathOf gives one without a root for what is computed.
func pathOf(x *plan.Index, e ast.Expr) path {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		if x.Info.Selections[e] == nil {
			return path{root: x.Var(e.Sel)}
		}
		p := pathOf(x, e.X)
		if x.Var(e.Sel) != nil {
			p.fields += e.Sel.Name + "."
		}
		return p
	case *ast.SliceExpr:
		return pathOf(x, e.X)
	}
	if inner := cmp.Or(holderOf(e), plan.AddressOf(e)); inner != nil {
		return pathOf(x, inner)
	}
	return path{root: x.Var(e)}
}

// holderOf returns the x of x.field, x[i] and *x, or nil.
func holderOf(place ast.Expr) ast.Expr {
	switch place := ast.Unparen(place).(type) {
	case *ast.SelectorExpr:
		return place.X
	case *ast.IndexExpr:
		return place.X
	case *ast.StarExpr:
		return place.X
	}
	return nil
}

// isIndirect reports whether a place lies behind a pointer, slice or map, and so not in its variable.
func isIndirect(x *plan.Index, place ast.Expr) bool {
	for holder := holderOf(place); holder != nil && x.Info.Types[holder].IsValue(); holder = holderOf(holder) {
		switch x.Info.TypeOf(holder).Underlying().(type) {
		case *types.Pointer, *types.Slice, *types.Map:
			return true
		}
	}
	return false
}

// valuesGiven lists what some code assigns to a variable, or to a part of it.
func valuesGiven(x *plan.Index, code ast.Node, v *types.Var) (given []ast.Expr) {
	for n := range ast.Preorder(code) {
		var targets, values []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets, values = n.Lhs, n.Rhs
		case *ast.ValueSpec:
			for _, name := range n.Names {
				targets, values = append(targets, name), n.Values
			}
		}
		for i, target := range targets {
			if x.RootOf(target) == v && len(values) > 0 {
				given = append(given, values[min(i, len(values)-1)])
			}
		}
	}
	return given
}

// aliases are the names that one function has for the same memory. After p := &cfg, p.n is also cfg.n.
type aliases []path

func aliasesOf(x *plan.Index, function ast.Node, p path) (all aliases) {
	var add func(p path, through []*types.Var)
	add = func(p path, through []*types.Var) {
		if p.root == nil || slices.Contains(through, p.root) || slices.Contains(all, p) {
			return
		}
		all, through = append(all, p), append(slices.Clip(through), p.root)
		for _, value := range valuesGiven(x, function, p.root) {
			for _, lender := range lendersIn(x, value) {
				source := pathOf(x, lender)
				if lender == value && types.Identical(x.Info.TypeOf(value), p.root.Type()) {
					source.fields += p.fields
				}
				add(source, through)
			}
		}
	}
	add(p, nil)
	return all
}

// lendersIn lists the paths with which a value shares memory: itself, or the entries of a literal.
func lendersIn(x *plan.Index, value ast.Expr) (lenders []ast.Expr) {
	if entry, ok := value.(*ast.KeyValueExpr); ok {
		value = entry.Value
	}
	if literal, ok := cmp.Or(plan.AddressOf(value), value).(*ast.CompositeLit); ok {
		for _, entry := range literal.Elts {
			lenders = append(lenders, lendersIn(x, entry)...)
		}
	} else if pathOf(x, value).root != nil && !plan.IsFlat(x.Info.TypeOf(value)) {
		lenders = append(lenders, value)
	}
	return lenders
}

// changedBy returns the names of what a store to a place changes.
func changedBy(x *plan.Index, function ast.Node, place ast.Expr) aliases {
	if isIndirect(x, place) {
		return aliasesOf(x, function, pathOf(x, place))
	}
	return aliases{pathOf(x, place)}
}

func (a aliases) overlaps(others aliases) bool {
	return slices.ContainsFunc(a, func(p path) bool {
		return slices.ContainsFunc(others, func(q path) bool {
			return p.root == q.root && (strings.HasPrefix(p.fields, q.fields) || strings.HasPrefix(q.fields, p.fields))
		})
	})
}

// holds reports whether a value is one of some types, or leads to one by its fields and elements.
func holds(t types.Type, wanted ...types.Type) bool {
	var visit func(t types.Type, depth int) bool
	visit = func(t types.Type, depth int) bool {
		if t = model.Deref(t); slices.ContainsFunc(wanted, func(w types.Type) bool { return types.Identical(t, w) }) {
			return true
		}
		if depth == 0 {
			return false
		}
		switch t := t.Underlying().(type) {
		case *types.Struct:
			return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return visit(field.Type(), depth-1) })
		case interface{ Elem() types.Type }:
			return visit(t.Elem(), depth-1)
		}
		return false
	}
	return visit(t, maxNesting)
}

// maxNesting bounds the search through types, which may refer to themselves.
const maxNesting = 3
