package loops

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A GateKind is a reason why code does not run on every pass.
type GateKind uint8

// The kinds of gate.
const (
	Seldom   GateKind = iota + 1 // once, or once for each full buffer, in Loop
	Unset                        // while Field of Value is unset, which the code then sets
	Selected                     // for the element of Loop that equals a constant
	Fallback                     // if a map that was filled beforehand lacks the key
	Unloaded                     // if Value, a map of rows that were loaded ahead, is nil
	Argument                     // only if Value, or its Field, equals Constant (or differs, if Differs)
)

// A Gate is a condition that holds on every path to a block.
type Gate struct {
	Kind     GateKind
	Loop     *Loop // around the test
	Outer    int   // how many loops around Loop it also holds in
	Lasting  bool  // it also holds across outer loops and calls
	Value    ssa.Value
	Field    *types.Var
	Constant string
	Differs  bool
}

// maxGates keeps the cost linear in a function with very many early returns.
const maxGates = 8

// Gates holds the conditions of each block of a function.
type Gates struct {
	flow       *Flow
	byBlock    [][]Gate
	done       []bool
	refilled   map[place]bool
	lookedInto map[place]bool
	stores     map[place][]*ssa.Store
}

// Gates prepares to answer for the blocks of the function.
func (f *Flow) Gates() *Gates {
	blocks := f.nest.fn.Blocks
	return &Gates{flow: f, byBlock: make([][]Gate, len(blocks)), done: make([]bool, len(blocks))}
}

// At returns the gates before a block. A gate that two edges share survives their join, which
// covers conditions written with ||.
func (g *Gates) At(b *ssa.BasicBlock) []Gate {
	if g.done[b.Index] {
		return g.byBlock[b.Index]
	}
	g.done[b.Index] = true
	var common []Gate
	first := true
	for _, from := range b.Preds {
		if b.Dominates(from) {
			continue
		}
		gates := g.At(from)
		if gate, ok := g.onEdge(from, b); ok && !slices.Contains(gates, gate) {
			gates = append([]Gate{gate}, gates[:min(len(gates), maxGates-1)]...)
		}
		if first {
			common, first = gates, false
		} else {
			common = slices.DeleteFunc(slices.Clone(common), func(gate Gate) bool { return !slices.Contains(gates, gate) })
		}
	}
	g.byBlock[b.Index] = common
	return common
}

func (g *Gates) onEdge(from, to *ssa.BasicBlock) (Gate, bool) {
	t, ok := testOn(from, to)
	if !ok || from.Index == 0 && g.flow.nest.yielded() != 0 { // SSA's own check that the loop has not ended
		return Gate{}, false
	}
	loop := g.flow.nest.Around(from)
	if afterFailedBatch(t, loop) {
		return Gate{Kind: Fallback}, true
	}
	if gate, ok := whileNotLoaded(t, loop); ok || IsError(t.x.Type()) {
		return gate, ok
	}
	if gate, ok := g.whileUnloaded(t, loop); ok {
		return gate, true
	}
	if loop != nil && (!loop.holds(from.Succs[0]) || !loop.holds(from.Succs[1])) {
		return onArgument(t) // a test that may end the loop thins out nothing in it
	}
	if gate, ok := g.onMiss(t, loop); ok {
		return gate, true
	}
	if loop != nil && loop.atOneIndex(t) {
		return Gate{Kind: Seldom, Loop: loop}, true
	}
	if loop != nil && loop.behindFlag(t, to) {
		return Gate{Kind: Seldom, Loop: loop, Outer: loop.keeping(t.subject().(*ssa.Phi))}, true
	}
	if gate, ok := g.atThreshold(t, loop); ok {
		return gate, true
	}
	if gate, ok := g.whileUnset(t, to, loop); ok {
		return gate, true
	}
	if loop != nil && t.op == token.EQL && t.constant() != "" && t.constant() != Zero && g.flow.Base(t.x)&loop.Bit != 0 {
		return Gate{Kind: Selected, Loop: loop}, true
	}
	return onArgument(t)
}

// seldom returns the gate of a buffer or flag in memory, which reaches as far as that memory lives.
func (g *Gates) seldom(at place, loop *Loop) (Gate, bool) {
	if _, local := at.root.(ssa.Instruction); local {
		gate := Gate{Kind: Seldom, Loop: loop}
		for l := loop; l != nil && l.Parent != nil && !l.Parent.defines(at.root); l = l.Parent {
			gate.Outer++
		}
		return gate, loop != nil && !loop.defines(at.root)
	}
	return Gate{Kind: Seldom, Loop: loop, Lasting: true}, true
}

func (g *Gates) storesTo(at place) []*ssa.Store {
	if g.stores == nil {
		g.stores = map[place][]*ssa.Store{}
		for _, b := range g.flow.nest.fn.Blocks {
			for _, instr := range b.Instrs {
				if store, ok := instr.(*ssa.Store); ok {
					target := placeOf(store.Addr)
					g.stores[target] = append(g.stores[target], store)
				}
			}
		}
	}
	return g.stores[at]
}

// onArgument recognises the comparison of an input, or of one of its fields, with a constant.
func onArgument(t test) (Gate, bool) {
	gate := Gate{Kind: Argument, Value: t.subject(), Constant: t.constant(), Differs: t.op != token.EQL}
	switch {
	case gate.Constant == "":
		return Gate{}, false
	case t.op == token.EQL, t.op == token.NEQ, t.op == token.GTR, t.op == token.LSS:
	default:
		return Gate{}, false
	}
	selected := gate.Value
	if address := Loaded(selected); address != nil {
		selected = address
	}
	if owner, field := FieldOf(selected); field != nil {
		gate.Value, gate.Field = owner, field
	}
	switch placeOf(gate.Value).root.(type) {
	case *ssa.Parameter, *ssa.FreeVar, *ssa.Alloc:
		return gate, true
	}
	return Gate{}, false
}
