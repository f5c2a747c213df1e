package summary

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// recordFlows notes what a function returns, stores in fields and package variables, and
// converts to interfaces. What tests wire is not what the program wires, so they leave no flows.
func (r *reducer) recordFlows(b *body) {
	var operands []*ssa.Value
	for _, block := range b.ssa.Blocks {
		for _, instr := range block.Instrs {
			if ret, ok := instr.(*ssa.Return); ok {
				r.recordResults(b.out, ret)
			}
			if b.out.inTest {
				continue
			}
			r.recordFlow(b, instr)
			operands = instr.Operands(operands[:0])
			for _, v := range operands {
				r.recordUse(instr, *v)
			}
		}
	}
}

func (r *reducer) recordResults(out *function, ret *ssa.Return) {
	if out.results == nil {
		out.results = make([][]origin, len(ret.Results))
	}
	for i, v := range ret.Results {
		if isTraced(v.Type()) {
			out.results[i] = union(out.results[i], r.trace(v)...)
		}
	}
}

func (r *reducer) recordFlow(b *body, instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		if owner, field := loops.FieldOf(instr.Addr); field != nil && canBeUnset(field.Type()) && loops.Constant(instr.Val) != loops.Zero {
			b.out.assignments = append(b.out.assignments, assignment{instr.Pos(), owner.Type(), field})
		}
		if target, ok := shared(instr.Addr); ok && isTraced(instr.Val.Type()) {
			from := r.trace(instr.Val)
			if slices.Contains(from, target) && loops.Builtin(instr.Val, "append") != nil && r.accumulates(b, instr.Addr) {
				from = union(from, origin{Kind: fromUnknown})
			}
			r.flow(target, from)
		}
	case *ssa.MapUpdate:
		if target, ok := shared(loops.Loaded(instr.Map)); ok {
			t := tracer{reducer: r}
			t.addKind(fromLiteral)
			t.grownAt(instr, nil)
			if r.accumulates(b, loops.Loaded(instr.Map)) {
				t.addKind(fromUnknown)
			}
			if holdsFuncs(instr.Map.Type()) {
				t.value(instr.Value)
			}
			r.flow(target, t.found)
		}
	case *ssa.MakeInterface:
		r.recordConversion(instr.X.Type(), instr.Type())
	case *ssa.ChangeInterface:
		r.recordConversion(instr.X.Type(), instr.Type())
	case *ssa.TypeAssert:
		if types.IsInterface(instr.AssertedType) {
			r.recordConversion(instr.X.Type(), instr.AssertedType)
		}
	}
}

// accumulates reports whether adding to the collection at address may happen any number of
// times. Registration happens once for each call in the source.
func (r *reducer) accumulates(b *body, address ssa.Value) bool {
	if owner, field := loops.FieldOf(address); field != nil {
		if _, fresh := owner.(*ssa.Alloc); fresh {
			return false
		}
	}
	name := strings.ToLower(b.ssa.Name())
	return name != "init" && !strings.HasPrefix(name, "init#") && !strings.Contains(name, "register")
}

// recordUse notes functions that are used as values, and locations whose address gets away.
func (r *reducer) recordUse(instr ssa.Instruction, v ssa.Value) {
	switch v := v.(type) {
	case *ssa.Function:
		site, isCall := instr.(ssa.CallInstruction)
		if obj, ok := v.Object().(*types.Func); ok && (!isCall || site.Common().Value != v) {
			r.pkg.values = append(r.pkg.values, funcID(obj))
		}
	case *ssa.FieldAddr, *ssa.Global:
		switch instr := instr.(type) {
		case *ssa.UnOp, *ssa.FieldAddr, *ssa.IndexAddr:
			return
		case *ssa.Store:
			if instr.Addr == v {
				return
			}
		}
		if pointer, ok := v.Type().(*types.Pointer); ok && isTraced(pointer.Elem()) {
			if target, ok := shared(v); ok {
				r.flow(target, []origin{filledBy(instr)})
			}
		}
	}
}

// shared returns the field or package variable at an address.
func shared(address ssa.Value) (origin, bool) {
	if global, ok := address.(*ssa.Global); ok {
		return globalOrigin(global), true
	}
	if owner, field := loops.FieldOf(address); field != nil {
		return fieldOrigin(owner.Type(), field), true
	}
	return origin{}, false
}

func (r *reducer) flow(target origin, from []origin) {
	r.pkg.flows[target.location()] = union(r.pkg.flows[target.location()], from...)
}

func (r *reducer) recordConversion(from, to types.Type) {
	iface, ok := to.Underlying().(*types.Interface)
	switch {
	case !ok || loops.IsError(to):
	case iface.NumMethods() > 0:
		r.pkg.conversions = append(r.pkg.conversions, conversion{from, to})
	case isFunc(from):
		for result := range loops.Core(from).(*types.Signature).Results().Variables() {
			r.recordEscape(result.Type())
		}
	default:
		r.recordEscape(from)
	}
}

func (r *reducer) recordEscape(t types.Type) {
	if named := catalog.Named(t); named != nil {
		r.pkg.escapes = append(r.pkg.escapes, typeID(named))
	}
}

func canBeUnset(t types.Type) bool {
	basic, isBasic := t.Underlying().(*types.Basic)
	_, isStruct := t.Underlying().(*types.Struct)
	return !isStruct && (!isBasic || basic.Kind() == types.Bool)
}
