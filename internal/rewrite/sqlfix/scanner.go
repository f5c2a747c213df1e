package sqlfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const ownScanner guard.Reason = "the function that scans cannot be used for the rows of many keys"

// A scanner is a function of the package that makes a value of a row. The batch calls it too, so the
// key must be among its columns.
//
//	func scanOwner(row interface{ Scan(...any) error }) (*Owner, error) {
//		var o Owner
//		if err := row.Scan(&o.ID, &o.Name); err != nil { ... }
//		return &o, nil
//	}
type scanner struct {
	fun  ast.Expr
	decl *ast.FuncDecl
	scan *ast.CallExpr

	value *types.Var // that it fills and returns
	key   ast.Expr   // the field of that
	exits []ast.Stmt // by which it fails for a row that it has scanned
}

func (r *read) readScanner(call *ast.CallExpr) *guard.Refusal {
	s := &scanner{fun: call.Fun}
	if r.scanner = s; !r.findScan(call) {
		return ownScanner.Refuse("sql-scanner-form", call)
	}
	if row := s.decl.Type.Params.List[0].Type; r.rows == nil && !onlyScans(r.site.Info.TypeOf(row)) {
		return ownScanner.Refuse("sql-scanner-takes-one-row", row)
	}
	if item := r.keyed.KeyItem(); item >= 0 && len(s.scan.Args) == len(r.keyed.Items) {
		s.key = plan.AddressOf(s.scan.Args[item])
	}
	if s.value = r.site.RootOf(s.key); s.value == nil || !bykeys.HoldsKey(r.site.Info.TypeOf(s.key), r.site.Info.TypeOf(r.Key)) {
		return ownScanner.Refuse("sql-scanner-lacks-key", call)
	}
	if !r.returnsKey() {
		return ownScanner.Refuse("sql-scanner-changes-key", call)
	}
	if !r.returnsErrors() {
		return ownScanner.Refuse("sql-scanner-drops-error", call)
	}
	return ownScanner.RefuseIf("sql-scanner-does-more", call, !r.scannerOnlyComputes())
}

// findScan wants func(row) (T, error), which has no use for the row but to scan it, whatever else happens.
func (r *read) findScan(call *ast.CallExpr) bool {
	x, s := r.site.Index, r.scanner
	fn := typeutil.StaticCallee(x.Info, call)
	if fn == nil || x.BodyOf(fn) == nil {
		return false
	}
	sig := fn.Signature()
	if sig.Params().Len() != 1 || sig.Results().Len() != 2 || !plan.IsErrorType(sig.Results().At(1).Type()) || len(x.Uses(sig.Params().At(0))) != 1 {
		return false
	}
	if method, ok := call.Fun.(*ast.SelectorExpr); ok {
		if r.Copied = append(r.Copied, method.X); r.site.Varies(method.X) || len(x.Uses(sig.Recv())) > 0 {
			return false
		}
	}
	scan, name := methodCall(x, x.Uses(sig.Params().At(0))[0])
	s.decl, s.scan = x.FuncOf(x.BodyOf(fn)), scan
	return name == "Scan" && !scan.Ellipsis.IsValid() && r.enclosingList(scan) == s.decl.Body
}

func onlyScans(t types.Type) bool {
	methods, ok := t.Underlying().(*types.Interface)
	return ok && methods.NumMethods() == 1
}

// results returns what a path of the scanner ends in. The value is nil for a bare return.
func (r *read) results(path *outcome.Path) (value ast.Expr, known, err outcome.Value) {
	exit, _ := path.End.(*ast.ReturnStmt)
	switch {
	case exit == nil || len(exit.Results) == 1:
		return nil, known, err
	case len(exit.Results) == 0:
		return nil, path.After.ValueOfVar(r.scannerResult(0)), path.After.ValueOfVar(r.scannerResult(1))
	}
	return exit.Results[0], path.After.ValueOf(exit.Results[0]), path.After.ValueOf(exit.Results[1])
}

func (r *read) scannerResult(i int) *types.Var {
	sig, _ := r.site.Info.TypeOf(r.scanner.decl.Name).(*types.Signature)
	return sig.Results().At(i)
}

// returnsKey reports whether the key's column comes out of the scanner as it was scanned.
func (r *read) returnsKey() bool {
	x, s := r.site.Index, r.scanner
	path := follow(x, s.scan, outcome.Value{State: outcome.Zero}, nil)
	if path == nil || !plan.Within(s.decl, s.value.Pos()) || x.Var(s.key) != nil {
		return false
	}
	value, _, err := r.results(path)
	returned := r.scannerResult(0)
	if value != nil {
		returned = x.Var(cmp.Or(plan.AddressOf(value), value))
	}
	if s.exits = path.Jumps(); returned != s.value || err.State != outcome.Zero || !types.Identical(model.Deref(r.scannerResult(0).Type()), model.Deref(s.value.Type())) {
		return false
	}
	// Later code may touch other fields, and nothing else of the value.
	key := types.ExprString(s.key) + "."
	return !slices.ContainsFunc(x.Uses(s.value), func(use *ast.Ident) bool {
		field, ok := x.Parent(use).(*ast.SelectorExpr)
		isOtherField := ok && x.Var(field.Sel) != nil && !x.Var(field.Sel).Embedded() && !strings.HasPrefix(key, types.ExprString(field)+".")
		return use.Pos() > s.scan.End() && !isOtherField && !plan.Is[*ast.ReturnStmt](x.Statement(use))
	})
}

// returnsErrors reports whether each way out of the scanner but its last is an error.
func (r *read) returnsErrors() bool {
	s := r.scanner
	failure := follow(r.site.Index, s.scan, outcome.Value{State: outcome.Set, IsNot: r.missing().Is}, nil)
	if _, _, err := r.results(failure); err.State != outcome.Set || len(failure.Jumps()) > 0 {
		return false
	}
	for n := range ast.Preorder(s.decl.Body) {
		if plan.Is[*ast.ReturnStmt](n) && n.End() < s.scan.Pos() {
			return false
		}
	}
	return !slices.ContainsFunc(s.exits, func(stmt ast.Stmt) bool {
		exit, ok := stmt.(*ast.ReturnStmt)
		return !ok || len(exit.Results) != 2 || r.site.Info.Types[exit.Results[1]].IsNil()
	})
}

// scannerOnlyComputes reports whether it does not matter when, and how often, the scanner runs.
func (r *read) scannerOnlyComputes() bool {
	x, s := r.site.Index, r.scanner
	scanning, _ := typeutil.Callee(x.Info, s.scan).(*types.Func)
	isScan := func(fn *types.Func) bool { return fn == scanning }
	scan := &inert.Scan{Index: x, Trusts: isScan, Untouched: isScan, Skips: func([]ast.Stmt, *types.Func) bool { return false }}
	return scan.Statements(s.decl.Body.List) && !slices.ContainsFunc(scan.Nodes, r.isSetting) &&
		!slices.ContainsFunc(scan.Stores, func(place ast.Expr) bool {
			return x.RootOf(place) == nil || !plan.Within(s.decl, x.RootOf(place).Pos())
		})
}

// isSetting finds a variable of the package, which the loop may change. Errors are never changed.
func (r *read) isSetting(n ast.Node) bool {
	id, _ := n.(*ast.Ident)
	v, ok := r.site.Info.Uses[id].(*types.Var)
	return ok && v.Kind() == types.PackageVar && v.Pkg() == r.site.Pkg.Types && !plan.IsError(v.Type())
}

// readScannerMiss puts what the scanner makes of a missing row in place of the library's error.
func (r *read) readScannerMiss() *guard.Refusal {
	x, s := r.site.Index, r.scanner
	var blank *types.Var
	if _, start := x.Declaration(s.value); start == nil && !r.isUsedBeforeScan(s.value) {
		blank = s.value
	}
	path := follow(x, s.scan, r.Missing, blank)
	_, value, err := r.results(path)
	_, _, failure := r.results(follow(x, s.scan, outcome.Value{State: outcome.Set, IsNot: r.Missing.Is}, nil))
	sentinel, _ := err.Is.(*types.Var)
	isAlsoForRow := slices.ContainsFunc(s.exits, func(exit ast.Stmt) bool { return x.Mentions(exit, sentinel) })
	if err.State == outcome.Unknown || len(path.Steps) > 0 || isAlsoForRow || err.Is != nil && failure.Is == err.Is {
		return ownScanner.Refuse("sql-scanner-miss-not-understood", s.fun)
	}
	r.Missing = err
	return ownScanner.RefuseIf("sql-scanner-miss-has-value", s.fun, value.State != outcome.Zero)
}

func (r *read) isUsedBeforeScan(v *types.Var) bool {
	return slices.ContainsFunc(r.site.Uses(v), func(use *ast.Ident) bool { return use.Pos() < r.scanner.scan.Pos() })
}

// keyIn spells the key's field in a value that the scanner has returned.
func (s *scanner) keyIn(value string) string {
	return value + strings.TrimPrefix(types.ExprString(s.key), s.value.Name())
}
