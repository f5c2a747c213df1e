package summary

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A rewrite sees what a call can change through its arguments. What it cannot see is a store
// through a reference that the callee has kept: in a package variable, a captured variable or its
// receiver. Such stores are recorded by the kind of memory, so that no alias is missed.

// A route is how a function comes by the memory that it stores into. Of several, the greatest counts.
type route uint8

const (
	ownMemory    route = iota
	handedMemory       // through a parameter
	keptMemory
)

// A Memory names every field of one name, the members of every list of one type, or one variable.
type Memory string

// VariableMemory names a field, a package variable or a local one.
func VariableMemory(v *types.Var) Memory {
	if v.IsField() || v.Pkg() != nil && v.Parent() == v.Pkg().Scope() {
		return Memory(objectID(v))
	}
	return localMemory(v.Pos())
}

func localMemory(declared token.Pos) Memory { return Memory("local " + strconv.Itoa(int(declared))) }

// MemberMemory names the members of the slices, arrays and maps, and the targets of the pointers,
// that have this element type.
func MemberMemory(element types.Type) Memory {
	return Memory("members " + types.TypeString(element, nil))
}

func (m *marker) change(address ssa.Value) {
	by := routeOf(address, 0)
	pointer, ok := loops.Core(address.Type()).(*types.Pointer)
	if by == ownMemory || !ok {
		return
	}
	switch place := m.binding(address).(type) {
	case *ssa.Global:
		if v, ok := place.Object().(*types.Var); ok {
			m.changes(VariableMemory(v), by)
		}
	case *ssa.Alloc:
		m.changes(localMemory(place.Pos()), by)
	case *ssa.FieldAddr:
		if _, field := loops.FieldOf(place); field != nil {
			m.changes(VariableMemory(field), by)
		}
	default:
		m.changes(MemberMemory(pointer.Elem()), by)
	}
	m.changeFields(pointer.Elem(), by)
}

// changeFields records that storing a whole struct sets each field.
func (m *marker) changeFields(t types.Type, by route) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			m.changes(VariableMemory(field), by)
			m.changeFields(field.Type(), by)
		}
	}
}

func (m *marker) changeEntries(list ssa.Value) {
	if element, by := loops.ElementType(list.Type()), routeOf(list, 0); element != nil && by != ownMemory {
		m.changes(MemberMemory(element), by)
		m.changeFields(element, by)
	}
}

func (m *marker) builtin(name string, args []ssa.Value) {
	if name == "copy" || name == "clear" || name == "delete" {
		m.changeEntries(args[0])
	}
}

// changeArguments stands for slices.Reverse(s.list) or json.Unmarshal(data, &s.key).
func (m *marker) changeArguments(args []ssa.Value) {
	for _, arg := range args {
		switch arg = loops.Unwrap(arg); loops.Core(arg.Type()).(type) {
		case *types.Slice:
			m.changeEntries(arg)
		case *types.Pointer:
			if _, isField := arg.(*ssa.FieldAddr); isField {
				m.change(arg)
			}
		}
	}
}

func (m *marker) changes(memory Memory, by route) {
	if m.body.out.changes == nil {
		m.body.out.changes = map[Memory]route{}
	}
	m.body.out.changes[memory] = max(m.body.out.changes[memory], by)
}

// maxSteps bounds the way from a store back to a variable.
const maxSteps = 12

// routeOf follows a reference back to the variable that it comes from.
func routeOf(v ssa.Value, steps int) (by route) {
	if steps > maxSteps {
		return ownMemory
	}
	switch v := v.(type) {
	case *ssa.Global, *ssa.FreeVar:
		return keptMemory
	case *ssa.Parameter:
		if v.Parent().Signature.Recv() != nil && v == v.Parent().Params[0] {
			return keptMemory
		}
		return handedMemory
	case *ssa.UnOp:
		if cell, ok := v.X.(*ssa.Alloc); ok && loops.SoleStored(cell) != nil { // a variable that a closure captures
			return routeOf(loops.SoleStored(cell), steps+1)
		}
		return routeOf(v.X, steps+1)
	case *ssa.Phi:
		for _, edge := range v.Edges {
			by = max(by, routeOf(edge, steps+maxSteps/2))
		}
	case *ssa.Call:
		return routeOfResult(v, steps)
	case *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Lookup, *ssa.Slice, *ssa.Extract, *ssa.Next, *ssa.Range, *ssa.TypeAssert, *ssa.ChangeType:
		return routeOf(*v.(ssa.Instruction).Operands(nil)[0], steps+1)
	}
	return by
}

// routeOfResult tells a getter, as in s.config().Min = 5, from a function that makes a new value.
func routeOfResult(call *ssa.Call, steps int) (by route) {
	if args := loops.Builtin(call, "append"); args != nil {
		return routeOf(args[0], steps+1)
	}
	if callee := call.Call.StaticCallee(); callee != nil && callee.Blocks != nil {
		for _, block := range callee.Blocks {
			if exit, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return); ok && len(exit.Results) > 0 {
				by = max(by, routeOf(exit.Results[0], steps+maxSteps/3))
			}
		}
		if by != ownMemory {
			return keptMemory // its parameter may be anything here
		}
		return ownMemory
	}
	if fn := loops.Callee(&call.Call).Func; fn != nil && makesValue(fn) {
		return ownMemory
	}
	return keptMemory
}

func makesValue(fn *types.Func) bool {
	if fn.Pkg() == nil || catalog.Owner(fn.Pkg().Path()) != nil {
		return true
	}
	return strings.HasPrefix(fn.Name(), "New") || fn.Signature().Recv() == nil && IsStandard(fn.Pkg().Path())
}

// MayChange names a function that the calls between from and to may run, and that stores into such
// memory through a reference that it has kept. It returns "" if there is none.
func (p *Program) MayChange(pkg *types.Package, from, to token.Pos, memory []Memory) string {
	summary := p.packages[pkg]
	if summary == nil {
		return ""
	}
	for _, c := range p.changersIn(summary, span{from, to}) {
		for _, m := range memory {
			if c.changes[m] >= c.least {
				return c.shortName()
			}
		}
	}
	return ""
}

// A changer is a function that some code may run, with the least route by which its stores count.
type changer struct {
	*function
	least route
}

// changersIn leaves out the literals in the code. What a direct callee is handed is for the caller
// to judge; one further down may be handed a kept reference.
func (p *Program) changersIn(pkg *Package, code span) []changer {
	if found, ok := p.changers[code]; ok {
		return found
	}
	var work, found []changer
	push := func(callees []*function, least route) {
		for _, f := range callees {
			work = append(work, changer{f, least})
		}
	}
	for _, m := range pkg.marksIn(code) {
		push(p.direct.verdictAt(m).callees, keptMemory)
	}
	for seen := map[changer]bool{}; len(work) > 0; work = work[1:] {
		c := work[0]
		if seen[c] {
			continue
		}
		if seen[c] = true; c.variants != nil {
			push(c.variants, c.least)
		} else {
			push(p.direct.verdictOf(c.function).callees, handedMemory)
		}
		if len(c.changes) > 0 && !code.holds(c.syntax.pos) {
			found = append(found, c)
		}
	}
	p.changers[code] = found
	return found
}

// These bound what a fact says of stores, and the work of finding them.
const (
	maxExportedChanges = 32
	maxChangers        = 64
)

// exportedChanges lists the exported fields and variables that a call of f may set through a kept reference.
func (p *Program) exportedChanges(f *function) (found []Memory) {
	work := []*function{f}
	for i := 0; i < len(work) && i < maxChangers; i++ {
		for memory, by := range work[i].changes {
			if memory.isExported() && by == keptMemory {
				found = append(found, memory)
			}
		}
		for _, callee := range p.direct.verdictOf(work[i]).callees {
			if len(work) < maxChangers && !slices.Contains(work, callee) {
				work = append(work, callee)
			}
		}
	}
	slices.Sort(found)
	found = slices.Compact(found)
	return found[:min(len(found), maxExportedChanges)]
}

func (m Memory) isExported() bool {
	return !strings.Contains(string(m), " ") && token.IsExported(string(m[strings.LastIndexByte(string(m), '.')+1:]))
}

func (f *function) shortName() string {
	for ; f != nil; f = f.parent {
		if f.obj != nil {
			return f.obj.Name()
		}
	}
	return "a function literal"
}
