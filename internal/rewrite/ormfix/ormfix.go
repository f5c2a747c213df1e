// Package ormfix holds what the fixes for ent, bun and xorm share.
//
// Each library takes its call apart into a Read, and spells the Code of a loader. The loader reads
// the rows of all keys and returns a function with the results of the call that it replaces:
//
//	o, err := client.Owner.Get(ctx, d.OwnerID)
//	o, err := ownerByID(d.OwnerID)
//
// So the code around the call is not touched, and the function can run the original query for a key
// whose answer the batch does not settle.
package ormfix

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// The refusals that the three libraries share.
const (
	NotOneChain guard.Reason = "the query is not built in one expression"
	Unsupported guard.Reason = "the query uses a method that cannot be batched"
	TextKey     guard.Reason = "the database may match the key differently from Go"
	MissQueries guard.Reason = "each key without a row would still cost a query"
)

// An Emitter batches the reads of one library.
type Emitter struct {
	Library *catalog.Library
	Parse   func(*plan.Site) (*Read, *guard.Refusal)
}

// Handles implements emit.Emitter.
func (e Emitter) Handles(index *plan.Index, call *ast.CallExpr) bool {
	link, ok := LinkOf(index, call)
	if !ok {
		return false
	}
	known := catalog.Match(catalog.Callee{Func: link.Func})
	return known.Library == e.Library && known.Role == catalog.Read
}

// Read implements emit.Emitter.
func (e Emitter) Read(site *plan.Site) (emit.Batch, *guard.Refusal) {
	r, refusal := e.Parse(site)
	if refusal != nil {
		return nil, refusal
	}
	return r, nil
}
