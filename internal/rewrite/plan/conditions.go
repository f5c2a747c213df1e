package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// copyPath goes from the top of the loop's body, through inner loops, down to the
// query, and copies the conditions on the way. Leaving one out only adds keys.
func (p *Plan) copyPath() *guard.Refusal {
	p.ahead.enter(p.Loop)
	if p.walksRows() {
		p.ahead.nonNil = append(p.ahead.nonNil, p.elementCode(p.Loop))
	}
	if p.Cursor != nil && p.Cursor.Checked && p.alone(p.Loop).ErrorEndsLoop(p.Cursor.Scan, "") == nil {
		p.addCondition(p.Cursor.Row + "." + p.Cursor.Err + " == nil")
	}
	var path []ast.Node
	for n := ast.Node(p.Call); n != p.Loop.Body; n = p.Parent(n) {
		path = append(path, n)
	}
	for _, n := range slices.Backward(path) {
		if refusal := p.copyStep(n); refusal != nil {
			return refusal
		}
	}
	return GuardNotAhead.RefuseIf("condition-may-switch-off", p.switchedOffBy, p.switchedOffBy != nil)
}

// copyStep goes from a node's parent to the node.
func (p *Plan) copyStep(n ast.Node) *guard.Refusal {
	switch parent := p.Parent(n).(type) {
	case *ast.BinaryExpr:
		if n == ast.Unparen(parent.Y) && (parent.Op == token.LAND || parent.Op == token.LOR) {
			p.requireOrWiden(parent.X, parent.Op == token.LAND)
		}
	case *ast.IfStmt:
		if n == parent.Body || n == parent.Else {
			p.copyReplay(parent)
			p.requireOrWiden(parent.Cond, n == parent.Body)
		}
	case *ast.CaseClause:
		p.copyCase(parent, n)
	case *ast.RangeStmt, *ast.ForStmt:
		if i := slices.IndexFunc(p.inner, func(l *Loop) bool { return l.Body == n }); i >= 0 {
			return p.copyLoop(p.inner[i])
		}
	}
	if stmt, ok := n.(ast.Stmt); ok && !Is[*ast.CaseClause](n) {
		before, _, _ := p.Siblings(stmt)
		for _, earlier := range before {
			if p.copyReplay(earlier); p.ahead.failed {
				return NotAhead.Refuse("replay-not-ahead", earlier)
			}
			if !p.isCopiedCheck(earlier) {
				p.copyExit(earlier)
			}
		}
	}
	return nil
}

func (p *Plan) copyLoop(loop *Loop) *guard.Refusal {
	list := p.ahead.spell(loop.List)
	p.ahead.reads.addContents(p.Info.TypeOf(loop.List))
	p.addStep(loop, list)
	p.ahead.enter(loop)
	return LoopForm.RefuseIf("inner-list-not-ahead", loop.List, p.ahead.failed)
}

// copyExit copies what must hold for the code after a statement to run. An exit that cannot be
// copied is let pass if it ends the loop, as most error checks do, unless it may be what keeps a
// bad key from the database, or the query from a handle that is nil.
func (p *Plan) copyExit(stmt ast.Stmt) {
	// The loop may take a helper's own error as a reason to go on.
	returns := contains(stmt, Is[*ast.ReturnStmt])
	skips := p.skips(stmt) || returns && p.Loop.IsFunction() && (p.returnsWithoutError(stmt) || !p.ErrorIsHandled && p.mentionsSentinel(stmt))
	validates := returns && p.keyMayBeMalformed()
	exit, ok := stmt.(*ast.IfStmt)
	switch {
	case !ok || exit.Else != nil || !endsInJump(exit.Body):
		p.widenIf(stmt, skips || validates)
		p.filterIf(stmt, skips && p.skipsWithoutError(stmt))
		p.doWithout(stmt, func(c *check) { c.exits(stmt) })
	case skips:
		p.requireOrWiden(exit.Cond, false)
	default:
		left := p.require(exit.Cond, false)
		p.widenIf(exit.Cond, validates && len(left) > 0)
		p.doWithout(exit.Cond, func(c *check) { c.look(left...) })
	}
}

func endsInJump(block *ast.BlockStmt) bool {
	n := len(block.List)
	return n > 0 && (Is[*ast.BranchStmt](block.List[n-1]) || Is[*ast.ReturnStmt](block.List[n-1]))
}

// copyCase copies the condition for a node of a clause to run.
func (p *Plan) copyCase(clause *ast.CaseClause, n ast.Node) {
	choice, ok := p.Parent(p.Parent(clause)).(*ast.SwitchStmt)
	if !ok || !Is[ast.Stmt](n) || contains(choice, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		return ok && branch.Tok == token.FALLTHROUGH
	}) {
		p.widenIf(clause, true)
		p.filterIf(clause, true)
		return
	}
	for _, other := range choice.Body.List {
		other, _ := other.(*ast.CaseClause)
		// Constants differ from each other, so matching one rules out the rest.
		isVariable := func(e ast.Expr) bool { return p.Info.Types[e].Value == nil }
		shadows := other.Pos() < clause.Pos() && (choice.Tag == nil || slices.ContainsFunc(slices.Concat(other.List, clause.List), isVariable))
		if other.List != nil && (clause.List == nil || shadows) {
			p.requireOrWiden(caseCondition(choice, other), false)
		}
	}
	if clause.List != nil {
		p.requireOrWiden(caseCondition(choice, clause), true)
	}
}

func caseCondition(choice *ast.SwitchStmt, clause *ast.CaseClause) (cond ast.Expr) {
	for _, match := range clause.List {
		if choice.Tag != nil {
			match = &ast.BinaryExpr{X: choice.Tag, Op: token.EQL, Y: match}
		}
		if cond != nil {
			match = &ast.BinaryExpr{X: cond, Op: token.LOR, Y: match}
		}
		cond = match
	}
	return cond
}

// requireOrWiden is require for a condition that decides which elements are read.
func (p *Plan) requireOrWiden(cond ast.Expr, want bool) {
	for _, left := range p.require(cond, want) {
		p.widenIf(left, true)
		p.filterIf(left, !p.weedsOutFew(left))
		p.doWithout(left, func(c *check) { c.look(left) })
		// A call that is the same for all elements may be what tells whether there is a database.
		p.switchOffIf(left, !p.Varies(left) && contains(left, func(n ast.Node) bool {
			call, ok := n.(*ast.CallExpr)
			return ok && p.Builtin(call) == ""
		}))
	}
}

func (p *Plan) widenIf(condition ast.Node, widens bool) {
	if widens && p.widenedBy == nil {
		p.widenedBy = condition
	}
}

func (p *Plan) switchOffIf(condition ast.Node, switches bool) {
	if switches && p.switchedOffBy == nil {
		p.switchedOffBy = condition
	}
}

// require adds the condition that cond is want, and returns the parts of it that cannot be tested
// before the loop.
func (p *Plan) require(cond ast.Expr, want bool) (left []ast.Expr) {
	splitter := p.ahead.fork()
	splitter.reads = &reads{}
	tests := splitter.tests(cond, want)
	for _, test := range tests {
		trial := *p
		trial.ahead, trial.Conditions = p.ahead.fork(), slices.Clone(p.Conditions)
		trial.ahead.reads = splitter.reads.clone()
		code := trial.ahead.spellTest(test)
		if trial.ahead.failed || p.disturbsTest(test, trial.ahead.reads).Is(Changes) {
			left = append(left, test.cond)
			continue
		}
		trial.hasSwitch = trial.hasSwitch || !p.Varies(test.cond)
		trial.testFollowed()
		trial.addCondition(code)
		trial.ahead.learn(test)
		trial.tested = append(slices.Clip(p.tested), trial.ahead.reads)
		trial.ahead.reads = p.ahead.reads // those of the condition have just been checked
		*p = trial
	}
	return left
}

func (p *Plan) testFollowed() {
	for _, pointer := range p.ahead.takeFollowed() {
		p.addCondition(pointer + " != nil")
		p.nilTests = append(slices.Clip(p.nilTests), pointer+" != nil")
	}
}

func (p *Plan) addCondition(code string) {
	if !slices.Contains(p.Conditions, code) {
		p.Conditions = append(p.Conditions, code)
	}
}

// A test is a condition with the outcome that lets the query run.
type test struct {
	cond ast.Expr
	want bool
}

// tests splits a condition into tests that must all pass.
func (e *evaluator) tests(cond ast.Expr, want bool) []test {
	cond = e.resolve(cond)
	switch x := cond.(type) {
	case *ast.UnaryExpr:
		if x.Op == token.NOT {
			return e.tests(x.X, !want)
		}
	case *ast.BinaryExpr:
		if x.Op == token.LAND && want || x.Op == token.LOR && !want {
			return append(e.tests(x.X, want), e.tests(x.Y, want)...)
		}
	}
	return []test{{cond, want}}
}

func (e *evaluator) spellTest(t test) string {
	if t.want {
		return e.operand(t.cond, token.LAND.Precedence())
	}
	if x, ok := t.cond.(*ast.BinaryExpr); ok {
		basic, _ := e.Info.TypeOf(x.X).Underlying().(*types.Basic)
		ordered := basic == nil || basic.Info()&types.IsFloat == 0 // NaN is neither less nor more
		if op, ok := opposites[x.Op]; ok && ordered {
			return e.binary(x, op)
		}
	}
	return "!" + e.operand(t.cond, token.UnaryPrec)
}

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS,
	token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// learn notes the pointer that a passed test shows not to be nil.
func (e *evaluator) learn(t test) {
	if x, ok := t.cond.(*ast.BinaryExpr); ok && (x.Op == token.NEQ) == t.want {
		if pointer := e.comparedWithNil(x); pointer != nil {
			e.nonNil = append(e.nonNil, e.fork().spell(pointer))
		}
	}
}
