package bulk

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// checkValues wants what is collected to stay as it is until it is sent, and nothing to wait for what the write sets.
func (l *loop) checkValues() *guard.Refusal {
	for _, s := range l.steps {
		for _, value := range s.Values {
			if (s.Element == nil || !plan.IsFlat(s.Element)) && l.mayChange(s, value) {
				return liveArgument.Refuse("write-value-may-change", value)
			}
		}
		if s.Fills == nil {
			continue
		}
		if refusal := cmp.Or(l.checkRowIsLeft(s), l.checkAssociatedAreLeft(s), l.checkLostKeys(s), l.checkKeysInLoop(s)); refusal != nil {
			return refusal
		}
	}
	return nil
}

// references is the memory that a value may refer to, by the variables and the types that lead there.
type references struct {
	*loop
	vars      []*types.Var
	addressed []*types.Var
	types     []types.Type
	paths     aliases
}

func (r *references) add(value ast.Expr) {
	ast.Inspect(value, func(n ast.Node) bool {
		e, ok := n.(ast.Expr)
		if !ok || !r.Info.Types[e].IsValue() {
			return true
		}
		target := plan.AddressOf(e)
		if part, ok := e.(*ast.SliceExpr); ok && plan.IsFlat(r.Info.TypeOf(part.X)) && !plan.IsFlat(r.Info.TypeOf(e)) {
			target = part.X // of an array
		}
		if root := r.RootOf(target); root != nil {
			r.addressed, r.paths = append(r.addressed, root), append(r.paths, r.aliasesOf(target)...)
			r.addVar(root)
		}
		if plan.IsFlat(r.Info.TypeOf(e)) {
			return false
		}
		if root := r.RootOf(e); root != nil {
			r.types, r.paths = append(r.types, r.Info.TypeOf(e)), append(r.paths, r.aliasesOf(e)...)
			r.addVar(root)
			return false
		}
		return true
	})
}

// addVar follows a variable of the loop to all that it is given.
func (r *references) addVar(v *types.Var) {
	if slices.Contains(r.vars, v) {
		return
	}
	r.vars = append(r.vars, v)
	for _, value := range valuesGiven(r.Index, r.Loop.Body, v) {
		r.add(value)
	}
}

func (l *loop) mayChange(s *step, value ast.Expr) bool {
	r := &references{loop: l}
	r.add(value)
	for _, v := range r.vars {
		isOfHeader := plan.Within(l.Loop.Stmt, v.Pos()) && v.Pos() < l.Loop.Body.Pos()
		if isOfHeader && slices.Contains(r.addressed, v) && model.Deref(v.Type()) == v.Type() && !l.fix.AtLeast("go1.22") {
			return true // all iterations share it
		}
		if slices.ContainsFunc(l.Uses(v), func(use *ast.Ident) bool { return l.follows(s, use) && l.MayChangeAt(use) }) {
			return true
		}
	}
	return slices.ContainsFunc(l.stores, func(place ast.Expr) bool {
		holder := holderOf(place)
		for inner := holder; inner != nil; inner = holderOf(inner) {
			if l.isElement(inner) { // each element has its own
				return false
			}
		}
		isReached := func(t types.Type) bool { return holder != nil && types.Identical(t, l.Info.TypeOf(holder)) }
		return slices.Contains(r.vars, l.RootOf(place)) || slices.ContainsFunc(r.types, isReached) || r.paths.overlaps(changedBy(l.Index, l.Func, place))
	})
}

func (l *loop) aliasesOf(e ast.Expr) aliases { return aliasesOf(l.Index, l.Func, pathOf(l.Index, e)) }

// follows reports whether some code may run after a step, in the same iteration.
func (l *loop) follows(s *step, n ast.Node) bool {
	return s.End() <= n.Pos() && n.Pos() < l.Loop.Body.End() && !l.areExclusive(s.site.Call, n)
}
