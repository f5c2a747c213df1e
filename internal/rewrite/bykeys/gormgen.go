package bykeys

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// standsForGenTable finds the dogs of dogs := q.Dog. No parameter can have its type, which GORM Gen does not export,
// so the declaration is repeated.
func (x *extraction) standsForGenTable(v *types.Var) bool {
	value := x.site.OnlyValue(v)
	if value == nil || catalog.GenKindOf(v.Type()) == catalog.NotGen || catalog.Named(v.Type()).Obj().Exported() {
		return false
	}
	for n := range ast.Preorder(value) {
		if id, ok := n.(*ast.Ident); ok && x.site.Var(id) != nil && slices.ContainsFunc(x.site.Uses(x.site.Var(id)), x.site.MayChangeAt) {
			return false
		}
	}
	return true
}
