package rawsql

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Sqlx batches Get, and QueryRowx followed by Scan or StructScan.
var Sqlx emit.Emitter = library{
	owns: func(fn *types.Func) bool {
		return slices.Contains([]string{"Get", "GetContext", "QueryRowx", "QueryRowxContext"}, fn.Name()) &&
			sendsText(fn, catalog.Sqlx)
	},
	parse: parseSqlx,
}

func parseSqlx(site *plan.Site, fn *types.Func) (*read, plan.Refusal) {
	// Select would not do for the loader: it stops at the first row that fails to scan.
	r, rest := newRead(site, fn, "Queryx")
	if fn.Signature().Recv() == nil { // sqlx.Get(q, ...)
		r.handle, r.handleType = rest[0], fn.Signature().Params().At(len(r.send.Args)-len(rest)).Type()
		rest = rest[1:]
	}
	if !r.hasMultiRow(catalog.Sqlx) {
		return nil, noMultiRow
	}
	if strings.HasPrefix(fn.Name(), "Get") {
		r.dests, r.scan, rest = rest[:1], "Get", rest[1:]
	} else if refusal := r.findScan(site); refusal != "" || r.scan != "Scan" && r.scan != "StructScan" {
		return nil, rowNotScanned
	}
	r.sql, r.args = rest[0], rest[1:]
	r.byName = r.scan != "Scan" && isMapped(site, r.dests[0])
	if r.scan == "StructScan" && !r.byName {
		return nil, destinationUse
	}
	return r, ""
}

// isMapped reports whether sqlx fills a destination field by field: it does so for a struct that
// has exported fields and is no sql.Scanner.
func isMapped(site *plan.Site, dest ast.Expr) bool {
	pointer, ok := site.Info.TypeOf(dest).(*types.Pointer)
	if !ok || plan.HasMethod(pointer.Elem(), "Scan") {
		return false
	}
	fields, ok := pointer.Elem().Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Exported() || f.Embedded() })
}

// unwrapRebind returns the text in handle.Rebind(text), or nil.
func (r *read) unwrapRebind(site *plan.Site) ast.Expr {
	call, ok := ast.Unparen(r.sql).(*ast.CallExpr)
	if !ok {
		return nil
	}
	fn := callee(site.Index, call)
	if fn == nil || fn.Name() != "Rebind" || !sendsText(fn, catalog.Sqlx) || !plan.HasMethod(r.handleType, "Rebind") ||
		types.ExprString(receiver(call)) != types.ExprString(r.handle) {
		return nil
	}
	return call.Args[0]
}
