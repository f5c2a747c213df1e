package catalog

import (
	"go/types"
	"strings"
)

var (
	boilerQueryRoles = rolesByName(map[Role]string{Read: "One All Count Exists", Write: "UpdateAll DeleteAll"})
	boilerModelRoles = rolesByName(map[Role]string{Read: "Reload Exists", Write: "Insert Update Upsert Delete"})
	boilerSliceRoles = rolesByName(map[Role]string{Read: "ReloadAll", Write: "UpdateAll DeleteAll"})
)

// recognizeBoiler knows sqlboiler's generated functions and methods. What is written by hand
// beside them is left to be analysed like the rest of the application.
func recognizeBoiler(callee Callee) Role {
	fn := callee.Func
	if !isBoilerPackage(fn.Pkg()) {
		return None
	}
	if startsBoilerQuery(fn.Signature()) {
		return Build
	}
	// A G variant uses the global executor and a P variant panics; the plain form has the shape.
	for _, variant := range []string{"", "G", "P", "GP"} {
		name, ok := strings.CutSuffix(fn.Name(), variant)
		if !ok {
			continue
		}
		if plain := sibling(fn, name); plain != nil && takesBoilerExecutor(plain.Signature()) {
			if role := boilerRole(plain); role != None {
				return role
			}
		}
	}
	return None
}

func boilerRole(fn *types.Func) Role {
	if fn.Signature().Recv() == nil {
		return boilerFunctionRole(fn)
	}
	name, recv := fn.Name(), Named(fn.Signature().Recv().Type())
	if recv == nil {
		return None
	}
	typeName := recv.Obj().Name()
	switch {
	case isBoilerQuery(recv):
		return boilerQueryRoles[name]
	case isBoilerModel(fn.Pkg(), typeName) && changesRelation(recv, name):
		return Write
	case isBoilerModel(fn.Pkg(), typeName):
		return boilerModelRoles[name]
	case isBoilerModel(fn.Pkg(), strings.TrimSuffix(typeName, "Slice")):
		return boilerSliceRoles[name]
	case loadsRelation(recv, name):
		return Read
	}
	return None
}

// boilerFunctionRole recognises FindDog and DogExists.
func boilerFunctionRole(fn *types.Func) Role {
	found, finds := strings.CutPrefix(fn.Name(), "Find")
	tested, tests := strings.CutSuffix(fn.Name(), "Exists")
	if finds && isBoilerModel(fn.Pkg(), found) || tests && isBoilerModel(fn.Pkg(), tested) {
		return Read
	}
	return None
}

// changesRelation recognises AddDogs, SetDogs and RemoveDogs on a model whose R has Dogs.
func changesRelation(model *types.Named, method string) bool {
	relations := structField(model, "R")
	if relations == nil {
		return false
	}
	for _, verb := range []string{"Add", "Set", "Remove"} {
		if relation, ok := strings.CutPrefix(method, verb); ok {
			return structField(relations.Type(), relation) != nil
		}
	}
	return false
}

// loadsRelation recognises LoadDogs on ownerL, where ownerR has Dogs.
func loadsRelation(loader *types.Named, method string) bool {
	model, isLoader := strings.CutSuffix(loader.Obj().Name(), "L")
	relation, loads := strings.CutPrefix(method, "Load")
	relations := loader.Obj().Pkg().Scope().Lookup(model + "R")
	return isLoader && loads && relations != nil && structField(relations.Type(), relation) != nil
}

// isBoilerPackage looks for the NewQuery function of every generated package.
func isBoilerPackage(pkg *types.Package) bool {
	newQuery, ok := pkg.Scope().Lookup("NewQuery").(*types.Func)
	if !ok {
		return false
	}
	results := newQuery.Signature().Results()
	return results.Len() == 1 && isBoilerType(results.At(0).Type(), "queries", "Query")
}

// isBoilerModel goes by the DogSlice beside Dog, as the model of a view has no R or L.
func isBoilerModel(pkg *types.Package, name string) bool {
	model, list := pkg.Scope().Lookup(name), pkg.Scope().Lookup(name+"Slice")
	return model != nil && list != nil && types.Identical(list.Type().Underlying(), types.NewSlice(types.NewPointer(model.Type())))
}

func isBoilerQuery(t types.Type) bool {
	query := structField(t, "Query")
	return query != nil && query.Embedded() && isBoilerType(query.Type(), "queries", "Query")
}

// startsBoilerQuery recognises Dogs(mods...), owner.Dogs(mods...) and NewQuery(mods...).
func startsBoilerQuery(sig *types.Signature) bool {
	if !sig.Variadic() || sig.Params().Len() != 1 || sig.Results().Len() != 1 {
		return false
	}
	mods, ok := sig.Params().At(0).Type().(*types.Slice)
	result := sig.Results().At(0).Type()
	return ok && isBoilerType(mods.Elem(), "queries/qm", "QueryMod") && (isBoilerQuery(result) || isBoilerType(result, "queries", "Query"))
}

func takesBoilerExecutor(sig *types.Signature) bool {
	for param := range sig.Params().Variables() {
		if isBoilerType(param.Type(), "boil", "ContextExecutor") || isBoilerType(param.Type(), "boil", "Executor") {
			return true
		}
	}
	return false
}

func isBoilerType(t types.Type, pkg, name string) bool {
	m := typeMember(t)
	return m.typ == name && (m.pkg == boilerPath+"/"+pkg || m.pkg == boilerOldPath+"/"+pkg)
}

// sibling returns the function of fn's package, or the method of its receiver, with that name.
func sibling(fn *types.Func, name string) *types.Func {
	obj := fn.Pkg().Scope().Lookup(name)
	if recv := fn.Signature().Recv(); recv != nil {
		obj, _, _ = types.LookupFieldOrMethod(recv.Type(), true, fn.Pkg(), name)
	}
	found, _ := obj.(*types.Func)
	return found
}
