package workspace

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// InterfaceOf returns the interface that declares a method, or nil if it is a type's own.
func InterfaceOf(method *types.Func) *types.Interface {
	if recv := method.Signature().Recv(); recv != nil {
		iface, _ := recv.Type().Underlying().(*types.Interface)
		return iface
	}
	return nil
}

// Behind lists the methods that a call of an interface's may run, whether their types are wired or
// not. One of another interface is among them if a type has it by embedding that.
func (w *Workspace) Behind(method *types.Func) []*types.Func {
	if found, ok := w.behind[method]; ok {
		return found
	}
	var found []*types.Func
	for _, named := range w.Types() {
		obj, _, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name())
		own, ok := obj.(*types.Func)
		if ok && own != method && !slices.Contains(found, own) && implements(named, InterfaceOf(method)) {
			found = append(found, own)
		}
	}
	w.behind[method] = found
	return found
}

// implements takes a generic type to do so if it has methods of the right names.
func implements(named *types.Named, iface *types.Interface) bool {
	if named.TypeParams() == nil {
		return types.Implements(named, iface) || types.Implements(types.NewPointer(named), iface)
	}
	for method := range iface.Methods() {
		if obj, _, _ := types.LookupFieldOrMethod(named, true, method.Pkg(), method.Name()); obj == nil {
			return false
		}
	}
	return true
}

// Types lists those that the packages declare at their top level.
func (w *Workspace) Types() (all []*types.Named) {
	for _, pkg := range w.Packages {
		scope := pkg.Types.Scope()
		for _, name := range scope.Names() {
			obj, isType := scope.Lookup(name).(*types.TypeName)
			if named, ok := scope.Lookup(name).Type().(*types.Named); ok && isType && !obj.IsAlias() {
				all = append(all, named)
			}
		}
	}
	return all
}

// Bodies implements plan.Neighbours.
func (w *Workspace) Bodies(fn *types.Func) (bodies []plan.Body) {
	callees := []*types.Func{fn}
	if InterfaceOf(fn) != nil {
		if !w.IsWhole || w.Package(fn.Pkg()) == nil {
			return nil
		}
		callees = w.Behind(fn)
	}
	for _, callee := range callees {
		pkg := w.Declaring(callee)
		if pkg == nil {
			return nil
		}
		if InterfaceOf(fn) == nil || !ast.IsGenerated(pkg.Pkg.FileAt(callee.Pos())) { // a mock keeps what it is given
			bodies = append(bodies, plan.Body{Index: pkg.Index, Effects: pkg.Effects, Func: callee})
		}
	}
	return bodies
}
