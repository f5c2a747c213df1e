package rowhook

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/model"
)

// checkScans judges the calls that scan rows outside an ORM's own queries.
func (c *checker) checkScans() {
	var names []*ast.Ident
	for id, obj := range c.Info.Uses {
		if fn, ok := obj.(*types.Func); ok && scans(fn) {
			names = append(names, id)
		}
	}
	slices.SortFunc(names, func(a, b *ast.Ident) int { return cmp.Compare(a.Pos(), b.Pos()) })
	for _, id := range names {
		if f := c.funcs.At(id.Pos()); f != nil {
			if call, ok := f.Parent(named(f, id)).(*ast.CallExpr); ok && calledName(call) == id && len(call.Args) > 0 {
				c.checkScan(f, call, c.Info.Uses[id].(*types.Func))
			}
		}
	}
}

func scans(fn *types.Func) bool {
	switch fn.Name() {
	case "Scan":
		// Also that of an application's interface for "row or rows".
		return fn.Signature().Recv() != nil && fn.Signature().Variadic() && fn.Signature().Params().Len() == 1 && libraryOf(fn) != catalog.Xorm
	case "Select", "SelectContext":
		return catalog.Match(catalog.Callee{Func: fn}).Role == catalog.Query
	case "StructScan", "ScanAll", "ScanRow", "ScanRows", "CollectRows", "AppendRows", "ForEachRow":
		return libraryOf(fn) != nil
	}
	return false
}

func libraryOf(fn *types.Func) *catalog.Library {
	if fn.Pkg() == nil {
		return nil
	}
	return catalog.Owner(fn.Pkg().Path())
}

// named returns the expression that a function's name makes with its qualifier and type argument.
func named(f *chain.Func, id *ast.Ident) (e ast.Expr) {
	e = id
	if sel, ok := f.Parent(e).(*ast.SelectorExpr); ok && sel.Sel == id {
		e = sel
	}
	if instance, ok := f.Parent(e).(*ast.IndexExpr); ok && instance.X == e {
		e = instance
	}
	return e
}

func (c *checker) checkScan(f *chain.Func, call *ast.CallExpr, fn *types.Func) {
	cs := columns{tag: cmp.Or(tagKeys[libraryOf(fn)], "db")}
	last := call.Args[len(call.Args)-1]
	switch fn.Name() {
	case "Select", "SelectContext":
		c.checkSelect(call, fn, cs)
	case "CollectRows", "AppendRows":
		// Only pgx's own RowTo functions are known to scan into the element.
		maker, _ := typeutil.Callee(c.Info, &ast.CallExpr{Fun: last}).(*types.Func)
		if results, ok := c.Info.TypeOf(call).(*types.Tuple); ok && maker != nil && libraryOf(maker) == catalog.Pgx && len(call.Args) > 1 {
			row, _ := chain.RowOf(results.At(0).Type())
			c.reportRow(c.queryOf(f, call.Args[len(call.Args)-2], call), row, cs)
		}
	case "ForEachRow":
		if len(call.Args) == 3 {
			c.report(c.queryOf(f, call.Args[0], call), "row", c.destinationCause(f, call.Args[1:2]))
		}
	case "Scan":
		if why, rows := c.destinationCause(f, call.Args), receiverOf(call); why != nil && rows != nil {
			for _, query := range c.repeatedBy(f, call, rows, maxHelpers) {
				c.report(query, "row", why)
			}
		}
	default:
		rows := receiverOf(call)
		if len(call.Args) > 1 && (fn.Name() != "StructScan" || fn.Signature().Recv() == nil) {
			rows = call.Args[len(call.Args)-2]
			if libraryOf(fn) == catalog.Scany {
				rows, last = last, rows
			}
		}
		if row, many := chain.RowOf(c.Info.TypeOf(last)); many {
			c.reportRow(c.queryOf(f, rows, call), row, cs)
		} else if c.scannerCause(row, cs) != nil {
			for _, query := range c.repeatedBy(f, call, rows, maxHelpers) {
				c.reportRow(query, row, cs)
			}
		}
	}
}

func (c *checker) checkSelect(call *ast.CallExpr, fn *types.Func, cs columns) {
	for i, arg := range call.Args {
		if params := fn.Signature().Params(); i < params.Len() && types.Identical(params.At(i).Type(), types.Universe.Lookup("any").Type()) {
			if row, many := chain.RowOf(c.Info.TypeOf(arg)); many {
				c.reportRow(call, row, cs)
			}
			return
		}
	}
}

// reportRow judges a struct that is filled by column name.
func (c *checker) reportRow(query *ast.CallExpr, row types.Type, cs columns) {
	if text := c.statementOf(query); text != "" {
		cs.selectList(text)
	}
	if !c.givesOneRow(query) {
		c.report(query, "row", c.scannerCause(row, cs))
	}
}

func (c *checker) match(call *ast.CallExpr) catalog.Call {
	if fn, ok := typeutil.Callee(c.Info, call).(*types.Func); ok {
		return catalog.Match(catalog.Callee{Func: fn})
	}
	return catalog.Call{}
}

func (c *checker) statementOf(query *ast.CallExpr) string {
	if known := c.match(query); known.Role == catalog.Query && known.SQL >= 0 && known.SQL < len(query.Args) {
		text, _ := chain.String(c.Info, query.Args[known.SQL])
		return text
	}
	return ""
}

func (c *checker) givesOneRow(query *ast.CallExpr) bool {
	return strings.HasSuffix(strings.ToUpper(strings.TrimRight(c.statementOf(query), "; \t\n")), "LIMIT 1")
}

// destinationCause finds a scanner that queries among pointers, which may be listed in a literal or in a variable.
func (c *checker) destinationCause(f *chain.Func, dests []ast.Expr) *cause {
	for _, dest := range dests {
		pointers := []ast.Expr{dest}
		if literal, ok := valueOf(f, dest).(*ast.CompositeLit); ok {
			pointers = append(pointers, literal.Elts...)
		}
		for _, pointer := range pointers {
			if why := c.valueCause(model.Deref(model.Deref(c.Info.TypeOf(pointer))), ""); why != nil {
				return why
			}
		}
	}
	return nil
}

// valueOf returns what a local variable was last given before e, and otherwise e.
func valueOf(f *chain.Func, e ast.Expr) ast.Expr {
	for _, id := range slices.Backward(f.Mentions(f.Local(e))) {
		value, assigned := f.Assigned(id)
		if !assigned || id.Pos() >= e.Pos() {
			continue
		}
		if stmt, ok := f.Parent(id).(*ast.AssignStmt); ok && value == nil {
			value = stmt.Rhs[0]
		}
		return cmp.Or(ast.Unparen(value), e)
	}
	return e
}

// queryOf returns the query that gave the rows if it is in the same function, and otherwise the scan.
func (c *checker) queryOf(f *chain.Func, rows ast.Expr, scan *ast.CallExpr) *ast.CallExpr {
	if call, ok := valueOf(f, rows).(*ast.CallExpr); ok {
		return call
	}
	return scan
}

func receiverOf(call *ast.CallExpr) ast.Expr {
	if sel, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		return sel.X
	}
	return nil
}
