package summary

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// An iteration is a query that a function argument makes for each element of a list.
type iteration struct {
	arg    int
	list   []origin
	effect effect // in the terms of the argument, whose parameters are the element
}

// A visit gathers what one call does.
type visit struct {
	*Program
	call     *call
	effects  []effect
	iterated func(iteration) // nil if the caller does not need them
	budget   int             // callbacks left to follow; functions may be passed to themselves
}

const maxCallbacks = 4096

// reach returns the effects of a call, in the terms of the calling function.
func (p *Program) reach(c *call, iterated func(iteration)) []effect {
	v := &visit{Program: p, call: c, iterated: iterated, budget: maxCallbacks}
	switch f := p.callee(c); {
	case f != nil:
		v.enter(f, origin{}, 0)
	case c.request != nil:
		v.load(c.request)
	case c.known.Role == catalog.Construct:
	case c.known.Role > catalog.Construct:
		v.load(c)
	case c.known.Role != catalog.None:
		v.libraryCall(c.known, c.callee, c.sql)
	case c.iface != nil:
		v.interfaceCall()
	case c.callee == nil:
		v.valueCall()
	}
	if v.budget == 0 {
		c.in.pkg.hit(c.pos, fmt.Sprintf("at most %d callbacks are followed from one call", maxCallbacks))
	}
	if c.runsConcurrently() {
		v.effects = slices.DeleteFunc(v.effects, func(e effect) bool { return e.Query.Loader == Awaited })
	}
	if c.fallback {
		v.effects = slices.DeleteFunc(v.effects, func(e effect) bool { return !e.Query.Write })
	}
	for i := range v.effects {
		e := &v.effects[i]
		if len(c.when) > 0 {
			e.Guards = slices.Concat(c.when, e.Guards)
			e.Guards = e.Guards[:min(len(e.Guards), maxGuards)]
		}
		e.Concurrent = e.isCallback() && (e.Concurrent || c.runsConcurrently())
		if c.unset.Field != "" {
			e.Lazy = c.unset
		}
	}
	return v.effects
}

// callee returns the one summary that describes a call, or nil. What the user states comes
// before the catalog, and the catalog before the code.
func (p *Program) callee(c *call) *function {
	if c.callee == nil {
		return nil
	}
	f := p.function(c.id, c.callee)
	if f != nil && f.stated == "" && c.known.Role != catalog.None {
		return nil
	}
	return f
}

func (v *visit) interfaceCall() {
	c := v.call
	via := c.args[0].base
	if via != 0 && v.whole && len(v.implementations(c.iface, c.callee).members) == 1 {
		// Every element of this function's loop runs the same code, so these are records and not
		// plugins. An input may have been picked from a wider set by a type assertion.
		via &= loops.Inputs
	}
	for _, found := range v.choicesAt(c) {
		v.enter(found.function, origin{}, via)
		for _, callee := range found.library {
			if known := catalog.Match(callee); known.Role < catalog.Construct {
				v.libraryCall(known, callee.Func, known.SQL+1)
			}
		}
	}
}

func (v *visit) valueCall() {
	c := v.call
	for _, o := range c.value.from {
		if o.Kind == fromParam && c.in.within(o.Name) {
			v.effects = append(v.effects, effect{Callback: o, Key: v.allDeps(), Handle: v.allBases(), Via: c.value.base &^ loops.Inputs})
			continue
		}
		for _, value := range v.resolveOne(o) {
			if f := v.functionValue(value); f != nil {
				// A closure written in place is chosen by nothing, whatever it captures.
				v.enter(f, value, c.value.base&viaMask(o))
			}
		}
	}
}

func viaMask(o origin) loops.Set {
	if o.Kind == fromFunc && o.obj == nil {
		return ^loops.Inputs
	}
	return ^loops.Set(0)
}

func (p *Program) functionValue(value origin) *function {
	if value.Kind != fromFunc {
		return nil
	}
	return p.function(value.Name, value.obj)
}

func (v *visit) allDeps() (deps loops.Set) {
	for i := range v.call.args {
		if !v.call.args[i].isFunc {
			deps |= v.call.args[i].varying()
		}
	}
	return deps
}

func (v *visit) allBases() (base loops.Set) {
	for _, arg := range v.call.args {
		if arg.isHandle {
			base |= arg.base
		}
	}
	return base
}

// enter adds the effects of a callee. value is the function value that is called, if any, and
// via what chooses it.
func (v *visit) enter(f *function, value origin, via loops.Set) {
	c := v.call
	fr := frame{c.args, c.value}
	for _, e := range v.effectsOf(f) {
		e, ok := fr.apply(e)
		if ok {
			e.Guards, ok = bindGuards(e.Guards, f, c)
		}
		if !ok {
			continue
		}
		e.Via |= via
		e.uses = c.usesOf(e.Inputs)
		e.Each = substitute(e.Each, f, c)
		if f.obj != nil {
			e.prepend(c.step(f.displayName(c)))
		} else if f.variants != nil && len(e.Chain) > 0 {
			e.Chain = slices.Concat([]finding.Step{c.step(e.Chain[0].Callee)}, e.Chain[1:])
		}
		switch {
		case !e.isCallback():
			if e.Text = substitute(e.Text, f, c); v.readStatement(&e) {
				v.effects = append(v.effects, e)
			}
		case e.Callback.Name == f.id && e.Callback.Index < len(c.args):
			v.callBack(e.Callback.Index, c.args[e.Callback.Index].from, e)
		default:
			v.callBack(-1, v.captured(e.Callback, value), e)
		}
	}
}

// captured returns what a closure finds in a parameter of the function that made it.
func (p *Program) captured(param, closure origin) []origin {
	if maker := p.funcs[param.Name]; maker != nil && closure.call != nil && closure.call.id == maker.id {
		return substitute([]origin{param}, maker, closure.call)
	}
	return []origin{param}
}

// callBack adds the effects of the functions in from, which the callee calls as how describes.
// arg is the argument that holds them, or -1.
func (v *visit) callBack(arg int, from []origin, how effect) {
	for _, o := range from {
		if o.Kind == fromParam && v.call.in.within(o.Name) {
			how.Callback = o
			v.effects = append(v.effects, how)
			continue
		}
		for _, value := range v.resolveOne(o) {
			if f := v.functionValue(value); f != nil && v.budget > 0 {
				v.budget--
				v.callBackOne(arg, f, value, how)
			}
		}
	}
}

func (v *visit) callBackOne(arg int, f *function, value origin, how effect) {
	// Every parameter of the callback may depend on all that the callee passes to it.
	passed := operand{deps: how.Key, base: how.Handle}
	fr := frame{args: slices.Repeat([]operand{passed}, maxCallbackParams), captured: v.call.value}
	if arg >= 0 {
		fr.captured = v.call.args[arg]
	}
	for _, inner := range v.effectsOf(f) {
		if inner.Query.Loader == Awaited && how.Concurrent {
			continue
		}
		if f.obj != nil {
			inner.prepend(v.call.step(f.displayName(v.call)))
		}
		if !inner.isCallback() && len(how.Each) > 0 && v.sizeOf(how.Each) != fixedSize && variesByElement(&inner) {
			if v.iterated != nil && arg >= 0 && v.readStatement(&inner) {
				v.iterated(iteration{arg, how.Each, inner})
			}
			inner.nest()
		}
		e, ok := fr.apply(inner)
		if !ok {
			continue
		}
		e.Guards = slices.Concat(how.Guards, slices.DeleteFunc(slices.Clone(e.Guards), func(g guard) bool { return g.Param.Name == f.id }))
		if how.Lazy.Field != "" {
			e.Lazy = how.Lazy
		}
		e.Odds = e.Odds.And(how.Odds)
		e.Via, e.Concurrent = e.Via|how.Via, e.Concurrent || how.Concurrent
		if !e.isCallback() {
			v.effects = append(v.effects, e)
		} else if e.Callback.Name != f.id {
			e.Each = union(e.Each, how.Each...)
			v.callBack(arg, v.captured(e.Callback, value), e)
		}
	}
}

const maxCallbackParams = 8

// variesByElement reports whether a callback's query is repeated with the callback, which one
// that fills a field of a captured object is not.
func variesByElement(e *effect) bool { return e.Lazy.Field == "" || e.Lazy.Owner&loops.Params != 0 }

func (c *call) step(callee string) finding.Step {
	step := finding.Step{Callee: callee}
	if position := c.in.pkg.fset.Position(c.pos); position.IsValid() {
		step.File, step.Line = c.in.pkg.types.Path()+"/"+filepath.Base(position.Filename), position.Line
	}
	return step
}

// unplacedStep is a call whose position the caller of a choice fills in.
func unplacedStep(callee string) finding.Step { return finding.Step{Callee: callee} }

// displayName names a declared function as a reader of the call would.
func (f *function) displayName(from *call) string {
	if recv := f.obj.Signature().Recv(); recv != nil {
		if named := catalog.Named(recv.Type()); named != nil {
			return named.Obj().Name() + "." + f.obj.Name()
		}
	}
	if from == nil || f.obj.Pkg().Path() == from.in.pkg.types.Path() {
		return f.obj.Name()
	}
	return f.obj.Pkg().Name() + "." + f.obj.Name()
}
