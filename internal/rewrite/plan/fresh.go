package plan

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// scansInto reports whether an argument is a destination of database/sql, sqlx or pgx.
func scansInto(fn *types.Func, arg ast.Expr) bool {
	library := catalog.Owner(pathOf(fn))
	return AddressOf(arg) != nil && (library == catalog.DatabaseSQL || library == catalog.Sqlx || library == catalog.Pgx) &&
		slices.Contains([]string{"Scan", "StructScan", "Get", "Select"}, strings.TrimSuffix(fn.Name(), "Context"))
}

// scanChanges reports whether filling a destination may change what is read.
func (w *watcher) scanChanges(fn *types.Func, dest ast.Expr) bool {
	t := w.Info.TypeOf(AddressOf(dest))
	if list, ok := t.Underlying().(*types.Slice); ok && strings.HasPrefix(fn.Name(), "Select") {
		// The rows are new, but may go into the array that the list already has.
		return w.fills(dest) || w.reads.inElement(list.Elem()) && w.exposes(dest, false)
	}
	byTags := fn.Name() != "Scan"
	return w.fills(dest) || w.scansThrough(t, byTags, map[types.Type]bool{}) && w.exposes(dest, false)
}

// scansThrough reports whether a scan may follow a reference in its destination to what is read.
func (w *watcher) scansThrough(t types.Type, byTags bool, seen map[types.Type]bool) bool {
	if seen[t] || IsFlat(t) {
		return false
	}
	seen[t] = true
	switch inner := t.Underlying().(type) {
	case *types.Pointer:
		if isColumn := !underlyingIs[*types.Struct](inner.Elem()) || HasMethod(t, "Scan") || TypeName(inner.Elem()) == "time.Time"; isColumn && IsFlat(inner.Elem()) {
			return false // it is given a new target
		}
	case *types.Struct:
		if byTags && !HasMethod(t, "Scan") {
			for i := range inner.NumFields() {
				if reflect.StructTag(inner.Tag(i)).Get("db") != "-" && w.scansThrough(inner.Field(i).Type(), byTags, seen) {
					return true
				}
			}
			return false
		}
	}
	return w.reaches(t)
}

func (w *watcher) reaches(t types.Type) bool {
	if tuple, ok := t.(*types.Tuple); ok {
		return slices.ContainsFunc(slices.Collect(tuple.Variables()), func(v *types.Var) bool { return w.reaches(v.Type()) })
	}
	return t != nil && w.reads.reachable(w.Index, t, map[types.Type]bool{})
}

// noteLinks finds the assignments that may put a way to what is read into a fresh value.
func (w *watcher) noteLinks(assign *ast.AssignStmt) {
	for i, lhs := range assign.Lhs {
		w.links = w.links || !Is[*ast.Ident](ast.Unparen(lhs)) && !w.isFresh(assign.Rhs[min(i, len(assign.Rhs)-1)], map[types.Object]bool{})
	}
}

// isFresh reports whether a value leads only to memory that this iteration has made and that is
// not read, whatever its type could reach. That holds as long as the loop makes no links.
func (w *watcher) isFresh(e ast.Expr, seen map[types.Object]bool) bool {
	all := func(exprs ...ast.Expr) bool {
		return !slices.ContainsFunc(exprs, func(e ast.Expr) bool { return !w.isFresh(e, seen) })
	}
	if pair, ok := e.(*ast.KeyValueExpr); ok {
		field := w.Var(pair.Key)
		return (field != nil && field.IsField() || all(pair.Key)) && all(pair.Value)
	}
	if !w.reaches(w.Info.TypeOf(e)) {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return w.isFreshVar(w.Var(e), seen)
	case *ast.UnaryExpr:
		return AddressOf(e) != nil && (Is[*ast.CompositeLit](AddressOf(e)) && all(e.X) || w.isFreshVar(w.Var(e.X), seen))
	case *ast.StarExpr:
		return all(e.X)
	case *ast.IndexExpr:
		return all(e.X)
	case *ast.SelectorExpr:
		return w.Info.Selections[e] != nil && all(e.X)
	case *ast.CompositeLit:
		return all(e.Elts...)
	case *ast.CallExpr:
		return w.allocates(e) && (w.Builtin(e) == "make" || w.isNewOfType(e)) || w.Builtin(e) == "append" && all(e.Args...) || w.returnsFresh(e, seen)
	}
	return false
}

func (w *watcher) isFreshVar(v *types.Var, seen map[types.Object]bool) bool {
	if v == nil || seen[v] {
		return v != nil
	}
	seen[v] = true
	return (v.Kind() == types.LocalVar || v.Kind() == types.ResultVar) && w.defs[v] != nil && w.declares(v) && !slices.Contains(w.reads.vars, v) &&
		!slices.ContainsFunc(w.sourcesOf(v), func(source ast.Expr) bool { return !w.isFresh(source, seen) })
}

func (w *watcher) returnsFresh(call *ast.CallExpr, seen map[types.Object]bool) bool {
	fn := typeutil.StaticCallee(w.Info, call)
	if fn != nil && (seen[fn] || isGeneratedByEnt(fn) && catalog.Match(catalog.Callee{Func: fn}).Role == catalog.Read) {
		return true
	}
	h, ok := w.Helper(call)
	if !ok {
		return false
	}
	seen[fn] = true
	for result := range fn.Signature().Results().Variables() {
		if result.Name() != "" && !w.isFreshVar(result, seen) {
			return false
		}
	}
	return !contains(h.Decl.Body, func(n ast.Node) bool {
		result, ok := n.(*ast.ReturnStmt)
		return ok && slices.ContainsFunc(result.Results, func(e ast.Expr) bool { return !w.isFresh(e, seen) })
	})
}
