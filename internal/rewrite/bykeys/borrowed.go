package bykeys

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// borrows reports whether the function's result may refer to memory that was there before its call, as in
// return teams[row.TeamID]. It goes by the types of what the code for a row reads besides the row.
func (f *reading) borrows() bool {
	inResult := referencesIn(f.batch.Value, nil)
	leadsThere := func(v *types.Var) bool {
		return slices.ContainsFunc(referencesIn(v.Type(), nil), func(t types.Type) bool { return hasType(inResult, t) })
	}
	for _, stmt := range slices.Concat(f.blank, f.tailWithoutQuery()) {
		if slices.ContainsFunc(f.module.SettingsBesideRows(f.Package, f.decl, stmt), leadsThere) {
			return true
		}
		for n := range ast.Preorder(stmt) {
			if id, ok := n.(*ast.Ident); ok && f.isUsedWhole(id) && leadsThere(f.Var(id)) {
				return true
			}
		}
	}
	return f.aliasesWithin()
}

// aliasesWithin finds two references in one result to the same memory, which a copy would part too:
// Pair{A: team, B: team}, or pair.Best = &pair.A.
func (f *reading) aliasesWithin() bool {
	stored := map[string]bool{}
	for _, stmt := range f.tailWithoutQuery() {
		for n := range ast.Preorder(stmt) {
			value, holder := f.storedBy(n)
			if value == nil || plan.IsFlat(f.Info.TypeOf(value)) {
				continue
			}
			root := f.RootOf(cmp.Or(plan.AddressOf(value), value))
			if root != nil && (root == holder || stored[types.ExprString(value)]) {
				return true
			}
			stored[types.ExprString(value)] = true
		}
	}
	return false
}

// storedBy returns the value that a node puts into a field or a literal, or nil. For a field it also returns the variable.
func (f *reading) storedBy(n ast.Node) (value ast.Expr, holder *types.Var) {
	e, _ := n.(ast.Expr)
	switch parent := f.Parent(n).(type) {
	case *ast.KeyValueExpr:
		if parent.Value == e {
			return e, nil
		}
	case *ast.CompositeLit:
		if e != parent.Type && !plan.Is[*ast.KeyValueExpr](n) {
			return e, nil
		}
	case *ast.AssignStmt:
		if parent.Rhs[0] == e && plan.Is[*ast.SelectorExpr](parent.Lhs[0]) {
			return e, f.RootOf(parent.Lhs[0])
		}
	}
	return nil, nil
}

// isUsedWhole finds a parameter or a variable of the head, other than a receiver of which only a member is used.
func (f *reading) isUsedWhole(id *ast.Ident) bool {
	v := f.Var(id)
	if v == nil || v.IsField() || !plan.Within(f.decl, v.Pos()) || v.Pos() >= f.stmt.Pos() || slices.Contains(f.perRow(), v) {
		return false
	}
	return v.Kind() != types.RecvVar || !plan.Is[*ast.SelectorExpr](f.Parent(id))
}

// referencesIn adds the pointer, slice and map types that a value may hold or lead to. A handle leads to no row.
func referencesIn(t types.Type, found []types.Type) []types.Type {
	if plan.IsFlat(t) || catalog.IsHandle(t) || hasType(found, t) {
		return found
	}
	switch inner := t.Underlying().(type) {
	case *types.Struct:
		for field := range inner.Fields() {
			found = referencesIn(field.Type(), found)
		}
	case interface{ Elem() types.Type }:
		found = referencesIn(inner.Elem(), append(found, t))
	}
	return found
}

func hasType(list []types.Type, t types.Type) bool {
	return slices.ContainsFunc(list, func(other types.Type) bool { return types.Identical(other, t) })
}
