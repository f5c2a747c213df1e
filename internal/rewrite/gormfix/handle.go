package gormfix

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (f *filter) checkHandle() *guard.Refusal {
	return reusedChain.RefuseIf("gorm-handle-has-conditions", f.handle, mayCarryConditions(f.site.Index, f.handle))
}

// mayCarryConditions reports whether the package ever gives the handle a value that is part of a
// chain. Conditions pile up on such a value, and may hold a limit or an OR that the fix cannot see.
// A handle that comes from another package is taken to be a plain one.
func mayCarryConditions(x *plan.Index, handle ast.Expr) bool {
	t := &handleTracer{Index: x, seen: map[types.Object]bool{}}
	if fields, ok := model.Deref(x.Info.TypeOf(handle)).Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Embedded() && field.Name() == "DB" && t.holds(field) {
				return true
			}
		}
	}
	return t.carries(handle)
}

type handleTracer struct {
	*plan.Index
	seen map[types.Object]bool
}

func (t *handleTracer) carries(e ast.Expr) bool {
	if s, receiver, ok := stepOf(t.Index, e); ok {
		if s.isJinzhu(t.Index) { // each of its steps makes a copy, and Set can add a lock
			return !s.is("Debug", "LogMode", "New", "Begin", "BeginTx", "Unscoped") || t.carries(receiver)
		}
		return !s.is("WithContext", "Debug", "Session", "Begin", "Set") || t.carries(receiver)
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return t.holds(t.Info.ObjectOf(e))
	case *ast.SelectorExpr:
		return t.holds(t.Info.ObjectOf(e.Sel))
	case *ast.CallExpr:
		// A function of another package that is given a handle may be a scope.
		callee := typeutil.Callee(t.Info, e)
		if callee != nil && callee.Pkg() == t.Pkg.Types {
			return t.holds(callee)
		}
		return slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return isHandle(t.Info.TypeOf(arg)) })
	}
	return false
}

func isHandle(t types.Type) bool {
	name := plan.TypeName(model.Deref(t))
	return name == gormPath+".DB" || name == jinzhuPath+".DB"
}

// holds looks at all that the package assigns or passes to a variable, or returns from a function.
func (t *handleTracer) holds(obj types.Object) bool {
	if obj == nil || t.seen[obj] {
		return false
	}
	t.seen[obj] = true
	for _, file := range t.Pkg.Files {
		for n := range ast.Preorder(file) {
			if slices.ContainsFunc(t.given(n, obj), t.carries) {
				return true
			}
		}
	}
	return false
}

// given returns the values that one node gives to obj.
func (t *handleTracer) given(n ast.Node, obj types.Object) (values []ast.Expr) {
	names := func(e ast.Expr) bool {
		if sel, ok := e.(*ast.SelectorExpr); ok {
			e = sel.Sel
		}
		return t.Var(e) == obj
	}
	pick := func(from []ast.Expr, matches func(i int) bool) {
		for i, value := range from {
			if matches(i) {
				values = append(values, value)
			}
		}
	}
	switch n := n.(type) {
	case *ast.AssignStmt:
		pick(n.Rhs, func(i int) bool { return names(n.Lhs[i]) })
	case *ast.ValueSpec:
		pick(n.Values, func(i int) bool { return names(n.Names[i]) })
	case *ast.KeyValueExpr:
		pick([]ast.Expr{n.Value}, func(int) bool { return names(n.Key) })
	case *ast.CompositeLit:
		if fields, ok := t.Info.TypeOf(n).Underlying().(*types.Struct); ok {
			pick(n.Elts, func(i int) bool { return fields.Field(i) == obj })
		}
	case *ast.CallExpr:
		if sig, ok := t.Info.TypeOf(n.Fun).(*types.Signature); ok {
			pick(n.Args, func(i int) bool { return i < sig.Params().Len() && sig.Params().At(i) == obj })
		}
	case *ast.FuncDecl:
		if t.Info.Defs[n.Name] == obj {
			for inner := range ast.Preorder(n) {
				if ret, ok := inner.(*ast.ReturnStmt); ok {
					pick(ret.Results, func(i int) bool { return isHandle(t.Info.TypeOf(ret.Results[i])) })
				}
			}
		}
	}
	return values
}
