package plan

import (
	"go/ast"
	"go/types"
	"slices"
)

// stores reports whether assigning to an expression may change what is read.
func (w *watcher) stores(lhs ast.Expr) bool {
	lhs = ast.Unparen(lhs)
	if id, ok := lhs.(*ast.Ident); ok && w.Info.Uses[id] == nil {
		return false // blank, or declared here
	}
	if w.fillsLazily(lhs) {
		return false
	}
	t := w.Info.TypeOf(lhs)
	owner, indirect := w.owner(lhs)
	v := w.Var(owner)
	switch {
	case indirect && w.isPrivate(owner):
		return false
	case !indirect && v != nil && !slices.Contains(w.reads.vars, v) && (w.declares(v) || !w.escapes(v)):
		return false
	}
	switch lhs := lhs.(type) {
	case *ast.Ident:
		return slices.Contains(w.reads.vars, v) || w.reads.inValue(t)
	case *ast.SelectorExpr:
		field := w.Var(lhs.Sel).Origin()
		return slices.Contains(w.reads.fields, field) || slices.Contains(w.reads.vars, field) || w.reads.inValue(t)
	case *ast.IndexExpr:
		if underlyingIs[*types.Map](w.Info.TypeOf(lhs.X)) {
			return w.reads.inContents(w.Info.TypeOf(lhs.X))
		}
		return w.reads.inElement(t)
	case *ast.StarExpr:
		return w.reads.inTarget(w.Index, t)
	}
	return false // a literal
}

// fills reports whether overwriting what an argument points to may change what is read.
func (w *watcher) fills(arg ast.Expr) bool {
	if target := AddressOf(arg); target != nil {
		return w.stores(target)
	}
	pointer, ok := w.Info.TypeOf(arg).Underlying().(*types.Pointer)
	return ok && !w.isPrivate(arg) && w.reads.inTarget(w.Index, pointer.Elem())
}

// owner returns the variable that a place is part of, or the last pointer, slice or map on the way.
func (w *watcher) owner(place ast.Expr) (owner ast.Expr, indirect bool) {
	switch place := ast.Unparen(place).(type) {
	case *ast.StarExpr:
		return place.X, true
	case *ast.IndexExpr:
		if underlyingIs[*types.Array](w.Info.TypeOf(place.X)) {
			return w.owner(place.X)
		}
		return place.X, true
	case *ast.SelectorExpr:
		switch sel := w.Info.Selections[place]; {
		case sel == nil:
			return place.Sel, false
		case !sel.Indirect():
			return w.owner(place.X)
		case len(sel.Index()) == 1:
			return place.X, true
		}
		return place, true // perhaps through an embedded pointer
	}
	return place, false
}

// declares reports whether each run of the code being watched has its own copy of the variable.
func (w *watcher) declares(v *types.Var) bool {
	return Within(w.Loop.Body, v.Pos()) || !isGlobal(v) && !Within(w.Func, v.Pos())
}

// isPrivate reports whether a pointer, slice or map leads to memory that the reads cannot share.
func (w *watcher) isPrivate(e ast.Expr) bool {
	v := w.Var(e)
	if v == nil {
		return w.allocates(e)
	}
	if w.lent[v] {
		return true
	}
	stmt, value := w.Declaration(v)
	if stmt == nil && v.Kind() != types.ResultVar || value != nil && !w.allocates(value) || slices.Contains(w.reads.vars, v) {
		return false
	}
	return !slices.ContainsFunc(w.Uses(v), func(use *ast.Ident) bool {
		if w.isAssigned(use) || w.isAddressed(use) {
			return !w.appendsToItself(use, v) && !w.isGivenNewMemory(use)
		}
		return !w.declares(v) && use.Pos() < w.horizon && w.shares(use, v)
	})
}

// isGivenNewMemory finds the owner of owner = &Owner{}.
func (x *Index) isGivenNewMemory(use *ast.Ident) bool {
	assign, ok := x.Parent(use).(*ast.AssignStmt)
	return ok && len(assign.Lhs) == 1 && assign.Lhs[0] == use && x.allocates(assign.Rhs[0])
}

func (x *Index) allocates(e ast.Expr) bool {
	if target := AddressOf(e); target != nil {
		e = target
	}
	return Is[*ast.CompositeLit](ast.Unparen(e)) || x.Builtin(e) == "make" || x.Builtin(e) == "new"
}

func (x *Index) appendsToItself(use *ast.Ident, v *types.Var) bool {
	assign, ok := x.Statement(use).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || x.Var(assign.Lhs[0]) != v {
		return false
	}
	call, ok := assign.Rhs[0].(*ast.CallExpr)
	return ok && x.Builtin(call) == "append" && x.Var(call.Args[0]) == v
}

// shares reports whether a use of a slice, map or pointer may leave an alias behind.
func (w *watcher) shares(use *ast.Ident, v *types.Var) bool {
	switch parent := w.Parent(use).(type) {
	case *ast.IndexExpr:
		return w.isAddressed(parent) && !Within(w.Loop.Body, use.Pos())
	case *ast.CallExpr:
		return w.Builtin(parent) != "len" && !w.appendsToItself(use, v)
	case *ast.ReturnStmt:
		return false
	}
	return true
}
