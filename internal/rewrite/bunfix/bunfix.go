// Package bunfix batches the queries of bun.
//
// query.go takes a call apart, check.go judges it, and leaf.go spells its batch. relation.go holds the review fix
// that loads a relation with its parents.
package bunfix

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Library lists the package's fixes other than its Leaf.
var Library = emit.Library{Preferred: []emit.Rewriter{relation.Rewrite}}

func isRead(index *plan.Index, call *ast.CallExpr) bool {
	return ormfix.IsRead(catalog.Bun, index, call)
}
