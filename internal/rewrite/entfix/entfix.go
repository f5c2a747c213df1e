// Package entfix rewrites the queries of ent.
//
// schema.go reads the generated types, query.go takes a call apart, check.go judges it, and loader.go
// spells its batch. eager.go holds the review fix that loads an edge with its parents.
package entfix

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	intercepted guard.Reason = "the entity has interceptors or a privacy policy"
	noClient    guard.Reason = "the client that loaded the entities is not in sight"
	hiddenKey   guard.Reason = "the rows do not show which key they belong to"
)

var emitter = ormfix.Emitter{Library: catalog.Ent, Parse: parse}

// Library lists the package's fixes.
var Library = emit.Library{
	Preferred: []emit.Rewriter{eager},
	Emitters:  []emit.Emitter{keyed{emitter}},
	Safe:      []emit.Rewriter{batchEdge},
}

// keyed handles the queries whose key is written out.
type keyed struct{ ormfix.Emitter }

func (k keyed) Handles(index *plan.Index, call *ast.CallExpr) bool {
	return k.Emitter.Handles(index, call) && !startsAtEntity(index, call)
}

// batchEdge rewrites a query on the edge of an entity, whose key is the entity's id.
func batchEdge(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "invariant" || !emitter.Handles(site.Index, site.Call) || !startsAtEntity(site.Index, site.Call) {
		return nil, nil
	}
	r, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	return r.Rewrite(request.Options)
}
