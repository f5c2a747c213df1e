package loops

import (
	"go/token"
	"math"

	"golang.org/x/tools/go/ssa"
)

// Odds say how surely code runs when its function is called. They add up over the branches on
// the way to it, so the surest are the least.
type Odds uint8

// The odds of one branch.
const (
	Always    Odds = 0 // unless the function has returned early
	Sometimes Odds = 1
	OnError   Odds = 8
	OnPanic   Odds = math.MaxUint8
)

// And returns the odds of code that is behind both.
func (o Odds) And(other Odds) Odds {
	if o == OnPanic || other == OnPanic {
		return OnPanic
	}
	return Odds(min(int(o)+int(other), int(OnPanic)-1))
}

// Odds returns those of each block, by its index.
func (n *Nest) Odds() []Odds {
	odds := make([]Odds, len(n.fn.Blocks))
	for _, b := range n.fn.DomPreorder() {
		if b.Idom() != nil {
			odds[b.Index] = odds[b.Idom().Index].And(oddsOfEntering(b))
		}
	}
	return odds
}

func oddsOfEntering(b *ssa.BasicBlock) Odds {
	if t, ok := testOn(b.Idom(), b); ok && len(b.Preds) == 1 {
		switch {
		case isRecover(t.x) && t.op == token.NEQ:
			return OnPanic
		case t.failed():
			return OnError
		case IsError(t.x.Type()) && t.constant() == Zero:
			return Always
		}
	}
	switch b.Comment {
	case "if.then", "if.else", "switch.body", "typeswitch.body", "select.body", "binop.rhs":
		return Sometimes
	}
	return Always
}

func isRecover(v ssa.Value) bool {
	call, ok := v.(*ssa.Call)
	if !ok {
		return false
	}
	builtin, ok := call.Call.Value.(*ssa.Builtin)
	return ok && builtin.Name() == "recover"
}
