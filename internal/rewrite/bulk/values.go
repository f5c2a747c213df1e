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
		if refusal := cmp.Or(l.checkRowIsLeft(s), l.checkFilledFields(s)); refusal != nil {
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
			r.addressed = append(r.addressed, root)
			r.addVar(root)
		}
		if plan.IsFlat(r.Info.TypeOf(e)) {
			return false
		}
		if root := r.RootOf(e); root != nil {
			r.types = append(r.types, r.Info.TypeOf(e))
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
	for n := range ast.Preorder(r.Loop.Body) {
		var targets, values []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets, values = n.Lhs, n.Rhs
		case *ast.ValueSpec:
			for _, name := range n.Names {
				targets, values = append(targets, name), n.Values
			}
		}
		if slices.ContainsFunc(targets, func(target ast.Expr) bool { return r.RootOf(target) == v }) {
			for _, value := range values {
				r.add(value)
			}
		}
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
		return slices.Contains(r.vars, l.RootOf(place)) || slices.ContainsFunc(r.types, isReached)
	})
}

// holderOf returns the x of x.field, x[i] and *x, or nil.
func holderOf(place ast.Expr) ast.Expr {
	switch place := ast.Unparen(place).(type) {
	case *ast.SelectorExpr:
		return place.X
	case *ast.IndexExpr:
		return place.X
	case *ast.StarExpr:
		return place.X
	}
	return nil
}

// follows reports whether some code may run after a step, in the same iteration.
func (l *loop) follows(s *step, n ast.Node) bool {
	return s.End() <= n.Pos() && n.Pos() < l.Loop.Body.End() && !l.areExclusive(s.site.Call, n)
}

// rowVariable returns the one in which the write's row is, or nil for a literal.
func (l *loop) rowVariable(s *step) *types.Var {
	return l.RootOf(cmp.Or(plan.AddressOf(s.Values[0]), s.Values[0]))
}

// checkRowIsLeft refuses a look at the row after its write, and another pointer to a row that is copied.
func (l *loop) checkRowIsLeft(s *step) *guard.Refusal {
	row := l.rowVariable(s)
	if row == nil {
		return nil
	}
	for _, use := range l.Uses(row) {
		isShared := s.Copies && plan.Encloses(l.Loop.Body, use) && !plan.Encloses(s, use) && plan.Is[*ast.UnaryExpr](l.Parent(use))
		if isShared || l.follows(s, use) {
			return usesOutcome.Refuse("write-row-used-again", use)
		}
	}
	return nil
}

// checkFilledFields refuses rows[i].ParentID = rows[i-1].ID: no row has its key until the loop is over, and some never do.
func (l *loop) checkFilledFields(s *step) *guard.Refusal {
	row := l.rowVariable(s)
	isReused := row != nil && !plan.Within(l.Loop.Stmt, row.Pos()) && s.Copies
	isLost := isReused || s.Fills.Loses && !s.Copies && row != nil
	if isLost {
		l.fix.Assume("nothing needs the generated keys, which are no longer set")
	}
	for n := range ast.Preorder(l.Func) {
		field, ok := n.(*ast.SelectorExpr)
		if !ok || !l.readsFilled(s, field) {
			continue
		}
		if isLost && field.Pos() > l.Loop.Stmt.End() {
			return usesOutcome.Refuse("write-key-read-later", field)
		}
		v := l.Var(field.X)
		isStored := slices.ContainsFunc(l.stores, func(place ast.Expr) bool { return l.RootOf(place) == v })
		isOther := v != nil && v != row && !plan.Within(l.Loop.Stmt, v.Pos()) && !isStored
		isOwn := l.isElement(field.X) || v != nil && v == row && !isReused
		if plan.Encloses(l.Loop.Body, field) && !isOther && !isOwn {
			return doesMore.Refuse("write-reads-earlier-key", field)
		}
	}
	return nil
}

func (l *loop) readsFilled(s *step, field *ast.SelectorExpr) bool {
	if l.Info.Selections[field] == nil || l.Overwrites(field) || s.Fills.Key != nil && l.Var(field.Sel) != s.Fills.Key {
		return false
	}
	return types.Identical(model.Deref(l.Info.TypeOf(field.X)), s.Fills.Row)
}
