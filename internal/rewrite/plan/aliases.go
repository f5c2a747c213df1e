package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// These rules find the ways to an input that the type of an argument does not show.

// usesLender reports whether a call is handed the standard library's object from which an input
// was taken, and which still owns its memory: label := buf.Bytes(), or limit := flags.Int(...).
func (w *watcher) usesLender(call *ast.CallExpr) bool {
	for _, input := range w.reads.vars {
		lender := w.lenderOf(input)
		if lender != nil && slices.ContainsFunc(w.Uses(lender), func(use *ast.Ident) bool { return Within(call, use.Pos()) }) {
			return true
		}
	}
	return false
}

func (w *watcher) lenderOf(v *types.Var) *types.Var {
	source, ok := w.OnlyValue(v).(*ast.CallExpr)
	if !ok {
		return nil
	}
	method, isSelected := source.Fun.(*ast.SelectorExpr)
	fn := typeutil.StaticCallee(w.Info, source)
	if !isSelected || fn == nil || !isLibrary(w.Index, fn.Pkg()) || catalog.Owner(pathOf(fn)) != nil {
		return nil
	}
	isList := underlyingIs[*types.Slice](v.Type())
	pointsToValue := underlyingIs[*types.Pointer](v.Type()) && underlyingIs[*types.Basic](pointee(v.Type()))
	if !isList && !pointsToValue {
		return nil
	}
	return w.rootOf(method.X)
}

// mayHoldBoxedInput finds the dest of Scan(dest...), where dest := []any{&limit}.
func (w *watcher) mayHoldBoxedInput(arg ast.Expr) bool {
	list, ok := w.Info.TypeOf(arg).Underlying().(interface{ Elem() types.Type })
	if !ok || !types.IsInterface(list.Elem()) {
		return false
	}
	return contains(w.Func, func(n ast.Node) bool {
		address, ok := n.(*ast.UnaryExpr)
		if !ok || AddressOf(address) == nil {
			return false
		}
		call, isArgument := w.Parent(address).(*ast.CallExpr)
		isStored := !isArgument || w.Builtin(call) == "append"
		return isStored && w.stores(AddressOf(address))
	})
}

// hidesMethods finds the list of sort.Sort(list), whose methods may change what it refers to.
func (w *watcher) hidesMethods(arg ast.Expr) bool {
	iface, ok := w.Info.TypeOf(arg).Underlying().(*types.Interface)
	return ok && iface.NumMethods() > 0
}
