package plan

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// callBuilder watches a call that builds or sends an ORM's query, where its effect is known better
// than its types tell. It returns false for any other call.
func (w *watcher) callBuilder(call *ast.CallExpr, fn *types.Func) bool {
	switch library := catalog.Owner(pathOf(fn)); {
	case isGeneratedByEnt(fn):
		for _, arg := range call.Args {
			// A predicate or an order that ent makes runs none of the application's code.
			if inner, ok := ast.Unparen(arg).(*ast.CallExpr); !ok || !isGeneratedByEnt(typeutil.StaticCallee(w.Info, inner)) {
				w.run(arg)
			}
			w.refuseIf(Changes.Refuse("ent-scan-reaches-input", call), fn.Name() == "Scan" && w.exposes(arg, true))
		}
		return true
	case isGenBuilder(fn):
		return true // a builder is copied by each call
	case library == catalog.GORM || library == catalog.JinzhuGORM:
		return slices.Contains([]string{"Where", "Not", "Or", "Joins"}, fn.Name()) // the arguments are only sent
	case library != catalog.Bun && library != catalog.Xorm:
		return false
	case slices.Contains([]string{"Where", "And", "ID", "In", "NotIn", "List"}, fn.Name()):
		return true // the arguments are only sent
	case library == catalog.Bun && fn.Name() == "Model" && w.scansWithoutRelations(call):
		return w.fillsOnly(call.Args[0])
	}
	return false
}

// scansWithoutRelations follows bun's chain from a call to its end.
func (x *Index) scansWithoutRelations(call *ast.CallExpr) bool {
	for {
		method, _ := x.Parent(call).(*ast.SelectorExpr)
		if method == nil || strings.HasPrefix(method.Sel.Name, "Relation") || method.Sel.Name == "Apply" {
			return false
		}
		if call, _ = x.Parent(method).(*ast.CallExpr); call == nil || slices.Contains([]string{"Scan", "Count", "Exists"}, method.Sel.Name) {
			return call != nil
		}
	}
}

// fillsOnly reports whether a query with no relations changes nothing that is read through its
// destination: a new struct, or a list in a field.
func (w *watcher) fillsOnly(dest ast.Expr) bool {
	target := AddressOf(dest)
	if conversion, ok := dest.(*ast.CallExpr); ok && w.Info.Types[conversion.Fun].IsType() && w.Info.Types[conversion.Args[0]].IsNil() {
		return true // (*Dog)(nil) only names the table
	}
	if target == nil {
		return w.isPrivate(dest)
	}
	list, isList := w.Info.TypeOf(target).Underlying().(*types.Slice)
	if !isList {
		return !w.stores(target)
	}
	element, isPointer := list.Elem().Underlying().(*types.Pointer)
	return !w.stores(target) && !w.reads.inElement(list.Elem()) && (!isPointer || !w.reads.inTarget(w.Index, element.Elem()))
}

// isGeneratedByEnt knows the builders, reads and getters of edges, and the makers of their options.
func isGeneratedByEnt(fn *types.Func) bool {
	if fn == nil || fn.Pkg() == nil {
		return false
	}
	if receiver := fn.Signature().Recv(); receiver != nil {
		known := catalog.Match(catalog.Callee{Func: fn})
		isGetter := strings.HasSuffix(fn.Name(), "OrErr") && strings.HasSuffix(TypeName(receiver.Type()), "Edges")
		return known.Library == catalog.Ent && (known.Role == catalog.Build || known.Role == catalog.Read) ||
			isGetter && fn.Pkg().Scope().Lookup("NotLoadedError") != nil
	}
	switch scope := fn.Pkg().Scope(); {
	case catalog.Owner(pathOf(fn)) == catalog.Ent:
		return strings.HasPrefix(fn.Name(), "Order")
	case scope.Lookup("NotSingularError") != nil:
		return slices.Contains([]string{"Asc", "Desc", "As", "Count", "Sum", "Min", "Max", "Mean"}, fn.Name())
	default:
		return scope.Lookup("ValidColumn") != nil && scope.Lookup("FieldID") != nil
	}
}
