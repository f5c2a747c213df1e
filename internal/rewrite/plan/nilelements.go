package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// The code that collects the keys tests each pointer that it follows, as the loop might have ended before it
// met a nil. Nobody writes that test for the elements of a list, so it is left out wherever it can be.

// NoNilElement is what a review fix assumes in place of the test.
const NoNilElement = "no element is nil"

// elementCode spells the element of a loop as the keys' code has it: dog, or dogs[i].
func (p *Plan) elementCode(loop *Loop) string {
	switch {
	case loop.element != nil && loop.element.Name() != "_":
		return loop.element.Name()
	case loop.index != nil && loop.List != nil:
		return types.ExprString(loop.List) + "[" + loop.index.Name() + "]"
	}
	return ""
}

// followsElement reports whether the loop does nothing with its element before the query but follow it, so that a nil would panic.
func (p *Plan) followsElement(loop *Loop) bool {
	element := p.elementCode(loop)
	return element != "" && !contains(loop.Body, func(n ast.Node) bool {
		e, ok := n.(ast.Expr)
		if !ok || e.Pos() > p.Call.Pos() || !Is[*ast.Ident](e) && !Is[*ast.IndexExpr](e) || types.ExprString(e) != element {
			return false
		}
		return !p.isFollowedAt(e) && !Is[*ast.StarExpr](p.Parent(e)) && e.Pos() < p.Call.Pos()
	})
}

// walksRows reports whether the list holds what reads have returned, and the loop never looks for a nil in it.
func (p *Plan) walksRows() bool {
	list := p.Var(p.Loop.List)
	if p.varying == nil || list == nil || list.Kind() != types.LocalVar || !p.followsElement(p.Loop) {
		return false
	}
	isRead := false
	for _, use := range append([]*ast.Ident{p.defs[list]}, p.Uses(list)...) {
		if use.Pos() > p.Loop.Stmt.Pos() || use != p.defs[list] && !p.MayChangeAt(use) {
			continue
		}
		stmt := p.Statement(use)
		if _, reads := p.Effects.Hazards(stmt.Pos(), stmt.End())[hazard.Reads]; reads {
			isRead = true
		} else if !p.addsNoNil(list, use) {
			return false
		}
	}
	return isRead
}

// addsNoNil accepts var dogs []*Dog, make([]*Dog, 0, n) and dogs = append(dogs, &dog).
func (x *Index) addsNoNil(list *types.Var, use *ast.Ident) bool {
	if spec, ok := x.Parent(use).(*ast.ValueSpec); ok {
		return len(spec.Values) == 0
	}
	assign, ok := x.Parent(use).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 {
		return false
	}
	call, ok := assign.Rhs[0].(*ast.CallExpr)
	switch {
	case !ok:
		return isEmptyLiteral(assign.Rhs[0])
	case x.Builtin(call) == "make":
		return len(call.Args) > 1 && types.ExprString(call.Args[1]) == "0"
	}
	return x.Builtin(call) == "append" && len(call.Args) == 2 && x.Var(call.Args[0]) == list && AddressOf(call.Args[1]) != nil
}

// ElementTest returns the condition that only keeps the keys' code from following a nil element, or "".
func (p *Plan) ElementTest() string {
	test := p.elementCode(p.Loop) + " != nil"
	if slices.Contains(p.nilTests, test) && slices.Contains(*p.firstConditions(), test) {
		return test
	}
	return ""
}

func (p *Plan) firstConditions() *[]string {
	if len(p.steps) > 0 {
		return &p.steps[0].conditions
	}
	return &p.Conditions
}

// OmitElementTest is for a caller that makes the test itself.
func (p *Plan) OmitElementTest() {
	test, conditions := p.ElementTest(), p.firstConditions()
	*conditions = slices.DeleteFunc(slices.Clone(*conditions), func(code string) bool { return code == test })
}

// AssumeElements leaves the test out of a fix that needs a review in any case.
func (p *Plan) AssumeElements() {
	if p.ElementTest() != "" && p.followsElement(p.Loop) {
		p.OmitElementTest()
		p.Assumes = append(slices.Clip(p.Assumes), Assumption{Clause: NoNilElement})
	}
}
