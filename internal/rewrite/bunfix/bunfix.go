// Package bunfix rewrites the queries of bun.
//
// query.go takes a call apart, check.go judges it, and loader.go spells its batch. relation.go holds the review fix that
// loads a relation with its parents.
package bunfix

import (
	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

var emitter = ormfix.Emitter{Library: catalog.Bun, Parse: func(site *plan.Site) (*ormfix.Read, *guard.Refusal) {
	q, refusal := parse(site)
	if refusal != nil {
		return nil, refusal
	}
	return q.Read, nil
}}

// Library lists the package's fixes.
var Library = emit.Library{
	Preferred: []emit.Rewriter{relation},
	Emitters:  []emit.Emitter{emitter},
}
