package loops

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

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
