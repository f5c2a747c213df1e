package rawsql

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A scanner is a function of the package that is handed a row and scans it. The fix calls a copy
// that takes a loaded row:
//
//	func scanOwner(row *sql.Row) (Owner, error)
//	func scanOwnerFromBatch(row *ownerRow) (Owner, error)
type scanner struct {
	plan.Helper
	param *ast.Field
	site  *plan.Site // of the scan
}

// takeScan accepts a use of a row that scans it by one of these methods, there or in a scanner.
// It returns the call that holds the use, or nil.
func (r *read) takeScan(site *plan.Site, row ast.Expr, methods []string) *ast.CallExpr {
	call, name := methodCall(site, row)
	scan, s := call, (*scanner)(nil)
	if call == nil {
		if s = scannerOf(site, row); s == nil {
			return nil
		}
		call = s.Call
		scan, name = methodCall(site, site.Uses(site.Var(s.param.Names[0]))[0])
	}
	if !slices.Contains(methods, name) || scan.Ellipsis.IsValid() || len(scan.Args) == 0 || isPostponed(site, call) {
		return nil
	}
	if s != nil {
		if block(site, scan) != s.Decl.Body || isPostponed(site, scan) || repeatsWithin(site, scan, s.Decl.Body) {
			return nil
		}
		s.site = site.Through(s.Helper, scan)
	}
	r.row, r.scanner, r.fill, r.dests, r.scan = row, s, scan, scan.Args, name
	return call
}

func isPostponed(site *plan.Site, call *ast.CallExpr) bool {
	return plan.Is[*ast.DeferStmt](site.Parent(call)) || plan.Is[*ast.GoStmt](site.Parent(call))
}

// scannerOf returns nil unless the row is the argument for a parameter that is used once.
func scannerOf(site *plan.Site, row ast.Expr) *scanner {
	call, ok := site.Parent(row).(*ast.CallExpr)
	if !ok {
		return nil
	}
	h, ok := site.Helper(call)
	if !ok || h.Decl == site.Func {
		return nil
	}
	i := slices.Index(call.Args, row)
	for _, field := range h.Decl.Type.Params.List {
		if i == 0 && len(field.Names) == 1 && len(site.Uses(site.Var(field.Names[0]))) == 1 {
			return &scanner{Helper: h, param: field}
		}
		i -= len(field.Names)
	}
	return nil
}

// scanSite returns the site from which to judge the scan and its destinations.
func (r *read) scanSite(site *plan.Site) *plan.Site {
	if r.scanner != nil {
		return r.scanner.site
	}
	return site
}

// redirect declares the copy, and has it called in place of the original.
func (s *scanner) redirect(fix *edit.Fix, rowType string) {
	twin := fix.Copy(s.Decl)
	if twin == nil {
		return
	}
	original := s.Decl.Name
	name := fix.Global(edit.Unexported(original.Name+"FromBatch"), edit.Unexported(original.Name+"From"+edit.Exported(rowType)))
	twin.Edit(func() {
		fix.Replace(original.Pos(), original.End(), name)
		fix.Replace(s.param.Type.Pos(), s.param.Type.End(), "*"+rowType)
	})
	twin.Declare(fmt.Sprintf("// %s is %s for a row that is already loaded.\n", name, original.Name))
	fun := s.Call.Fun
	if method, ok := fun.(*ast.SelectorExpr); ok {
		fun = method.Sel
	}
	fix.Replace(fun.Pos(), fun.End(), name)
}
