package prefetch

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const missCosts guard.Reason = "each key that has no row would still cost a query"

var (
	zero = outcome.Value{State: outcome.Zero}
	set  = outcome.Value{State: outcome.Set}
)

func (l *load) mayMiss() bool { return l.Query.Shape == bykeys.One }

func (l *load) hit() *outcome.Scenario { return l.scenario(outcome.Value{}, set, zero) }

func (l *load) miss() *outcome.Scenario {
	if l.Miss.HasValue {
		return l.scenario(outcome.Value{}, zero, l.Miss.Err)
	}
	return l.scenario(zero, zero, l.Miss.Err)
}

// settleMiss decides what becomes of a key that the map lacks. The lookup gives what the original would if it
// can. Otherwise it calls the original, but only if that ends the loop: most keys may have no row.
func (l *load) settleMiss() *guard.Refusal {
	if !l.mayMiss() && !l.ByText {
		return nil
	}
	if l.Query.Panics && l.Miss.IsError() {
		l.asks = true // and the original panics
		return missCosts.RefuseIf("miss-panics-in-helper", l.Query.Outcome, l.site.Loop.IsFunction())
	}
	path := l.miss().Follow(l.following())
	usesValue := l.Miss.HasValue && l.usesValue(path)
	needsError := l.Miss.IsError() && (l.err.expr != nil || l.isOperand()) && !l.dropsError()
	if sentinel, ok := l.Miss.Err.Is.(*types.Var); ok && needsError && l.onlyTestsError(path) && l.pkg.Edits.CanRefer(sentinel) {
		read, batch := *l.Read, *l.Batch
		read.Batch, batch.Miss.Err.Wrapped = &batch, l.Miss.Err.Wrapped && l.comparesError()
		l.Read = &read
	}
	if blank, ok := l.Miss.Blank(); ok && needsError && l.onlyTestsError(path) {
		read, batch := *l.Read, *l.Batch
		read.Batch, batch.Miss = &batch, blank
		l.Read = &read
	}
	isSentinel := l.Miss.Err.Sentinel() != nil && l.canSpellMiss()
	lacksError := needsError && !l.canSpellMiss()

	// Whether a helper's return ends the loop is for each loop to say, so a helper asks only if it must.
	wantsOriginal := usesValue || lacksError
	if !l.site.Loop.IsFunction() {
		wantsOriginal = wantsOriginal || l.ByText || l.Miss.Acts || needsError && !isSentinel
	}
	if l.asks = wantsOriginal && l.mayMiss() && l.endsLoop(path); l.asks {
		return nil
	}
	if usesValue {
		return missCosts.Refuse("miss-value-used", l.Query.Outcome).Because("the loop goes on with what it returns then")
	}
	if lacksError {
		return missCosts.Refuse("miss-error-not-spelled", l.Query.Outcome).Because("only it can make its error, and the loop goes on")
	}
	if l.ByText {
		l.assume(bykeys.ExactText(l.Query.Key))
	}
	if l.Miss.Acts {
		l.assume(bykeys.SkipsMiss(l.Original, l.Query.Outcome))
	}
	return nil
}

// canSpellMiss also minds a variable that hides the error's package, as sql := "SELECT ..." does.
func (l *load) canSpellMiss() bool {
	trial := l.pkg.Edits.NewFix(l.site.Func)
	if trial == nil || !l.Miss.CanSpell(l.pkg.Edits) {
		return false
	}
	l.Miss.Spell(trial, "key", l.holder.Pos())
	return !trial.Failed()
}

// onlyTestsError reports whether the error for a missing row decides some conditions, and is then done with.
// The sentinel in it can then stand for it.
func (l *load) onlyTestsError(path *outcome.Path) bool {
	return l.err.isNew && l.mentionsError(path) == 0
}

// comparesError finds err == ErrNotFound, which is false while that is wrapped.
func (l *load) comparesError() bool {
	return slices.ContainsFunc(l.site.Uses(l.err.variable), func(use *ast.Ident) bool {
		test, ok := l.site.Parent(use).(*ast.BinaryExpr)
		return ok && !l.site.Info.Types[test.Y].IsNil() || plan.Is[*ast.SwitchStmt](l.site.Parent(use))
	})
}

func (l *load) endsLoop(path *outcome.Path) bool {
	if l.site.Loop.IsCallback() || l.plan.Loop.IsCallback() || !path.LeavesFunction() {
		return false
	}
	return !l.site.Loop.IsFunction() || l.returnsError(path)
}

// usesValue reports whether what the original returns beside a miss, such as a blank row, may be seen.
func (l *load) usesValue(path *outcome.Path) bool {
	if l.value.expr == nil {
		return l.isOperand()
	}
	if !l.value.isNew {
		return true
	}
	return slices.ContainsFunc(path.Stmts(), func(stmt ast.Stmt) bool { return l.site.Mentions(stmt, l.value.variable) })
}
