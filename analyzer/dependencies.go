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
	wraps := !isDriver && slices.ContainsFunc(imports, func(pkg *types.Package) bool {
		return catalog.Owner(pkg.Path()) != nil || pass.ImportPackageFact(pkg, new(reachesDatabase))
	})
	if wraps {
		pass.ExportPackageFact(new(reachesDatabase))
	}
	return wraps
}
