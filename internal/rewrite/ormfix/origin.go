package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Definition returns the statement of the site's function that gives a local variable its one
// value, and that value. For a range variable the value is the list. A zero declaration may come first.
func Definition(site *plan.Site, v *types.Var) (ast.Stmt, ast.Expr) {
	if v == nil || v.Kind() != types.LocalVar {
		return nil, nil
	}
	var sets []*ast.Ident
	for n := range ast.Preorder(site.Func) {
		if id, ok := n.(*ast.Ident); ok && site.Var(id) == v && IsSet(site.Index, id) && !namesModel(site, id) {
			sets = append(sets, id)
		}
	}
	if stmt, value := site.Declaration(v); len(sets) != 1 || value != nil && stmt != site.Parent(sets[0]) {
		return nil, nil
	}
	switch stmt := site.Parent(sets[0]).(type) {
	case *ast.RangeStmt:
		if stmt.Value == sets[0] && stmt.Tok == token.DEFINE {
			return stmt, ast.Unparen(stmt.X)
		}
	case *ast.AssignStmt:
		if len(stmt.Rhs) == 1 && stmt.Lhs[0] == sets[0] && !declaredWithValues(site, v) {
			return stmt, ast.Unparen(stmt.Rhs[0])
		}
	}
	return nil, nil
}

// namesModel finds the owner in GORM's Model(&owner), which a read leaves alone.
func namesModel(site *plan.Site, id *ast.Ident) bool {
	call, _ := site.Parent(site.Parent(id)).(ast.Expr)
	link, ok := LinkOf(site.Index, call)
	return ok && link.Func.FullName() == "(*gorm.io/gorm.DB).Model"
}

// declaredWithValues finds var a, b = f(), which Index.Declaration does not describe.
func declaredWithValues(site *plan.Site, v *types.Var) bool {
	for n := range ast.Preorder(site.Func) {
		if spec, ok := n.(*ast.ValueSpec); ok && plan.Within(spec, v.Pos()) && len(spec.Values) > 0 && v.Pos() < spec.Values[0].Pos() {
			return true
		}
	}
	return false
}

// FillerOf returns the chain of calls that fills a list, if that starts empty and nothing else sets it, or nil.
func FillerOf(site *plan.Site, list *types.Var) ast.Expr {
	if list == nil || list.Kind() != types.LocalVar || ReplacesElements(site, list) {
		return nil
	}
	sets := slices.DeleteFunc(slices.Clone(site.Uses(list)), func(use *ast.Ident) bool { return !IsSet(site.Index, use) })
	if stmt, _ := site.Declaration(list); len(sets) != 1 || stmt == nil || !bykeys.OnlyDeclares(site.Index, stmt) {
		return nil
	}
	var filler ast.Expr
	for n := site.Parent(site.Parent(sets[0])); plan.Is[*ast.CallExpr](n) || plan.Is[*ast.SelectorExpr](n); n = site.Parent(n) {
		if call, ok := n.(*ast.CallExpr); ok {
			filler = call
		}
	}
	return filler
}

// ListOf returns the list of which an expression is an element, or nil.
func ListOf(site *plan.Site, element ast.Expr) ast.Expr {
	if target := plan.AddressOf(element); target != nil {
		element = target
	}
	if index, ok := ast.Unparen(element).(*ast.IndexExpr); ok {
		return ast.Unparen(index.X)
	}
	stmt, value := Definition(site, site.Var(element))
	switch {
	case plan.Is[*ast.RangeStmt](stmt):
		return value
	case plan.Is[*ast.IndexExpr](value) || plan.Is[*ast.IndexExpr](plan.AddressOf(value)):
		return ListOf(site, value)
	}
	return nil
}

// ReplacesElements reports whether an element of a list is assigned to.
func ReplacesElements(site *plan.Site, list *types.Var) bool {
	return slices.ContainsFunc(site.Uses(list), func(use *ast.Ident) bool {
		index, ok := site.Parent(use).(*ast.IndexExpr)
		return ok && IsSet(site.Index, index) && !plan.Is[*ast.UnaryExpr](site.Parent(index))
	})
}

// SetsField reports whether the site's function assigns to a field, or takes its address.
func SetsField(site *plan.Site, field *types.Var) bool {
	return slices.ContainsFunc(site.Uses(field), func(use *ast.Ident) bool {
		sel, ok := site.Parent(use).(*ast.SelectorExpr)
		return ok && plan.Within(site.Func, use.Pos()) && IsSet(site.Index, sel)
	})
}

// IsSet reports whether an expression is assigned to, or has its address taken.
func IsSet(index *plan.Index, e ast.Expr) bool {
	unary, ok := index.Parent(e).(*ast.UnaryExpr)
	return ok && unary.Op == token.AND || index.Overwrites(e)
}
