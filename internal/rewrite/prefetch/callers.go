package prefetch

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// What a helper's other callers are decides its form: whether they need a wrapper, and whether a miss may cost a query.

// Expect announces a call that Fix will be asked about, with its loop.
func (f *Fixer) Expect(call *ast.CallExpr, loop ast.Node) { f.expected[call] = loop }

// callers lists the calls of the helper but for its own. It fails if anything else may name it, be it a test or an interface.
func (p *preloader) callers() (calls []*ast.CallExpr, areAll bool) {
	if p.fn.Exported() || p.pkg.Edits.IsMentionedUnloaded(p.fn.Name()) {
		return nil, false
	}
	for id, obj := range p.pkg.Info.Defs {
		if method, ok := obj.(*types.Func); ok && id.Name == p.fn.Name() && workspace.InterfaceOf(method) != nil {
			return nil, false
		}
	}
	for _, use := range p.pkg.Uses(p.fn) {
		call := callOf(p.pkg, use)
		if call == nil {
			return nil, false
		}
		if p.tree == nil || call != p.tree.recursion {
			calls = append(calls, call)
		}
	}
	return calls, true
}

func callOf(pkg *workspace.Package, name ast.Node) *ast.CallExpr {
	if selection, ok := pkg.Parent(name).(*ast.SelectorExpr); ok {
		name = selection
	}
	if call, ok := pkg.Parent(name).(*ast.CallExpr); ok && call.Fun == name {
		return call
	}
	return nil
}

// needsWrapper reports whether some caller is left as it is. If none is, the helper just gains a parameter.
func (p *preloader) needsWrapper(to caller) bool {
	calls, areAll := p.callers()
	return !areAll || !to.callsIt || len(calls) != 1+len(p.companions)
}

// findCompanions looks whether all the helper's other callers are loops that are to be fixed in the same way.
// Fixed singly they would leave a wrapper that nothing calls, so they become one fix.
func (f *Fixer) findCompanions(h *helperCall) (sites []*plan.Site) {
	p := h.helper
	calls, areAll := p.callers()
	if !areAll || p.loaderName != "" {
		return nil
	}
	for _, call := range slices.DeleteFunc(calls, func(call *ast.CallExpr) bool { return call == h.site.Call }) {
		if f.expected[call] == nil || f.fixed[call] != nil {
			return nil
		}
		site, refusal := plan.NewSite(p.pkg.Index, p.pkg.Effects, f.expected[call], call)
		if refusal != nil {
			return nil
		}
		s, _ := f.planInLoop(site)
		other, isHelper := s.(*helperCall)
		if !isHelper || other.helper != p || (other.failure == nil) != (h.failure == nil) || !addsNoAssumption(other, h) {
			return nil
		}
		sites = append(sites, site)
	}
	return sites
}

// addsNoAssumption lets one title speak for both loops.
func addsNoAssumption(other, h *helperCall) bool {
	return !slices.ContainsFunc(other.plan.Assumes, func(a plan.Assumption) bool {
		return !slices.ContainsFunc(h.plan.Assumes, func(b plan.Assumption) bool { return a.Clause == b.Clause })
	})
}

// withCompanions returns a change joined with the fixes of the sites, or nil if one fails.
func (f *Fixer) withCompanions(change *finding.Change, sites []*plan.Site) *finding.Change {
	parts := []*finding.Change{change}
	for _, site := range sites {
		other, _ := f.Fix(site)
		if other == nil {
			return nil
		}
		parts = append(parts, other)
	}
	longest := slices.MaxFunc(parts, func(a, b *finding.Change) int { return len(a.Message) - len(b.Message) })
	return edit.Join(longest.Message, parts...)
}

// isCalledByLoopThatGoesOn looks ahead to the helper's other loops, in which a miss must not cost a query.
func (p *preloader) isCalledByLoopThatGoesOn() bool {
	for _, src := range p.module.Packages {
		if src.Types != p.fn.Pkg() && !p.fn.Exported() {
			continue
		}
		for id, obj := range src.Info.Uses {
			if obj == p.fn && goesOnAfterError(p.module.Open(src), id) {
				return true
			}
		}
	}
	return false
}

func goesOnAfterError(pkg *workspace.Package, name ast.Node) bool {
	call := callOf(pkg, name)
	for loop := name; call != nil && loop != nil; loop = pkg.Parent(loop) {
		if plan.Is[*ast.ForStmt](loop) || plan.Is[*ast.RangeStmt](loop) {
			site, refusal := plan.NewSite(pkg.Index, pkg.Effects, loop, call)
			return refusal == nil && site.AnyErrorEndsLoop(call) != nil
		}
	}
	return false
}
