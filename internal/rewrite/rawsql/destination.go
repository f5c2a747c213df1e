package rawsql

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// readDestinations describes the values of a read, and whether they start out as zero.
func (b *batch) readDestinations(site *plan.Site) *guard.Refusal {
	site = b.scanSite(site)
	if b.shape == collected {
		return plan.Uncopyable.RefuseIf("pgx-collected-type", b.fill.Args[1], !b.readCollected(site))
	}
	b.zeroed = !slices.ContainsFunc(b.dests, func(dest ast.Expr) bool { return !b.isZero(site, dest) })
	for _, dest := range b.dests {
		v, refusal := b.readDestination(site, dest)
		if refusal != nil {
			return refusal
		}
		if refusal := b.checkReuse(site, dest, v); refusal != nil {
			return refusal
		}
		b.values = append(b.values, v)
	}
	return nil
}

func (b *batch) readDestination(site *plan.Site, dest ast.Expr) (v value, _ *guard.Refusal) {
	pointer, ok := site.Info.TypeOf(dest).(*types.Pointer)
	if !ok {
		return v, plan.Uncopyable.Refuse("sql-destination-not-pointer", dest)
	}
	if v.typ = pointer.Elem(); b.shape == allRows {
		slice, ok := v.typ.Underlying().(*types.Slice)
		if !ok {
			return v, plan.Uncopyable.Refuse("sqlx-select-into-no-slice", dest)
		}
		b.list, v.typ = v.typ, slice.Elem()
		if pointer, b.pointers = v.typ.(*types.Pointer); b.pointers {
			v.typ = pointer.Elem()
		}
	}
	if b.byName = b.scan != "Scan" && isMapped(v.typ); b.scan == "StructScan" && !b.byName {
		return v, plan.Uncopyable.Refuse("sqlx-struct-scan-into-no-struct", dest)
	}
	if fields, isStruct := v.typ.Underlying().(*types.Struct); b.byName && isStruct {
		// A column such as "owner.name" reaches into another struct.
		dotted := slices.ContainsFunc(b.parsed.Items, func(item sqltext.Item) bool { return strings.Contains(item.Alias, ".") })
		v.shares, ok = copier{site.Pkg.Types, !dotted}.fields(fields)
	} else {
		v.shares, ok = sharesOf(v.typ)
	}
	return v, plan.Uncopyable.RefuseIf("sql-destination-type", dest, !ok)
}

// checkReuse refuses where the library and the copy would differ on a destination that is not new.
func (b *batch) checkReuse(site *plan.Site, dest ast.Expr, v value) *guard.Refusal {
	switch {
	case b.zeroed:
		return nil
	case plan.AddressOf(dest) == nil: // Scan reports a nil pointer as an error, where the copy would panic
		return plan.Uncopyable.Refuse("sql-destination-may-be-nil", dest)
	case b.shape == allRows:
		return plan.ReusedDest.RefuseIf("sqlx-select-may-append", dest, !b.selectTruncates(site))
	case b.byName: // sqlx fills only some fields
		return plan.ReusedDest.Refuse("sqlx-struct-reused", dest)
	}
	// NULL leaves a UUID as it was.
	return plan.ReusedDest.RefuseIf("sql-uuid-reused", dest, uuidType.MatchString(plan.TypeName(v.typ)))
}

// isZero reports whether a destination holds nothing yet, each time that it is filled.
func (r *read) isZero(site *plan.Site, dest ast.Expr) bool {
	if site.PointsToZero(dest) {
		return true
	}
	place, field := cmp.Or(plan.AddressOf(dest), dest), ""
	for sel, ok := place.(*ast.SelectorExpr); ok; sel, ok = place.(*ast.SelectorExpr) {
		if selection := site.Info.Selections[sel]; selection == nil || len(selection.Index()) > 1 {
			field = "*" // a promoted field, which any element of a literal may hold
		} else {
			field = sel.Sel.Name
		}
		place = sel.X
	}
	v := site.Var(place)
	if v == nil || !plan.Encloses(r.fill, site.Uses(v)[0]) {
		return false
	}
	stmt, first := site.Declaration(v)
	if stmt == nil || !plan.Encloses(site.Loop.Body, stmt) || repeatsWithin(site, r.fill, block(site, stmt)) {
		return false
	}
	if _, isPointer := v.Type().Underlying().(*types.Pointer); place == dest || isPointer && field != "" {
		return isEmptyCall(site, first, "new") || first != nil && leavesOut(plan.AddressOf(first), field)
	}
	return plan.AddressOf(dest) != nil && (first == nil || leavesOut(first, field) || isEmptyCall(site, first, "make"))
}

// repeatsWithin reports whether a loop inside the block holds n.
func repeatsWithin(site *plan.Site, n, outer ast.Node) bool {
	for ; n != outer && n != nil; n = site.Parent(n) {
		if plan.Is[*ast.ForStmt](n) || plan.Is[*ast.RangeStmt](n) {
			return true
		}
	}
	return false
}

// isEmptyCall recognises new(T) or make(T, 0, ...).
func isEmptyCall(site *plan.Site, e ast.Expr, builtin string) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && site.Info.Types[call.Fun].IsBuiltin() && types.ExprString(call.Fun) == builtin &&
		site.Info.Types[call.Args[0]].IsType() && (len(call.Args) == 1 || types.ExprString(call.Args[1]) == "0")
}

// leavesOut reports whether e is a literal that does not set a field, or for "" or "*", any field.
func leavesOut(e ast.Expr, field string) bool {
	literal, ok := e.(*ast.CompositeLit)
	return ok && !slices.ContainsFunc(literal.Elts, func(element ast.Expr) bool {
		pair, ok := element.(*ast.KeyValueExpr)
		return !ok || field == "" || field == "*" || types.ExprString(pair.Key) == field
	})
}
