package review

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A miss is what the callee does for a key that its sibling leaves out, in the words of the title.
// Such keys may be most, so the callee is asked for one only if that ends the loop.
type miss string

const (
	missFails    miss = "fails"               // the callee is asked for its error
	missIsEmpty  miss = "gives an empty list" // the map's nil stands for it
	missIsAbsent miss = "gives false"         // the lookup's two results stand for it
)

func (p *prefetcher) readMiss(site *plan.Site) *guard.Refusal {
	target := p.assign.Lhs[0]
	if isList(p.Value) && len(p.assign.Lhs) == 2 {
		p.miss = missIsEmpty
		if use := tellsNilFromEmpty(site, target); use != nil {
			return missCosts.Refuse("sibling-empty-list-kept", use).Because("its empty list may be nil or not")
		}
		return nil
	}
	if len(p.assign.Lhs) == 3 {
		p.miss = missIsAbsent
		return nil
	}
	p.miss = missFails
	if isTally(p.Value) {
		return missCosts.Refuse("sibling-miss-may-be-zero", site.Call).Because("no rows may be no error")
	}
	if test := testForNil(site, target); test != nil {
		return missCosts.Refuse("sibling-miss-may-be-nil", test).Because("no rows may be no error")
	}
	return missCosts.RefuseIf("sibling-miss-carries-on", site.Call, !everyErrorLeaves(site, p.assign))
}

func isList(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && !types.Identical(list.Elem(), types.Typ[types.Byte])
}

// isTally reports whether a type may hold a count, a flag or a set, which no rows leave at zero.
func isTally(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsNumeric|types.IsBoolean) != 0
	case *types.Map:
		return true
	}
	return false
}

// tellsNilFromEmpty finds a use of a list that does more than read its elements, or returns nil.
func tellsNilFromEmpty(site *plan.Site, list ast.Expr) ast.Expr {
	v := site.Var(list)
	if v == nil || v.Kind() != types.LocalVar {
		return list
	}
	for _, use := range site.Uses(v) {
		if !site.Overwrites(use) && !readsElements(site, use) {
			return use
		}
	}
	return nil
}

func readsElements(site *plan.Site, list *ast.Ident) bool {
	switch parent := site.Parent(list).(type) {
	case *ast.RangeStmt, *ast.IndexExpr:
		return true
	case *ast.CallExpr:
		isSpread := site.Builtin(parent) == "append" && parent.Ellipsis.IsValid() && parent.Args[0] != list
		return isSpread || site.Builtin(parent) == "len"
	}
	return false
}

// testForNil finds a comparison of the result with nil, which shows that a miss may be no error.
func testForNil(site *plan.Site, target ast.Expr) ast.Expr {
	for n := range ast.Preorder(site.Loop.Body) {
		test, ok := n.(*ast.BinaryExpr)
		if ok && test.Pos() > target.Pos() && types.ExprString(test.X) == types.ExprString(target) && site.Info.Types[test.Y].IsNil() {
			return test.X
		}
	}
	return nil
}

// everyErrorLeaves accepts a run of if statements after the call that all leave the function, up to
// one that takes any error.
func everyErrorLeaves(site *plan.Site, assign *ast.AssignStmt) bool {
	_, checks, inList := site.Siblings(assign)
	if !inList {
		checks = []ast.Stmt{site.Statement(site.Parent(assign))}
	}
	for len(checks) > 0 {
		check, ok := checks[0].(*ast.IfStmt)
		if !ok || check.Init != nil && check.Init != assign || !leavesFunction(site, check.Body) {
			return false
		}
		if types.ExprString(check.Cond) == types.ExprString(assign.Lhs[1])+" != nil" {
			return true
		}
		if checks = checks[1:]; check.Else != nil {
			checks = []ast.Stmt{check.Else}
		}
	}
	return false
}
