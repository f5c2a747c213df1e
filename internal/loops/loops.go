// Package loops finds the loops of an SSA function, says what each iterates over, which values
// vary with its element, and which conditions keep a call from running every time.
package loops

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"slices"
	"sort"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A Kind says what decides how often a loop runs.
type Kind uint8

// The kinds of loop. Those from Collection on may follow the data.
const (
	Repeating  Kind = iota // retries, pages, chunks and other loops that do not follow a list
	Endless                // tickers, workers and channel consumers
	Literal                // a constant number of times
	Collection             // once for each element of List
	Cursor                 // once for each row of the cursor List
	Stream                 // once for each record of an input, queue or linked list
	Counted                // up to the number List, which is known only at run time
)

// A Loop is the part of a for or range statement that can run again. Code after which the
// loop always ends is outside it.
type Loop struct {
	Stmt   ast.Stmt // nil for a loop made with goto
	Parent *Loop
	Kind   Kind
	List   ssa.Value // belongs to the enclosing function if the loop ranges over a function
	Bit    Set       // marks the values that vary with this loop

	header *ssa.BasicBlock
	blocks []*ssa.BasicBlock // including those of inner loops
	nest   *Nest
}

// A Nest holds the loops of one function.
type Nest struct {
	Loops []*Loop // inner loops first

	fn        *ssa.Function
	innermost []*Loop // by block index
}

// Find returns the loops of fn. The body of a range over a function is a function of its own
// in SSA, and is its own outermost loop.
func Find(fn *ssa.Function) *Nest {
	n := &Nest{fn: fn, innermost: make([]*Loop, len(fn.Blocks))}
	for _, header := range fn.Blocks {
		latches := slices.DeleteFunc(slices.Clone(header.Preds), func(b *ssa.BasicBlock) bool { return !header.Dominates(b) })
		if len(latches) > 0 {
			n.Loops = append(n.Loops, &Loop{header: header, blocks: reaching(header, latches), nest: n})
		}
	}
	slices.SortStableFunc(n.Loops, func(a, b *Loop) int { return cmp.Compare(len(a.blocks), len(b.blocks)) })
	n.attachSyntax()
	if stmt, ok := fn.Syntax().(*ast.RangeStmt); ok {
		body := &Loop{Stmt: stmt, header: fn.Blocks[0], nest: n}
		if ends := continuing(fn); len(ends) > 0 {
			body.blocks = reaching(body.header, ends)
		}
		n.Loops = append(n.Loops, body)
	}
	for i, loop := range n.Loops {
		loop.Bit = loopBit(i)
		for _, b := range loop.blocks {
			inner := n.innermost[b.Index]
			if inner == nil {
				n.innermost[b.Index] = loop
				continue
			}
			for inner.Parent != nil {
				inner = inner.Parent
			}
			if inner != loop {
				inner.Parent = loop
			}
		}
	}
	for _, loop := range n.Loops {
		loop.classify()
	}
	return n
}

// Around returns the innermost loop that repeats the block, or nil.
func (n *Nest) Around(b *ssa.BasicBlock) *Loop { return n.innermost[b.Index] }

func (l *Loop) holds(b *ssa.BasicBlock) bool {
	if b == nil || b.Parent() != l.nest.fn {
		return false
	}
	for inner := l.nest.Around(b); inner != nil; inner = inner.Parent {
		if inner == l {
			return true
		}
	}
	return false
}

// defines reports whether the loop computes v anew in each iteration.
func (l *Loop) defines(v ssa.Value) bool {
	instr, ok := v.(ssa.Instruction)
	return ok && l.holds(instr.Block())
}

func (l *Loop) rangesOverFunc() bool { return l.Stmt != nil && ast.Node(l.Stmt) == l.nest.fn.Syntax() }

// reaching returns header and the blocks from which one of ends is reached without passing it.
func reaching(header *ssa.BasicBlock, ends []*ssa.BasicBlock) []*ssa.BasicBlock {
	blocks := []*ssa.BasicBlock{header}
	seen := map[*ssa.BasicBlock]bool{header: true}
	for work := ends; len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if !seen[b] {
			seen[b] = true
			blocks = append(blocks, b)
			work = append(work, b.Preds...)
		}
	}
	slices.SortFunc(blocks, func(a, b *ssa.BasicBlock) int { return cmp.Compare(a.Index, b.Index) })
	return blocks
}

// continuing returns the blocks in which a yield function asks for the next element.
func continuing(yield *ssa.Function) []*ssa.BasicBlock {
	var blocks []*ssa.BasicBlock
	for _, b := range yield.Blocks {
		if ret, ok := terminator(b).(*ssa.Return); ok && len(ret.Results) == 1 {
			if c, ok := ret.Results[0].(*ssa.Const); ok && c.Value != nil && constant.BoolVal(c.Value) {
				blocks = append(blocks, b)
			}
		}
	}
	return blocks
}

// LeavesOuterLoops reports whether a call in the body of a range over a function is followed by a
// return or a labelled branch. In SSA these end the body only, and the enclosing function does the rest.
func (n *Nest) LeavesOuterLoops(call ssa.Instruction) bool {
	stmt, ok := n.fn.Syntax().(*ast.RangeStmt)
	if !ok || n.Around(call.Block()) != nil {
		return false
	}
	for node := range ast.Preorder(stmt.Body) {
		if node.End() < call.Pos() {
			continue
		}
		switch node := node.(type) {
		case *ast.ReturnStmt:
			return true
		case *ast.BranchStmt:
			return node.Label != nil && node.Tok != token.CONTINUE
		}
	}
	return false
}

// attachSyntax gives each loop the smallest free statement around its instructions; SSA keeps
// no link from blocks to statements.
func (n *Nest) attachSyntax() {
	if len(n.Loops) == 0 || n.fn.Syntax() == nil {
		return
	}
	stmts, parents := loopStatements(n.fn)
	taken := make([]bool, len(stmts))
	for _, loop := range n.Loops {
		if name := loop.header.Comment; !strings.Contains(name, ".") {
			continue // the block of a label: a loop made with goto
		}
		first, last := loop.extent()
		i := sort.Search(len(stmts), func(i int) bool { return stmts[i].Pos() > first }) - 1
		for i >= 0 && (taken[i] || stmts[i].End() < last) {
			i = parents[i]
		}
		if i >= 0 {
			loop.Stmt, taken[i] = stmts[i], true
		}
	}
}

func (l *Loop) extent() (first, last token.Pos) {
	for _, b := range l.blocks {
		for _, instr := range b.Instrs {
			if pos := writtenAt(instr); pos.IsValid() {
				first, last = min(cmp.Or(first, pos), pos), max(last, pos)
			}
		}
	}
	return first, last
}

// writtenAt gives no position for phis, loads and stores, which may have that of a variable that
// is declared before the loop.
func writtenAt(instr ssa.Instruction) token.Pos {
	switch instr := instr.(type) {
	case ssa.CallInstruction, *ssa.BinOp, *ssa.MapUpdate, *ssa.Select, *ssa.Send:
		return instr.Pos()
	case *ssa.MakeClosure:
		if syntax := instr.Fn.(*ssa.Function).Syntax(); syntax != nil {
			return syntax.Pos()
		}
	}
	return token.NoPos
}

// loopStatements lists a function's own loop statements in source order, each with the index of
// the one around it, or -1.
func loopStatements(fn *ssa.Function) (stmts []ast.Stmt, parents []int) {
	root := fn.Syntax()
	inner := map[ast.Node]bool{} // literals, and ranges over functions
	for _, anonymous := range fn.AnonFuncs {
		inner[anonymous.Syntax()] = true
	}
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return node == root
		case *ast.ForStmt, *ast.RangeStmt:
			if inner[node] {
				return false
			}
			if node != root {
				parent := len(stmts) - 1
				for parent >= 0 && stmts[parent].End() < node.End() {
					parent = parents[parent]
				}
				stmts, parents = append(stmts, node.(ast.Stmt)), append(parents, parent)
			}
		}
		return true
	})
	return stmts, parents
}
