package summary

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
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
	}
	for _, b := range r.bodies {
		b.out.yields = r.yielded(b)
		r.pkg.funcs = append(r.pkg.funcs, b.out)
	}
}

func (r *reducer) declare(fn *ssa.Function, id string, parent *function) {
	out := &function{id: id, pkg: r.pkg, parent: parent, inTest: r.pkg.isTestFile(fn.Pos())}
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
					if out.calls = append(out.calls, c); !c.prints {
						r.calls[instr], b.sites = c, append(b.sites, instr)
					}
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

// newCall returns nil for a call that cannot lead to the database.
func newCall(pkg *Package, site ssa.CallInstruction) *call {
	common := site.Common()
	if _, ok := common.Value.(*ssa.Builtin); ok {
		return nil
	}
	_, async := site.(*ssa.Go)
	c := &call{pos: common.Pos(), async: async}
	callee := loops.Callee(common)
	if named := catalog.Named(common.Value.Type()); named != nil && named.Obj().Name() == "CancelFunc" && named.Obj().Pkg().Path() == "context" {
		return nil
	}
	if callee.Func == nil {
		return c
	}
	if callee.Func.Pkg() == nil || callee.Func.Pkg().Path() == "context" {
		return nil
	}
	c.callee, c.known = callee.Func, catalog.Match(callee)
	path := c.callee.Pkg().Path()
	switch {
	case c.known.Role == catalog.Build, c.known.Role == catalog.Prepare, c.known.Role == catalog.Locate, c.known.Role == catalog.Advance:
		return nil
	case c.known.Role != catalog.None:
	case catalog.Owner(path) != nil:
		if !endsTransaction(c.callee) && !takesFunc(common) {
			return nil
		}
	case common.IsInvoke():
		c.iface = callee.Receiver
	case pkg.isStandard(path) && !takesFunc(common):
		if c.prints = slices.Contains(printers, path); !c.prints {
			return nil
		}
		return c
	}
	c.id = funcID(c.callee)
	return c
}

func takesFunc(common *ssa.CallCommon) bool {
	return slices.ContainsFunc(common.Args, func(arg ssa.Value) bool { return isFunc(arg.Type()) })
}

// endsTransaction reports whether a library method changes what later reads can see or do,
// though it is no query.
func endsTransaction(method *types.Func) bool {
	recv := method.Signature().Recv()
	if recv == nil || !catalog.IsHandle(recv.Type()) {
		return false
	}
	name := method.Name()
	return name == "Commit" || strings.HasPrefix(name, "Rollback") || name == "Close" || strings.Contains(name, "Migrat")
}

func (r *reducer) describeCalls(b *body) {
	if len(b.sites) == 0 {
		return
	}
	flow := b.nest.Flow()
	gates, cached := flow.Gates(), b.nest.Cached()
	for _, site := range b.sites {
		c, common := r.calls[site], site.Common()
		around := b.nest.Around(site.Block())
		operands := loops.Operands(common)
		c.args = make([]operand, len(operands))
		for i, v := range operands {
			c.args[i] = r.operand(v, flow, around)
		}
		if c.known.Role.Sends() {
			c.rows, c.relation = rowsOf(site), associationAt(common, catalog.Follows)
			if len(operands) > 0 && c.args[0].from == nil {
				c.args[0].from = r.trace(operands[0]) // a generated builder
			}
			r.describeStatement(c, operands, flow)
			if c.runsScript() {
				c.loop.kind = loops.Repeating // what else the loop sends only keeps the books
			}
		}
		if c.callee == nil {
			c.value = r.operand(common.Value, flow, around)
			r.markAwaited(c, common.Value)
			if yield := rangeBody(common); yield != nil {
				// The body is a loop in its own right, so it counts as called once, from here.
				c.value, c.args, c.pos = c.args[0], nil, yield.Pos()
			}
		}
		c.last = b.nest.LeavesOuterLoops(site)
		if gate, ok := cached[site]; ok {
			r.applyGate(c, gate, b, flow)
		}
		for _, gate := range gates.At(site.Block()) {
			r.applyGate(c, gate, b, flow)
		}
	}
}

// rangeBody returns the loop body if the call starts a range over a function.
func rangeBody(common *ssa.CallCommon) *ssa.Function {
	if common.Pos().IsValid() || len(common.Args) != 1 {
		return nil
	}
	if closure, ok := common.Args[0].(*ssa.MakeClosure); ok {
		return closure.Fn.(*ssa.Function)
	}
	return nil
}

func (r *reducer) operand(v ssa.Value, flow *loops.Flow, around *loops.Loop) operand {
	t := v.Type()
	op := operand{
		deps: flow.Deps(v), base: flow.Base(v),
		isFunc: isFunc(loops.Unwrap(v).Type()), isList: loops.ElementType(loops.Unwrap(v).Type()) != nil, isHandle: catalog.IsHandle(t),
	}
	if isTraced(t) || op.isList || op.isFunc {
		op.from = r.trace(v)
	} else if o, ok := r.plain(v); ok {
		op.from = []origin{o}
	} else {
		op.fields = r.literalFields(v)
	}
	for ; around != nil; around = around.Parent {
		op.shares = max(op.shares, around.Shares(v))
	}
	return op
}

// describeStatement finds the operand that holds the SQL, which a library may take as any.
func (r *reducer) describeStatement(c *call, operands []ssa.Value, flow *loops.Flow) {
	if c.known.SQL < 0 {
		return
	}
	c.sql = c.known.SQL + len(operands) - c.callee.Signature().Params().Len()
	if parts := loops.Spread(operands[c.sql]); len(parts) > 0 {
		text := &c.args[c.sql]
		text.from, text.base = r.trace(loops.Unwrap(parts[0])), flow.Base(parts[0])
		text.isText = isString(parts[0].Type()) || isString(loops.Unwrap(parts[0]).Type())
		if slices.ContainsFunc(text.from, func(o origin) bool { return len(o.Name) > maxText }) {
			r.pkg.hit(c.pos, fmt.Sprintf("only the first %d bytes of a statement are read", maxText))
		}
		if len(parts) > 1 {
			c.args = append(c.args, operand{deps: text.deps})
			c.args[c.sql].deps = flow.Deps(parts[0])
		}
	}
}

// runsScript reports whether the call executes text that comes with each element, without arguments that do.
func (c *call) runsScript() bool {
	if c.known.Role != catalog.Exec || c.loop == nil || !c.args[c.sql].isText || !slices.Equal(c.operandsWith(c.loop.bit), []int{c.sql}) {
		return false
	}
	return !slices.ContainsFunc(c.args[c.sql].from, func(o origin) bool { return o.Kind != fromUnknown })
}

func (r *reducer) applyGate(c *call, gate loops.Gate, b *body, flow *loops.Flow) {
	switch gate.Kind {
	case loops.Seldom:
		c.rare = c.rare || gate.Lasting
		for l, outer := gate.Loop, 0; l != nil && (gate.Lasting || outer <= gate.Outer); l, outer = l.Parent, outer+1 {
			c.gated = append(c.gated, b.loops[l])
		}
	case loops.Fallback:
		c.fallback = true
	case loops.Selected:
		c.selected = append(c.selected, b.loops[gate.Loop])
	case loops.Unset:
		c.unset = lazyField{Owner: flow.Base(gate.Value), Field: fieldID(gate.Value.Type(), gate.Field)}
		for l := c.loop; l != nil && l != b.loops[gate.Loop]; l = l.parent {
			c.fillers = append(c.fillers, l)
		}
	case loops.Argument:
		if param, ok := r.plain(gate.Value); ok && param.Kind == fromParam && !r.assigns(b, gate.Field) {
			g := guard{Param: param, Constant: gate.Constant, Differs: gate.Differs}
			if gate.Field != nil {
				g.Field = gate.Field.Name()
			}
			c.when = append(c.when, g)
		}
	}
}

// assigns reports whether the function stores to the field, which then need not hold what the caller put there.
func (r *reducer) assigns(b *body, field *types.Var) bool {
	if field == nil {
		return false
	}
	for _, block := range b.ssa.Blocks {
		for _, instr := range block.Instrs {
			if store, ok := instr.(*ssa.Store); ok {
				if _, stored := loops.FieldOf(store.Addr); stored == field {
					return true
				}
			}
		}
	}
	return false
}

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
