// Package rawsql batches reads whose SQL is written out in the program.
//
// A library (databasesql.go, sqlx.go, pgx.go) takes its call apart into a read, with cursor.go for
// the loop over its rows, scanner.go for a function that scans one, and prepared.go for a prepared
// statement. text.go finds the SQL,
// statement.go chooses its batched form, cost.go says whether that pays, and row.go how values are
// copied out. batch.go makes the edits in the loop; result.go, loader.go and query.go write the new declarations.
package rawsql

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Library lists the package's fixes.
var Library = emit.Library{Emitters: []emit.Emitter{databaseSQL, sqlx, pgx}}

const (
	textShared    guard.Reason = "a later query uses the same variable for its SQL"
	stringsInGo   guard.Reason = "the database cannot match the keys of this statement"
	rowNotScanned guard.Reason = "the row is not scanned once, in the same block"
	rowsNotWalked guard.Reason = "the rows are not read by one plain loop"
	noMultiRow    guard.Reason = "the handle has no method that returns rows"
	noSendBatch   guard.Reason = "the handle has no SendBatch method"
	preparedUse   guard.Reason = "the prepared statement cannot be replaced"
	usedAfterMiss guard.Reason = "a struct with pointer fields is used after a missing row"
	handleCopied  guard.Reason = "the handle is a struct, which the fix would copy"
	leftUnused    guard.Reason = "a name is used only by code that the fix would remove"
	nameTaken     guard.Reason = "a name that the batch adds is in use"
	outputName    guard.Reason = "ORDER BY or GROUP BY may name a column of the result"
	ownMapper     guard.Reason = "sqlx may map the added columns in another way"
)

// A shape is the way in which the program takes a result.
type shape uint8

const (
	firstRow  shape = iota // QueryRow and Scan, or Get
	eachRow                // Query, and a loop over the rows
	allRows                // Select
	collected              // Query, and one of pgx's Collect functions
)

// A read is a call that fetches rows, taken apart.
type read struct {
	shape  shape
	send   *ast.CallExpr // sends the statement
	finish *ast.CallExpr // returns the statement's error; it may be send
	fill   *ast.CallExpr // fills the destinations; it may be finish

	handle     ast.Expr
	handleType types.Type
	context    ast.Expr // nil if the call takes none
	sql        ast.Expr
	args       []ast.Expr
	dests      []ast.Expr
	row        ast.Expr // where the row or rows are handed to fill, or to the scanner

	scan     string // name of the method that stands for fill on what was loaded
	multiRow string // name of the handle's method that the loader calls
	byName   bool   // the one destination is a struct, filled by column name

	pgx     *types.Package // nil for the libraries built on database/sql
	cursor  *cursor        // for eachRow
	scanner *scanner       // set if fill is in another function
	removal removal        // the statements that the fix leaves without a purpose
}

// A library emits for the calls that it can take apart.
type library struct {
	catalog *catalog.Library
	names   []string // of its reads, without the suffix Context
	parse   func(site *plan.Site, fn *types.Func) (*read, *guard.Refusal)
}

func (l library) Handles(index *plan.Index, call *ast.CallExpr) bool {
	fn := callee(index, call)
	return fn != nil && slices.Contains(l.names, baseName(fn)) && catalog.Match(catalog.Callee{Func: fn}).Library == l.catalog
}

func (l library) Read(site *plan.Site) (emit.Batch, *guard.Refusal) {
	fn, args := callee(site.Index, site.Call), site.Call.Args
	if site.Call.Ellipsis.IsValid() {
		return nil, plan.NoKey.Refuse("sql-arguments-spread", args[len(args)-1])
	}
	if len(args) < fn.Signature().Params().Len() {
		return nil, plan.NoKey.Refuse("sql-no-arguments", site.Call)
	}
	r, refusal := l.parse(site, fn)
	if refusal != nil {
		return nil, refusal
	}
	b, refusal := newBatch(site, r)
	if refusal != nil {
		return nil, refusal
	}
	return b, nil
}

// isList reports whether the program takes all the rows of a key.
func (r *read) isList() bool {
	return r.shape == eachRow || r.shape == allRows || r.scan == "CollectRows"
}

// callee returns the function of a call of the form x.f(...), unless x is a type.
func callee(index *plan.Index, call *ast.CallExpr) *types.Func {
	fun, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || index.Info.Types[fun.X].IsType() {
		return nil
	}
	fn, _ := index.Info.Uses[fun.Sel].(*types.Func)
	return fn
}

func baseName(fn *types.Func) string { return strings.TrimSuffix(fn.Name(), "Context") }

func receiver(call *ast.CallExpr) ast.Expr {
	fun, _ := call.Fun.(*ast.SelectorExpr)
	return fun.X
}

// newRead starts on a method call, and returns its arguments after the context.
func newRead(site *plan.Site, fn *types.Func) (r *read, rest []ast.Expr) {
	r = &read{send: site.Call, finish: site.Call, fill: site.Call, handle: receiver(site.Call)}
	r.handleType, rest = site.Info.TypeOf(r.handle), site.Call.Args
	if plan.TypeName(fn.Signature().Params().At(0).Type()) == "context.Context" {
		r.context, rest = rest[0], rest[1:]
	}
	return r, rest
}

// findMultiRow chooses the first of these methods that the handle has from the library itself,
// and not from a wrapper.
func (r *read) findMultiRow(library *catalog.Library, names ...string) *guard.Refusal {
	for _, name := range names {
		if r.context != nil {
			name += "Context"
		}
		if method := r.method(name); method != nil && sendsText(method, library) {
			r.multiRow = name
			return nil
		}
	}
	return noMultiRow.Refuse("sql-handle-returns-no-rows", r.handle)
}

func (r *read) method(name string) *types.Func {
	obj, _, _ := types.LookupFieldOrMethod(r.handleType, false, nil, name)
	method, _ := obj.(*types.Func)
	return method
}

// sendsText reports whether a function is the library's and takes a statement, as those of a
// prepared statement do not.
func sendsText(fn *types.Func, library *catalog.Library) bool {
	call := catalog.Match(catalog.Callee{Func: fn})
	return call.Library == library && call.SQL >= 0
}

// findScan finds the call, of one of these methods, that empties the row: at once, or through a variable.
func (r *read) findScan(site *plan.Site, methods ...string) *guard.Refusal {
	var row ast.Expr = r.send
	if assign, ok := site.Parent(row).(*ast.AssignStmt); ok && len(assign.Lhs) == 1 {
		v := site.Var(assign.Lhs[0])
		if v == nil || site.OnlyValue(v) != row || len(site.Uses(v)) != 1 {
			return rowNotScanned.Refuse("sql-row-variable-shared", assign.Lhs[0])
		}
		row = site.Uses(v)[0]
	}
	if r.finish = r.takeScan(site, row, methods); r.finish == nil {
		return rowNotScanned.Refuse("sql-row-not-scanned", site.Parent(row))
	}
	return rowNotScanned.RefuseIf("sql-scan-in-other-block", r.finish, block(site, r.finish) != block(site, r.send))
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

func block(site *plan.Site, n ast.Node) ast.Node {
	for !plan.Is[*ast.BlockStmt](n) {
		n = site.Parent(n)
	}
	return n
}
