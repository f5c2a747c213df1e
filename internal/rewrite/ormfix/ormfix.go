// Package ormfix holds what the leaves for ent, bun and xorm share.
//
// chain.go takes a chain of method calls apart, read.go and fragments.go judge its arguments, and fetch.go spells
// the statements for a chunk of keys. stored.go reads a chain that is built in a variable, example.go a struct
// whose fields are conditions, and origin.go follows a value back to its query.
package ormfix

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// The refusals that the three libraries share.
const (
	NotOneChain guard.Reason = "the query is not built in one expression"
	Unsupported guard.Reason = "the query uses a method that cannot be batched"
	HiddenKey   guard.Reason = "the rows do not show which key they belong to"
)

// SharesPreloaded is what a batch assumes whose rows come with their associations.
const SharesPreloaded = "rows may share what is preloaded for them, and are few enough for one statement"

// IsRead reports whether a call is a method by which a library reads.
func IsRead(library *catalog.Library, index *plan.Index, call *ast.CallExpr) bool {
	link, ok := LinkOf(index, call)
	if !ok {
		return false
	}
	known := catalog.Match(catalog.Callee{Func: link.Func})
	return known.Library == library && known.Role == catalog.Read
}
