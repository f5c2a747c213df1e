// Package entfix batches the queries of ent.
//
// schema.go reads the generated types, query.go takes a call apart, client.go finds the client behind an entity, check.go
// judges the call and leaf.go spells its batch. eager.go holds the review fix that loads an edge with its parents.
package entfix

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	intercepted guard.Reason = "the entity has interceptors or a privacy policy"
	noClient    guard.Reason = "the client that loaded the entities is not in sight"
	notSingular guard.Reason = "only a query for one key can fail on its second row"
)

// Library lists the package's fixes other than its Leaf.
var Library = emit.Library{Preferred: []emit.Rewriter{withEdge.Rewrite}}

func isRead(index *plan.Index, call *ast.CallExpr) bool {
	return ormfix.IsRead(catalog.Ent, index, call)
}
