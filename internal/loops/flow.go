package loops

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A Set holds the inputs and loops of one function on which a value depends.
type Set uint64

// The bits of a function's inputs.
const (
	maxParams = 24 // later parameters share the last bit

	Params   Set = 1<<maxParams - 1
	Captured Set = 1 << maxParams       // a variable of the enclosing function
	Volatile Set = 1 << (maxParams + 1) // may differ between calls with equal arguments
	Inputs       = Params | Captured | Volatile
)

// Param returns the bit of a parameter; a method's receiver is parameter 0.
func Param(i int) Set { return 1 << min(i, maxParams-1) }

// loopBit lets distant loops of a long function share a bit, which can only make a value seem to vary.
func loopBit(i int) Set { return 1 << (32 + i%16) }

const elementBits Set = 1<<48 - 1<<32

// Drift returns, for the bits of some loops, those that mark a value which may differ between
// their iterations without being made from the element.
func (s Set) Drift() Set { return s & elementBits << 16 }

// weakened turns each dependence on an element into drift.
func (s Set) weakened() Set { return s&^elementBits | s.Drift() }

// A Flow says what each value of a function depends on.
type Flow struct {
	nest  *Nest
	deps  map[ssa.Value]Set
	bases map[ssa.Value]Set
	grew  bool
}

// Flow computes the dependences. It errs towards "varies", because a query is called invariant
// only on proof.
func (n *Nest) Flow() *Flow {
	instructions := 0
	for _, b := range n.fn.Blocks {
		instructions += len(b.Instrs)
	}
	f := &Flow{nest: n, deps: make(map[ssa.Value]Set, instructions/2), bases: map[ssa.Value]Set{}}
	for i, param := range n.fn.Params {
		f.add(param, Param(i)|n.yielded())
	}
	for _, variable := range n.fn.FreeVars {
		f.add(variable, Captured)
	}
	for _, loop := range n.Loops {
		if loop.Kind == Cursor {
			f.add(rootOf(loop.List), loop.Bit)
		}
	}
	blocks := n.fn.DomPreorder()
	var operands []*ssa.Value
	for f.grew = true; f.grew; {
		f.grew = false
		for _, b := range blocks {
			for _, instr := range b.Instrs {
				operands = instr.Operands(operands[:0])
				f.step(instr, operands)
			}
		}
	}
	return f
}

// yielded returns the bit of the loop whose body the function is, if any.
func (n *Nest) yielded() Set {
	if last := len(n.Loops) - 1; last >= 0 && n.Loops[last].rangesOverFunc() {
		return n.Loops[last].Bit
	}
	return 0
}

// Deps returns what the content of v depends on. Which handle or table v stands for is no part of it.
func (f *Flow) Deps(v ssa.Value) Set { return f.deps[v] }

func (f *Flow) add(v ssa.Value, deps Set) {
	if deps == 0 {
		return
	}
	if old := f.deps[v]; deps&^old != 0 && !IsContext(v.Type()) {
		f.deps[v], f.grew = old|deps, true
	}
}

func (f *Flow) step(instr ssa.Instruction, operands []*ssa.Value) {
	var deps Set
	for _, operand := range operands {
		deps |= f.deps[*operand]
	}
	switch instr := instr.(type) {
	case *ssa.Store:
		f.assign(instr.Addr, deps, instr.Block())
	case *ssa.MapUpdate:
		f.assign(instr.Map, deps, instr.Block())
	case *ssa.Call:
		f.call(instr, deps)
	case *ssa.Phi:
		f.add(instr, deps|f.choice(instr.Block()))
	case *ssa.Next:
		if loop := f.nest.Around(instr.Block()); loop != nil {
			f.add(instr, deps|loop.Bit)
		}
	case *ssa.Select:
		f.add(instr, deps|f.fresh(instr.Block()))
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			deps |= f.fresh(instr.Block())
		}
		if deps != 0 && !isStoredHandle(instr) {
			f.add(instr, deps)
		}
	case ssa.Value:
		if deps != 0 && !isStoredHandle(instr) {
			f.add(instr, deps)
		}
	}
}

// isStoredHandle reports whether v is a handle that is taken from a field or a collection.
func isStoredHandle(v ssa.Value) bool {
	from := v
	if address := Loaded(v); address != nil {
		from = address
	}
	switch from.(type) {
	case *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Lookup:
		return catalog.IsHandle(v.Type())
	}
	return false
}

// around returns the bits of the loops that repeat a block.
func (f *Flow) around(b *ssa.BasicBlock) Set {
	var bits Set
	for loop := f.nest.Around(b); loop != nil; loop = loop.Parent {
		bits |= loop.Bit
	}
	return bits
}

// fresh returns what a value from an unknown source depends on. In a loop that reads records, it
// may be the element.
func (f *Flow) fresh(b *ssa.BasicBlock) Set {
	bits := f.around(b).Drift() | Volatile
	if loop := f.nest.Around(b); loop != nil && loop.Kind == Stream {
		bits |= loop.Bit
	}
	return bits
}

// choice returns what decides by which edge a block is entered.
func (f *Flow) choice(b *ssa.BasicBlock) Set {
	if loop := f.nest.Around(b); loop != nil && loop.header == b {
		return loop.Bit
	}
	var deps Set
	for _, from := range b.Preds {
		for ; from != nil; from = from.Idom() {
			if branch, ok := terminator(from).(*ssa.If); ok {
				deps |= f.deps[branch.Cond]
				break
			}
		}
	}
	return deps
}

// assign records a change to the memory behind target. What a loop changes in memory that is
// older than the iteration varies with the loop, whatever is written.
func (f *Flow) assign(target ssa.Value, deps Set, at *ssa.BasicBlock) {
	root := rootOf(target)
	if _, local := root.(ssa.Instruction); !local {
		deps |= Volatile
	}
	for loop := f.nest.Around(at); loop != nil && !loop.defines(root); loop = loop.Parent {
		deps |= loop.Bit.Drift()
	}
	f.add(root, deps)
}

func (f *Flow) call(call *ssa.Call, deps Set) {
	common := &call.Call
	operands := Operands(common)
	if _, ok := common.Value.(*ssa.Builtin); ok {
		f.add(call, deps)
		return
	}
	callee := Callee(common).Func
	known := callee != nil && callee.Pkg() != nil && isPredictable(common, callee)
	if known && Match(common).Role == catalog.Locate {
		deps = f.deps[operands[0]]
	}
	if !known && !catalog.IsHandle(call.Type()) {
		deps |= f.fresh(call.Block())
	}
	// What a later loop does to the operands cannot change this result.
	around := f.around(call.Block())
	f.add(call, deps&(Inputs|around|around.Drift()))

	// A call whose result is ignored, or is only an error, is there to change its operands.
	mutates := len(Users(call)) == 0 || IsError(call.Type())
	for _, operand := range operands {
		for _, pointer := range Pointers(operand) {
			_, local := rootOf(pointer).(*ssa.Alloc)
			if catalog.IsHandle(pointer.Type()) && (!known || len(Users(call)) > 0 || Match(common).Role != catalog.None) {
				continue
			}
			switch {
			case local && Loaded(pointer) == nil, mutates && known:
				f.add(rootOf(pointer), deps)
			case mutates || local:
				f.add(rootOf(pointer), deps.weakened())
			}
		}
	}
}

// Pointers returns the argument if the callee can write through it, or those of its variadic
// elements through which it can.
func Pointers(arg ssa.Value) []ssa.Value {
	var pointers []ssa.Value
	for _, v := range Spread(arg) {
		v = Unwrap(v)
		switch Core(v.Type()).(type) {
		case *types.Pointer, *types.Map:
			if Constant(v) == "" {
				pointers = append(pointers, v)
			}
		}
	}
	return pointers
}

// Spread returns the elements of a slice that is written out in place, or else v itself.
func Spread(v ssa.Value) []ssa.Value {
	slice, ok := v.(*ssa.Slice)
	if !ok {
		return []ssa.Value{v}
	}
	array, ok := slice.X.(*ssa.Alloc)
	if !ok {
		return []ssa.Value{v}
	}
	var elements []ssa.Value
	for _, user := range Users(array) {
		if element, ok := user.(*ssa.IndexAddr); ok {
			for stored := range Stored(element) {
				elements = append(elements, stored)
			}
		}
	}
	return elements
}

// isPredictable reports whether a call gives equal results for equal operands and an unchanged database.
func isPredictable(call *ssa.CallCommon, callee *types.Func) bool {
	if purity.Of(callee).IsPure() || callee.FullName() == "(*strings.Builder).String" || callee.FullName() == "(*bytes.Buffer).String" {
		return true
	}
	return catalog.Owner(callee.Pkg().Path()) != nil || Match(call).Library != nil || makesPredicate(callee)
}

// makesPredicate recognises ent's generated conditions and orders, such as dog.AgeLT.
func makesPredicate(fn *types.Func) bool {
	results := fn.Signature().Results()
	return fn.Signature().Recv() == nil && results.Len() == 1 && IsSelectorOption(results.At(0).Type())
}

// IsSelectorOption reports whether t is the type of such a condition or order.
func IsSelectorOption(t types.Type) bool {
	apply, ok := t.Underlying().(*types.Signature)
	return ok && apply.Params().Len() == 1 && isNamed(apply.Params().At(0).Type(), "entgo.io/ent/dialect/sql", "Selector")
}
