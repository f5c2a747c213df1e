package sqlfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// readDestination takes that of sqlx's Get or Select.
func (r *read) readDestination() *guard.Refusal {
	pointer, ok := r.site.Info.TypeOf(r.dest).(*types.Pointer)
	if !ok {
		return plan.Uncopyable.Refuse("sqlx-destination-not-pointer", r.dest)
	}
	r.Outcome, r.Dests, r.row = r.site.Call, []ast.Expr{r.dest}, pointer.Elem()
	if baseName(r.fn) == "Get" {
		if !isMapped(r.row) {
			r.scans, r.FillsWhole = r.Dests, true
		}
		r.KeepsDefaults = r.FillsWhole || r.hasDefaults(r.dest)
		return nil
	}
	list, ok := r.row.Underlying().(*types.Slice)
	if !ok {
		return notScanned.Refuse("sqlx-select-into-no-slice", r.dest)
	}
	r.Shape, r.row = bykeys.List, list.Elem()
	// Select appends or replaces, by the version of sqlx. For an empty list both are the same.
	if field, ok := plan.AddressOf(r.dest).(*ast.SelectorExpr); ok {
		r.Appends = true
		r.Assume(field.Sel.Name+" is empty before the query", plan.ReusedDest.Refuse("sqlx-select-into-field", r.dest))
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
	if call, ok := r.site.Parent(row).(*ast.CallExpr); ok {
		r.Outcome, r.Gives = call, []bykeys.Role{bykeys.GivesValue, bykeys.GivesError}
		return r.readScanner(call)
	}
	scan, name := methodCall(r.site.Index, row)
	if !r.takeScan(scan, name) {
		return notScanned.Refuse("sql-row-not-scanned", r.site.Parent(row))
	}
	r.Outcome, r.Dests, r.FillsWhole = scan, scan.Args, r.scans != nil
	r.KeepsDefaults = r.FillsWhole || r.hasDefaults(scan.Args[0])
	return nil
}

// hasDefaults finds a struct that starts as NewOwner() and not as a blank, which is all that sqlx's Select would give it.
func (r *read) hasDefaults(dest ast.Expr) bool {
	stmt, value := r.site.Declaration(r.site.Var(cmp.Or(plan.AddressOf(dest), dest)))
	return value != nil && !bykeys.OnlyDeclares(r.site.Index, stmt)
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

// methodCall returns the call of which x is the receiver, and the method's name; or nil and "".
func methodCall(index *plan.Index, x ast.Expr) (*ast.CallExpr, string) {
	if method, ok := index.Parent(x).(*ast.SelectorExpr); ok && method.X == x {
		if call, ok := index.Parent(method).(*ast.CallExpr); ok && call.Fun == method {
			return call, method.Sel.Name
		}
	}
	return nil, ""
}

// follow runs the code after a call, whose last result is the given error. blank is taken to be zero.
// It returns nil if that error is not returned, or assigned by itself or in the header of an if.
func follow(x *plan.Index, call ast.Expr, err outcome.Value, blank *types.Var) *outcome.Path {
	s := outcome.New(x, func(*types.Package) *plan.Index { return nil })
	s.Set(blank, outcome.Value{State: outcome.Zero})
	stmt := x.Statement(call)
	var rest []ast.Stmt
	switch holder := stmt.(type) {
	case *ast.ReturnStmt:
		s.SetExpr(call, err)
		rest = append(rest, holder)
	case *ast.AssignStmt:
		s.Set(x.Var(holder.Lhs[len(holder.Lhs)-1]), err)
	default:
		return nil
	}
	if choice, ok := x.Parent(stmt).(*ast.IfStmt); ok {
		stmt, rest = choice, append(rest, withoutInitialiser(choice))
	}
	_, after, inList := x.Siblings(stmt)
	if !inList {
		return nil
	}
	return s.Follow(append(rest, after...))
}

func withoutInitialiser(choice *ast.IfStmt) *ast.IfStmt {
	return &ast.IfStmt{Cond: choice.Cond, Body: choice.Body, Else: choice.Else}
}

// showsAllocations reports whether code may see that sqlx has allocated a struct's pointers for a row that is missing.
func (r *read) showsAllocations() bool {
	if r.scans != nil || len(r.Dests) == 0 || !hasPointers(model.Deref(r.row)) {
		return false
	}
	dest := r.site.RootOf(cmp.Or(plan.AddressOf(r.Dests[0]), r.Dests[0]))
	path := follow(r.site.Index, r.Outcome, r.Missing, nil)
	if path == nil || dest == nil {
		return true
	}
	if exit, ok := path.End.(*ast.ReturnStmt); ok && len(exit.Results) == 0 && dest.Kind() == types.ResultVar {
		return true
	}
	return slices.ContainsFunc(path.Stmts(), func(stmt ast.Stmt) bool { return r.site.Mentions(stmt, dest) }) ||
		path.End == nil && !plan.Within(r.enclosingList(r.Outcome), dest.Pos())
}
