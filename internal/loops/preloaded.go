package loops

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// whileUnloaded recognises the branch that stands in for rows which were loaded ahead, where that has
// failed, was not done, or has not found the key:
//
//	owner, ok := owners[id]
//	if owners == nil { // or if !ok
//		owner, err = find(id)
//	}
func (g *Gates) whileUnloaded(t test, loop *Loop) (Gate, bool) {
	if t.op != token.EQL || t.constant() != Zero {
		return Gate{}, false
	}
	rows, kind := t.x, Unloaded
	if part, ok := t.x.(*ssa.Extract); ok && part.Index == 1 {
		if lookup, ok := part.Tuple.(*ssa.Lookup); ok {
			rows, kind = lookup.X, Fallback
		}
	}
	_, isMap := Core(rows.Type()).(*types.Map)
	if !isMap || !g.looksInto(placeOf(rows)) || g.updates(placeOf(rows)) {
		return Gate{}, false
	}
	gate, isInput := onArgument(test{x: rows, op: token.EQL})
	if isInput && (gate.Field == nil || isStructOfMaps(gate.Value.Type())) {
		if kind == Fallback && loop != nil {
			return Gate{Kind: Fallback}, true // a write for each missing key is still repeated
		}
		gate.Kind, gate.Loop = Unloaded, loop // a caller that passes no map makes the query
		return gate, true
	}
	return Gate{Kind: kind, Value: rows, Loop: loop}, isCallResult(rows, 0)
}

// afterFailedBatch recognises the branch that reads one row because the call for many has failed:
//
//	owners, batchErr := findMany(ids)
//	for _, id := range ids {
//		if batchErr != nil {
func afterFailedBatch(t test, loop *Loop) bool {
	if part, ok := t.x.(*ssa.Extract); !ok || part.Index == 0 || !t.failed() {
		return false
	}
	return loop != nil && !loop.defines(t.x) && isCallResult(t.x, 0)
}

// isStructOfMaps tells what a preloader returns from a service that has a cache among its fields.
func isStructOfMaps(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, ok := t.Underlying().(*types.Struct)
	return ok && !slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool {
		_, isMap := field.Type().Underlying().(*types.Map)
		_, isStruct := field.Type().Underlying().(*types.Struct)
		return !isMap && (!isStruct || !isStructOfMaps(field.Type()))
	})
}

func (g *Gates) looksInto(rows place) bool {
	if g.lookedInto == nil {
		g.lookedInto = map[place]bool{}
		for _, b := range g.flow.nest.fn.Blocks {
			for _, instr := range b.Instrs {
				if lookup, ok := instr.(*ssa.Lookup); ok {
					g.lookedInto[placeOf(lookup.X)] = true
				}
			}
		}
	}
	return g.lookedInto[rows]
}

// isCallResult also accepts a map that stays nil unless the call is made.
func isCallResult(v ssa.Value, depth int) bool {
	switch v := v.(type) {
	case *ssa.Extract:
		return isCallResult(v.Tuple, depth)
	case *ssa.Call:
		return slices.ContainsFunc(v.Call.Args, func(arg ssa.Value) bool {
			_, isList := Core(arg.Type()).(*types.Slice)
			return isList
		})
	case *ssa.Phi:
		return depth < 2 && slices.ContainsFunc(v.Edges, func(edge ssa.Value) bool { return isCallResult(edge, depth+1) })
	}
	return false
}
