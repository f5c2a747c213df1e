package summary

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// newCall returns nil for a call that cannot lead to the database.
func newCall(pkg *Package, site ssa.CallInstruction) *call {
	common := site.Common()
	if _, ok := common.Value.(*ssa.Builtin); ok {
		return nil
	}
	_, async := site.(*ssa.Go)
	c := call{pos: common.Pos(), async: async} // copied to the heap only if it is kept
	callee := loops.Callee(common)
	if isCancelFunc(common.Value.Type()) {
		return nil
	}
	if callee.Func == nil {
		return new(c)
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
		if !takesFunc(common) {
			return nil
		}
	case common.IsInvoke():
		c.iface = callee.Receiver
	case pkg.isStandard(path) && !takesFunc(common):
		return nil
	case pkg.opaque != nil && pkg.opaque(c.callee.Pkg()) && !takesFunc(common) && !takesHandle(common):
		// Loggers and the like are a large share of all calls.
		return nil
	}
	c.id = funcID(c.callee)
	return new(c)
}

func takesHandle(common *ssa.CallCommon) bool {
	return slices.ContainsFunc(common.Args, func(arg ssa.Value) bool { return catalog.IsHandle(loops.Unwrap(arg).Type()) })
}

func takesFunc(common *ssa.CallCommon) bool {
	return slices.ContainsFunc(common.Args, func(arg ssa.Value) bool { return isFunc(arg.Type()) })
}

func isCancelFunc(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && strings.HasPrefix(objectID(named.Obj()), "context.Cancel")
}

func (r *reducer) describeCalls(b *body) {
	if len(b.sites) == 0 {
		return
	}
	flow := b.nest.Flow()
	gates, cached, odds := flow.Gates(), b.nest.Cached(), b.nest.Odds()
	for _, site := range b.sites {
		c, common := r.calls[site], site.Common()
		around := b.nest.Around(site.Block())
		operands := loops.Operands(common)
		c.args = make([]operand, len(operands))
		for i, v := range operands {
			c.args[i] = r.operand(v, flow, around)
			c.args[i].parts = partsOf(v, flow, c.pos)
		}
		c.odds = odds[site.Block().Index]
		c.rare = c.odds == loops.OnPanic
		if c.known.Role.Sends() {
			c.rows, c.relation = rowsOf(site), associationAt(common, catalog.Follows)
			if len(operands) > 0 && c.args[0].from == nil {
				c.args[0].from = r.trace(operands[0]) // a generated builder
			}
			r.describeStatement(c, operands, flow)
			c.keepConditions(operands)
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
	case loops.Unloaded:
		r.applyUnloaded(c, gate, b)
	case loops.Selected:
		c.selected = append(c.selected, b.loops[gate.Loop])
	case loops.Unset:
		c.unset = lazyField{Owner: flow.Base(gate.Value), Field: fieldID(gate.Value.Type(), gate.Field)}
		_, c.unset.IsScalar = gate.Field.Type().Underlying().(*types.Basic)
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

// applyUnloaded leaves a call to those callers that pass no map. A map that is no parameter was loaded here.
func (r *reducer) applyUnloaded(c *call, gate loops.Gate, b *body) {
	param, ok := r.plain(gate.Value)
	if !ok || param.Kind != fromParam {
		c.fallback = true
		return
	}
	for l := gate.Loop; l != nil; l = l.Parent {
		c.gated = append(c.gated, b.loops[l])
	}
	g := guard{Param: param, Constant: loops.Zero, Surely: true}
	if gate.Field != nil {
		g.Field = gate.Field.Name()
	}
	c.when = append(c.when, g)
}
