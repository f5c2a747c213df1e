package rawsql

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

var sqlx = library{catalog: catalog.Sqlx, names: []string{"Get", "Select", "QueryRowx", "Queryx"}, parse: parseSqlx}

func parseSqlx(site *plan.Site, fn *types.Func) (*read, *guard.Refusal) {
	r, rest := newRead(site, fn)
	if fn.Signature().Recv() == nil { // sqlx.Get(q, ...)
		r.handle, r.handleType = rest[0], fn.Signature().Params().At(len(r.send.Args)-len(rest)).Type()
		rest = rest[1:]
	}
	name := baseName(fn)
	if name == "Get" || name == "Select" {
		r.dests, r.scan, rest = rest[:1], name, rest[1:]
	}
	if refusal := r.findStatement(site, fn, rest); refusal != nil {
		return nil, refusal
	}
	methods := []string{"Queryx"}
	if r.scan != "" {
		methods = append(methods, "Select") // the last resort: it stops at the first row that fails to scan
	}
	if refusal := r.findMultiRow(catalog.Sqlx, methods...); refusal != nil {
		return nil, refusal
	}
	switch name {
	case "Select":
		r.shape = allRows
	case "Queryx":
		return r, r.findCursor(site, "Scan", "StructScan")
	case "QueryRowx":
		return r, r.findScan(site, "Scan", "StructScan")
	}
	return r, nil
}

// selects reports whether the loader has to use sqlx's Select.
func (r *read) selects() bool { return strings.HasPrefix(r.multiRow, "Select") }

// isMapped reports whether sqlx fills a value field by field: it does so for a struct that has
// exported fields and is no sql.Scanner.
func isMapped(t types.Type) bool {
	fields, ok := t.Underlying().(*types.Struct)
	return ok && !plan.HasMethod(t, "Scan") &&
		slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Exported() || f.Embedded() })
}

var truncatingSqlx = regexp.MustCompile(`sqlx@v1\.(3\.5|[4-9]\.\d+)[/\\]`)

// selectTruncates reports whether Select is known to empty its destination first. Older versions append.
func (r *read) selectTruncates(site *plan.Site) bool {
	if fn := callee(site.Index, r.send); catalog.Owner(fn.Pkg().Path()) == catalog.Sqlx {
		return truncatingSqlx.MatchString(site.Pkg.Fset.Position(fn.Pos()).Filename)
	}
	for _, pkg := range site.Pkg.Types.Imports() {
		if obj := pkg.Scope().Lookup("DB"); obj != nil && catalog.Owner(pkg.Path()) == catalog.Sqlx {
			return truncatingSqlx.MatchString(site.Pkg.Fset.Position(obj.Pos()).Filename)
		}
	}
	return false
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
