package summary

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Listed is one of the queries that a repeated call sends.
type Listed struct {
	Query  Query
	Chain  []finding.Step
	Odds   loops.Odds
	Nested bool // a loop of the callee repeats it
}

// MaxListed bounds the queries that are kept of a function only to be listed.
const MaxListed = 12

// addListed keeps a query that leads to no finding which another does not, and reports whether it was new.
func (f *function) addListed(e effect) bool {
	if e.isCallback() || goesInCircles(e.Chain) {
		return false
	}
	room, isSurest := MaxListed, true
	for i := range f.effects {
		old := &f.effects[i]
		if old.Query.Write == e.Query.Write && old.Odds <= e.Odds {
			isSurest = false
		}
		if slices.Equal(old.Chain, e.Chain) && old.site == e.site {
			return false
		}
		if old.OnlyListed {
			room--
		}
	}
	if room <= 0 && !isSurest {
		return false
	}
	e.OnlyListed = true
	f.effects = append(f.effects, e)
	return true
}

// goesInCircles reports whether the chain comes back to its first callee.
func goesInCircles(chain []finding.Step) bool {
	return len(chain) > 1 && slices.ContainsFunc(chain[1:], func(step finding.Step) bool { return step.Callee == chain[0].Callee })
}

// merge makes one Repeat of those of a call, which are sorted by rank. It reports false if all are
// the findings of the callee's own loops.
func merge(repeats []Repeat) (Repeat, bool) {
	own := slices.IndexFunc(repeats, func(r Repeat) bool { return !r.nested })
	if own < 0 {
		return Repeat{}, false
	}
	merged := repeats[own]
	if repeats[0].Query.Write && !merged.Query.Write {
		merged.Query, merged.Chain, merged.odds, merged.nested = repeats[0].Query, repeats[0].Chain, repeats[0].odds, true
	}
	merged.Queries = []Listed{merged.listed()}
	slices.SortStableFunc(repeats, func(a, b Repeat) int { return cmp.Compare(a.odds, b.odds) })
	for _, r := range repeats {
		switch {
		case goesInCircles(r.Chain), slices.ContainsFunc(merged.Queries, func(l Listed) bool { return standsFor(l.Chain, r.Chain) }):
		case merged.Query.Write && r.Varies && r.odds < merged.Queries[0].Odds:
			merged.Queries = slices.Insert(merged.Queries, 0, r.listed())
		default:
			merged.Queries = append(merged.Queries, r.listed())
		}
	}
	return merged, true
}

func (r *Repeat) listed() Listed { return Listed{r.Query, r.Chain, r.odds, r.nested} }

// standsFor reports whether two chains are the same, or part at two implementations of one call.
func standsFor(a, b []finding.Step) bool {
	method := func(step finding.Step) string { return step.Callee[strings.LastIndexByte(step.Callee, '.')+1:] }
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return a[i].File == b[i].File && a[i].Line == b[i].Line && method(a[i]) == method(b[i])
		}
	}
	return true
}
