package workspace

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// PreparesHandle trusts what only picks the connection, limits its time or builds a statement.
func PreparesHandle(fn *types.Func) bool {
	if fn.Pkg() != nil && fn.Pkg().Path() == "context" || fn.FullName() == "github.com/lib/pq.Array" || inert.IsLibrary(fn) {
		return true
	}
	results := fn.Signature().Results()
	return results.Len() > 0 && catalog.LeadsToQueries(results.At(0).Type())
}

// Effect returns the code by which some statements of a function act on more than its own variables, or nil.
// trusts, if set, names further functions that do not.
func (w *Workspace) Effect(pkg *Package, decl *ast.FuncDecl, stmts []ast.Stmt, trusts func(*types.Func) bool) ast.Node {
	for _, stmt := range stmts {
		if deferred, ok := stmt.(*ast.DeferStmt); ok && strings.HasPrefix(plan.TypeName(pkg.Info.TypeOf(deferred.Call.Fun)), "context.Cancel") {
			continue
		}
		scan := w.newScan(pkg.Index, trusts)
		if !scan.Statements([]ast.Stmt{stmt}) {
			return scan.Last()
		}
		for _, place := range scan.Stores {
			if !isOwnPlace(pkg.Index, decl, place) {
				return place
			}
		}
	}
	return nil
}

// isOwnPlace takes what a local variable leads to for the function's own, as its row is.
func isOwnPlace(x *plan.Index, decl *ast.FuncDecl, place ast.Expr) bool {
	root := x.RootOf(place)
	if root == nil || !plan.Within(decl, root.Pos()) {
		return false
	}
	isHanded := root.Kind() == types.ParamVar || root.Kind() == types.RecvVar
	return !isHanded || x.Var(place) != nil
}

func (w *Workspace) newScan(index *plan.Index, trusts func(*types.Func) bool) *inert.Scan {
	isTrusted := func(fn *types.Func) bool {
		if trusts != nil && trusts(fn) {
			return true
		}
		if fn.Pkg() == index.Pkg.Types {
			return false // the scan reads it
		}
		_, computes := w.Computes(fn)
		return computes
	}
	return &inert.Scan{Index: index, Trusts: isTrusted, Untouched: isTrusted, Skips: func([]ast.Stmt, *types.Func) bool { return false }}
}

// Computes implements plan.Neighbours.
func (w *Workspace) Computes(fn *types.Func) (plan.Computation, bool) {
	known, asked := w.computes[fn]
	if pkg := w.Declaring(fn); !asked && pkg != nil {
		w.computes[fn] = nil // packages import each other in no cycle, but interfaces may lead back
		if scan := w.newScan(pkg.Index, nil); scan.Function(fn) {
			known = &plan.Computation{Settings: w.Settings(pkg, pkg.BodyOf(fn))}
			known.MayPanic = slices.ContainsFunc(scan.Nodes, func(n ast.Node) bool { return w.mayPanic(pkg, n) })
		}
		w.computes[fn] = known
	}
	if known == nil {
		return plan.Computation{}, false
	}
	return *known, true
}

// MayPanic returns the code by which some statements may panic, or nil. A member of a variable is taken to be there.
func (w *Workspace) MayPanic(pkg *Package, stmts []ast.Stmt) ast.Node {
	for _, stmt := range stmts {
		for n := range ast.Preorder(stmt) {
			if member, ok := n.(*ast.SelectorExpr); ok && plan.Is[*ast.Ident](member.X) {
				continue
			}
			id, _ := n.(*ast.Ident)
			if fn, ok := pkg.Info.Uses[id].(*types.Func); ok && w.Declaring(fn) != nil {
				if known, computes := w.Computes(fn); !computes || known.MayPanic {
					return n
				}
			} else if !ok && w.mayPanic(pkg, n) {
				return n
			}
		}
	}
	return nil
}

func (w *Workspace) mayPanic(pkg *Package, n ast.Node) bool {
	switch n := n.(type) {
	case *ast.IndexExpr, *ast.SliceExpr, *ast.TypeAssertExpr, *ast.StarExpr:
		return true
	case *ast.SelectorExpr:
		return pkg.Info.Selections[n] != nil && pkg.Info.Selections[n].Indirect()
	case *ast.BinaryExpr:
		return slices.Contains([]token.Token{token.QUO, token.REM, token.SHL, token.SHR}, n.Op) && pkg.Info.Types[n.Y].Value == nil
	case *ast.Ident:
		fn, isFunc := pkg.Info.Uses[n].(*types.Func)
		if !isFunc || fn.Pkg() == pkg.Pkg.Types {
			return n.Name == "panic" || n.Name == "make"
		}
		if known, ok := w.Computes(fn); ok {
			return known.MayPanic
		}
		return purity.Of(fn) != purity.Total && purity.Of(fn) != purity.Parses
	}
	return false
}

// maxSettingsDepth bounds the calls within calls whose settings are gathered.
const maxSettingsDepth = 4

// Settings gathers the fields and package variables that some code reads, also in the functions that it calls.
func (w *Workspace) Settings(pkg *Package, code ast.Node) []*types.Var {
	g := &settings{Workspace: w, seen: map[*types.Func]bool{}}
	g.gather(pkg, code, 0)
	return g.found
}

// SettingsBesideRows is Settings for code of a function that handles a row.
// What it reaches from a local variable is taken to be the row's, and so is what a callee reaches from a parameter.
func (w *Workspace) SettingsBesideRows(pkg *Package, decl *ast.FuncDecl, code ast.Node) []*types.Var {
	g := &settings{Workspace: w, top: decl, seen: map[*types.Func]bool{}}
	g.gather(pkg, code, 0)
	return g.found
}

type settings struct {
	*Workspace
	top   *ast.FuncDecl // nil if there is no row
	seen  map[*types.Func]bool
	found []*types.Var
}

func (g *settings) gather(pkg *Package, code ast.Node, depth int) {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		switch obj := pkg.Info.Uses[id].(type) {
		case *types.Func:
			if there := g.Declaring(obj); there != nil && !inert.IsLibrary(obj) && !g.seen[obj] && depth < maxSettingsDepth && !g.isOnRow(pkg, id) {
				g.seen[obj] = true
				g.gather(there, there.BodyOf(obj), depth+1)
			}
		case *types.Var:
			if g.isSetting(pkg, id, obj) && !slices.Contains(g.found, obj.Origin()) {
				g.found = append(g.found, obj.Origin())
			}
		}
	}
}

// isOnRow reports whether a field or method is selected on a path that starts at a local variable.
func (g *settings) isOnRow(pkg *Package, id *ast.Ident) bool {
	selection, ok := pkg.Parent(id).(*ast.SelectorExpr)
	if !ok || g.top == nil || pkg.Info.Selections[selection] == nil {
		return false
	}
	switch root := pkg.RootOf(selection.X); {
	case root == nil:
		return false
	case root.Kind() == types.ParamVar:
		return !plan.Within(g.top, root.Pos())
	default:
		return root.Kind() == types.LocalVar || root.Kind() == types.ResultVar
	}
}

func (g *settings) isSetting(pkg *Package, id *ast.Ident, v *types.Var) bool {
	if !v.IsField() {
		return v.Kind() == types.PackageVar
	}
	return plan.Is[*ast.SelectorExpr](pkg.Parent(id)) && !g.isOnRow(pkg, id) // and no key in a literal
}
