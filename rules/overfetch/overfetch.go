// Package overfetch reports an association that is loaded and never used.
package overfetch

import (
	_ "embed"
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the overfetch rule.
var Rule = &rule.Rule{Name: "overfetch", Summary: "an association that is loaded and never used", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	remover := &remover{Pass: pass}
	for _, c := range chain.Reads(pass.Package) {
		loads, complete := c.Loads()
		if len(loads) == 0 || !fillsModel(c) {
			continue
		}
		q := &query{Chain: c, loads: loads, complete: complete, used: map[*chain.Load]int{}}
		for _, load := range loads {
			q.used[load] = q.usedSteps(load)
		}
		for _, load := range loads {
			// What is inside an unused load goes with it.
			if q.isWasted(load) && (load.Outer == nil || q.used[load.Outer] == len(load.Outer.Path)) {
				f := finding.Finding{Pos: load.Name.Pos(), End: load.End(), Message: q.message(load)}
				fix, refusal := remover.fix(q, load)
				f.Fix = finding.ChangeOf(fix)
				f.SetRefusal(pass.Fset, refusal)
				pass.Report(f, nil)
			}
		}
	}
}

// A query is a read with eager loads.
type query struct {
	*chain.Chain
	loads    []*chain.Load
	complete bool                // the chain has no other loads
	used     map[*chain.Load]int // how many steps of its path may be needed
}

// fillsModel reports whether the finisher runs the loads, into rows of the model's own type.
func fillsModel(c *chain.Chain) bool {
	row, _ := c.Row()
	runsLoads := c.Library == catalog.Bun || !c.Finisher.Is("Scan", "ScanX")
	return runsLoads && row != nil && types.Identical(row, c.Model())
}

func (q *query) usedSteps(load *chain.Load) int {
	for outer := load; outer != nil; outer = outer.Outer {
		if outer.Reused {
			return len(load.Path)
		}
	}
	for i, step := range load.Path {
		// A hook sees the whole row.
		if q.hasHooks(step.Owner) {
			return len(load.Path)
		}
		if !q.mayRead(load.Path[:i+1]) && !q.joinIsNeeded(load, i) {
			return i
		}
	}
	return len(load.Path)
}

func (q *query) isWasted(load *chain.Load) bool { return q.used[load] < len(load.Path) }

// kept returns the steps that the call itself names and that are needed.
func (q *query) kept(load *chain.Load) []chain.Step {
	if load.Outer != nil {
		return load.Path[len(load.Outer.Path):q.used[load]]
	}
	return load.Path[:q.used[load]]
}

func (q *query) hasHooks(t types.Type) bool {
	hooks := model.FindHooks
	if q.Library == catalog.Bun {
		hooks = model.BunScanHooks
	}
	has := func(t types.Type) bool {
		return slices.ContainsFunc(hooks, func(name string) bool {
			method, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
			return method != nil
		})
	}
	return has(t) || types.Identical(t, q.Model()) && has(q.Rows())
}

func (q *query) message(load *chain.Load) string {
	call := load.Name.Name
	if q.Library != catalog.Ent {
		call += "(" + types.ExprString(ast.Unparen(load.Args[0])) + ")"
	}
	remedy := "remove the call"
	if kept := q.kept(load); len(kept) > 0 && !q.isCovered(load) {
		remedy = fmt.Sprintf("load only %q", chain.Label(kept))
	}
	return fmt.Sprintf("%s loads %s, which nothing reads; %s", call, chain.Label(load.Path[:q.used[load]+1]), remedy)
}

// isCovered reports whether another call loads the needed part of a path, whichever fixes are applied.
func (q *query) isCovered(load *chain.Load) bool {
	needed := load.Path[:q.used[load]]
	joined := slices.ContainsFunc(q.Named("Joins", "InnerJoins"), func(link chain.Link) bool {
		name, _ := chain.String(q.Func.Info, link.Args[0])
		return name == chain.Label(needed) && !link.Conditional
	})
	return joined || slices.ContainsFunc(q.loads, func(other *chain.Load) bool {
		// Of two calls that are cut back to the same path, the first stays.
		stays := !q.isWasted(other) || q.used[other] > len(needed) || other.Name.Pos() < load.Name.Pos()
		return other != load && other.Outer == load.Outer && !other.Conditional && stays && startsWith(other.Path, needed)
	})
}

func startsWith(path, prefix []chain.Step) bool {
	return len(path) >= len(prefix) && slices.EqualFunc(path[:len(prefix)], prefix, func(a, b chain.Step) bool { return a.Field == b.Field })
}
