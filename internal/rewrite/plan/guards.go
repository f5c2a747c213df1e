package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// guards is all that must hold before any read is moved ahead of its loop. The first that
// objects gives the reason. One may rely on those before it, and on what they put in the plan.
var guards = []func(*Plan) *guard.Refusal{
	noGoto,
	directlyInLoop,
	loopIsUndisturbed,
	listAhead,
	fixedArgumentsAhead,
	keyAhead,
	inputsStayPut,
	preloadsStayPut,
	settingsStayPut,
	errorEndsLoop,
	visitsEveryElement,
	readsOnlyItsKeys,
	callbackRunsToEnd,
	keepsItsRows,
	mayAssume,
}

func noGoto(p *Plan) *guard.Refusal { return p.NoGoto() }

// NoGoto refuses because a goto may not jump over the new variables, and may repeat the query.
func (s *Site) NoGoto() *guard.Refusal {
	for n := range ast.Preorder(s.Func) {
		if branch, ok := n.(*ast.BranchStmt); ok && branch.Tok == token.GOTO {
			return Jumps.Refuse("function-uses-goto", branch)
		}
	}
	return nil
}

func directlyInLoop(p *Plan) *guard.Refusal {
	return cmp.Or(p.DirectlyInLoop(p.Finish), p.DirectlyInLoop(p.Call))
}

// DirectlyInLoop refuses a call that Body holds in a closure, in a further loop, or in a go, defer
// or select statement.
func (s *Site) DirectlyInLoop(call *ast.CallExpr) *guard.Refusal {
	for n, child := s.Parent(call), ast.Node(call); n != s.Body(); n, child = s.Parent(n), n {
		switch n := n.(type) {
		case nil, *ast.FuncLit, *ast.ForStmt, *ast.GoStmt, *ast.DeferStmt, *ast.SelectStmt:
			return Nested.Refuse("query-nested", n)
		case *ast.RangeStmt:
			if child != ast.Unparen(n.X) {
				return Nested.Refuse("query-in-inner-range", n)
			}
		}
	}
	return nil
}

func callbackRunsToEnd(p *Plan) *guard.Refusal {
	if !p.Loop.IsCallback() {
		return nil
	}
	return p.unlessIsolated(p.callbackHalts())
}

func readsOnlyItsKeys(p *Plan) *guard.Refusal {
	if p.filteredBy != nil {
		p.assume("the loop skips few elements, as the batch reads for them too", ReadsMore.Refuse("filter-reads-all", p.filteredBy))
	}
	if p.widenedBy != nil {
		p.convertsUnreached()
	}
	return p.unlessIsolated(GuardNotAhead.RefuseIf("condition-not-ahead", p.widenedBy, p.widenedBy != nil))
}

// convertsUnreached is for a batch that may have keys which the loop never sends: dogs[0].Name may be safe only for the others.
func (p *Plan) convertsUnreached() {
	p.assume("what is done with a row does not panic for an element that the loop passes over",
		GuardNotAhead.RefuseIf("conversion-may-panic", p.MayPanic, p.MayPanic != nil))
}

// Unchanging refuses unless the expressions have no effects and the same value in every iteration.
// It also refuses a loop that synchronises or acts on a handle. Any loop will do.
func (s *Site) Unchanging(exprs ...ast.Expr) *guard.Refusal {
	e := newEvaluator(s)
	for _, x := range exprs {
		if e.value(x); e.failed || e.varies() {
			return NotAhead.Refuse("operand-varies", x)
		}
	}
	return cmp.Or(s.synchronises(), s.disturbs(e.reads))
}

func inputsStayPut(p *Plan) *guard.Refusal {
	for _, code := range p.Repeated {
		p.ahead.reads.addPaths(p.Index, code)
	}
	for _, arg := range p.Fixed {
		p.ahead.reads.addReferred(p.Info.TypeOf(arg))
	}
	inputs := p.ahead.reads.clone()
	inputs.addTableNames(p.Index, p.Finish)
	w := p.newWatcher(inputs)
	refusal := w.watchLoop()
	p.assume("no element is in the list twice", Changes.RefuseIf("element-sets-own-key", w.ownStore, w.ownStore != nil))
	return refusal
}

// PointsToZero reports whether a pointer leads to a value that was declared as zero in the same
// iteration, and not mentioned since.
func (s *Site) PointsToZero(pointer ast.Expr) bool {
	target := AddressOf(pointer)
	v := s.Var(cmp.Or(target, pointer))
	if v == nil || !Within(s.Loop.Body, v.Pos()) ||
		!Within(pointer, s.Uses(v)[0].Pos()) || s.repeatedWith(pointer) != s.repeatedWith(s.defs[v]) {
		return false
	}
	stmt, value := s.Declaration(v)
	if target == nil {
		return isEmptyLiteral(AddressOf(value)) || s.isNewOfType(value)
	}
	return stmt != nil && (value == nil || isEmptyLiteral(value))
}

// IsZeroAt reports whether a variable of the iteration starts without a value, and is first mentioned in some code.
func (s *Site) IsZeroAt(v *types.Var, code ast.Node) bool {
	if !Encloses(code, s.Uses(v)[0]) || s.repeatedWith(code) != s.repeatedWith(s.defs[v]) {
		return false
	}
	if v.Kind() == types.ResultVar {
		return s.Loop.IsFunction()
	}
	stmt, value := s.Declaration(v)
	return stmt != nil && value == nil && Within(s.Loop.Body, v.Pos())
}

// repeatedWith returns the innermost function, or body of a loop, that holds a node.
func (x *Index) repeatedWith(n ast.Node) ast.Node {
	for ; n != nil && !Is[*ast.FuncDecl](n) && !Is[*ast.FuncLit](n); n = x.Parent(n) {
		if Is[*ast.BlockStmt](n) && (Is[*ast.ForStmt](x.Parent(n)) || Is[*ast.RangeStmt](x.Parent(n))) {
			break
		}
	}
	return n
}

func (x *Index) isNewOfType(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && x.Builtin(call) == "new" && x.Info.Types[call.Args[0]].IsType()
}

func isEmptyLiteral(e ast.Expr) bool {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	return ok && len(literal.Elts) == 0
}
