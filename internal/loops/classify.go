package loops

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

func (l *Loop) classify() {
	switch stmt := l.Stmt.(type) {
	case *ast.RangeStmt:
		l.classifyRange(stmt)
	case *ast.ForStmt:
		l.classifyFor(stmt)
	}
	if l.Kind == Collection && l.holdsNoData() {
		l.Kind = Repeating
	}
}

func (l *Loop) classifyRange(stmt *ast.RangeStmt) {
	if l.rangesOverFunc() {
		l.Kind, l.List = Collection, iteratorOf(l.nest.fn)
		if l.List == nil {
			l.Kind = Stream
		}
		return
	}
	switch l.header.Comment {
	case "rangechan.loop":
		l.Kind = Endless
	case "rangeiter.loop":
		for _, instr := range l.header.Instrs {
			if next, ok := instr.(*ssa.Next); ok && !next.IsString {
				l.Kind, l.List = Collection, next.Iter.(*ssa.Range).X
			}
		}
	default:
		// The comparison that SSA adds has no position, unlike those in the source.
		for b, t := range l.exits() {
			if cond, ok := terminator(b).(*ssa.If).Cond.(*ssa.BinOp); ok && cond.Op == token.LSS && !cond.Pos().IsValid() {
				l.classifyCount(b, t, stmt.Key, stmt.X)
				return
			}
		}
	}
}

// iteratorOf returns the function that is called with the body of a range statement.
func iteratorOf(yield *ssa.Function) ssa.Value {
	for _, closure := range Users(yield) {
		if closure, ok := closure.(*ssa.MakeClosure); ok {
			for _, user := range Users(closure) {
				if call, ok := user.(*ssa.Call); ok {
					return call.Call.Value
				}
			}
		}
	}
	return nil
}

func (l *Loop) classifyFor(stmt *ast.ForStmt) {
	if l.classifyReader() {
		return
	}
	for b, t := range l.exits() {
		if stmt.Cond == nil || !within(terminator(b).(*ssa.If).Cond.Pos(), stmt.Cond) {
			continue
		}
		if l.takesOneAtATime(t) {
			l.Kind = Stream
			return
		}
		if counter := unitCounter(stmt); counter != nil && t.y != nil && isInteger(t.x.Type()) {
			l.classifyCount(b, t, counter, stmt.Cond)
			return
		}
	}
	if l.waits() && !l.endsOnSuccess(nil) {
		l.Kind = Endless
	}
}

// classifyReader recognises a loop that a cursor or a decoder drives.
func (l *Loop) classifyReader() bool {
	for b, t := range l.exits() {
		call := producer(t.x)
		if call == nil || l.nest.Around(b) != l || !l.defines(call) {
			continue
		}
		callee := Callee(&call.Call)
		if callee.Receiver == nil {
			continue
		}
		receiver := Operands(&call.Call)[0]
		if l.defines(rootOf(receiver)) {
			continue
		}
		switch {
		case Match(&call.Call).Role == catalog.Advance:
			l.Kind, l.List = Cursor, receiver
		case readsRecord(callee):
			l.Kind = Stream
		default:
			continue
		}
		return true
	}
	return false
}

// producer returns the call whose result is tested, looking through errors.Is.
func producer(v ssa.Value) *ssa.Call {
	if part, ok := v.(*ssa.Extract); ok {
		v = part.Tuple
	}
	call, _ := v.(*ssa.Call)
	if call != nil && isFunc(&call.Call, "errors", "Is") {
		return producer(call.Call.Args[0])
	}
	return call
}

func readsRecord(callee catalog.Callee) bool {
	switch callee.Func.FullName() {
	case "(*encoding/csv.Reader).Read", "(*bufio.Scanner).Scan", "(*archive/tar.Reader).Next",
		"(*encoding/json.Decoder).More":
		return true
	}
	// An application's interface over a cursor has the cursor's methods.
	if callee.Func.Name() != "Next" || !types.IsInterface(callee.Receiver) {
		return false
	}
	scan, _, _ := types.LookupFieldOrMethod(callee.Receiver, true, nil, "Scan")
	return scan != nil
}

// takesOneAtATime recognises the condition of a loop over a queue, a stack or a linked list.
func (l *Loop) takesOneAtATime(t test) bool {
	header, web := l.nest.carried(t.subject())
	if header == nil || header.Block() != l.header || t.constant() != Zero {
		return false
	}
	return slices.ContainsFunc(web, func(v ssa.Value) bool {
		switch v := v.(type) {
		case *ssa.Slice:
			high, ok := v.High.(*ssa.BinOp)
			return isInt(v.Low, 1) || ok && high.Op == token.SUB && isInt(high.Y, 1)
		case *ssa.Call:
			return isFunc(&v.Call, "container/list", "Next")
		case *ssa.UnOp:
			return placeOf(v).root == header
		}
		return false
	})
}

// unitCounter returns the variable that the loop steps by one, or nil.
func unitCounter(stmt *ast.ForStmt) ast.Expr {
	steps := stmt.Body.List
	if stmt.Post != nil {
		steps = []ast.Stmt{stmt.Post}
	}
	for _, step := range steps {
		var counter ast.Expr
		switch step := step.(type) {
		case *ast.IncDecStmt:
			counter = step.X
		case *ast.AssignStmt:
			one, ok := step.Rhs[0].(*ast.BasicLit)
			if ok && one.Value == "1" && (step.Tok == token.ADD_ASSIGN || step.Tok == token.SUB_ASSIGN) {
				counter = step.Lhs[0]
			}
		}
		if id, ok := counter.(*ast.Ident); ok && mentions(stmt.Cond, func(name string) bool { return name == id.Name }) {
			return counter
		}
	}
	return nil
}

// notElements matches the names of things that are counted but are not data.
var notElements = regexp.MustCompile(`(?i)page|offset|batch|chunk|attempt|retr[yi]|tries|^try$|worker|shard|partition|round|concurren`)

// classifyCount judges a loop that steps by one until t holds at the end of block b.
func (l *Loop) classifyCount(b *ssa.BasicBlock, t test, counter, bound ast.Expr) {
	header, web := l.nest.carried(t.x)
	if header == nil {
		if header, web = l.nest.carried(t.y); header != nil {
			t = t.mirror()
		}
	}
	start := l.initial(header)
	for _, limit := range []ssa.Value{t.y, start} {
		if list := measured(limit, 0); list != nil {
			l.Kind, l.List = Collection, list
			return
		}
	}
	switch {
	case Constant(t.y) != "" && (start == nil || Constant(start) != ""):
		l.Kind = Literal
	case mentions(counter, notElements.MatchString), mentions(bound, notElements.MatchString), isScaled(web):
	case indexed(web) != nil:
		l.Kind, l.List = Collection, indexed(web)
	case !l.waits() && !l.endsOnSuccess(b):
		l.Kind, l.List = Counted, t.y
	}
}

// initial returns the value that a variable has on entry to the loop.
func (l *Loop) initial(variable *ssa.Phi) ssa.Value {
	if variable != nil && variable.Block() == l.header {
		for i, from := range l.header.Preds {
			if !l.holds(from) {
				return variable.Edges[i]
			}
		}
	}
	return nil
}

// measured returns the list whose length gives n, or nil.
func measured(n ssa.Value, depth int) ssa.Value {
	if n == nil || depth > 4 {
		return nil
	}
	n = Unwrap(n)
	if args := Builtin(n, "len"); args != nil {
		return args[0]
	}
	parts := Builtin(n, "min")
	if sum, ok := n.(*ssa.BinOp); ok && (sum.Op == token.ADD || sum.Op == token.SUB) {
		parts = []ssa.Value{sum.X}
	} else if cell, ok := Loaded(n).(*ssa.Alloc); ok {
		parts = []ssa.Value{SoleStored(cell)}
	}
	for _, part := range parts {
		if list := measured(part, depth+1); list != nil {
			return list
		}
	}
	return nil
}

// Measured returns the list whose length gives n, or nil.
func Measured(n ssa.Value) ssa.Value { return measured(n, 0) }

// isScaled reports whether the counter is multiplied, as a page number is to give an offset.
func isScaled(counter []ssa.Value) bool {
	return slices.ContainsFunc(counter, func(v ssa.Value) bool {
		return slices.ContainsFunc(Users(v), func(user ssa.Instruction) bool {
			if conversion, ok := user.(*ssa.Convert); ok {
				return isScaled([]ssa.Value{conversion})
			}
			op, ok := user.(*ssa.BinOp)
			return ok && (op.Op == token.MUL || op.Op == token.SHL || op.Op == token.SUB && isInt(op.Y, 1) && isScaled([]ssa.Value{op}))
		})
	})
}

// indexed returns a slice whose elements are read at the counter, or nil.
func indexed(counter []ssa.Value) ssa.Value {
	for _, v := range counter {
		for _, user := range Users(v) {
			if element, ok := user.(*ssa.IndexAddr); ok && element.Index == v && SoleStored(element) == nil {
				return element.X
			}
		}
	}
	return nil
}

// waits reports whether the loop sleeps or receives from a channel.
func (l *Loop) waits() bool {
	for instr := range l.instructions() {
		switch instr := instr.(type) {
		case *ssa.Select:
			if instr.Blocking {
				return true
			}
		case *ssa.UnOp:
			if instr.Op == token.ARROW {
				return true
			}
		case *ssa.Call:
			if isFunc(&instr.Call, "time", "Sleep") {
				return true
			}
		}
	}
	return false
}

// endsOnSuccess reports whether a branch other than the one at the end of bound leaves the loop
// when nothing went wrong, as a retry does.
func (l *Loop) endsOnSuccess(bound *ssa.BasicBlock) bool {
	for b, t := range l.exits() {
		if b != bound && !t.failed() && !isReceived(t.x) {
			return true
		}
	}
	return false
}

func isReceived(v ssa.Value) bool {
	part, ok := v.(*ssa.Extract)
	if !ok {
		return false
	}
	switch part.Tuple.(type) {
	case *ssa.Select, *ssa.UnOp:
		return true
	}
	return false
}

func isFunc(call *ssa.CallCommon, pkgPath, name string) bool {
	fn := Callee(call).Func
	return fn != nil && fn.Name() == name && fn.Pkg() != nil && fn.Pkg().Path() == pkgPath
}

func isInteger(t types.Type) bool {
	basic, ok := Core(t).(*types.Basic)
	return ok && basic.Info()&types.IsInteger != 0
}

func within(pos token.Pos, node ast.Node) bool { return node.Pos() <= pos && pos < node.End() }

func mentions(expr ast.Expr, match func(name string) bool) bool {
	if expr == nil {
		return false
	}
	for node := range ast.Preorder(expr) {
		if id, ok := node.(*ast.Ident); ok && match(id.Name) {
			return true
		}
	}
	return false
}
