package gormfix

import (
	"go/ast"
	"go/token"
	"go/types"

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

// headOf returns the statement that runs first in stmt.
func headOf(stmt ast.Stmt) ast.Stmt {
	if branch, ok := stmt.(*ast.IfStmt); ok && branch.Init != nil {
		return branch.Init
	}
	return stmt
}
