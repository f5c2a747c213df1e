package loops

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A GateKind is a reason why code does not run on every pass.
type GateKind uint8

const (
	Seldom   GateKind = iota + 1 // once, or once for each full buffer, in Loop
	Unset                        // while Field of Value is unset, which the code then sets
	Selected                     // for the element of Loop that equals a constant
	Fallback                     // if a map that was filled beforehand lacks the key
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
	flow     *Flow
	byBlock  [][]Gate
	done     []bool
	refilled map[place]bool
	stores   map[place][]*ssa.Store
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
	if gate, ok := whileNotLoaded(t, loop); ok || IsError(t.x.Type()) {
		return gate, ok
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

// atOneIndex recognises i == 0, i == len(list)-1 and i%size == 0.
func (l *Loop) atOneIndex(t test) bool {
	if t.op != token.EQL || t.y == nil || !isInteger(t.x.Type()) {
		return false
	}
	if rest, ok := t.x.(*ssa.BinOp); ok && rest.Op == token.REM && !isInt(rest.Y, 2) {
		return l.counts(rest.X) || l.Accumulates(rest.X)
	}
	return l.counts(t.x) && (Constant(t.y) != "" || Measured(t.y) != nil)
}

// counts reports whether v goes up by one in every iteration.
func (l *Loop) counts(v ssa.Value) bool {
	header, web := l.nest.carried(v)
	if header == nil || header.Block() != l.header {
		return false
	}
	return !slices.ContainsFunc(web, func(v ssa.Value) bool {
		sum, ok := v.(*ssa.BinOp)
		return v != header && Constant(v) == "" && (!ok || !isInt(sum.Y, 1))
	})
}

// Accumulates reports whether v, or the list that it measures, grows from one iteration to the next.
func (l *Loop) Accumulates(v ssa.Value) bool {
	if args := Builtin(v, "len"); args != nil {
		v = args[0]
	}
	header, web := l.nest.carried(v)
	return header != nil && header.Block() == l.header && slices.ContainsFunc(web, grows)
}

func grows(v ssa.Value) bool {
	sum, ok := v.(*ssa.BinOp)
	return ok && sum.Op == token.ADD || Builtin(v, "append") != nil
}

// behindFlag recognises a variable that every path from the branch changes for good.
func (l *Loop) behindFlag(t test, to *ssa.BasicBlock) bool {
	flag, ok := t.subject().(*ssa.Phi)
	if !ok || flag.Block() != l.header || t.constant() != Zero || len(to.Preds) != 1 || t.op != token.EQL && t.y != nil {
		return false
	}
	passes := func(v ssa.Value) bool { return Constant(v) != "" && (Constant(v) == Zero) == (t.op == token.EQL) }
	changed := false
	seen := map[*ssa.Phi]bool{flag: true}
	for work := []*ssa.Phi{flag}; len(work) > 0; work = work[1:] {
		for i, v := range work[0].Edges {
			from := work[0].Block().Preds[i]
			merge, isPhi := v.(*ssa.Phi)
			switch {
			case !l.holds(from):
			case v == flag:
				if to.Dominates(from) {
					return false
				}
			case isPhi && l.defines(merge):
				if !seen[merge] {
					seen[merge] = true
					work = append(work, merge)
				}
			case passes(v), t.y == nil && Constant(v) == "":
				return false
			default:
				changed = true
			}
		}
	}
	return changed
}

// keeping counts the loops around l that carry its flag on without setting it back.
func (l *Loop) keeping(flag *ssa.Phi) int {
	outer := l.Parent
	before, ok := l.initial(flag).(*ssa.Phi)
	if !ok || outer == nil || before.Block() != outer.header {
		return 0
	}
	for i, v := range before.Edges {
		if _, isPhi := v.(*ssa.Phi); outer.holds(outer.header.Preds[i]) && !isPhi {
			return 0
		}
	}
	return 1 + outer.keeping(before)
}

// atThreshold recognises the test of a buffer that is flushed when it is full.
func (g *Gates) atThreshold(t test, loop *Loop) (Gate, bool) {
	if t.y == nil || !isInteger(t.x.Type()) {
		return Gate{}, false
	}
	if t.op == token.LEQ || t.op == token.LSS {
		t = t.mirror()
	}
	size := t.x
	if rest, ok := size.(*ssa.BinOp); ok && rest.Op == token.REM && t.op == token.EQL {
		size = rest.X
	} else if t.op == token.NEQ || t.constant() == Zero || isInt(t.y, 1) {
		return Gate{}, false
	}
	if sum, ok := size.(*ssa.BinOp); ok && sum.Op == token.ADD && (Loaded(sum.X) != nil || Builtin(sum.X, "len") != nil) {
		size = sum.X
	}
	buffer := size
	if args := Builtin(size, "len"); args != nil {
		buffer = args[0]
	} else if call, ok := size.(*ssa.Call); ok && Callee(&call.Call).Receiver != nil && Callee(&call.Call).Func.Name() == "Len" {
		return Gate{Kind: Seldom, Loop: loop}, loop != nil && loop.outlives(Operands(&call.Call)[0])
	}
	if address := Loaded(buffer); address != nil {
		at := placeOf(address)
		if slices.ContainsFunc(g.storesTo(at), func(s *ssa.Store) bool {
			return grows(s.Val) && (loop == nil || loop.holds(s.Block()))
		}) {
			return g.seldom(at, loop)
		}
		return Gate{}, false
	}
	if _, isMap := Core(buffer.Type()).(*types.Map); isMap && loop != nil {
		return Gate{Kind: Seldom, Loop: loop}, loop.outlives(buffer)
	}
	return Gate{Kind: Seldom, Loop: loop}, loop != nil && loop.Accumulates(size) && (buffer != size || loop.resets(size))
}

// outlives reports whether the variable that holds v is older than the iteration.
func (l *Loop) outlives(v ssa.Value) bool {
	root := placeOf(v).root
	header, _ := l.nest.carried(root)
	return header != nil || !l.defines(root)
}

// resets reports whether the loop sets the counter back to a constant.
func (l *Loop) resets(counter ssa.Value) bool {
	_, web := l.nest.carried(counter)
	return slices.ContainsFunc(web, func(v ssa.Value) bool {
		if merge, ok := v.(*ssa.Phi); ok {
			for i, edge := range merge.Edges {
				if Constant(edge) != "" && l.holds(merge.Block().Preds[i]) {
					return true
				}
			}
		}
		return false
	})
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

// whileUnset recognises a variable or field in memory that is set once it is found unset.
func (g *Gates) whileUnset(t test, to *ssa.BasicBlock, loop *Loop) (Gate, bool) {
	address := Loaded(t.subject())
	if address == nil || t.constant() != Zero || t.op != token.EQL && t.y != nil {
		return Gate{}, false
	}
	at := placeOf(address)
	set := false
	for _, store := range g.storesTo(at) {
		_, local := at.root.(ssa.Instruction)
		switch {
		case to.Dominates(store.Block()) && (Constant(store.Val) == Zero) != (t.op == token.EQL):
			set = true
		case !local || loop != nil && loop.holds(store.Block()):
			return Gate{}, false
		}
	}
	owner, field := FieldOf(address)
	if !set && (field == nil || t.y == nil || !g.returns(at)) {
		return Gate{}, false
	}
	if field != nil && g.flow.Base(owner)&^Captured != 0 {
		return Gate{Kind: Unset, Loop: loop, Value: owner, Field: field}, true
	}
	if !set {
		return Gate{}, false
	}
	return g.seldom(at, loop)
}

// returns reports whether the function is a getter of the pointer or slice at a place.
func (g *Gates) returns(at place) bool {
	results := g.flow.nest.fn.Signature.Results()
	if results.Len() == 0 || len(g.flow.nest.fn.Blocks) > maxHelperBlocks {
		return false
	}
	if _, isBasic := results.At(0).Type().Underlying().(*types.Basic); isBasic {
		return false
	}
	return slices.ContainsFunc(g.flow.nest.fn.Blocks, func(b *ssa.BasicBlock) bool {
		ret, ok := terminator(b).(*ssa.Return)
		return ok && placeOf(ret.Results[0]) == at
	})
}

// whileNotLoaded recognises the failure of ent's owner.Edges.DogsOrErr().
func whileNotLoaded(t test, loop *Loop) (Gate, bool) {
	call := producer(t.x)
	if call != nil && len(call.Call.Args) == 1 && Callee(&call.Call).Func != nil && Callee(&call.Call).Func.Name() == "IsNotLoaded" {
		call = producer(call.Call.Args[0])
	}
	if call == nil || t.op != token.NEQ || t.constant() != Zero || len(call.Call.Args) != 1 || Callee(&call.Call).Receiver == nil {
		return Gate{}, false
	}
	name, ok := strings.CutSuffix(Callee(&call.Call).Func.Name(), "OrErr")
	if !ok {
		return Gate{}, false
	}
	edges := call.Call.Args[0]
	found, _, _ := types.LookupFieldOrMethod(edges.Type(), true, nil, name)
	field, ok := found.(*types.Var)
	return Gate{Kind: Unset, Loop: loop, Value: edges, Field: field}, ok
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
