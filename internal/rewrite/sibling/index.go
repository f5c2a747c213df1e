package sibling

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// An Index finds the siblings of what one package calls. It reads each scope and method set once.
type Index struct {
	pkg        *source.Package
	candidates map[owner]map[outline][]candidate
	bodies     map[string][]*ast.FuncDecl // by name; nil until they are needed
}

// An owner is a package for its functions, or a type for its methods.
type owner struct {
	pkg       *types.Package
	recv      types.Type
	isPointer bool
}

// An outline is what siblings have in common: the number of parameters, and the type in the first result.
type outline struct {
	params int
	row    *types.Named
}

// A candidate is a function, or a method with the embedded fields that lead to it.
type candidate struct {
	*types.Func
	path []int
}

// NewIndex reads nothing yet.
func NewIndex(pkg *source.Package) *Index {
	return &Index{pkg: pkg, candidates: map[owner]map[outline][]candidate{}}
}

// Find returns the sibling of a call whose argument number key varies, or nil.
func (x *Index) Find(call *ast.CallExpr, key int) *Sibling {
	callee, ok := typeutil.Callee(x.pkg.Info, call).(*types.Func)
	if !ok || callee.Pkg() == nil || catalog.Owner(callee.Pkg().Path()) != nil || callee.Signature().Params().Len() != len(call.Args) {
		return nil
	}
	if callee.Signature().Recv() == nil {
		return x.among(owner{pkg: callee.Pkg()}, candidate{Func: callee}, key, call)
	}
	fun, _ := call.Fun.(*ast.SelectorExpr)
	sel := x.pkg.Info.Selections[fun]
	if sel == nil || sel.Kind() != types.MethodVal {
		return nil
	}
	recv := model.Deref(sel.Recv())
	isPointer := recv != sel.Recv() || !types.IsInterface(recv) && x.pkg.Info.Types[fun.X].Addressable()
	return x.among(owner{recv: recv, isPointer: isPointer}, candidate{callee, path(sel)}, key, call)
}

// Beside returns the sibling that a method's own receiver has, or nil.
func (x *Index) Beside(method *types.Func, key int) *Sibling { return x.Behind(nil, method, key) }

// Behind is Beside for the method that a call of an interface runs.
func (x *Index) Behind(call *ast.CallExpr, method *types.Func, key int) *Sibling {
	recv := method.Signature().Recv().Type()
	return x.among(owner{recv: model.Deref(recv), isPointer: model.Deref(recv) != recv}, candidate{Func: method}, key, call)
}

// Wrapped returns the function of that name which a callee calls, if it is the callee's form for
// many keys: BulkMarkFed(ids) for MarkFed(id).
func Wrapped(callee *types.Func, name string) *types.Func {
	if callee.Pkg() == nil || name == callee.Name() || !slices.Equal(without(words(name), neutral), without(words(callee.Name()), neutral)) {
		return nil
	}
	found := callee.Pkg().Scope().Lookup(name)
	if recv := callee.Signature().Recv(); recv != nil {
		found, _, _ = types.LookupFieldOrMethod(recv.Type(), true, callee.Pkg(), name)
	}
	many, ok := found.(*types.Func)
	if !ok || !many.Exported() && callee.Exported() {
		return nil
	}
	one := callee.Signature().Params()
	for i := range min(one.Len(), many.Signature().Params().Len()) {
		if types.Identical(many.Signature().Params().At(i).Type(), types.NewSlice(one.At(i).Type())) {
			return many
		}
	}
	return nil
}

// among prefers a function that takes a list to one that takes a filter.
func (x *Index) among(o owner, callee candidate, key int, call *ast.CallExpr) (found *Sibling) {
	if callee.Signature().Variadic() || callee.Signature().TypeParams() != nil {
		return nil
	}
	for _, fn := range x.candidatesOf(o)[outlineOf(callee.Func)] {
		// Of several embedded stores, only the callee's own is about the same thing.
		if !slices.Equal(fn.path, callee.path) {
			continue
		}
		for _, filter := range append([]*types.Var{nil}, fieldsOf(fn.Signature().Params().At(key).Type())...) {
			s := &Sibling{Func: fn.Func, Callee: callee.Func, KeyType: callee.Signature().Params().At(key).Type(), Filter: filter}
			isBetter := found == nil || found.Filter != nil && filter == nil
			if isBetter && s.matchParameters(key) && s.matchResults() && s.matchNames(key) && !x.leadsBack(s, call) {
				found = s
			}
		}
	}
	return found
}

func fieldsOf(t types.Type) []*types.Var {
	fields, ok := model.Deref(t).Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	return slices.DeleteFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool { return !field.Exported() })
}

func (x *Index) candidatesOf(o owner) map[outline][]candidate {
	if x.candidates[o] != nil {
		return x.candidates[o]
	}
	found := map[outline][]candidate{}
	x.candidates[o] = found
	add := func(obj types.Object, path []int) {
		if fn, ok := obj.(*types.Func); ok && (fn.Exported() || fn.Pkg() == x.pkg.Types) && fn.Signature().TypeParams() == nil {
			found[outlineOf(fn)] = append(found[outlineOf(fn)], candidate{fn, path})
		}
	}
	if o.pkg != nil {
		for _, name := range o.pkg.Scope().Names() {
			add(o.pkg.Scope().Lookup(name), nil)
		}
		return found
	}
	if o.isPointer {
		o.recv = types.NewPointer(o.recv)
	}
	for method := range types.NewMethodSet(o.recv).Methods() {
		add(method.Obj(), path(method))
	}
	return found
}

func path(sel *types.Selection) []int { return sel.Index()[:len(sel.Index())-1] }

// maxWrappers bounds the maps, slices and pointers around a row, as a type may be its own element.
const maxWrappers = 4

func outlineOf(fn *types.Func) outline {
	o := outline{params: fn.Signature().Params().Len()}
	if fn.Signature().Results().Len() < 2 {
		return o
	}
	t := fn.Signature().Results().At(0).Type()
	for range maxWrappers {
		if wrapper, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = wrapper.Elem()
		}
	}
	if named := catalog.Named(t); named != nil {
		o.row = named.Origin()
	}
	return o
}

// leadsBack reports whether the sibling may itself run the call, or the callee for each key.
func (x *Index) leadsBack(s *Sibling, call *ast.CallExpr) bool {
	seen := map[*ast.FuncDecl]bool{}
	for work := []*types.Func{s.Func}; len(work) > 0; work = work[1:] {
		for _, decl := range x.declarations(work[0].Name()) {
			if seen[decl] || !mayBe(work[0], x.pkg.Info.Defs[decl.Name]) {
				continue
			}
			seen[decl] = true
			for n := range ast.Preorder(decl.Body) {
				id, _ := n.(*ast.Ident)
				fn, _ := x.pkg.Info.Uses[id].(*types.Func)
				if n == call || fn == s.Callee {
					return true
				} else if fn != nil {
					work = append(work, fn)
				}
			}
		}
	}
	return false
}

func (x *Index) declarations(name string) []*ast.FuncDecl {
	if x.bodies == nil {
		x.bodies = map[string][]*ast.FuncDecl{}
		for _, file := range x.pkg.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil {
					x.bodies[decl.Name.Name] = append(x.bodies[decl.Name.Name], decl)
				}
			}
		}
	}
	return x.bodies[name]
}

// mayBe reports whether a call of fn can run the declared function.
func mayBe(fn *types.Func, declared types.Object) bool {
	method, ok := declared.(*types.Func)
	if iface := workspace.InterfaceOf(fn); ok && iface != nil && method.Signature().Recv() != nil {
		t := method.Signature().Recv().Type()
		return types.Implements(t, iface) || types.Implements(types.NewPointer(t), iface)
	}
	return fn.Origin() == declared
}
