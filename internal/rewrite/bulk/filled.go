package bulk

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// rowVariable returns the one in which the write's row is, or nil for a literal.
func (l *loop) rowVariable(s *step) *types.Var {
	return l.RootOf(cmp.Or(plan.AddressOf(s.Values[0]), s.Values[0]))
}

// isRowNew reports whether the write fills a row that nothing from before the iteration can point to.
func (l *loop) isRowNew(s *step) bool {
	row := l.rowVariable(s)
	if s.Copies || row == nil {
		return true
	}
	return plan.Within(l.Loop.Body, row.Pos()) && l.OnlyValue(row) != nil && ormfix.LiteralOf(l.OnlyValue(row)) != nil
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

// checkAssociatedAreLeft refuses owner.ID after Create(&Dog{Owner: owner}).
func (l *loop) checkAssociatedAreLeft(s *step) *guard.Refusal {
	r := &references{loop: l}
	r.add(s.Values[0])
	for _, v := range r.vars {
		for _, use := range l.Uses(v) {
			if l.follows(s, use) && holds(v.Type(), s.Fills.Associated...) {
				return usesOutcome.Refuse("write-association-used-again", use)
			}
		}
	}
	return nil
}

// checkLostKeys is for a write that no longer sets the key where it did.
func (l *loop) checkLostKeys(s *step) *guard.Refusal {
	if isLost := l.isReused(s) || s.Fills.Loses && !s.Copies && l.rowVariable(s) != nil; !isLost {
		return nil
	}
	l.fix.Assume("nothing needs the generated keys, which are no longer set")
	for n := range ast.Preorder(l.Func) {
		if field, ok := n.(*ast.SelectorExpr); ok && field.Pos() > l.Loop.Stmt.End() && l.readsFilled(s, field) {
			return usesOutcome.Refuse("write-key-read-later", field)
		}
	}
	return nil
}

// isReused reports whether all iterations fill one struct, of which the list gets copies.
func (l *loop) isReused(s *step) bool {
	row := l.rowVariable(s)
	return row != nil && !plan.Within(l.Loop.Stmt, row.Pos()) && s.Copies
}

// checkKeysInLoop refuses rows[i].ParentID = rows[i-1].ID, and idOf(previous): no row has its key until the loop is over.
func (l *loop) checkKeysInLoop(s *step) *guard.Refusal {
	for n := range ast.Preorder(l.Loop.Body) {
		for _, holder := range l.keysReadBy(s, n) {
			if l.mayBeWritten(s, holder) {
				return doesMore.Refuse("write-reads-earlier-key", n)
			}
		}
	}
	return nil
}

// keysReadBy lists the values in which a node may read what the write sets: that of a field, or those that a function is given.
func (l *loop) keysReadBy(s *step, n ast.Node) (holders []ast.Expr) {
	switch n := n.(type) {
	case *ast.SelectorExpr:
		if l.readsFilled(s, n) {
			return []ast.Expr{n.X}
		}
	case *ast.CallExpr:
		if n == s.site.Call || l.Builtin(n) != "" || l.moves(n) && !plan.Encloses(s.Values[0], n) {
			return nil
		}
		holders = slices.Clone(n.Args)
		if method, ok := n.Fun.(*ast.SelectorExpr); ok && l.Info.Selections[method] != nil {
			holders = append(holders, method.X)
		}
	}
	return slices.DeleteFunc(holders, func(e ast.Expr) bool { return l.RootOf(e) == nil || !holds(l.Info.TypeOf(e), s.Fills.Row) })
}

// mayBeWritten reports whether a value may hold a row that the loop has written by then.
func (l *loop) mayBeWritten(s *step, holder ast.Expr) bool {
	v, row := l.Var(holder), l.rowVariable(s)
	if l.isElement(holder) || v != nil && v == row && !l.isReused(s) {
		return l.follows(s, holder) && !l.isRowNew(s)
	}
	isStored := slices.ContainsFunc(l.stores, func(place ast.Expr) bool { return l.RootOf(place) == v })
	if v == nil || v == row || plan.Within(l.Loop.Stmt, v.Pos()) || isStored {
		return true
	}
	if l.isRowNew(s) || plan.IsFlat(v.Type()) {
		return false
	}
	l.fix.Assume("the loop needs no generated key through " + v.Name())
	return l.Loop.List != nil && l.aliasesOf(holder).overlaps(l.aliasesOf(l.Loop.List))
}

func (l *loop) readsFilled(s *step, field *ast.SelectorExpr) bool {
	if l.Info.Selections[field] == nil || l.Overwrites(field) || s.Fills.Key != nil && l.Var(field.Sel) != s.Fills.Key {
		return false
	}
	return types.Identical(model.Deref(l.Info.TypeOf(field.X)), s.Fills.Row)
}
