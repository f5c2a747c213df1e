package edit

import "go/types"

// Qualifier is Import for a package whose name may differ from the end of its path, such as pgx/v5.
func (f *Fix) Qualifier(pkg *types.Package) string {
	if name := f.importAs(pkg.Path(), pkg.Name()); name != "" {
		return name + "."
	}
	return ""
}
