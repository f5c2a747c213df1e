package summary

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Repeat is a call that sends a query for each element of a list that follows the data.
type Repeat struct {
	// Call is the opening parenthesis of the call. If Arg is not -1, the call iterates, and the
	// query is made by the function in that argument, counting a receiver as the first.
	Call token.Pos
	Arg  int

	// Loop repeats the call; if it is nil, the call whose parenthesis is at Iterator does.
	Loop     ast.Stmt
	Iterator token.Pos

	Query  Query
	Chain  []finding.Step
	Rows   bool   // the list is known to be the rows of a query
	Varies bool   // the query may differ from one element to the next
	Keys   []int  // the operands of the call that carry the element to the query
	Lazy   string // the field of the element that the query fills when it is unset
	OnOpen bool   // sent on the transaction or connection of a cursor that is still open

	Queries    []Listed // all that the call sends for one element, the one that most surely runs first
	Conditions []Key    // what varies with the element and reaches the condition of Query
	List       int      // the operand of the call at Iterator that holds the elements, or -1

	odds   loops.Odds
	nested bool
}

// Repeats lists the repeated calls of a package in source order, each once.
func (p *Program) Repeats(pkg *types.Package) []Repeat {
	summary := p.packages[pkg]
	if summary == nil {
		return nil
	}
	if summary.repeats != nil {
		return summary.repeats
	}
	found := []Repeat{}
	for _, f := range summary.funcs {
		for _, c := range f.calls {
			if c.loop != nil || slices.ContainsFunc(c.args, func(arg operand) bool { return arg.isFunc }) {
				found = append(found, p.repeatsAt(c)...)
			}
		}
	}
	for _, repeat := range found {
		if len(repeat.Chain) == maxChain {
			summary.hit(repeat.Call, fmt.Sprintf("a chain is shown with at most %d calls", maxChain))
		}
	}
	slices.SortStableFunc(found, func(a, b Repeat) int {
		return cmp.Or(cmp.Compare(a.Call, b.Call), cmp.Compare(a.Arg, b.Arg), cmp.Compare(b.rank(), a.rank()),
			cmp.Compare(a.odds, b.odds), cmp.Compare(min(len(b.Keys), 1), min(len(a.Keys), 1)))
	})
	summary.repeats = []Repeat{}
	for len(found) > 0 {
		n := 1
		for n < len(found) && found[n].Call == found[0].Call && found[n].Arg == found[0].Arg {
			n++
		}
		if merged, ok := merge(found[:n]); ok {
			summary.repeats = append(summary.repeats, merged)
		}
		found = found[n:]
	}
	return summary.repeats
}

// rank orders the queries of one call. A call that writes is a write, whatever it reads on the way.
func (r Repeat) rank() int {
	switch {
	case r.Query.Write:
		return 3
	case r.Varies && r.Lazy == "":
		return 2
	case r.Varies:
		return 1
	}
	return 0
}

func (p *Program) repeatsAt(c *call) []Repeat {
	var found []Repeat
	effects := p.reach(c, func(it iteration) {
		if repeat, ok := p.iterationRepeat(c, it); ok && (repeat.Lazy == "" || !p.isFilled(c.in, it.list, c.pos, repeat.Lazy)) {
			found = append(found, repeat.labelled(&it.effect))
		}
	})
	for _, e := range effects {
		if e.isCallback() || !p.settleStatement(&e) {
			continue
		}
		for l := c.loop; l != nil && l.kind != loops.Endless; l = l.parent {
			if p.repeats(l, c, &e) {
				if repeat := p.loopRepeat(l, c, &e); repeat.Lazy == "" || !p.isFilled(c.in, l.list, l.stmt.Pos(), repeat.Lazy) {
					found = append(found, repeat.labelled(&e))
				}
				break
			}
		}
	}
	return found
}

// labelled adds what only the wording needs.
func (r Repeat) labelled(e *effect) Repeat {
	r.odds, r.nested = e.Odds, e.Nested
	if e.Lazy.IsScalar {
		r.Lazy = ""
	}
	return r
}

var pagedStatement = regexp.MustCompile(`(?i)\boffset\b|\blimit\s+\S+\s*,`)

// repeats reports whether the loop sends the query once for each element of its data.
func (p *Program) repeats(l *loop, c *call, e *effect) bool {
	if !l.mayFollowData() || l.stmt == nil || c.isGatedIn(l) {
		return false
	}
	keyed := e.Key&l.bit != 0
	switch {
	case slices.ContainsFunc(e.Guards, func(g guard) bool { return g.Surely }): // the loop hands on the rows that it was given
		return false
	case e.site != nil && e.site.last && within(e.site.pos, l.stmt):
		return false
	case e.Lazy.Field != "" && e.Lazy.Owner&l.bit == 0 && !slices.Contains(c.fillers, l): // a lazy singleton
		return false
	case !keyed && (e.Handle|e.Wording)&(l.bit|l.bit.Drift()) != 0: // a loop over databases, tables or statements
		return false
	case slices.Contains(c.selected, l) && !keyed: // a search for one element
		return false
	case l.kind == loops.Counted && pagedStatement.MatchString(e.Query.SQL):
		return false
	}
	size := p.sizeOf(l.list)
	if e.Via&l.bit != 0 { // each element brings its own code: a plugin, option or step, unless it is a row
		return size == rowsSize
	}
	return size != fixedSize
}

func (p *Program) loopRepeat(l *loop, c *call, e *effect) Repeat {
	repeat := Repeat{
		Call: c.pos, Arg: -1, Loop: l.stmt, List: -1,
		Query: e.Query, Chain: e.Chain, Lazy: e.Lazy.Field, OnOpen: e.onOpen,
		Rows: p.sizeOf(l.list) == rowsSize, Varies: (e.Key|e.Wording)&(l.bit|l.bit.Drift()|loops.Volatile) != 0,
	}
	if slices.Contains(c.fillers, l) {
		repeat.Lazy = ""
	}
	if e.site != nil && e.site.in != c.in && within(e.site.in.syntax.pos, l.stmt) {
		repeat.moveTo(e)
		repeat.Keys = e.site.operandsWith(loops.Params | loops.Captured)
		repeat.Conditions = keysWith(e.siteUses, loops.Params|loops.Captured)
	} else {
		repeat.Keys, repeat.Conditions = c.operandsWith(l.bit), keysWith(e.uses, l.bit)
	}
	return repeat
}

func (p *Program) iterationRepeat(c *call, it iteration) (Repeat, bool) {
	e := &it.effect
	element := loops.Params
	if slices.Contains(catalog.Libraries, c.known.Library) {
		element |= loops.Captured // a row may be scanned into variables before the callback runs
	}
	keyed := e.Key&element != 0
	rows := p.sizeOf(it.list) == rowsSize
	if !p.settleStatement(e) || !keyed && (e.Handle|e.Wording)&loops.Params != 0 || e.Via&loops.Params != 0 && !rows {
		return Repeat{}, false
	}
	repeat := Repeat{
		Call: c.pos, Arg: it.arg, Iterator: c.pos, List: c.operandHolding(it.list),
		Query: e.Query, Chain: e.Chain, Lazy: e.Lazy.Field,
		Rows: rows, Varies: (e.Key|e.Wording)&(element|loops.Volatile) != 0,
	}
	if e.site != nil && c.in.syntax.holds(e.site.pos) {
		repeat.moveTo(e)
		repeat.Keys, repeat.Conditions = e.site.operandsWith(loops.Params), keysWith(e.siteUses, loops.Params)
	}
	return repeat, true
}

// moveTo places the finding on the call inside the closure.
func (r *Repeat) moveTo(e *effect) {
	r.Call, r.Arg, r.Chain = e.site.pos, -1, e.Chain[min(e.depth, len(e.Chain)-1):]
}

// operandHolding returns the operand that is the list, or -1.
func (c *call) operandHolding(list []origin) int {
	return slices.IndexFunc(c.args, func(arg operand) bool { return arg.isList && slices.Equal(arg.from, list) })
}

func (c *call) operandsWith(bits loops.Set) []int {
	var operands []int
	for i, arg := range c.args {
		if arg.deps&bits != 0 {
			operands = append(operands, i)
		}
	}
	return operands
}

func within(pos token.Pos, node ast.Node) bool { return span{node.Pos(), node.End()}.holds(pos) }
