package prefetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

const sharesResult guard.Reason = "elements with one key would share a result that may be changed"

// maxCopyLines keeps a copy that nobody would merge out of the loop.
const maxCopyLines = 12

// A copying is what gives an iteration its own result, as the query did.
type copying struct{ unshare.Shares }

// settleSharing lets two elements with one key share a result only if nothing can change it.
func (l *load) settleSharing() *guard.Refusal {
	use := l.sharing()
	if plan.IsFlat(l.Value) || use == plan.OnlyRead {
		return nil
	}
	shares, copyable := l.Shares(l.site.Pkg.Types)
	copyable = copyable && !l.Borrows
	if l.appends() && copyable {
		shares = shares.OfElements()
	}
	if copyable && strings.Count(shares.Code("v", nil), "\n") <= maxCopyLines {
		l.copying.Shares = shares
		return nil
	}
	// The loop's own changes are mostly to the top level, which is cheap to copy.
	if top, ok := unshare.Through(l.Value, shallow); ok && use == plan.Changed && !l.appends() && !l.Borrows {
		l.copying.Shares = top
	}
	l.assumes = append(l.assumes, l.mayShare())
	return nil
}

func (l *load) mayShare() plan.Assumption {
	return plan.Assumption{Clause: "elements with one key may share their rows", Otherwise: sharesResult.Refuse("lookup-result-shared", l.Query.Outcome)}
}

// shareOwnRows does without a long copy where the key is the element's own ID, which no other element has.
func (l *load) shareOwnRows() {
	field, isField := l.Query.Key.(*ast.SelectorExpr)
	isOwnID := l.isTree || isField && strings.EqualFold(field.Sel.Name, "id")
	if !isOwnID || !isList(l.Value) || l.copying.Shares == nil || l.copying.IsOneSlice() || l.appends() {
		return
	}
	if l.copying.Shares = nil; l.sharing() == plan.Changed {
		l.copying.Shares, _ = unshare.Through(l.Value, func(types.Type) (unshare.Shares, bool) { return nil, true })
	}
	l.assume(l.mayShare())
}

// shallow copies a struct, or what a pointer leads to, and nothing in it.
func shallow(t types.Type) (unshare.Shares, bool) {
	if _, ok := t.Underlying().(*types.Pointer); ok {
		return unshare.Shares(nil).BehindPointer(), true
	}
	return nil, true
}

func (l *load) appends() bool { return l.Query.Appends && !l.IsBlank && len(l.Places) == 1 }

func (l *load) sharing() plan.Sharing {
	if v := l.resultVar(); v != nil {
		use := l.site.SharingOf(v, l.resultsFrom())
		if l.isTree && use == plan.Kept {
			return plan.Changed
		}
		return use
	}
	if l.isTree {
		return plan.Changed
	}
	if loop, ok := l.holder.(*ast.RangeStmt); ok && loop.X == l.Query.Outcome && loop.Tok != token.ASSIGN {
		return l.site.SharingOf(l.site.Var(loop.Value), loop.X.End())
	}
	if l.value.expr == nil && len(l.Places) == 0 && !l.isOperand() {
		return plan.OnlyRead // it is dropped
	}
	return plan.Kept
}

// resultsFrom is where the code starts that sees the results.
func (l *load) resultsFrom() token.Pos {
	if l.Query.Into != nil {
		return l.last().End()
	}
	return l.Query.Outcome.End()
}

// isClone reports whether the copy is that of a list of flat rows, which one call makes.
func (c copying) isClone(fix *edit.Fix) bool { return c.IsOneSlice() && fix.AtLeast("go1.21") }
