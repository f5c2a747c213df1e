// Package hoist moves an invariant read above its loop.
//
// region.go chooses the statements that move with it: those that prepare it, check its error and drain its rows.
// guards.go asks whether one run of them will do for all iterations, results.go whether the iterations can share
// what they leave behind, and reach.go under which condition the loop would have run them. move.go spells the fix.
package hoist

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	hasEffects guard.Reason = "the read or its error handling does more than read"
	unseen     guard.Reason = "the helper's other effects are not known"
	unstable   guard.Reason = "the query may give another answer each time"
	sharedPart guard.Reason = "the query is built on a chain from outside the loop"
	staysOpen  guard.Reason = "the rows are not drained where they are read"
	shares     guard.Reason = "the iterations would share the result's memory"
	sometimes  guard.Reason = "the loop may never reach the read"
)

// Library lists the package's fixes.
var Library = emit.Library{Safe: []emit.Rewriter{hoist}}

func hoist(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	// The guards may prove a read invariant that the rules took to vary.
	reported := request.Rule == "invariant"
	if !reported && request.Rule != "loopquery" {
		return nil, nil
	}
	r, refusal := newRegion(request.Site, reported && request.Options.Review)
	if refusal != nil && !reported {
		return nil, nil
	} else if refusal != nil {
		return nil, refusal
	}
	// An outer loop may repeat the read just the same.
	for n := r.Parent(r.Loop.Stmt); n != nil && !plan.Is[*ast.FuncLit](n); n = r.Parent(n) {
		if site, refusal := plan.NewSite(r.Index, r.Effects, n, r.Call); refusal == nil {
			outer, refusal := newRegion(site, r.mayAssume)
			if refusal != nil || len(outer.doubts) > len(r.doubts) {
				break
			}
			r = outer
		}
	}
	return r.move, nil
}
