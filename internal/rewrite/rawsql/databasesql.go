package rawsql

import (
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

var databaseSQL = library{catalog: catalog.DatabaseSQL, names: []string{"QueryRow", "Query"}, parse: parseDatabaseSQL}

func parseDatabaseSQL(site *plan.Site, fn *types.Func) (*read, *guard.Refusal) {
	r, rest := newRead(site, fn)
	if refusal := r.findStatement(site, fn, rest); refusal != nil {
		return nil, refusal
	}
	if refusal := r.findMultiRow(catalog.DatabaseSQL, "Query"); refusal != nil {
		return nil, refusal
	}
	if baseName(fn) == "Query" {
		return r, r.findCursor(site, "Scan")
	}
	return r, r.findScan(site, "Scan")
}
