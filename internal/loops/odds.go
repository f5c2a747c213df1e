package loops

import (
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// Odds say how surely code runs when its function is called. The surest come first.
type Odds uint8

// The odds.
const (
	Always    Odds = iota // unless the function has returned early
	Sometimes             // in a branch
	OnError
	OnPanic
)

// Odds returns those of each block, by its index.
func (n *Nest) Odds() []Odds {
	odds := make([]Odds, len(n.fn.Blocks))
	for _, b := range n.fn.DomPreorder() {
		if b.Idom() != nil {
			odds[b.Index] = max(odds[b.Idom().Index], oddsOfEntering(b))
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
