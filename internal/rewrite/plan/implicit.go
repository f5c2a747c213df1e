package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// printing names the methods that a function may call in order to write a value out.
var printing = []string{"String", "GoString", "Error", "Format", "LogValue", "MarshalJSON", "MarshalText", "Write", "WriteString"}

// printersOf lists the package's methods that may run when a value of this type is printed, or printed to.
func (x *Index) printersOf(t types.Type) (decls []*ast.FuncDecl) {
	var parts []types.Type
	addParts(x, &parts, t)
	for _, name := range printing {
		for _, decl := range x.methods[name] {
			owner := catalog.Named(x.receiverOf(decl).Type())
			if owner != nil && slices.ContainsFunc(parts, func(part types.Type) bool { return mayBe(part, owner) }) {
				decls = append(decls, decl)
			}
		}
	}
	return decls
}

func (x *Index) receiverOf(method *ast.FuncDecl) *types.Var {
	return x.Info.Defs[method.Name].(*types.Func).Signature().Recv()
}

func mayBe(t types.Type, owner *types.Named) bool {
	if iface, ok := t.Underlying().(*types.Interface); ok {
		return owner.TypeParams() != nil || types.Implements(types.NewPointer(owner), iface)
	}
	named := catalog.Named(t)
	return named != nil && named.Obj() == owner.Obj()
}

// addParts lists a type and those of all that its values lead to, short of a library's insides.
func addParts(x *Index, parts *[]types.Type, t types.Type) {
	if t == nil || slices.Contains(*parts, t) {
		return
	}
	*parts = append(*parts, t)
	if named, ok := types.Unalias(t).(*types.Named); ok && isLibrary(x, named.Obj().Pkg()) && underlyingIs[*types.Struct](t) {
		return
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			addParts(x, parts, field.Type())
		}
	case *types.Tuple:
		for v := range t.Variables() {
			addParts(x, parts, v.Type())
		}
	case *types.Map:
		addParts(x, parts, t.Key())
		addParts(x, parts, t.Elem())
	case interface{ Elem() types.Type }:
		addParts(x, parts, t.Elem())
	}
}

// enterPrinters watches the methods that a function of another package may call on its arguments.
func (w *watcher) enterPrinters(fn *types.Func, args []ast.Expr) {
	if w.refusal != nil || catalog.Owner(pathOf(fn)) != nil {
		return
	}
	var decls []*ast.FuncDecl
	if pathOf(fn) == "log" || pathOf(fn) == "log/slog" || fn.Name() == "Encode" {
		decls = slices.Clone(w.methods["Write"]) // the writer was chosen earlier
	}
	for _, arg := range args {
		decls = append(decls, w.printersOf(w.Info.TypeOf(arg))...)
	}
	for _, decl := range decls {
		w.enter(decl.Body)
	}
}
