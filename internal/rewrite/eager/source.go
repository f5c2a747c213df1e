package eager

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// sourceOf returns the query that gave a read's holder, or nil.
func (p *fetchPlan) sourceOf(r *Read) *ast.CallExpr {
	from := cmp.Or(ormfix.ListOf(r.Site, r.Holder), r.Holder)
	for _, earlier := range p.reads {
		if earlier.fillsField() && sameText(plan.AddressOf(earlier.Dest), from) && plan.Encloses(p.Parent(earlier.first), r.Call) {
			return earlier.Call
		}
	}
	if v := r.Var(from); v != nil && r.Dest != nil {
		from = ormfix.FillerOf(r.Site, v)
	} else if v != nil {
		stmt, value := ormfix.Definition(r.Site, v)
		if from = value; !plan.Is[*ast.AssignStmt](stmt) || ormfix.ReplacesElements(r.Site, v) {
			return nil
		}
	}
	if call, _ := from.(*ast.CallExpr); call != nil && p.IsRead(r.Index, call) {
		return call
	}
	return nil
}

func sameText(a, b ast.Expr) bool { return types.ExprString(a) == types.ExprString(b) }

// seesSameRows reports whether the source runs on the same handle and context, and nothing writes from then on.
// GORM would also save a filled association with its parent.
func (r *Read) seesSameRows() bool {
	for n := ast.Node(r.Call); !plan.Encloses(n, r.source); n = r.Parent(n) {
		if plan.Is[*ast.FuncLit](n) {
			return false
		}
	}
	own := r.sessionOf(r.Call)
	if !slices.EqualFunc(own, r.sessionOf(r.source), sameText) || slices.ContainsFunc(own, r.changesAfterSource) {
		return false
	}
	return r.source.End() < r.Call.Pos() && !r.MayWrite(r.source.End(), r.Func.End()) && r.NoGoto() == nil && r.Unchanging() == nil
}

// sessionOf lists the handle and the contexts of a query. An entity of ent brings its own handle.
func (r *Read) sessionOf(call *ast.CallExpr) (session []ast.Expr) {
	links := ormfix.Chain(r.Index, call)
	if r.Dest != nil {
		session = append(session, links[0].Receiver)
	}
	for _, link := range links {
		if len(link.Args) > 0 && plan.TypeName(r.Info.TypeOf(link.Args[0])) == "context.Context" {
			session = append(session, link.Args[0])
		}
	}
	return session
}

func (r *Read) changesAfterSource(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		id, _ := n.(*ast.Ident)
		v := r.Var(id)
		if id == nil || v == nil {
			continue
		}
		isSet := func(use *ast.Ident) bool {
			return use.Pos() > r.source.Pos() && plan.Within(r.Func, use.Pos()) && r.MayChangeAt(use)
		}
		if plan.Within(r.Func, v.Pos()) && v.Pos() > r.source.Pos() || slices.ContainsFunc(r.Uses(v), isSet) || v.IsField() && ormfix.SetsField(r.Site, v) {
			return true
		}
	}
	return false
}

// fillsField reports whether the destination is the association's own field.
func (r *Read) fillsField() bool {
	field, ok := plan.AddressOf(r.Dest).(*ast.SelectorExpr)
	return ok && r.Var(field.Sel) == r.Field && sameText(ast.Unparen(field.X), r.Holder)
}

// filled returns the parent whose field the original code always gives the rows, or nil.
func (r *Read) filled() ast.Expr {
	if r.Dest == nil || r.Parent(r.first) != r.Body() {
		return nil
	}
	if r.fillsField() {
		return r.Holder
	}
	_, after, _ := r.Siblings(r.last)
	if len(after) == 0 {
		return nil
	}
	store, ok := after[0].(*ast.AssignStmt)
	if !ok || !sameText(store.Rhs[0], plan.AddressOf(r.Dest)) {
		return nil
	}
	if field, ok := store.Lhs[0].(*ast.SelectorExpr); ok && r.Var(field.Sel) == r.Field {
		return field.X
	}
	return nil
}

// isDisturbed reports whether the function changes the key, or may rely on the field being empty.
func (r *Read) isDisturbed() bool {
	return ormfix.SetsField(r.Site, r.Key) || slices.ContainsFunc(r.Uses(r.Field), func(use *ast.Ident) bool {
		return plan.Encloses(r.Func, use) && !plan.Encloses(r.Call, use) && (r.filled() == nil || use.Pos() < r.Call.Pos())
	})
}

// isExposed reports whether a parent may leave the function with more filled than before.
func (r *Read) isExposed() bool {
	list, filled := ormfix.ListOf(r.Site, r.Holder), r.filled()
	if filled == nil || list == nil || !sameText(cmp.Or(ormfix.ListOf(r.Site, filled), filled), list) {
		return r.letsOut(r.Var(r.Holder)) || r.letsOut(r.Var(list))
	}
	// The store reaches the list's own memory, or else only a copy of the element.
	_, isPointer := r.Info.TypeOf(filled).Underlying().(*types.Pointer)
	return !isPointer && !plan.Is[*ast.IndexExpr](filled) && r.letsOut(r.Var(list))
}

// letsOut reports whether a variable for a parent, or for a list of them, is handed to other code than the library's.
func (r *Read) letsOut(v *types.Var) bool {
	return v != nil && slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool { return r.isHandedOn(use) })
}

func (r *Read) isHandedOn(e ast.Expr) bool {
	switch parent := r.Parent(e).(type) {
	case *ast.IndexExpr:
		return r.isHandedOn(parent)
	case *ast.UnaryExpr:
		return r.isHandedOn(parent)
	case *ast.SelectorExpr:
		method, isMethod := r.Info.Uses[parent.Sel].(*types.Func)
		return isMethod && !inert.IsLibrary(method)
	case *ast.RangeStmt:
		return r.letsOut(r.Var(parent.Value))
	case *ast.AssignStmt:
		return !r.Overwrites(e) && (parent.Tok != token.DEFINE || len(parent.Lhs) > 1 || r.letsOut(r.Var(parent.Lhs[0])))
	case *ast.CallExpr:
		fn, _ := typeutil.Callee(r.Info, parent).(*types.Func)
		return r.Builtin(parent) != "len" && (fn == nil || !inert.IsLibrary(fn))
	}
	return !plan.Is[*ast.BinaryExpr](r.Parent(e))
}

// onlyReadsRows reports whether parents that share a row could not tell.
func (r *Read) onlyReadsRows() bool {
	result := plan.AddressOf(r.Dest)
	switch stmt := r.Parent(r.Call).(type) {
	case *ast.AssignStmt:
		result = cmp.Or(result, stmt.Lhs[max(0, slices.Index(stmt.Rhs, ast.Expr(r.Call)))])
	case *ast.RangeStmt:
		result = cmp.Or(result, stmt.Value)
	}
	if r.fillsField() {
		return plan.IsFlat(r.Field.Type())
	}
	return r.SharingOf(r.Var(result), r.Call.End()) == plan.OnlyRead
}
