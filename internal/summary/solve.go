package summary

import (
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A solution is what is known so far of a function's effects.
type solution struct {
	effects []effect
	state   solveState
	readers []*function // those to evaluate again if effects grows
	queued  bool
}

type solveState uint8

const (
	unvisited solveState = iota
	growing
	settled
)

// A solver computes effects on demand. Effects are only ever added and their number is bounded,
// so evaluating the members of a cycle again comes to an end.
type solver struct {
	current *function
	visited []*function
	stale   []*function
}

// effectsOf returns the effects of f: all of them, unless it is asked during an evaluation.
func (p *Program) effectsOf(f *function) []effect {
	if f.state == unvisited {
		f.state, p.visited = growing, append(p.visited, f)
		p.evaluate(f)
	}
	switch {
	case f.state == settled:
	case p.current == nil:
		p.settle()
	case len(f.readers) == 0 || f.readers[len(f.readers)-1] != p.current:
		f.readers = append(f.readers, p.current)
	}
	return f.effects
}

func (p *Program) settle() {
	for ; len(p.stale) > 0; p.stale = p.stale[1:] {
		p.stale[0].queued = false
		p.evaluate(p.stale[0])
	}
	for _, f := range p.visited {
		f.state, f.readers = settled, nil
	}
	p.visited = nil
}

func (p *Program) evaluate(f *function) {
	outer := p.current
	p.current = f
	grew := p.evaluateChoice(f)
	for _, c := range f.calls {
		if c.rare {
			continue
		}
		for _, e := range p.reach(c, nil) {
			if e, passes := p.passLoops(c, e); passes {
				grew = f.addEffect(leave(f, c, e)) || grew
			}
		}
	}
	p.current = outer
	if !grew {
		return
	}
	for _, reader := range f.readers {
		if !reader.queued {
			reader.queued, p.stale = true, append(p.stale, reader)
		}
	}
}

// passLoops takes an effect out through the loops around its call. A query that a loop repeats
// is that loop's finding, and goes on only as Nested; a callback goes on, marked as run for each element.
func (p *Program) passLoops(c *call, e effect) (effect, bool) {
	for l := c.loop; l != nil; l = l.parent {
		switch {
		case l.kind == loops.Endless:
			return e, false
		case e.isCallback():
			if l.mayFollowData() && !c.isGatedIn(l) && e.Via&l.bit == 0 {
				e.Each = union(e.Each, l.list...)
			}
		case p.repeats(l, c, &e):
			e.nest()
		}
	}
	return e, true
}

// nest marks a query that a loop repeats. The loop's list may be empty.
func (e *effect) nest() { e.Nested, e.Odds = true, e.Odds.And(loops.Sometimes) }

// leave restates an effect for the callers of f.
func leave(f *function, c *call, e effect) effect {
	e.Key, e.Wording = exported(e.Key), exported(e.Wording)
	e.Handle, e.Via, e.Lazy.Owner = e.Handle&loops.Inputs, e.Via&loops.Inputs, e.Lazy.Owner&loops.Inputs
	e.Inputs, e.Odds = inputsOf(e.uses), e.Odds.And(c.odds)
	if e.Lazy.Owner == 0 {
		e.Lazy = lazyField{}
	}
	switch {
	case f.parent == nil || !f.syntax.pos.IsValid():
		e.site, e.depth, e.siteUses = nil, 0, nil
	case e.site == nil || !f.syntax.holds(e.site.pos):
		e.site, e.depth, e.siteUses = c, 0, e.uses
	}
	e.uses = nil
	return e
}

func (l *loop) mayFollowData() bool { return l.kind >= loops.Collection }

// isGatedIn reports whether the loop reaches the call only now and then.
func (c *call) isGatedIn(l *loop) bool {
	return slices.Contains(c.gated, l) || c.async && l.kind == loops.Counted
}
