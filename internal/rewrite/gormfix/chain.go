package gormfix

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A step is one method call of a chain.
type step struct {
	*ast.CallExpr
	name    *ast.Ident
	spreads bool
}

func (s step) is(names ...string) bool { return slices.Contains(names, s.name.Name) }

func (s step) isJinzhu(x *plan.Index) bool { return x.Info.Uses[s.name].Pkg().Path() == jinzhuPath }

// A chain is a run of GORM's methods: handle.Where(...).Order(...).Find(...).
type chain struct {
	handle   ast.Expr
	steps    []step
	finisher step
	generic  types.Type // the T of gorm.G[T](handle), or nil
	isJinzhu bool
}

// stepOf returns the call of a GORM method, and its receiver.
func stepOf(x *plan.Index, e ast.Expr) (s step, receiver ast.Expr, ok bool) {
	link, ok := ormfix.LinkOf(x, e)
	if !ok || !inGORM(link.Func) {
		return step{}, nil, false
	}
	return stepsOf([]ormfix.Link{link})[0], link.Receiver, true
}

func inGORM(obj types.Object) bool {
	return obj != nil && obj.Pkg() != nil && (obj.Pkg().Path() == gormPath || obj.Pkg().Path() == jinzhuPath)
}

// chainOf returns the chain that ends in e, or nil.
func chainOf(x *plan.Index, e ast.Expr) *chain {
	handle, links := ormfix.Unchain(x, e, func(link ormfix.Link) bool { return inGORM(link.Func) })
	if len(links) == 0 {
		return nil
	}
	steps := stepsOf(links)
	finisher := steps[len(steps)-1]
	c := &chain{handle: handle, steps: slices.Clip(steps[:len(steps)-1]), finisher: finisher, isJinzhu: finisher.isJinzhu(x)}
	if call, ok := c.handle.(*ast.CallExpr); ok && len(call.Args) == 1 {
		if fun, ok := call.Fun.(*ast.IndexExpr); ok && inGORM(typeutil.Callee(x.Info, call)) {
			c.handle, c.generic = call.Args[0], x.Info.TypeOf(fun.Index)
		}
	}
	return c
}

// named returns the steps that have one of the names.
func (c *chain) named(names ...string) []step {
	return slices.DeleteFunc(slices.Clone(c.steps), func(s step) bool { return !s.is(names...) })
}

func (c *chain) has(names ...string) bool { return len(c.named(names...)) > 0 }

// first returns the call of the first step that has one of the names, or nil.
func (c *chain) first(names ...string) *ast.CallExpr {
	if steps := c.named(names...); len(steps) > 0 {
		return steps[0].CallExpr
	}
	return nil
}

// allow refuses unless each step is one of these or leaves the statement alone, and all arguments
// are written out.
func (c *chain) allow(names ...string) *guard.Refusal {
	for _, s := range append(slices.Clip(c.steps), c.finisher) {
		if s != c.finisher && !s.is(names...) && !s.is("WithContext", "Debug") {
			return unknownStep.Refuse("gorm-unknown-step", s.CallExpr)
		}
		if s.spreads {
			return unknownStep.Refuse("gorm-spread-arguments", s.CallExpr)
		}
	}
	return nil
}

func (c *chain) hasOnly(names ...string) bool { return c.allow(names...) == nil }

func stringValue(x *plan.Index, e ast.Expr) (string, bool) {
	// GORM takes a string of another type for a primary key.
	value := x.Info.Types[e]
	if _, basic := value.Type.(*types.Basic); !basic || value.Value == nil || value.Value.Kind() != constant.String {
		return "", false
	}
	return constant.StringVal(value.Value), true
}

func literalOf(e ast.Expr) *ast.CompositeLit { return ormfix.LiteralOf(e) }

// isBlankModel reports whether an argument only names a type: &T{}, T{} or new(T).
func isBlankModel(x *plan.Index, e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok && x.Builtin(call) == "new" {
		return x.Info.Types[call.Args[0]].IsType()
	}
	return literalOf(e) != nil && len(literalOf(e).Elts) == 0
}

// selected returns the selector expression in which e is the operand, or nil.
func selected(x *plan.Index, e ast.Expr) *ast.SelectorExpr {
	if sel, ok := x.Parent(e).(*ast.SelectorExpr); ok && ast.Unparen(sel.X) == e {
		return sel
	}
	return nil
}
