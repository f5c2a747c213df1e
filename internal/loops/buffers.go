package loops

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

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
