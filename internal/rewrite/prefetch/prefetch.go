// Package prefetch loads the rows of a loop ahead of it, through a many-keys function, and makes the
// loop look them up:
//
//	owners, err := s.FindByIDs(ctx, ownerIDs)
//	if err != nil {
//		return nil, err
//	}
//	for _, d := range dogs {
//		owner, ok := owners[d.OwnerID]
//
// A load (load.go) is one such read. It settles what happens if the batch fails (failure.go) and for a
// key without a row (miss.go). ahead.go spells the code before the loop, and lookup.go and checks.go that in it.
// A helper that does more than one read gets a function that loads for it, and takes the maps as a parameter
// (helper.go, preloader.go, tree.go).
package prefetch

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Fixer writes the fixes of one run. Any subset of them applies together.
type Fixer struct {
	module *bykeys.Module

	expected      map[*ast.CallExpr]ast.Node // see Expect
	preloaders    map[preloaderKey]*preloader
	fixed         map[*ast.CallExpr]*finding.Change // the fix that replaces each call
	followsCaller []*ast.CallExpr                   // in a helper, whose fix is that of the loop that is being fixed
	earlier       map[*ast.FuncDecl][]*load         // those that have a fix, in the loops of each function
}

// New prepares for a run.
func New(module *bykeys.Module) *Fixer {
	return &Fixer{module: module, expected: map[*ast.CallExpr]ast.Node{}, preloaders: map[preloaderKey]*preloader{},
		fixed: map[*ast.CallExpr]*finding.Change{}, earlier: map[*ast.FuncDecl][]*load{}}
}

// A summary is what the callers of a step need to know of it.
type summary struct {
	title string

	left     []string // see preloader
	tables   []string
	mocks    []string
	harmless []ast.Expr
	asks     bool // a key without a row costs a query, so its error must end the loop
	rejects  bool // see settleRejection
}

// Fix returns the fix for a read in a loop, or a refusal, or neither if the call is of no kind that it knows.
func (f *Fixer) Fix(site *plan.Site) (*finding.Change, *guard.Refusal) {
	if change := f.fixedAsHelper(site); change != nil {
		return change, nil
	}
	s, refusal := f.planInLoop(site)
	if s == nil {
		return nil, refusal
	}
	fix := f.module.Open(site.Pkg).Edits.NewFix(site.Func)
	if fix == nil {
		return nil, plan.Uneditable(nil)
	}
	var companions []*plan.Site
	if h, ok := s.(*helperCall); ok && h.helper.loaderName == "" {
		companions = f.findCompanions(h)
		h.helper.companions = companions
	}
	f.followsCaller = nil
	anchor := s.place().plan.Loop.Anchor
	fix.DeclareWithin(site.Parent(anchor))
	fix.InsertBefore(anchor, writeAhead(fix, s))
	about := s.summary()
	change := fix.Change(about.title + regenerate(about.mocks))
	calls := slices.Concat(f.followsCaller, []*ast.CallExpr{site.Call})
	if change != nil && len(companions) > 0 {
		change = f.withCompanions(change, companions)
	}
	if change == nil {
		return nil, plan.CannotSpell(nil)
	}
	for _, other := range companions {
		calls = append(calls, other.Call)
	}
	for _, call := range calls {
		f.fixed[call] = change
	}
	if l, ok := s.(*load); ok {
		l.change, f.earlier[site.Func] = change, append(f.earlier[site.Func], l)
	}
	return change, nil
}

func (f *Fixer) planInLoop(site *plan.Site) (step, *guard.Refusal) {
	return f.planCall(site.ThroughInnerLoops().Following(f.module, nil), f.earlier[site.Func])
}

func regenerate(mocks []string) string {
	if len(mocks) == 0 {
		return ""
	}
	return " (when you regenerate " + strings.Join(slices.Compact(slices.Sorted(slices.Values(mocks))), ", ") + ", delete the file beside it)"
}

// planCall prefers a many-keys function to a helper's preloader, unless it would send further queries for each key.
func (f *Fixer) planCall(site *plan.Site, earlier []*load) (step, *guard.Refusal) {
	read, refusal := f.module.ReadAt(site)
	var l *load
	if refusal == nil && read != nil {
		if l, refusal = f.planLoad(site, read, earlier); l != nil && !read.Partial {
			return l, nil
		}
	}
	h, inHelper := f.planHelperCall(site, earlier)
	switch {
	case h != nil:
		return h, nil
	case l != nil:
		return l, nil
	case read != nil:
		return nil, refusal
	case refusal != nil && !refusal.Is(bykeys.Signature) && (inHelper.Is(plan.UneditableFile) || inHelper.Is(noPreloader)):
		return nil, refusal // it says more
	}
	return nil, cmp.Or(inHelper, refusal)
}

// A preloaderKey is a helper with the parameter, or receiver, that varies.
type preloaderKey struct {
	fn      *types.Func
	element *types.Var
}
