package gormfix

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// An eager is a read in a loop that loads exactly one association of the loop's element.
type eager struct {
	*read
	*checked
	level   *level
	element ast.Expr
	loads   *model.Association
	inPlace bool // the destination is the association's own field
}

// eagerAt returns nil unless the call is such a read in the loop.
func eagerAt(from *plan.Site, loop ast.Stmt, call *ast.CallExpr) *eager {
	if call == nil || loop == nil {
		return nil
	}
	site, refusal := plan.NewSite(from.Index, from.Effects, loop, call)
	if refusal != nil || site.DirectlyInLoop(call) != nil {
		return nil
	}
	e := &eager{read: newRead(site), level: levelOf(site, loop)}
	if e.checked = checkedOf(site.Index, call); e.checked == nil || e.level == nil || e.generic != nil || e.isJinzhu || !e.finisher.is("Find") ||
		!e.hasOnly("Model", "Where", "Association") || e.checkChain() != nil || e.readFinisher() != nil || e.holdsResult() || e.allocates ||
		e.readModel() != nil || e.readSteps() != nil || !e.findAssociation() {
		return nil
	}
	field, ok := plan.AddressOf(e.dest).(*ast.SelectorExpr)
	e.inPlace = ok && site.Var(field.Sel) == e.loads.Var && sameText(ast.Unparen(field.X), e.element)
	// Preload would match strings in Go.
	if isBasic(model.Deref(e.loads.OwnKey.Var.Type()), types.IsString) || e.loads.Target.HasHook(model.FindHooks) ||
		!types.Identical(model.Deref(e.loads.Var.Type()), e.value) || !e.inPlace && !e.isFresh() {
		return nil
	}
	return e
}

// isFresh reports whether the destination is a variable that the iteration declares, still empty.
func (e *eager) isFresh() bool {
	v := e.site.Var(plan.AddressOf(e.dest))
	if v == nil || !plan.Encloses(e.dest, e.site.Uses(v)[0]) {
		return false
	}
	stmt, value := e.site.Declaration(v)
	return e.site.PointsToZero(e.dest) || e.site.Builtin(value) == "make" && plan.Encloses(e.site.Loop.Body, stmt)
}

// holdsResult finds a variable for the *gorm.DB of which more than Error is read.
func (e *eager) holdsResult() bool {
	assign, ok := e.site.Parent(e.finish).(*ast.AssignStmt)
	if !ok || !isHandle(e.site.Info.TypeOf(e.finish)) {
		return false
	}
	return slices.ContainsFunc(e.site.Uses(e.site.Var(assign.Lhs[0])), func(use *ast.Ident) bool {
		field := selected(e.site.Index, use)
		return use != assign.Lhs[0] && (field == nil || field.Sel.Name != "Error")
	})
}

func (e *eager) findAssociation() bool {
	conditions := len(e.named("Where")) + min(len(e.inline), 1)
	if e.association != nil {
		parent := e.named("Model")[0].Args[0]
		e.element, e.loads = cmp.Or(plan.AddressOf(parent), parent), e.association
		return conditions == 0 && e.level.isElement(e.element)
	}
	key, ok := e.key.(*ast.SelectorExpr)
	if !ok || conditions != 1 || !e.level.isElement(key.X) || e.keyText != "" && verbatim(strings.TrimSuffix(strings.TrimSpace(e.keyText), " IN ?")) != e.column.sql {
		return false
	}
	e.element = key.X
	parent := model.GORM(e.site.Info.TypeOf(key.X))
	if parent == nil {
		return false
	}
	for _, f := range parent.Related {
		if a := parent.Association(f.Var.Name()); a != nil && a.Kind != model.ManyToMany && !a.Polymorphic &&
			a.OwnKey.Var == e.site.Var(key.Sel) && a.Target.Type == e.model.Type && a.TargetKey.Column == e.column.name {
			e.loads = a
			return true
		}
	}
	return false
}

// filled returns the element in whose field the original code always puts the result, or nil.
func (e *eager) filled() ast.Expr {
	_, after, _ := e.site.Siblings(e.last)
	switch {
	case e.site.Parent(e.first) != e.level.body:
		return nil
	case e.inPlace:
		return e.element
	case len(after) == 0:
		return nil
	}
	assign, ok := after[0].(*ast.AssignStmt)
	if !ok || !e.level.isFieldStore(assign.Rhs[0]) || !sameText(assign.Rhs[0], plan.AddressOf(e.dest)) {
		return nil
	}
	if field, _ := assign.Lhs[0].(*ast.SelectorExpr); e.site.Var(field.Sel) == e.loads.Var && e.level.isElement(field.X) {
		return field.X
	}
	return nil
}

// isDisturbed reports whether the function changes the key, or relies on the field being empty.
func (e *eager) isDisturbed() bool {
	x := e.site
	isSet := func(use *ast.Ident) bool {
		switch parent := x.Parent(x.Parent(use)).(type) {
		case *ast.AssignStmt:
			return slices.ContainsFunc(parent.Lhs, func(lhs ast.Expr) bool { return plan.Encloses(lhs, use) })
		case *ast.IncDecStmt, *ast.UnaryExpr, *ast.StarExpr, *ast.SelectorExpr:
			assign, ok := x.Statement(parent).(*ast.AssignStmt)
			return plan.Is[*ast.IncDecStmt](x.Statement(parent)) || plan.Is[*ast.UnaryExpr](parent) || ok && parent.Pos() < assign.TokPos
		}
		return false
	}
	return slices.ContainsFunc(x.Uses(e.loads.OwnKey.Var), func(use *ast.Ident) bool {
		return plan.Encloses(x.Func, use) && use.Pos() < e.level.loop.End() && isSet(use)
	}) || slices.ContainsFunc(x.Uses(e.loads.Var), func(use *ast.Ident) bool {
		return plan.Encloses(x.Func, use) && !plan.Encloses(e.checked, use) && (e.filled() == nil || use.Pos() < e.Pos())
	})
}

// escapes reports whether the element or its list goes where the function cannot follow it, and so
// perhaps to a write, with a field filled that was not before.
func (l *level) escapes(elementFilled, listFilled bool) bool {
	for n := range ast.Preorder(l.body) {
		if e, ok := n.(ast.Expr); ok && l.isElement(e) && l.letsOut(e) && !elementFilled {
			return true
		}
	}
	v := l.site.Var(l.list)
	if v == nil || listFilled {
		return false
	}
	return slices.ContainsFunc(l.site.Uses(v), func(use *ast.Ident) bool {
		item, _ := l.site.Parent(use).(*ast.IndexExpr)
		isFill := use == l.site.Uses(v)[0] && l.filler() != nil
		return !isFill && use != l.list && !l.isMeasured(use) && (item == nil || !l.isElement(item))
	})
}

func enclosingLoop(x *plan.Index, n ast.Node) ast.Stmt {
	for n = x.Parent(n); n != nil && !plan.Is[*ast.FuncLit](n); n = x.Parent(n) {
		if plan.Is[*ast.RangeStmt](n) || plan.Is[*ast.ForStmt](n) {
			return x.Statement(n)
		}
	}
	return nil
}

// outer returns the read in the enclosing loop that fills this one's list, or nil.
func (e *eager) outer() *eager {
	x := e.site
	before, _, _ := x.Siblings(e.level.loop)
	for _, stmt := range before {
		outer := eagerAt(x, enclosingLoop(x.Index, e.level.loop), callIn(x.Index, stmt))
		if outer != nil && sameText(plan.AddressOf(outer.dest), e.level.list) && (outer.inPlace || e.level.filler() != nil) {
			return outer
		}
	}
	return nil
}

// hollow returns the associations that a loop fills in place, if it does nothing else.
func hollow(site *plan.Site, loop ast.Stmt, prefix string) (paths []string) {
	l := levelOf(site, loop)
	if l == nil {
		return nil
	}
	var filled []*eager
	for _, stmt := range l.body.List {
		if len(filled) > 0 && stmt == filled[len(filled)-1].last {
			continue
		}
		if e := eagerAt(site, loop, callIn(site.Index, stmt)); e != nil && e.inPlace && l.inList(e.element) && !e.sharesMemory() {
			filled, paths = append(filled, e), append(paths, prefix+e.loads.Var.Name())
			continue
		}
		var inner []string
		for _, e := range filled {
			if child := levelOf(site, stmt); child != nil && sameText(child.list, plan.AddressOf(e.dest)) {
				inner = hollow(site, stmt, prefix+e.loads.Var.Name()+".")
			}
		}
		if inner == nil {
			return nil
		}
		paths = append(paths, inner...)
	}
	return paths
}

// sharesMemory reports whether Preload would give two parents of one row the same pointer or slice.
func (e *eager) sharesMemory() bool {
	if e.loads.Kind == model.HasMany || e.loads.Kind == model.HasOne {
		parent := model.GORM(e.site.Info.TypeOf(e.element))
		return !parent.IsUnique(parent.Column(e.loads.OwnKey.Column))
	}
	held := elementOf(e.value)
	if e.filled() != nil {
		held = elementOf(e.loads.Var.Type())
	}
	shares, ok := sharesOf(e.site.Pkg.Types, held, nil)
	return !ok || len(shares) > 0
}
