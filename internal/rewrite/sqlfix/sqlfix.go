// Package sqlfix is the leaf for reads whose SQL the program writes out: those of database/sql, sqlx and pgx,
// and so sqlc's, and statements that squirrel builds.
//
// This file takes the call apart, and cursor.go the loop over its rows. text.go and squirrel.go find the
// statement. fetch.go spells the code for a chunk of keys, and keys.go the list of them in the statement.
package sqlfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const (
	notScanned guard.Reason = "the rows are not scanned in a way that can be repeated"
	noRows     guard.Reason = "the handle has no method that returns rows"
)

// A read is a call that fetches rows, taken apart.
type read struct {
	*bykeys.Query
	site    *plan.Site
	library *catalog.Library
	fn      *types.Func

	context, handle ast.Expr // context may be nil
	sql             ast.Expr
	args            []ast.Expr
	keyArg          int

	text    text
	builder *builder // set in place of text
	keyed   *sqltext.Keyed

	scans  []ast.Expr // the arguments of Scan, or nil if sqlx fills a struct by name
	row    types.Type // that struct, or for a list of one column, the element
	cursor *cursor
}

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	fn, _ := typeutil.Callee(site.Info, site.Call).(*types.Func)
	if fn == nil || !plan.Is[*ast.SelectorExpr](site.Call.Fun) {
		return nil, nil
	}
	known := catalog.Match(catalog.Callee{Func: fn})
	isRead := slices.Contains([]string{"QueryRow", "QueryRowx", "Query", "Queryx", "Get", "Select"}, baseName(fn))
	if !isRead || known.SQL < 0 || !slices.Contains([]*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx}, known.Library) {
		return nil, nil
	}
	r := &read{Query: &bykeys.Query{Gives: []bykeys.Role{bykeys.GivesError}}, site: site, library: known.Library, fn: fn}
	r.sql, r.args = site.Call.Args[min(known.SQL, len(site.Call.Args)-1)], site.Call.Args[min(known.SQL+1, len(site.Call.Args)):]
	for _, step := range []func() *guard.Refusal{r.readHandle, r.readStatement, r.readResult, r.readShape, r.chooseFetch} {
		if refusal := step(); refusal != nil {
			return nil, refusal
		}
	}
	return r.Query, nil
}

func baseName(fn *types.Func) string { return strings.TrimSuffix(fn.Name(), "Context") }

func (r *read) readHandle() *guard.Refusal {
	args := r.site.Call.Args
	if plan.TypeName(r.fn.Signature().Params().At(0).Type()) == "context.Context" {
		r.context, args = args[0], args[1:]
		r.Copied = append(r.Copied, r.context)
	}
	if method, _ := r.site.Call.Fun.(*ast.SelectorExpr); r.fn.Signature().Recv() != nil {
		r.handle = method.X
	} else {
		r.handle = args[0] // sqlx.Get(db, ...)
	}
	r.Copied = append(r.Copied, r.handle)
	return plan.HandleVaries.RefuseIf("sql-handle-varies", r.handle, r.site.Varies(r.handle))
}

func (r *read) readStatement() (refusal *guard.Refusal) {
	if r.site.Call.Ellipsis.IsValid() {
		refusal = r.readBuilder()
	} else {
		refusal = cmp.Or(r.readKey(), r.text.add(r.site, r.unwrapRebind()))
	}
	if refusal != nil {
		return refusal
	}
	var err error
	if r.keyed, err = sqltext.ParseKeyed(r.text.sql, r.keyArg); err != nil {
		return refusalFor(err, r.sql)
	}
	r.Tables, r.Column = sqltext.Tables(r.text.sql), edit.Exported(r.keyed.Column.Name)
	r.NotPostgres = !r.keyed.Numbered && !r.text.isRebound && r.builder == nil
	table := r.keyed.From[0].Name
	r.Noun = edit.Exported(edit.Singular(cmp.Or(table[strings.LastIndex(table, ".")+1:], "row")))
	r.Copied = append(r.Copied, r.text.copied()...)
	return nil
}

func (r *read) readKey() (refusal *guard.Refusal) {
	if r.keyArg, refusal = r.site.KeyAmong(r.args); refusal != nil {
		return refusal
	}
	r.Key = r.args[r.keyArg]
	for i, arg := range r.args {
		if i != r.keyArg {
			r.Copied = append(r.Copied, arg)
		}
	}
	return nil
}

// refusalFor words an error of sqltext.
func refusalFor(err error, sql ast.Expr) *guard.Refusal {
	reasons := map[error]guard.Reason{
		sqltext.ErrLocks: plan.Locks, sqltext.ErrGroups: plan.Groups, sqltext.ErrLimits: plan.Limits,
		sqltext.ErrFunction: plan.CallsFunction, sqltext.ErrKey: plan.KeyNotEquated,
	}
	return cmp.Or(reasons[err], plan.NotUnderstood).Refuse("sql-has-no-many-keys-form", sql)
}

// readResult finds the destinations.
func (r *read) readResult() *guard.Refusal {
	switch baseName(r.fn) {
	case "Query", "Queryx":
		return r.readCursor()
	case "QueryRow", "QueryRowx":
		return r.readRow()
	}
	dest := r.site.Call.Args[slices.Index(r.site.Call.Args, r.sql)-1]
	pointer, ok := r.site.Info.TypeOf(dest).(*types.Pointer)
	if !ok {
		return plan.Uncopyable.Refuse("sqlx-destination-not-pointer", dest)
	}
	r.Outcome, r.Dests, r.row = r.site.Call, []ast.Expr{dest}, pointer.Elem()
	if list, ok := r.row.Underlying().(*types.Slice); ok && baseName(r.fn) == "Select" {
		r.Shape, r.row = bykeys.List, list.Elem()
	} else if !isMapped(r.row) {
		r.scans, r.FillsWhole = r.Dests, true
	}
	return nil
}

// readRow accepts a row that is scanned at once, or through a variable.
func (r *read) readRow() *guard.Refusal {
	var row ast.Expr = r.site.Call
	if assign, ok := r.site.Parent(row).(*ast.AssignStmt); ok && len(assign.Lhs) == 1 {
		v := r.site.Var(assign.Lhs[0])
		if v == nil || r.site.OnlyValue(v) != row || len(r.site.Uses(v)) != 1 {
			return notScanned.Refuse("sql-row-used-twice", assign.Lhs[0])
		}
		row, r.Own = r.site.Uses(v)[0], append(r.Own, assign)
	}
	scan, name := methodCall(r.site, row)
	if !r.takeScan(scan, name) || !r.ownFitsBeside(scan) {
		return notScanned.Refuse("sql-row-handed-on", r.site.Parent(row))
	}
	r.Outcome, r.Dests, r.FillsWhole = scan, scan.Args, r.scans != nil
	return nil
}

func (r *read) takeScan(scan *ast.CallExpr, name string) bool {
	if scan == nil || scan.Ellipsis.IsValid() || len(scan.Args) == 0 {
		return false
	}
	if name == "StructScan" {
		r.row = model.Deref(r.site.Info.TypeOf(scan.Args[0]))
		return isMapped(r.row)
	}
	r.scans = scan.Args
	return name == "Scan" && !slices.ContainsFunc(scan.Args, func(dest ast.Expr) bool {
		return plan.IsDriverMemory(model.Deref(r.site.Info.TypeOf(dest)))
	})
}

// ownFitsBeside reports whether the query's other statements are in the list of the one that holds a node.
func (r *read) ownFitsBeside(n ast.Node) bool {
	stmt := r.site.Statement(n)
	if _, _, inList := r.site.Siblings(stmt); !inList {
		stmt = r.site.Statement(r.site.Parent(stmt))
	}
	before, after, _ := r.site.Siblings(stmt)
	return !slices.ContainsFunc(r.Own, func(own ast.Stmt) bool { return !slices.Contains(before, own) && !slices.Contains(after, own) })
}

// methodCall returns the call of which x is the receiver, and the method's name; or nil and "".
func methodCall(site *plan.Site, x ast.Expr) (*ast.CallExpr, string) {
	if method, ok := site.Parent(x).(*ast.SelectorExpr); ok && method.X == x {
		if call, ok := site.Parent(method).(*ast.CallExpr); ok && call.Fun == method {
			return call, method.Sel.Name
		}
	}
	return nil, ""
}

// readShape says what a key gets, and whether a batch reads far more than the queries did.
func (r *read) readShape() *guard.Refusal {
	k := r.keyed
	if !r.ownFitsBeside(r.Outcome) {
		return notScanned.Refuse("sql-built-in-other-block", r.sql)
	}
	r.Unique, r.Ordered = k.FindsOneRow(), len(k.OrderBy) > 0
	if k.Summary {
		return r.readSummary()
	}
	if r.Shape == bykeys.One {
		r.Missing = r.missing()
	}
	limit := k.Limit.In(k.Text)
	if n, err := strconv.Atoi(limit); limit != "" && (err != nil || n <= 0) {
		return plan.Limits.Refuse("sql-limit-not-a-number", r.sql)
	}
	switch {
	case r.Unique:
	case r.Shape == bykeys.One:
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-one-row-of-many", r.sql).Because(k.Column.Name+" is not known to be unique"))
	case limit != "":
		r.Limit = limit
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-limit-for-each-key", r.sql).Because("LIMIT"))
	}
	return nil
}

func (r *read) missing() outcome.Value {
	if r.library == catalog.Pgx {
		row := catalog.Named(r.fn.Signature().Results().At(0).Type())
		return bykeys.Missing(row.Obj().Pkg(), row.Obj().Pkg().Path(), "ErrNoRows")
	}
	return bykeys.Missing(r.site.Pkg.Types, "database/sql", "ErrNoRows")
}

// readSummary wants a key without rows to leave the zero value in each destination, as GROUP BY gives it no row.
func (r *read) readSummary() *guard.Refusal {
	k := r.keyed
	isZero := func(empty sqltext.Empty, dest ast.Expr) bool {
		t := model.Deref(r.site.Info.TypeOf(dest))
		if empty == sqltext.EmptyNull {
			_, isPointer := t.(*types.Pointer)
			return isPointer || strings.HasPrefix(plan.TypeName(t), "database/sql.Null")
		}
		basic, ok := t.Underlying().(*types.Basic)
		return empty == sqltext.EmptyZero && ok && basic.Info()&(types.IsNumeric|types.IsBoolean) != 0 && !plan.HasMethod(t, "Scan")
	}
	if r.Shape != bykeys.One || !slices.EqualFunc(k.Empties(), r.scans, isZero) {
		return plan.Groups.Refuse("sql-summary-not-zero", r.sql).Because("its value for no rows is not the destination's zero")
	}
	r.Shape, r.Noun = bykeys.Total, r.Noun+"Total"
	if strings.HasPrefix(strings.ToLower(k.Items[0].In(k.Text)), "count") || k.Exists != "" {
		r.Noun = strings.TrimSuffix(r.Noun, "Total") + "Count"
	}
	if !r.Unique && (k.Exists != "" || k.TakesExtremes()) {
		r.Assume(plan.FewRowsEach, plan.ReadsMore.Refuse("sql-summary-stops-early", r.sql).Because("EXISTS, MIN or MAX"))
	}
	return nil
}

// isMapped reports whether sqlx fills a value field by field: it does so for a struct that has
// exported fields and is no sql.Scanner.
func isMapped(t types.Type) bool {
	fields, ok := model.Deref(t).Underlying().(*types.Struct)
	return ok && !plan.HasMethod(t, "Scan") &&
		slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Exported() || f.Embedded() })
}
