package gormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A level is a loop over a list of models.
type level struct {
	site           *plan.Site
	loop           ast.Stmt
	body           *ast.BlockStmt
	list           ast.Expr
	index, element *types.Var // nil if not declared
}

// levelOf returns nil unless the statement walks a slice.
func levelOf(site *plan.Site, loop ast.Stmt) *level {
	l := &level{site: site, loop: loop}
	switch loop := loop.(type) {
	case *ast.RangeStmt:
		l.body, l.list, l.index, l.element = loop.Body, ast.Unparen(loop.X), site.Var(loop.Key), site.Var(loop.Value)
		if loop.Tok != token.DEFINE {
			return nil
		}
	case *ast.ForStmt:
		start, ok := loop.Init.(*ast.AssignStmt)
		if !ok || loop != site.Loop.Stmt || site.Loop.List == nil {
			return nil
		}
		l.body, l.list, l.index = loop.Body, ast.Unparen(site.Loop.List), site.Var(start.Lhs[0])
	default:
		return nil
	}
	if _, ok := site.Info.TypeOf(l.list).Underlying().(*types.Slice); !ok {
		return nil
	}
	return l
}

// isElement reports whether e is the current element, its address, or a variable set to either.
func (l *level) isElement(e ast.Expr) bool {
	if target := plan.AddressOf(e); target != nil {
		e = target
	}
	if item, ok := ast.Unparen(e).(*ast.IndexExpr); ok {
		return l.index != nil && l.site.Var(item.Index) == l.index && sameText(item.X, l.list)
	}
	v := l.site.Var(e)
	if v == nil || v == l.element {
		return v != nil
	}
	value := l.site.OnlyValue(v)
	return value != nil && plan.Encloses(l.body, value) && l.isElement(value)
}

// inList reports whether an element's expression is the list's own memory, not a copy of it.
func (l *level) inList(element ast.Expr) bool {
	t := l.site.Info.TypeOf(element)
	if v := l.site.Var(element); v != nil && v != l.element && plan.AddressOf(l.site.OnlyValue(v)) != nil {
		return l.inList(plan.AddressOf(l.site.OnlyValue(v)))
	}
	return plan.Is[*ast.IndexExpr](element) || model.Deref(t) != t
}

// filler returns the Find that fills the loop's list, or nil unless that is the first use of a
// variable declared empty in the loop's block, and only its length is taken until the loop.
func (l *level) filler() *chain {
	v := l.site.Var(l.list)
	if v == nil {
		return nil
	}
	declaration, value := l.site.Declaration(v)
	before, _, _ := l.site.Siblings(l.loop)
	if made, ok := value.(*ast.CallExpr); !slices.Contains(before, declaration) ||
		value != nil && !isBlankModel(l.site.Index, value) && (!ok || l.site.Builtin(made) != "make") {
		return nil
	}
	uses := l.site.Uses(v)
	address, _ := l.site.Parent(uses[0]).(*ast.UnaryExpr)
	find, ok := l.site.Parent(address).(*ast.CallExpr)
	if address == nil || !ok || !slices.ContainsFunc(before, func(stmt ast.Stmt) bool { return headOf(stmt) == l.site.Statement(find) }) {
		return nil
	}
	c := chainOf(l.site.Index, find)
	if c == nil || c.generic != nil || !c.finisher.is("Find") || find.Args[0] != address {
		return nil
	}
	for _, use := range uses[1:] {
		if use.Pos() < l.list.Pos() && !l.isMeasured(use) && !l.isFieldStore(use) {
			return nil
		}
	}
	return c
}

// headOf returns the statement that runs first in stmt.
func headOf(stmt ast.Stmt) ast.Stmt {
	if branch, ok := stmt.(*ast.IfStmt); ok && branch.Init != nil {
		return branch.Init
	}
	return stmt
}

func (l *level) isMeasured(use ast.Expr) bool {
	call, ok := l.site.Parent(use).(*ast.CallExpr)
	return ok && l.site.Builtin(call) == "len"
}

// isFieldStore reports whether use is the value in x.Field = use.
func (l *level) isFieldStore(use ast.Expr) bool {
	assign, ok := l.site.Parent(use).(*ast.AssignStmt)
	return ok && len(assign.Lhs) == 1 && assign.Rhs[0] == use && plan.Is[*ast.SelectorExpr](assign.Lhs[0])
}

func elementOf(list types.Type) types.Type {
	if list, ok := list.Underlying().(*types.Slice); ok {
		return list.Elem()
	}
	return list
}

// letsOut reports whether the mention of an element does more than select a field, name it, or
// serve as the model of an association that is read.
func (l *level) letsOut(element ast.Expr) bool {
	if id, ok := element.(*ast.Ident); ok && l.site.Info.Defs[id] != nil {
		return false
	}
	switch parent := l.site.Parent(element).(type) {
	case *ast.SelectorExpr:
		return l.site.Var(parent.Sel) == nil
	case *ast.UnaryExpr:
		return false // the address is judged where it stands
	case *ast.AssignStmt:
		return parent.Tok != token.DEFINE || len(parent.Lhs) != 1 || !l.isElement(parent.Lhs[0])
	case *ast.CallExpr:
		var last ast.Expr = parent
		for sel := selected(l.site.Index, last); sel != nil && plan.Is[*ast.CallExpr](l.site.Parent(sel)); sel = selected(l.site.Index, last) {
			last, _ = l.site.Parent(sel).(*ast.CallExpr)
		}
		c := chainOf(l.site.Index, last)
		return c == nil || !c.has("Association") || !c.finisher.is("Find", "Count") || parent == c.finisher.CallExpr
	}
	return true
}
