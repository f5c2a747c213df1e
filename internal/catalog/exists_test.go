package catalog_test

import (
	"go/types"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// A misspelt name would never match, and nothing else would notice.
func TestTablesNameWhatExists(t *testing.T) {
	libraries := slices.Concat(catalog.Libraries, catalog.Helpers)
	loaded := loadLibraries(t, libraries)
	for _, library := range libraries {
		t.Run(library.Name, func(t *testing.T) {
			loaded.checkMembers(t, library)
			loaded.checkTypes(t, library)
			loaded.checkSignatures(t, library)
		})
	}
}

// libraryPackages holds the packages that could be loaded, by import path.
type libraryPackages map[string]*types.Package

func loadLibraries(t *testing.T, libraries []*catalog.Library) libraryPackages {
	t.Helper()
	paths := map[string]bool{}
	for _, library := range libraries {
		for _, pkg := range packagesOf(library) {
			paths[pkg] = true
		}
	}
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: linttest.Dir(), Context: t.Context()}
	pkgs, err := packages.Load(config, slices.Sorted(maps.Keys(paths))...)
	if err != nil {
		t.Fatal(err)
	}
	loaded := libraryPackages{}
	for _, pkg := range pkgs {
		if len(pkg.Errors) > 0 {
			t.Errorf("cannot load %s: %v", pkg.ID, pkg.Errors[0])
			continue
		}
		loaded[pkg.PkgPath] = pkg.Types
	}
	return loaded
}

func packagesOf(library *catalog.Library) []string {
	var paths []string
	for member := range library.Members() {
		paths = append(paths, member.Package)
	}
	for _, root := range library.Paths {
		for _, name := range slices.Concat(library.Handles, library.Queues) {
			pkg, _ := splitTypeName(root, name)
			paths = append(paths, pkg)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func splitTypeName(root, name string) (pkg, typ string) {
	if sub, typ, qualified := strings.Cut(name, "."); qualified {
		return path.Join(root, sub), typ
	}
	return root, name
}

func (l libraryPackages) checkMembers(t *testing.T, library *catalog.Library) {
	t.Helper()
	listed := map[string]bool{}
	for member := range library.Members() {
		pkg := l[member.Package]
		if pkg == nil {
			continue // reported on loading
		}
		name := member.Package + " " + strings.TrimPrefix(member.Type+"."+member.Name, ".")
		if listed[name] {
			t.Errorf("%s is listed twice", name)
		}
		listed[name] = true
		if !declares(pkg, member) {
			t.Errorf("%s is not declared", name)
		}
	}
}

func declares(pkg *types.Package, member catalog.Member) bool {
	if member.Type == "" {
		_, ok := pkg.Scope().Lookup(member.Name).(*types.Func)
		return ok
	}
	return slices.ContainsFunc(declaredMethods(pkg.Scope().Lookup(member.Type)), func(method *types.Func) bool {
		return method.Name() == member.Name
	})
}

// declaredMethods leaves out promoted methods, which calls resolve to the embedded type.
func declaredMethods(obj types.Object) []*types.Func {
	name, ok := obj.(*types.TypeName)
	if !ok {
		return nil
	}
	named, ok := name.Type().(*types.Named)
	if !ok {
		return nil
	}
	if iface, ok := named.Underlying().(*types.Interface); ok {
		return slices.Collect(iface.ExplicitMethods())
	}
	return slices.Collect(named.Methods())
}

// checkTypes accepts a type that any version has, as these lists do not tell versions apart.
func (l libraryPackages) checkTypes(t *testing.T, library *catalog.Library) {
	t.Helper()
	for _, name := range slices.Concat(library.Handles, library.Queues) {
		if !slices.ContainsFunc(library.Paths, func(root string) bool { return l.hasType(splitTypeName(root, name)) }) {
			t.Errorf("no version declares the type %s", name)
		}
	}
	for _, name := range library.Pinned {
		if !slices.Contains(library.Handles, name) {
			t.Errorf("%s is pinned, but is not among the handles", name)
		}
	}
}

func (l libraryPackages) hasType(pkg, name string) bool {
	if l[pkg] == nil {
		return false
	}
	typ, ok := l[pkg].Scope().Lookup(name).(*types.TypeName)
	return ok && !typ.IsAlias()
}

func (l libraryPackages) checkSignatures(t *testing.T, library *catalog.Library) {
	t.Helper()
	unseen := maps.Clone(library.Signatures)
	for _, pkg := range packagesOf(library) {
		if l[pkg] == nil {
			continue
		}
		scope := l[pkg].Scope()
		for _, name := range scope.Names() {
			for _, method := range declaredMethods(scope.Lookup(name)) {
				delete(unseen, catalog.Signature(method))
			}
		}
	}
	for _, signature := range slices.Sorted(maps.Keys(unseen)) {
		t.Errorf("no method has the signature %s", signature)
	}
}
