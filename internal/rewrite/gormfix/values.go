package gormfix

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

func isNullable(t types.Type) bool {
	return slices.Contains([]string{"Bool", "Float64", "Int32", "Int64", "String", "Time"},
		strings.TrimPrefix(plan.TypeName(t), "database/sql.Null"))
}

// isBasic reports whether a type is a basic one of a kind, which the driver converts by itself.
func isBasic(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0 && !plan.HasMethod(t, "Scan") && !plan.HasMethod(t, "Value")
}

// isPlain reports whether a type is one column's value, and holds nothing that can change.
func isPlain(t types.Type) bool {
	return isBasic(t, types.IsConstType) || plan.IsUUID(t) || isNullable(t) || plan.TypeName(t) == "time.Time"
}

func isPlainList(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && isPlain(list.Elem())
}

// literal spells a constant, or a slice of them, so that it means the same in any file of the
// package. It returns "" for anything else.
func literal(x *plan.Index, e ast.Expr) string {
	if list, ok := e.(*ast.CompositeLit); ok {
		var elements []string
		for _, element := range list.Elts {
			elements = append(elements, literal(x, element))
		}
		t, ok := x.Info.TypeOf(list).(*types.Slice)
		if !ok || !isUnnamed(t.Elem()) || slices.Contains(elements, "") {
			return ""
		}
		return t.String() + "{" + strings.Join(elements, ", ") + "}"
	}
	value := x.Info.Types[e]
	if value.IsNil() {
		return "nil"
	}
	if value.Value == nil {
		return ""
	}
	switch e := e.(type) {
	case *ast.BasicLit:
		return e.Value
	case *ast.Ident:
		if obj := x.Info.Uses[e]; obj.Parent() == x.Pkg.Types.Scope() || obj.Pkg() == nil {
			return e.Name
		}
	}
	for n := range ast.Preorder(e) {
		if plan.Is[*ast.SelectorExpr](n) || plan.Is[*ast.CallExpr](n) {
			return "" // it may hold the last use of an import
		}
	}
	switch {
	case !isUnnamed(value.Type):
	case value.Value.Kind() == constant.String:
		return edit.Quote(constant.StringVal(value.Value))
	case value.Value.Kind() == constant.Int:
		return value.Value.ExactString()
	}
	return ""
}

func isUnnamed(t types.Type) bool {
	_, ok := t.(*types.Basic)
	return ok
}

// sharesOf finds the shares of a result: those of its models' columns, and of the associations
// that are preloaded, such as "Dogs.Toys". It fails for one that cannot be copied.
func sharesOf(pkg *types.Package, t types.Type, preloads []string) (shares unshare.Shares, ok bool) {
	if !holdsModels(t) {
		return unshare.Deep(t, pkg)
	}
	if _, isModel := t.Underlying().(*types.Struct); !isModel {
		return unshare.Through(t, func(element types.Type) (unshare.Shares, bool) { return sharesOf(pkg, element, preloads) })
	}
	m := model.GORM(t)
	for _, f := range m.Columns {
		own, ok := unshare.Deep(f.Var.Type(), pkg)
		if !ok {
			return nil, false
		}
		shares = append(shares, own.At(f.Path)...)
	}
	for _, f := range m.Related {
		var inner []string
		for _, path := range preloads {
			if first, rest, _ := strings.Cut(path, "."); first == f.Var.Name() {
				inner = append(inner, rest)
			}
		}
		if len(inner) == 0 {
			continue
		}
		own, ok := sharesOf(pkg, f.Var.Type(), inner)
		if !ok {
			return nil, false
		}
		shares = append(shares, own.At(f.Path)...)
	}
	return shares, true
}

// holdsModels reports whether a type is a model, or leads to one through a few pointers and lists.
func holdsModels(t types.Type) bool {
	for range 4 {
		if container, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = container.Elem()
		}
	}
	_, isStruct := t.Underlying().(*types.Struct)
	return isStruct && !isPlain(t) && model.GORM(t) != nil
}
