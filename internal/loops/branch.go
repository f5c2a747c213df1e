package loops

import (
	"go/token"
	"iter"

	"golang.org/x/tools/go/ssa"
)

// A test is what is known on one edge out of a branch: x op y. A plain boolean is compared with
// false, and y is then nil.
type test struct {
	x, y ssa.Value
	op   token.Token
}

var (
	negated = map[token.Token]token.Token{
		token.EQL: token.NEQ, token.NEQ: token.EQL,
		token.LSS: token.GEQ, token.GEQ: token.LSS,
		token.GTR: token.LEQ, token.LEQ: token.GTR,
	}
	mirrored = map[token.Token]token.Token{
		token.EQL: token.EQL, token.NEQ: token.NEQ,
		token.LSS: token.GTR, token.GTR: token.LSS,
		token.LEQ: token.GEQ, token.GEQ: token.LEQ,
	}
)

// testOn returns what holds when control passes from one block to the other.
func testOn(from, to *ssa.BasicBlock) (test, bool) {
	branch, ok := terminator(from).(*ssa.If)
	if !ok || from.Succs[0] == from.Succs[1] {
		return test{}, false
	}
	cond, holds := branch.Cond, from.Succs[0] == to
	for {
		not, ok := cond.(*ssa.UnOp)
		if !ok || not.Op != token.NOT {
			break
		}
		cond, holds = not.X, !holds
	}
	t := test{x: cond, op: token.NEQ}
	if compare, ok := cond.(*ssa.BinOp); ok && negated[compare.Op] != token.ILLEGAL {
		t = test{compare.X, compare.Y, compare.Op}
		if Constant(t.x) != "" {
			t = t.mirror()
		}
	}
	if !holds {
		t.op = negated[t.op]
	}
	return t, true
}

func (t test) mirror() test { return test{t.y, t.x, mirrored[t.op]} }

// constant spells the right-hand side as Constant does.
func (t test) constant() string {
	if t.y == nil {
		return Zero
	}
	return Constant(t.y)
}

// subject is the left-hand side, or the list whose length is compared with zero.
func (t test) subject() ssa.Value {
	if args := Builtin(t.x, "len"); args != nil && t.constant() == Zero {
		return args[0]
	}
	return t.x
}

// failed reports whether the test says that an error occurred.
func (t test) failed() bool { return IsError(t.x.Type()) && t.op == token.NEQ && t.constant() == Zero }

// exits yields the branches that leave the loop, with what holds when they do.
func (l *Loop) exits() iter.Seq2[*ssa.BasicBlock, test] {
	return func(yield func(*ssa.BasicBlock, test) bool) {
		for _, b := range l.blocks {
			for _, next := range b.Succs {
				if l.holds(next) {
					continue
				}
				if t, ok := testOn(b, next); ok && !yield(b, t) {
					return
				}
			}
		}
	}
}

// instructions yields those of the loop itself, without its inner loops.
func (l *Loop) instructions() iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, b := range l.blocks {
			if l.nest.Around(b) != l {
				continue
			}
			for _, instr := range b.Instrs {
				if !yield(instr) {
					return
				}
			}
		}
	}
}

// carried returns the variable of a loop header from which v is computed by adding, appending
// or slicing, and the values that meet in it.
func (n *Nest) carried(v ssa.Value) (header *ssa.Phi, web []ssa.Value) {
	seen := map[ssa.Value]bool{}
	for work := []ssa.Value{v}; len(work) > 0 && len(web) < maxWeb; work = work[1:] {
		v := Unwrap(work[0])
		if seen[v] {
			continue
		}
		seen[v] = true
		web = append(web, v)
		switch v := v.(type) {
		case *ssa.Phi:
			if loop := n.Around(v.Block()); header == nil && loop != nil && loop.header == v.Block() {
				header = v
			}
			work = append(work, v.Edges...)
		case *ssa.BinOp:
			if v.Op == token.ADD || v.Op == token.SUB {
				work = append(work, v.X)
			}
		case *ssa.Slice:
			work = append(work, v.X)
		default:
			if args := Builtin(v, "append"); args != nil {
				work = append(work, args[0])
			}
		}
	}
	return header, web
}

// maxWeb keeps the cost linear in a function that assigns one variable thousands of times.
const maxWeb = 64
