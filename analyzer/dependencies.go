package analyzer

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// reachesDatabase marks a dependency that wraps a data layer.
type reachesDatabase struct{}

func (*reachesDatabase) AFact() {}

func (*reachesDatabase) String() string { return "reaches a database" }

// hidesDatabase marks a dependency that is not read, although it imports a data layer, directly or not.
type hidesDatabase struct{}

func (*hidesDatabase) AFact() {}

func (*hidesDatabase) String() string { return "hides a database" }

// matters reports whether a package is worth building SSA for. Hosts run an analyzer that has
// facts on every dependency, and few of those can lead to a query.
func matters(pass *analysis.Pass) bool {
	path := pass.Pkg.Path()
	inModule := pass.Module != nil && pass.Module.Path != "" && pass.Module.Path != "std" && pass.Module.Path != "cmd"
	switch {
	case catalog.Owner(path) != nil, !inModule && summary.IsStandard(path):
		return false
	case !inModule || pass.Module.Version == "":
		return true
	}
	imports := pass.Pkg.Imports()
	isDriver := slices.ContainsFunc(imports, func(pkg *types.Package) bool { return pkg.Path() == "database/sql/driver" })
	importsLayer := slices.ContainsFunc(imports, func(pkg *types.Package) bool {
		return catalog.Owner(pkg.Path()) != nil || pass.ImportPackageFact(pkg, new(reachesDatabase))
	})
	if importsLayer && !isDriver {
		pass.ExportPackageFact(new(reachesDatabase))
		return true
	}
	if slices.ContainsFunc(imports, func(pkg *types.Package) bool {
		return catalog.Connects(pkg.Path()) || pass.ImportPackageFact(pkg, new(reachesDatabase)) || hidesDatabaseIn(pass)(pkg)
	}) {
		pass.ExportPackageFact(new(hidesDatabase))
	}
	return false
}

func hidesDatabaseIn(pass *analysis.Pass) func(*types.Package) bool {
	return func(pkg *types.Package) bool { return pass.ImportPackageFact(pkg, new(hidesDatabase)) }
}
