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
	refusal := r.findStatement(site, fn, rest)
	switch {
	case refusal != nil:
	// Select is the last resort: it stops at the first row that fails to scan.
	case !r.findMultiRow(catalog.Sqlx, "Queryx") && (r.scan == "" || !r.findMultiRow(catalog.Sqlx, "Select")):
		refusal = noMultiRow.Refuse("rawsql-parse-sqlx-1", nil)
	case name == "Select":
		r.shape = allRows
	case name == "Queryx":
		refusal = r.findCursor(site, "Scan", "StructScan")
	case name == "QueryRowx":
		refusal = r.findScan(site, "Scan", "StructScan")
	}
	return r, refusal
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

var tagKey = regexp.MustCompile(`(\w+):"`)

// columnTag returns the tag of a field that is added beside a value. A struct with no db tags may
// be read by a mapper that looks at its other tags.
func columnTag(beside types.Type, column string) string {
	keys := []string{"json"}
	if fields, ok := beside.Underlying().(*types.Struct); ok && isMapped(beside) {
		keys = nil
		for i := range fields.NumFields() {
			for _, match := range tagKey.FindAllStringSubmatch(fields.Tag(i), -1) {
				if !slices.Contains(keys, match[1]) {
					keys = append(keys, match[1])
				}
			}
		}
	}
	if slices.Contains(keys, "db") {
		keys = nil
	}
	return "`" + strings.Join(append([]string{"db"}, keys...), `:"`+column+`" `) + `:"` + column + "\"`"
}
