// Package rawsql batches reads whose SQL is written out in the program.
//
// A library (databasesql.go, sqlx.go) takes its call apart into a read. text.go finds the
// statement, and statement.go checks its shape and derives the batched one. row.go says how the
// result is held and copied out, and loader.go writes the functions.
package rawsql

import (
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	textUnknown    plan.Refusal = "the SQL is not a constant of this package"
	notUnderstood  plan.Refusal = "the SQL is not understood"
	locks          plan.Refusal = "the query locks rows"
	groups         plan.Refusal = "the query aggregates rows"
	limits         plan.Refusal = "the query limits the rows of each key"
	callsFunction  plan.Refusal = "the query calls a volatile or unknown function"
	keyNotEquated  plan.Refusal = "the key is not equated with a column in an AND term of WHERE"
	rowNotScanned  plan.Refusal = "the row is not scanned once, in the same block"
	noMultiRow     plan.Refusal = "the handle has no method that returns rows"
	argumentType   plan.Refusal = "an argument is not a plain value"
	destinationUse plan.Refusal = "the destination cannot be copied safely"
)

// A read is a call that fetches one row, taken apart.
type read struct {
	send   *ast.CallExpr // sends the statement
	finish *ast.CallExpr // fills the destinations; it may be send

	handle     ast.Expr
	handleType types.Type
	context    ast.Expr // nil if the call takes none
	sql        ast.Expr
	args       []ast.Expr
	dests      []ast.Expr

	scan     string // name of the method that stands for finish on a loaded row
	multiRow string // name of the handle's method that the loader calls
	byName   bool   // the one destination is a struct, filled by column name
}

// A library emits for the calls that it can take apart.
type library struct {
	// owns reports whether a function is one of the library's single-row reads.
	owns func(fn *types.Func) bool

	parse func(site *plan.Site, fn *types.Func) (*read, plan.Refusal)
}

func (l library) Handles(index *plan.Index, call *ast.CallExpr) bool {
	fn := callee(index, call)
	return fn != nil && l.owns(fn)
}

func (l library) Read(site *plan.Site) (emit.Batch, plan.Refusal) {
	if site.Call.Ellipsis.IsValid() || len(site.Call.Args) < 2 {
		return nil, plan.NoKey
	}
	r, refusal := l.parse(site, callee(site.Index, site.Call))
	if refusal != "" {
		return nil, refusal
	}
	return newToOne(site, r)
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

func receiver(call *ast.CallExpr) ast.Expr {
	fun, _ := call.Fun.(*ast.SelectorExpr)
	return fun.X
}

// newRead starts on a method call, and returns its arguments after the context.
func newRead(site *plan.Site, fn *types.Func, multiRow string) (r *read, rest []ast.Expr) {
	r = &read{send: site.Call, finish: site.Call, handle: receiver(site.Call), multiRow: multiRow}
	r.handleType, rest = site.Info.TypeOf(r.handle), site.Call.Args
	if strings.HasSuffix(fn.Name(), "Context") {
		r.context, r.multiRow, rest = rest[0], multiRow+"Context", rest[1:]
	}
	return r, rest
}

// findScan finds the method call that empties the row: at once, or through a variable.
func (r *read) findScan(site *plan.Site) plan.Refusal {
	var row ast.Expr = r.send
	if assign, ok := site.Parent(row).(*ast.AssignStmt); ok && len(assign.Lhs) == 1 {
		v := site.Var(assign.Lhs[0])
		if v == nil || site.OnlyValue(v) != row || len(site.Uses(v)) != 1 {
			return rowNotScanned
		}
		row = site.Uses(v)[0]
	}
	method, ok := site.Parent(row).(*ast.SelectorExpr)
	if !ok || method.X != row {
		return rowNotScanned
	}
	scan, ok := site.Parent(method).(*ast.CallExpr)
	if !ok || scan.Fun != method || scan.Ellipsis.IsValid() || len(scan.Args) == 0 || block(site, scan) != block(site, r.send) {
		return rowNotScanned
	}
	r.finish, r.dests, r.scan = scan, scan.Args, method.Sel.Name
	return ""
}

func block(site *plan.Site, n ast.Node) ast.Node {
	for !plan.Is[*ast.BlockStmt](n) {
		n = site.Parent(n)
	}
	return n
}
