package gormfix

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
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

// isConstant also takes nil, and a slice of constants.
func isConstant(x *plan.Index, e ast.Expr) bool {
	if list, ok := e.(*ast.CompositeLit); ok && isPlainList(x.Info.TypeOf(list)) {
		return !slices.ContainsFunc(list.Elts, func(element ast.Expr) bool { return !isConstant(x, element) })
	}
	return x.Info.Types[e].IsNil() || x.Info.Types[e].Value != nil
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
