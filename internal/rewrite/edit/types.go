package edit

import (
	"go/types"
	"go/version"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Type spells a type for use outside any function, and fails the fix if that cannot be done.
func (f *Fix) Type(t types.Type) string {
	f.failed = f.failed || !f.canName(t)
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == f.pkg.source.Types {
			return ""
		}
		return f.importAs(pkg.Path(), pkg.Name())
	})
}

// Zero spells the zero value of a type.
func (f *Fix) Zero(t types.Type) string {
	switch underlying := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return f.Type(t) + "{}"
	case *types.Basic:
		switch info := underlying.Info(); {
		case info&types.IsString != 0:
			return `""`
		case info&types.IsBoolean != 0:
			return "false"
		case info&types.IsNumeric != 0:
			return "0"
		}
	}
	return "nil"
}

// Any spells the empty interface.
func (f *Fix) Any() string {
	if f.AtLeast("go1.18") && f.HasBuiltin("any") {
		return "any"
	}
	return "interface{}"
}

func (f *Fix) canName(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return t.Info()&types.IsUntyped == 0 && t.Kind() != types.Invalid && f.HasBuiltin(t.Name())
	case *types.Pointer:
		return f.canName(t.Elem())
	case *types.Slice:
		return f.canName(t.Elem())
	case *types.Array:
		return f.canName(t.Elem())
	case *types.Map:
		return f.canName(t.Key()) && f.canName(t.Elem())
	case *types.Interface:
		return t.Empty()
	case *types.Named:
		return f.canRefer(t.Obj(), t.TypeArgs())
	case *types.Alias:
		return f.canRefer(t.Obj(), t.TypeArgs())
	}
	return false
}

func (f *Fix) canRefer(obj *types.TypeName, args *types.TypeList) bool {
	for arg := range args.Types() {
		if !f.canName(arg) || !f.AtLeast("go1.18") {
			return false
		}
	}
	f.Mention(obj.Name())
	own, pkg := f.pkg.source.Types, obj.Pkg()
	if pkg == nil || pkg == own {
		return pkg == nil || obj.Parent() == own.Scope()
	}
	return obj.Exported() && obj.Parent() == pkg.Scope() && canImport(f.pkg.source, pkg)
}

// canImport judges a package that own depends on. So the import makes no cycle, and the package is
// vendored if own's dependencies are.
func canImport(own *source.Package, pkg *types.Package) bool {
	if slices.Contains(own.Types.Imports(), pkg) {
		return true
	}
	importer, path := "/"+strings.TrimSuffix(own.Types.Path(), "_test")+"/", "/"+pkg.Path()+"/"
	if i := strings.LastIndex(path, "/internal/"); i == 0 || i > 0 && !strings.HasPrefix(importer, path[:i+1]) {
		return false
	}
	// Before Go 1.17, go.mod need not list a module that is only reached through others.
	isListed := version.Compare(own.Types.GoVersion(), "go1.17") >= 0 || isStandard(pkg.Path()) || strings.HasPrefix(path, "/"+own.Module+"/")
	return isListed && pkg.Name() != "main" && !strings.Contains(path, "/vendor/")
}
