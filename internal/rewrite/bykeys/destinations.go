package bykeys

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// places lists what the query fills.
func (q *Query) places() []ast.Expr {
	if q.Into != nil {
		return []ast.Expr{q.Into}
	}
	return q.Dests
}

// rootOfDestination returns the o of &o.Name, of o, and of pq.Array(&o.Tags), or nil.
func rootOfDestination(x *plan.Index, dest ast.Expr) *types.Var {
	if call, ok := ast.Unparen(dest).(*ast.CallExpr); ok && len(call.Args) == 1 {
		return rootOfDestination(x, call.Args[0])
	}
	return x.RootOf(cmp.Or(plan.AddressOf(dest), dest))
}

// isWhole reports whether a destination is a variable, or its address.
func isWhole(x *plan.Index, dest ast.Expr) bool {
	return x.Var(cmp.Or(plan.AddressOf(dest), dest)) != nil
}

func declaredIn(stmt ast.Stmt) (names, values []ast.Expr) {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		return stmt.Lhs, stmt.Rhs
	case *ast.DeclStmt:
		for n := range ast.Preorder(stmt) {
			if spec, ok := n.(*ast.ValueSpec); ok {
				for _, name := range spec.Names {
					names = append(names, name)
				}
				values = append(values, spec.Values...)
			}
		}
	}
	return names, values
}

// isBlank recognises Owner{}, &Owner{}, new(Owner), make([]Dog, 0) and the zero values.
func isBlank(x *plan.Index, value ast.Expr) bool {
	switch value := ast.Unparen(cmp.Or(plan.AddressOf(value), value)).(type) {
	case *ast.CompositeLit:
		return len(value.Elts) == 0
	case *ast.CallExpr:
		if x.Builtin(value) == "make" {
			return len(value.Args) > 1 && types.ExprString(value.Args[1]) == "0"
		}
		if x.Info.Types[value.Fun].IsType() { // int64(0)
			return isBlank(x, value.Args[0])
		}
		if made := constructed(x, value); made != nil {
			return isBlank(x, made)
		}
		return x.Builtin(value) == "new" && x.Info.Types[value.Args[0]].IsType()
	}
	return slices.Contains([]string{"0", `""`, "false", "nil"}, types.ExprString(value))
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// OnlyDeclares reports whether a statement gives variables blank values, and does nothing else.
func OnlyDeclares(x *plan.Index, stmt ast.Stmt) bool {
	names, values := declaredIn(stmt)
	if assign, ok := stmt.(*ast.AssignStmt); ok && assign.Tok != token.DEFINE {
		return false
	}
	return len(names) > 0 && !slices.ContainsFunc(values, func(value ast.Expr) bool { return !isBlank(x, value) })
}

// tellsNilFromEmpty reports whether code other than own may do more with a list than set it or read its elements.
func tellsNilFromEmpty(x *plan.Index, list *types.Var, own ...ast.Node) bool {
	if list == nil || list.Kind() != types.LocalVar {
		return true
	}
	return slices.ContainsFunc(x.Uses(list), func(use *ast.Ident) bool {
		isOwn := slices.ContainsFunc(own, func(code ast.Node) bool { return plan.Encloses(code, use) })
		return !isOwn && !x.Overwrites(use) && !readsElements(x, use)
	})
}

func readsElements(x *plan.Index, list *ast.Ident) bool {
	switch parent := x.Parent(list).(type) {
	case *ast.RangeStmt, *ast.IndexExpr:
		return true
	case *ast.CallExpr:
		isSpread := x.Builtin(parent) == "append" && parent.Ellipsis.IsValid() && parent.Args[0] != list
		return isSpread || x.Builtin(parent) == "len"
	}
	return false
}

// statements lists the code that is the query's own.
func (q *Query) statements() []ast.Node {
	code := []ast.Node{q.Outcome}
	for _, stmt := range q.Own {
		code = append(code, stmt)
	}
	return code
}

// constructed returns the &Owner{} of NewOwner(), if the function is the package's and does no more than return that.
func constructed(x *plan.Index, call *ast.CallExpr) ast.Expr {
	name, _ := call.Fun.(*ast.Ident)
	fn, ok := x.Info.Uses[name].(*types.Func)
	if !ok || len(call.Args) > 0 || x.BodyOf(fn) == nil || len(x.BodyOf(fn).List) != 1 {
		return nil
	}
	exit, ok := x.BodyOf(fn).List[0].(*ast.ReturnStmt)
	if !ok || len(exit.Results) != 1 || plan.Is[*ast.CallExpr](exit.Results[0]) && x.Builtin(exit.Results[0]) == "" {
		return nil
	}
	return exit.Results[0]
}
