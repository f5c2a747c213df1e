package bulk

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// checkOrder judges a loop with several statements. Those of one element keep their order, and those of
// different elements must not meet in a row.
func (l *loop) checkOrder() *guard.Refusal {
	for i, s := range l.steps {
		for _, call := range l.staying {
			if refusal := l.checkStaying(s, call); refusal != nil {
				return refusal
			}
		}
		for _, later := range l.steps[i+1:] {
			if refusal := l.checkPair(s, later); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

func (l *loop) checkPair(s, later *step) *guard.Refusal {
	switch {
	case !l.sharesQueue():
		return l.checkApart(s, later.site.Call, later.Tables)
	case !slices.EqualFunc(s.Queue.Operands, later.Queue.Operands, sameText):
		return unlikeWrites.Refuse("write-handles-differ", later.site.Call)
	case !slices.Equal(s.wordsOfChecks(), later.wordsOfChecks()):
		return unlikeWrites.Refuse("write-failures-differ", later.site.Call)
	}
	return nil
}

func (s *step) wordsOfChecks() (words []string) {
	for _, n := range s.moved() {
		if e, ok := n.(ast.Expr); ok && n.Pos() > s.site.Call.End() {
			words = append(words, types.ExprString(e))
		}
	}
	return words
}

func (l *loop) checkStaying(s *step, call *ast.CallExpr) *guard.Refusal {
	fn, _ := typeutil.Callee(l.Info, call).(*types.Func)
	_, writes := l.Effects.Hazards(call.Lparen, call.Lparen+1)[hazard.Writes]
	switch {
	case fn == nil || !writes || !catalog.Match(catalog.Callee{Func: fn}).Role.Sends():
		return doesMore.Refuse("write-beside-query", call)
	case call.Pos() > s.Pos() && !l.areExclusive(s.site.Call, call):
		return doesMore.Refuse("write-overtaken", call)
	}
	return l.checkApart(s, call, l.fixer.module.TablesOf(l.Index, call))
}

// checkApart accepts another table, or the same one if each key of a map gets one of the two writes.
func (l *loop) checkApart(s *step, other *ast.CallExpr, tables []string) *guard.Refusal {
	if !workspace.MayOverlap(s.Tables, tables) {
		l.fix.Assume("no foreign key or trigger ties one element's write to another's")
		return nil
	}
	key := l.mapKey()
	if key == nil || !l.areExclusive(s.site.Call, other) || !l.Mentions(s.site.Call, key) || !l.Mentions(other, key) {
		return doesMore.Refuse("write-beside-another", other)
	}
	l.fix.Assume("each " + key.Name() + " has rows of its own")
	return nil
}

// mapKey returns the variable for the keys of a range over a map. They all differ, and come in no order.
func (l *loop) mapKey() *types.Var {
	if stmt, ok := l.Loop.Stmt.(*ast.RangeStmt); ok {
		if _, isMap := l.Info.TypeOf(stmt.X).Underlying().(*types.Map); isMap {
			return l.Var(stmt.Key)
		}
	}
	return nil
}

// areExclusive reports whether no iteration runs both of two pieces of code.
func (l *loop) areExclusive(a, b ast.Node) bool {
	if b.Pos() < a.Pos() {
		a, b = b, a
	}
	for n := a; !plan.Encloses(n, b); n = l.Parent(n) {
		switch parent := l.Parent(n).(type) {
		case *ast.IfStmt:
			if n == parent.Body && (parent.Else != nil && plan.Encloses(parent.Else, b) || l.endsInContinue(parent.Body) && b.Pos() > parent.End()) {
				return true
			}
		case *ast.BlockStmt:
			if clause, ok := n.(*ast.CaseClause); ok && plan.Encloses(parent, b) {
				return !slices.ContainsFunc(clause.Body, func(stmt ast.Stmt) bool { return isBranch(stmt, token.FALLTHROUGH) })
			}
		}
	}
	return false
}

func (l *loop) endsInContinue(block *ast.BlockStmt) bool {
	for n := range ast.Preorder(block) {
		if isBranch(n, token.BREAK) {
			return false
		}
	}
	last, ok := block.List[len(block.List)-1].(*ast.BranchStmt)
	return ok && l.Continues(last)
}

func isBranch(n ast.Node, kind token.Token) bool {
	branch, ok := n.(*ast.BranchStmt)
	return ok && branch.Tok == kind
}
