package workspace

import (
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// findNaming looks for the settings by which GORM and xorm derive a column's name from a field's.
func (w *Workspace) findNaming() plan.Naming {
	naming := plan.Naming{MayBeCustom: !w.IsWhole}
	for _, pkg := range w.Packages {
		for id, obj := range pkg.Info.Defs {
			if method, ok := obj.(*types.Func); ok && (id.Name == "Obj2Table" || id.Name == "ColumnName" && method.Signature().Params().Len() == 2) {
				naming.MayBeCustom = true
			}
		}
		for id := range pkg.Info.Uses {
			switch id.Name {
			case "NoLowerCase", "NameReplacer", "SameMapper", "NewPrefixMapper", "NewSuffixMapper":
				naming.MayBeCustom = true
			case "GonicMapper", "LintGonicMapper":
				naming.IsGonic = true
			}
		}
	}
	return naming
}
