package plan

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// reads is the memory that code moved ahead of the loop depends on. Beyond variables it is known
// by field and by type, so that no alias is missed.
type reads struct {
	vars     []*types.Var
	fields   []*types.Var
	targets  []types.Type // read through *p
	elements []types.Type // of slices and arrays
	maps     []types.Type
}

func (r *reads) clone() *reads {
	return &reads{slices.Clone(r.vars), slices.Clone(r.fields), slices.Clone(r.targets), slices.Clone(r.elements), slices.Clone(r.maps)}
}

// members lists the types of the elements and targets that are read.
func (r *reads) members() []types.Type {
	members := slices.Concat(r.elements, r.targets)
	for _, t := range r.maps {
		if table, ok := t.(*types.Map); ok {
			members = append(members, table.Elem())
		}
	}
	return members
}

// addWhole notes every field of a value.
func (r *reads) addWhole(t types.Type) {
	if array, ok := t.Underlying().(*types.Array); ok {
		r.addContents(array)
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			r.fields = append(r.fields, field.Origin())
			r.addWhole(field.Type())
		}
	}
}

func (r *reads) addContents(list types.Type) {
	switch list := list.Underlying().(type) {
	case *types.Map:
		r.maps = append(r.maps, list)
	case *types.Slice:
		r.elements = append(r.elements, list.Elem())
	case *types.Array:
		r.elements = append(r.elements, list.Elem())
	}
}

// addReferred notes what a list or a pointer to a plain value leads to. The fields of a struct are noted by name.
func (r *reads) addReferred(t types.Type) {
	r.addContents(t)
	if pointer, ok := t.Underlying().(*types.Pointer); ok && isPlain(pointer.Elem()) && !underlyingIs[*types.Struct](pointer.Elem()) {
		r.targets = append(r.targets, pointer.Elem())
	}
}

// addPaths notes the fields, elements and targets that some code mentions.
func (r *reads) addPaths(x *Index, code ast.Node) {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		v, ok := x.Info.Uses[id].(*types.Var)
		if !ok || Is[*ast.KeyValueExpr](x.Parent(id)) && v.IsField() {
			continue
		}
		if r.addReferred(v.Type()); v.IsField() {
			r.fields = append(r.fields, v.Origin())
		} else if isGlobal(v) {
			r.vars = append(r.vars, v)
		}
		if isPlain(v.Type()) && v.IsField() {
			r.addWhole(v.Type())
		}
	}
}

// inValue reports whether overwriting a variable or field of this type may change what is read.
func (r *reads) inValue(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if slices.Contains(r.fields, field.Origin()) || r.inValue(field.Type()) {
				return true
			}
		}
	case *types.Array:
		return r.inElement(t.Elem())
	}
	return hasType(r.targets, t)
}

func (r *reads) inElement(t types.Type) bool { return hasType(r.elements, t) || r.inValue(t) }

// inContents reports whether storing into a slice or map may change what is read.
func (r *reads) inContents(list types.Type) bool {
	switch list := list.Underlying().(type) {
	case *types.Slice:
		return r.inElement(list.Elem())
	case *types.Map:
		return hasType(r.maps, list)
	}
	return true
}

// inTarget reports whether storing through a pointer to this type may change what is read.
func (r *reads) inTarget(x *Index, t types.Type) bool {
	sameType := func(v *types.Var) bool {
		return (v.IsField() || x.escapes(v)) && types.Identical(v.Type().Underlying(), t.Underlying())
	}
	return r.inElement(t) || slices.ContainsFunc(r.fields, sameType) || slices.ContainsFunc(r.vars, sameType)
}

// reachable reports whether code that is handed a value of this type could change what is read.
func (r *reads) reachable(x *Index, t types.Type, seen map[types.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	if named := catalog.Named(t); named != nil && isLibrary(x, named.Obj().Pkg()) {
		if fields, ok := named.Underlying().(*types.Struct); ok {
			// It holds nothing of the application's, but may itself be read, as a sql.NullInt64 is.
			isRead := func(field *types.Var) bool { return slices.Contains(r.fields, field.Origin()) }
			return underlyingIs[*types.Pointer](t) && slices.ContainsFunc(slices.Collect(fields.Fields()), isRead)
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return r.inTarget(x, t.Elem()) || r.reachable(x, t.Elem(), seen)
	case *types.Slice:
		return r.inContents(t) || r.reachable(x, t.Elem(), seen)
	case *types.Map:
		return r.inContents(t) || r.reachable(x, t.Key(), seen) || r.reachable(x, t.Elem(), seen)
	case *types.Array:
		return r.reachable(x, t.Elem(), seen)
	case *types.Struct:
		for field := range t.Fields() {
			if r.reachable(x, field.Type(), seen) {
				return true
			}
		}
	}
	return false
}

// isLibrary reports whether a package is standard or a known data layer.
func isLibrary(x *Index, pkg *types.Package) bool {
	if pkg == nil {
		return true
	}
	root, _, _ := strings.Cut(pkg.Path(), "/")
	own, _, _ := strings.Cut(x.Pkg.Types.Path(), "/")
	return root != own && !strings.Contains(root, ".") || catalog.Owner(pkg.Path()) != nil
}

// IsInModule reports whether a package is in the module of the indexed one.
func (x *Index) IsInModule(pkg *types.Package) bool {
	return pkg != nil && x.Pkg.Module != "" && strings.HasPrefix(pkg.Path()+"/", x.Pkg.Module+"/")
}

func hasType(list []types.Type, t types.Type) bool {
	return slices.ContainsFunc(list, func(other types.Type) bool { return types.Identical(other.Underlying(), t.Underlying()) })
}

// addTableNames notes the variables that the models of some code choose their table by, as shards do.
func (r *reads) addTableNames(x *Index, code ast.Node) {
	for _, method := range x.methods["TableName"] {
		model := catalog.Named(x.receiverOf(method).Type())
		globals := x.globalsOf(method.Body)
		if model == nil || len(globals) == 0 || !x.mentionsType(code, model) {
			continue
		}
		for _, v := range globals {
			r.vars = append(r.vars, v)
			r.addWhole(v.Type())
		}
	}
}

func (x *Index) globalsOf(body *ast.BlockStmt) (globals []*types.Var) {
	for n := range ast.Preorder(body) {
		if id, ok := n.(*ast.Ident); ok && x.Var(id) != nil && isGlobal(x.Var(id)) {
			globals = append(globals, x.Var(id))
		}
	}
	return globals
}

func (x *Index) mentionsType(code ast.Node, named *types.Named) bool {
	return contains(code, func(n ast.Node) bool {
		e, ok := n.(ast.Expr)
		return ok && x.Info.TypeOf(e) != nil && catalog.Holds(x.Info.TypeOf(e), func(t types.Type) bool { return t == named })
	})
}
