package rawsql

import (
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// DatabaseSQL batches QueryRow(...).Scan(...).
var DatabaseSQL emit.Emitter = library{
	owns: func(fn *types.Func) bool {
		return (fn.Name() == "QueryRow" || fn.Name() == "QueryRowContext") && sendsText(fn, catalog.DatabaseSQL)
	},
	parse: func(site *plan.Site, fn *types.Func) (*read, plan.Refusal) {
		r, rest := newRead(site, fn, "Query")
		r.sql, r.args = rest[0], rest[1:]
		if !r.hasMultiRow(catalog.DatabaseSQL) {
			return nil, noMultiRow
		}
		if refusal := r.findScan(site); refusal != "" || r.scan != "Scan" {
			return nil, rowNotScanned
		}
		return r, ""
	},
}

// sendsText reports whether a function is the library's and takes a statement, as those of a
// prepared statement do not.
func sendsText(fn *types.Func, library *catalog.Library) bool {
	call := catalog.Match(catalog.Callee{Func: fn})
	return call.Library == library && call.SQL >= 0
}

// hasMultiRow reports whether the handle has the library's own method, not one that a wrapper put
// in its place. A handle that is a struct is not copied.
func (r *read) hasMultiRow(library *catalog.Library) bool {
	obj, _, _ := types.LookupFieldOrMethod(r.handleType, false, nil, r.multiRow)
	method, ok := obj.(*types.Func)
	_, isStruct := r.handleType.Underlying().(*types.Struct)
	return ok && !isStruct && sendsText(method, library)
}
