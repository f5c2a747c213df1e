package sibling

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A sibling that takes a filter is called with all other fields zero. Code under a condition that is then
// false says nothing. Any other use of those fields may be a default limit, and rules the sibling out:
//
//	if filter.Name != "" { db = db.Where("name = ?", filter.Name) } // is off
//	if filter.Size == 0 { filter.Size = 100 }                       // is not

func (f *filters) isFilter(t types.Type) bool {
	return f.filter != nil && t != nil && types.Identical(model.Deref(t), f.filter)
}

// isOtherField finds filter.Name, and also filter.Page.Size.
func (f *filters) isOtherField(pkg *workspace.Package, e ast.Expr) bool {
	field, ok := e.(*ast.SelectorExpr)
	if !ok || pkg.Var(field.Sel) == nil || pkg.Var(field.Sel) == f.keys {
		return false
	}
	return f.isFilter(pkg.Info.TypeOf(field.X)) || f.isOtherField(pkg, field.X)
}

// isOff reports whether a condition is false while the other fields are zero.
func (f *filters) isOff(pkg *workspace.Package, condition ast.Expr) bool {
	test, ok := ast.Unparen(condition).(*ast.BinaryExpr)
	switch {
	case !ok:
		return f.isOtherField(pkg, condition)
	case test.Op == token.LAND:
		return f.isOff(pkg, test.X) || f.isOff(pkg, test.Y)
	case test.Op == token.LOR:
		return f.isOff(pkg, test.X) && f.isOff(pkg, test.Y)
	}
	return (test.Op == token.NEQ || test.Op == token.GTR) && isZero(pkg, test.Y) && f.isOtherField(pkg, measured(pkg, test.X))
}

func isZero(pkg *workspace.Package, e ast.Expr) bool {
	value := pkg.Info.Types[e]
	return value.IsNil() || value.Value != nil && slices.Contains([]string{"0", `""`}, value.Value.String())
}

// addUseOfFilter allows the filter to be asked for its keys, tested, or handed to a function that is read too.
func (f *filters) addUseOfFilter(pkg *workspace.Package, e ast.Expr) {
	if pkg.Var(e) == nil || !f.isFilter(pkg.Var(e).Type()) {
		return
	}
	parent := pkg.Parent(e)
	if member, ok := parent.(*ast.SelectorExpr); ok && pkg.Var(member.Sel) == f.keys {
		f.usesKeys = true
		return
	} else if ok && pkg.Var(member.Sel) == nil || plan.Is[*ast.UnaryExpr](parent) {
		parent = pkg.Parent(parent)
	}
	switch parent := parent.(type) {
	case *ast.BinaryExpr: // filter != nil
	case *ast.CallExpr:
		fn, ok := typeutil.Callee(pkg.Info, parent).(*types.Func)
		f.doesMore = f.doesMore || !ok || len(f.Bodies(fn)) == 0
	default:
		f.doesMore = true
	}
}
