package gormfix

import (
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// mention returns the package's first use of a method or field of GORM with one of the names, or nil.
func mention(x *plan.Index, names ...string) *ast.Ident {
	for _, file := range x.Pkg.Files {
		for n := range ast.Preorder(file) {
			if id, ok := n.(*ast.Ident); ok && slices.Contains(names, id.Name) && inGORM(x.Info.Uses[id]) {
				return id
			}
		}
	}
	return nil
}
