package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A Sharing is what code does with the memory that a variable leads to.
type Sharing uint8

// The kinds of sharing. Of several, the greatest counts.
const (
	OnlyRead Sharing = iota
	Kept             // or handed to code that is not at hand
	Changed
)

// SharingOf judges the uses of a variable that follow a position.
func (x *Index) SharingOf(v *types.Var, after token.Pos) Sharing {
	return x.sharingOf(v, after, map[*types.Var]bool{})
}

func (x *Index) sharingOf(v *types.Var, after token.Pos, seen map[*types.Var]bool) (most Sharing) {
	if v == nil || seen[v] || IsFlat(v.Type()) {
		return OnlyRead
	}
	seen[v] = true
	if v.Kind() == types.ResultVar || isGlobal(v) {
		most = Kept
	}
	for _, use := range x.Uses(v) {
		if use.Pos() > after {
			most = max(most, x.sharingAt(use, false, seen))
		}
	}
	return most
}

// sharingAt follows a value outwards. shared is set once the path has left the variable's own memory.
func (x *Index) sharingAt(e ast.Expr, shared bool, seen map[*types.Var]bool) Sharing {
	t := x.Info.TypeOf(e)
	switch parent := x.Parent(e).(type) {
	case *ast.SelectorExpr:
		if sel := x.Info.Selections[parent]; sel != nil && sel.Kind() == types.FieldVal {
			return x.sharingAt(parent, shared || sel.Indirect(), seen)
		}
	case *ast.IndexExpr:
		if ast.Unparen(parent.X) == e {
			return x.sharingAt(parent, shared || !underlyingIs[*types.Array](t), seen)
		}
	case *ast.StarExpr:
		return x.sharingAt(parent, true, seen)
	}
	switch {
	case x.isAssigned(e) && shared:
		return Changed
	case x.isAssigned(e), t != nil && IsFlat(t) && (!shared || !x.isAddressed(e)):
		return OnlyRead
	}
	switch parent := x.Parent(e).(type) {
	case *ast.BinaryExpr:
		if x.comparedWithNil(parent) != nil {
			return OnlyRead
		}
	case *ast.RangeStmt:
		if parent.Tok != token.ASSIGN {
			return max(x.sharingOf(x.Var(parent.Key), 0, seen), x.sharingOf(x.Var(parent.Value), 0, seen))
		}
	case *ast.AssignStmt:
		if id, ok := parent.Lhs[0].(*ast.Ident); ok && len(parent.Lhs) == 1 && x.Info.Defs[id] != nil {
			return x.sharingOf(x.Var(id), 0, seen)
		}
	case *ast.SelectorExpr:
		if method, ok := x.Info.Uses[parent.Sel].(*types.Func); ok && x.funcs[method] != nil {
			return x.sharingOf(method.Signature().Recv(), 0, seen)
		}
	case *ast.CallExpr:
		return x.sharingIn(parent, e, seen)
	}
	return Kept
}

func (x *Index) sharingIn(call *ast.CallExpr, arg ast.Expr, seen map[*types.Var]bool) Sharing {
	fn, i := typeutil.StaticCallee(x.Info, call), slices.Index(call.Args, arg)
	switch {
	case x.Builtin(call) == "len":
		return OnlyRead
	case fn != nil && purity.Of(fn) == purity.Streams && fn.Signature().Recv() == nil && i == 0:
		return Changed // it is the writer
	case fn != nil && purity.Of(fn).LeavesArguments() && !x.mayGiveBack(call):
		changes := func(method *ast.FuncDecl) bool { return x.sharingOf(x.receiverOf(method), 0, seen) == Changed }
		if slices.ContainsFunc(x.printersOf(x.Info.TypeOf(arg)), changes) {
			return Changed
		}
		return OnlyRead
	case fn != nil && x.funcs[fn] != nil && i >= 0 && !fn.Signature().Variadic() && len(call.Args) == fn.Signature().Params().Len():
		return x.sharingOf(fn.Signature().Params().At(i), 0, seen)
	}
	return Kept
}

// mayGiveBack reports whether the result of a call may share memory with an argument, as that of slices.Clone does.
func (x *Index) mayGiveBack(call *ast.CallExpr) bool {
	t := x.Info.TypeOf(call)
	if results, ok := t.(*types.Tuple); ok && results.Len() > 0 {
		t = results.At(0).Type()
	}
	fn := typeutil.StaticCallee(x.Info, call)
	return !purity.Of(fn).Prints() && !IsFlat(t)
}

// Overwrites reports whether an expression is assigned to where it stands.
func (x *Index) Overwrites(e ast.Expr) bool { return x.isAssigned(e) }

// Halts reports whether a statement ends the program or panics.
func (x *Index) Halts(stmt ast.Stmt) bool {
	call, ok := stmt.(*ast.ExprStmt)
	return ok && x.neverReturns(call.X)
}

// BodyOf returns the body of a function of the package, or nil.
func (x *Index) BodyOf(fn *types.Func) *ast.BlockStmt {
	if decl := x.funcs[fn.Origin()]; decl != nil {
		return decl.Body
	}
	return nil
}

// Continues reports whether a branch statement goes to the loop's next iteration.
func (s *Site) Continues(branch *ast.BranchStmt) bool { return s.jumpOf(branch) == nextElement }
