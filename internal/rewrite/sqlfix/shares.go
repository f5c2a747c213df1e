package sqlfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// findShares tells which fields of the row's struct can be set at all, so that a copy leaves out
// those that the query does not fill, such as an owner's Dogs.
func (r *read) findShares() {
	row, code := r.rowStruct(), r.codeOfRow()
	if row == nil || slices.ContainsFunc(code, r.maySetAnyField) {
		return
	}
	isSet := func(field *types.Var) bool {
		return field.Embedded() || r.mayGetColumn(field) || slices.ContainsFunc(code, func(n ast.Node) bool { return r.site.Mentions(n, field) })
	}
	var find func(types.Type) (unshare.Shares, bool)
	find = func(t types.Type) (shares unshare.Shares, ok bool) {
		fields, isStruct := t.Underlying().(*types.Struct)
		if !isStruct || !types.Identical(t, row) {
			return unshare.Through(t, find)
		}
		for field := range fields.Fields() {
			if !isSet(field) {
				continue
			}
			own, ok := unshare.Deep(field.Type(), r.site.Pkg.Types)
			if !ok || len(own) > 0 && !field.Exported() || holds(field.Type(), row) {
				return nil, false
			}
			shares = append(shares, own.At("."+field.Name())...)
		}
		return shares, true
	}
	r.Shares = find
}

// holds reports whether a type is another, or leads to it through pointers and slices.
func holds(t, other types.Type) bool {
	_, ok := unshare.Through(t, func(element types.Type) (unshare.Shares, bool) { return nil, holds(element, other) })
	return ok || types.Identical(t, other)
}

// rowStruct returns the type whose fields get the columns, or nil.
func (r *read) rowStruct() types.Type {
	switch {
	case r.scanner != nil:
		return model.Deref(r.scanner.value.Type())
	case r.fillsStruct():
		return model.Deref(r.row)
	case len(r.scans) == 0:
		return nil
	}
	return r.holderOf(r.scans[0])
}

// holderOf gives the type of o for &o.Name, and nil for any other form.
func (r *read) holderOf(dest ast.Expr) types.Type {
	if field, ok := plan.AddressOf(dest).(*ast.SelectorExpr); ok && r.site.Var(field.X) != nil {
		return model.Deref(r.site.Var(field.X).Type())
	}
	return nil
}

// codeOfRow lists all that sets a part of a row before it is kept.
func (r *read) codeOfRow() []ast.Node {
	code := slices.Clone(r.ForEachRow)
	if r.scanner != nil {
		code = append(code, r.scanner.decl.Body)
	}
	for _, dest := range r.Dests {
		code = append(code, dest)
		if v := r.site.RootOf(cmp.Or(plan.AddressOf(dest), dest)); v != nil {
			for _, use := range r.site.Uses(v) {
				if use.Pos() < dest.Pos() && r.site.Overwrites(use) {
					code = append(code, r.site.Statement(use))
				}
			}
			if stmt, _ := r.site.Declaration(v); stmt != nil {
				code = append(code, stmt)
			}
		}
	}
	return code
}

// maySetAnyField finds code that can fill a struct without naming its fields.
func (r *read) maySetAnyField(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.CompositeLit:
			if len(n.Elts) > 0 && !plan.Is[*ast.KeyValueExpr](n.Elts[0]) {
				return true
			}
		case *ast.CallExpr:
			if !r.setsNoField(n) {
				return true
			}
		case *ast.UnaryExpr:
			if v := r.site.Var(plan.AddressOf(n)); v != nil && !r.fillsStruct() && !plan.IsFlat(v.Type()) && r.isScanned(n) {
				return true // a sql.Scanner, or JSON
			}
		}
	}
	return false
}

func (r *read) isScanned(dest ast.Expr) bool {
	return slices.Contains(r.scans, dest) || r.scanner != nil && slices.Contains(r.scanner.scan.Args, dest)
}

func (r *read) setsNoField(call *ast.CallExpr) bool {
	if r.scanner != nil && call == r.scanner.scan || r.site.Builtin(call) != "" {
		return true
	}
	fn := typeutil.StaticCallee(r.site.Info, call)
	return fn != nil && fn.Pkg() != nil && slices.Contains([]string{"errors", "fmt", "strconv", "strings"}, fn.Pkg().Path())
}

// mayGetColumn reports whether the library may fill a field. Only a sql.Scanner takes a column for a list of structs.
func (r *read) mayGetColumn(field *types.Var) bool {
	if !r.fillsStruct() {
		return false
	}
	list, ok := field.Type().(*types.Slice)
	return r.collector != nil || !ok || !isMapped(list.Elem())
}
