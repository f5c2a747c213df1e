package summary

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// markAwaited turns the call of a thunk into a load, if the same iteration asked for it.
func (r *reducer) markAwaited(c *call, thunk ssa.Value) {
	made, ok := thunk.(*ssa.Call)
	if request := r.calls[made]; ok && request != nil && request.known.Role == catalog.Thunk && request.loop == c.loop {
		c.request = request
	}
}

// load adds the effect of a request to a dataloader, which the call being visited makes or awaits.
func (v *visit) load(request *call) {
	use := Awaited
	switch {
	case v.isPrivate(request):
		if request != v.call {
			return // reported at the request
		}
		use = Private
	case v.call == request && request.known.Role != catalog.Await, wasGathered(request):
		return
	}
	e := effect{Query: Query{Library: request.known.Library.Name, Loader: use}, Key: loops.Volatile}
	for i := range request.args {
		e.Key |= request.args[i].varying()
	}
	e.prepend(v.call.step(request.known.Name))
	v.effects = append(v.effects, e)
}

// isPrivate reports whether the loader is built as often as it is asked.
func (p *Program) isPrivate(request *call) bool {
	return len(request.args) > 0 && slices.ContainsFunc(request.args[0].from, func(o origin) bool {
		if o.Kind != fromResult || !p.buildsLoader(o.call) {
			return false
		}
		if o.call.in == request.in {
			return o.call.loop == request.loop
		}
		return request.loop == nil && o.call.loop != nil && o.call.loop.stmt != nil && within(request.pos, o.call.loop.stmt)
	})
}

func (p *Program) buildsLoader(c *call) bool {
	if c.known.Role == catalog.Construct {
		return true
	}
	f := p.callee(c)
	return f != nil && len(f.results) > 0 && len(f.results[0]) == 1 && f.results[0][0].Kind == fromResult &&
		f.results[0][0].call.known.Role == catalog.Construct
}

// wasGathered reports whether the function has already asked for many keys, so that this load finds its key cached.
func wasGathered(request *call) bool {
	for f := request.in; f != nil; f = f.parent {
		if slices.ContainsFunc(f.calls, func(c *call) bool {
			gathers := c.known.Role == catalog.Gather || c.known.Role == catalog.Thunk && c.loop != nil && c.loop != request.loop
			return gathers && c.pos < request.pos
		}) {
			return true
		}
	}
	return false
}

// runsConcurrently reports whether what the call runs does not hold up the next iteration.
func (c *call) runsConcurrently() bool {
	if c.async || c.known.Library == nil {
		return c.async
	}
	pkg := c.callee.Pkg().Name()
	return c.callee.Name() == "Go" || c.callee.Name() == "TryGo" || pkg == "parallel" || pkg == "iter"
}
