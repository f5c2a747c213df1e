package summary

import (
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Query is a round trip.
type Query struct {
	Library   string // catalog.Library.Name
	Write     bool
	SQL       string // "" if unknown; may hold sqltext.Hole
	Operation catalog.Operation
	Settled   bool // the method decides that it writes, whatever text the receiver carries
	Pinned    bool // sent on a transaction or a single connection

	Relation string // the association that it follows from a parent object, if any; "?" if its name is unknown
	Loader   LoaderUse
}

// A LoaderUse says how a query goes through a dataloader.
type LoaderUse uint8

// The uses of a dataloader.
const (
	NoLoader LoaderUse = iota
	Awaited            // the caller waits for one key; loads in other goroutines join its batch
	Private            // the loader was built for this load, and shares a batch with no other
)

// An effect is a query, or a call of a function argument, that a function makes.
// Its sets are in terms of that function's inputs and loops.
type effect struct {
	Query      Query
	Callback   origin   // the parameter that is called; for a query, the zero origin
	Each       []origin // the list for whose elements the callback is called; nil if once
	Concurrent bool     // the callback runs in a goroutine of its own
	Text       []origin // the parameter that will tell the statement; until then Query.Write is a guess

	Key     loops.Set // what the query's arguments depend on
	Wording loops.Set // what the statement's text depends on
	Handle  loops.Set // what chooses the database or table
	Via     loops.Set // what chooses the function that is called
	Lazy    lazyField
	Guards  []guard
	Chain   []finding.Step

	Inputs     []keyInput // that reach the query's condition
	Odds       loops.Odds
	Nested     bool // a loop of the function answers for it, so it is no finding of the callers
	OnlyListed bool // another effect leads to every finding that this one would

	uses     []keyUse // Inputs, as seen at the call that makes the effect
	siteUses []keyUse // and at site
	site     *call    // the call in a closure that makes the effect
	depth    int      // the steps of Chain before that call
	onOpen   bool     // sent on the connection of an open cursor
}

// A lazyField says that the effect happens only while a field of Owner is unset, and sets it.
type lazyField struct {
	Owner    loops.Set
	Field    string
	IsScalar bool // a flag or a number, which says that something was done and is not what was loaded
}

// A guard says that the effect happens only if a parameter, or a field of it, equals a constant
// (or differs from it).
type guard struct {
	Param    origin
	Field    string
	Constant string
	Differs  bool
	Surely   bool // an argument that is not known counts as one that fails the test
}

// The limits keep facts small. A function with more distinct effects keeps the first of each
// kind, and a longer chain loses its middle.
const (
	maxEffects        = 8
	maxClosureEffects = 256
	maxGuards         = 4
	maxChain          = 32
)

func (e *effect) isCallback() bool { return e.Callback.Kind == fromParam }

// covers reports whether e leads to a finding wherever other would.
func (e *effect) covers(other *effect) bool {
	return e.Query.Write == other.Query.Write && e.Query.Loader == other.Query.Loader && e.Callback == other.Callback && e.site == other.site &&
		slices.Equal(e.Each, other.Each) && slices.Equal(e.Text, other.Text) &&
		other.Key&^e.Key == 0 && other.Wording == e.Wording && e.Handle&^other.Handle == 0 && e.Via&^other.Via == 0 &&
		(e.Lazy == lazyField{} || e.Lazy == other.Lazy) &&
		!slices.ContainsFunc(e.Guards, func(g guard) bool { return !slices.Contains(other.Guards, g) })
}

// addEffect reports whether the effect was new.
func (f *function) addEffect(e effect) bool {
	room := maxEffects
	if f.parent != nil {
		room = maxClosureEffects
	}
	if e.Nested {
		return f.addListed(e)
	}
	for i := range f.effects {
		old := &f.effects[i]
		if old.OnlyListed {
			continue
		}
		if old.covers(&e) {
			return f.addListed(e)
		}
		if old.isCallback() == e.isCallback() && old.Query.Write == e.Query.Write {
			room--
		}
	}
	if room <= 0 {
		return f.addListed(e)
	}
	e.OnlyListed = false
	f.effects = append(f.effects, e)
	return true
}

// A frame gives the operands that stand for a callee's inputs.
type frame struct {
	args     []operand
	captured operand
}

func (fr frame) gather(set loops.Set, pick func(*operand) loops.Set) loops.Set {
	mapped := set & loops.Volatile
	if set&loops.Captured != 0 {
		mapped |= pick(&fr.captured)
	}
	for i := 0; i < len(fr.args) && set&loops.Params != 0; i++ {
		if set&loops.Param(i) != 0 {
			mapped |= pick(&fr.args[i])
		}
	}
	return mapped
}

func (fr frame) deps(set loops.Set) loops.Set {
	// Volatile means "differs between calls" of the callee. What the caller computed before its
	// loop does not differ between iterations, so its own volatility is kept apart.
	return fr.gather(set, func(op *operand) loops.Set { return op.varying() })
}

func (fr frame) base(set loops.Set) loops.Set {
	return fr.gather(set, func(op *operand) loops.Set { return op.base })
}

func (fr frame) shares(set loops.Set) loops.Sharing {
	sharing := loops.Unrelated
	fr.gather(set, func(op *operand) loops.Set {
		sharing = max(sharing, op.shares)
		return 0
	})
	return sharing
}

// unstable marks a dependence on a volatile value of the calling function. It becomes
// loops.Volatile when the effect leaves that function.
const unstable = loops.Volatile << 1

func (op *operand) varying() loops.Set {
	if op.deps&loops.Volatile != 0 {
		return op.deps&^loops.Volatile | unstable
	}
	return op.deps
}

func exported(set loops.Set) loops.Set {
	if set&unstable != 0 {
		set |= loops.Volatile
	}
	return set & loops.Inputs
}

// apply restates a callee's effect in the caller's terms. It reports false if the effect cannot
// be repeated from here, because it fills a field of an object that no caller chooses.
func (fr frame) apply(e effect) (effect, bool) {
	sharing := fr.shares(e.Handle)
	e.onOpen = sharing == loops.Connection || sharing == loops.Holder && e.Query.Pinned
	e.Key, e.Wording = fr.deps(e.Key), fr.deps(e.Wording)
	e.Handle, e.Via = fr.base(e.Handle), fr.base(e.Via)
	if e.Lazy.Field == "" {
		return e, true
	}
	e.Lazy.Owner = fr.base(e.Lazy.Owner)
	return e, e.Lazy.Owner != 0
}

// bindGuards decides the guards on f's parameters for one call, and reports false if one fails.
func bindGuards(guards []guard, f *function, c *call) ([]guard, bool) {
	var open []guard
	for _, g := range guards {
		if g.Param.Name != f.id {
			open = append(open, g)
			continue
		}
		if g.Param.Index >= len(c.args) {
			continue
		}
		switch value := g.subject(&c.args[g.Param.Index]); value.Kind {
		case fromConst:
			if (value.Name != g.Constant) != g.Differs {
				return nil, false
			}
		case fromParam:
			if c.args[g.Param.Index].fields != nil {
				g.Field = ""
			}
			g.Param = value
			open = append(open, g)
		default:
			if g.Surely {
				return nil, false
			}
		}
	}
	return open, true
}

// subject returns the constant or parameter that the guard tests, given the argument.
func (g guard) subject(arg *operand) origin {
	zero := origin{Kind: fromConst, Name: loops.Zero}
	switch {
	case g.Field != "" && arg.fields != nil:
		if value, set := arg.fields[g.Field]; set {
			return value
		}
		return zero
	case len(arg.from) != 1:
		return origin{}
	case arg.from[0].Kind == fromNothing && !arg.isList, arg.from[0].Kind == fromNothing && arg.deps == 0:
		return zero
	}
	return arg.from[0]
}

// prepend puts a step before the chain.
func (e *effect) prepend(step finding.Step) {
	rest := e.Chain
	if len(rest) >= maxChain {
		rest = slices.Concat(rest[:maxChain-2], rest[len(rest)-1:])
	}
	e.Chain = append([]finding.Step{step}, rest...)
	e.depth++
}
