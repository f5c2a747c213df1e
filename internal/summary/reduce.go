package summary

import (
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A reducer summarises one declared function with its closures, which share its variables.
type reducer struct {
	pkg      *Package
	bodies   []*body
	byFunc   map[*ssa.Function]*body
	calls    map[ssa.CallInstruction]*call
	bindings map[*ssa.FreeVar]ssa.Value
	traced   map[ssa.Value][]origin
}

// A body pairs a function's SSA with its summary.
type body struct {
	ssa   *ssa.Function
	out   *function
	nest  *loops.Nest
	loops map[*loops.Loop]*loop
	sites []ssa.CallInstruction
}

func newReducer(pkg *Package) *reducer {
	return &reducer{
		pkg:      pkg,
		byFunc:   map[*ssa.Function]*body{},
		calls:    map[ssa.CallInstruction]*call{},
		bindings: map[*ssa.FreeVar]ssa.Value{},
		traced:   map[ssa.Value][]origin{},
	}
}

func (r *reducer) reduce(fn *ssa.Function, id string) {
	// Origins point to calls and closures, so all of these exist before any origin is traced.
	r.declare(fn, id, nil)
	for _, b := range r.bodies {
		for found, l := range b.loops {
			l.parent = b.loops[found.Parent]
		}
		for _, found := range b.nest.Loops {
			b.loops[found].list = r.listOf(found)
		}
		r.describeCalls(b)
		r.recordFlows(b)
		r.recordMarks(b)
	}
	for _, b := range r.bodies {
		b.out.yields = r.yielded(b)
		r.pkg.funcs = append(r.pkg.funcs, b.out)
	}
}

func (r *reducer) declare(fn *ssa.Function, id string, parent *function) {
	out := &function{id: id, pkg: r.pkg, parent: parent, inTest: r.pkg.isTestFile(fn.Pos()), servesRequests: takesRequest(fn.Signature)}
	if parent == nil {
		out.obj, _ = fn.Object().(*types.Func)
	}
	if syntax := fn.Syntax(); syntax != nil {
		out.syntax = span{syntax.Pos(), syntax.End()}
	}
	b := &body{ssa: fn, out: out, nest: loops.Find(fn), loops: map[*loops.Loop]*loop{}}
	r.bodies, r.byFunc[fn] = append(r.bodies, b), b
	for _, found := range b.nest.Loops {
		b.loops[found] = &loop{stmt: found.Stmt, kind: found.Kind, bit: found.Bit}
	}
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			switch instr := instr.(type) {
			case *ssa.MakeClosure:
				r.declareClosure(instr, out)
			case ssa.CallInstruction:
				if c := newCall(r.pkg, instr); c != nil {
					c.in, c.loop = out, b.loops[b.nest.Around(block)]
					out.calls, r.calls[instr], b.sites = append(out.calls, c), c, append(b.sites, instr)
				}
			}
		}
	}
	for _, anonymous := range fn.AnonFuncs {
		if r.byFunc[anonymous] == nil && len(anonymous.Blocks) > 0 {
			r.declare(anonymous, r.nextID(), out)
		}
	}
}

func (r *reducer) declareClosure(closure *ssa.MakeClosure, parent *function) {
	fn := closure.Fn.(*ssa.Function)
	if r.byFunc[fn] != nil || len(fn.Blocks) == 0 {
		return
	}
	for i, variable := range fn.FreeVars {
		r.bindings[variable] = closure.Bindings[i]
	}
	r.declare(fn, r.nextID(), parent)
}

func (r *reducer) nextID() string { return r.bodies[0].out.id + "$" + strconv.Itoa(len(r.bodies)) }

// yielded returns the lists in whose loops an iterator calls its argument.
func (r *reducer) yielded(b *body) []origin {
	if loops.ElementType(b.ssa.Signature) == nil {
		return nil
	}
	yield := origin{Kind: fromParam, Name: b.out.id, Index: len(b.ssa.Params) - 1}
	var lists []origin
	for _, inner := range r.bodies {
		for _, c := range inner.out.calls {
			if !slices.Contains(c.value.from, yield) {
				continue
			}
			if inner != b && c.loop == nil {
				return only(fromUnknown)
			}
			lists = union(lists, origin{Kind: fromLiteral})
			for l := c.loop; l != nil && !slices.Contains(c.gated, l); l = l.parent {
				lists = union(lists, l.list...)
			}
		}
	}
	if lists == nil {
		return only(fromUnknown)
	}
	return lists
}

// listOf returns what decides the number of a loop's iterations.
func (r *reducer) listOf(l *loops.Loop) []origin {
	switch l.Kind {
	case loops.Collection:
		return r.trace(l.List)
	case loops.Counted:
		if bound, ok := r.plain(l.List); ok && bound.Kind == fromParam {
			return []origin{bound}
		}
		return only(fromUnknown)
	case loops.Cursor:
		return only(fromRows)
	case loops.Literal:
		return only(fromLiteral)
	case loops.Repeating, loops.Endless:
		return only(fromChunks)
	default:
		return only(fromUnknown)
	}
}

func isFunc(t types.Type) bool {
	_, ok := loops.Core(t).(*types.Signature)
	return ok
}
