package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// fixedArgumentsAhead spells the loader's arguments.
func fixedArgumentsAhead(p *Plan) Refusal {
	if p.Loop.List == nil {
		return LoopForm
	}
	e := p.ahead
	p.ListCode = e.spell(p.Loop.List)
	e.reads.addContents(p.Info.TypeOf(p.Loop.List))
	if e.takeFollowed(); e.failed { // the loop itself follows these first
		return LoopForm
	}
	for _, arg := range p.Fixed {
		p.FixedCode = append(p.FixedCode, e.value(arg))
	}
	p.FixedPointers, e.followed = e.followed, nil
	// The same text means something else inside a loop that declares its first name again.
	e.nonNil = slices.DeleteFunc(e.nonNil, func(pointer string) bool {
		root := strings.FieldsFunc(pointer, func(r rune) bool { return strings.ContainsRune("(*).[", r) })[0]
		return p.Loop.element != nil && root == p.Loop.element.Name()
	})
	// A variable of the loop that only the query used would be left unused.
	return refuseIf(NotAhead, e.failed || slices.ContainsFunc(p.Fixed, p.Varies))
}

// keyAhead spells the key and the conditions under which the query runs. Pointers get a nil test
// of their own: the loop might have ended before it met the nil.
func keyAhead(p *Plan) Refusal {
	if !p.copyConditions(p.Statement(p.Call)) {
		return GuardNotAhead
	}
	e := p.ahead
	if p.Key == nil {
		p.Header = p.Loop.header(p.ListCode, e.used)
		return ""
	}
	alone := newEvaluator(p.Site)
	if alone.spell(p.Key); !alone.failed && !alone.used[p.Loop.index] && !alone.used[p.Loop.element] {
		return NoKey
	}
	if p.KeyCode = e.value(p.Key); e.failed {
		return NotAhead
	}
	p.testFollowed()
	if pointer, ok := p.KeyType.Underlying().(*types.Pointer); ok {
		// A nil key is sent as NULL, but the lookup in the loop has to follow it.
		if !slices.Contains(e.nonNil, p.KeyCode) {
			return NilKey
		}
		p.KeyCode, p.KeyType, p.KeyByPointer = e.target(p.Key), pointer.Elem(), true
		e.reads.addWhole(p.KeyType)
	}
	p.Header = p.Loop.header(p.ListCode, e.used)
	isElement := e.used[p.Loop.element] && p.KeyCode == p.Loop.element.Name()
	p.KeysAreList = isElement && len(p.Conditions) == 0 && underlyingIs[*types.Slice](p.Info.TypeOf(p.Loop.List))
	return ""
}

// copyConditions goes from the top of the loop's body down to a statement.
func (p *Plan) copyConditions(stmt ast.Stmt) bool {
	if stmt == p.Loop.Body {
		return true
	}
	parent := p.Statement(p.Parent(stmt))
	if !p.copyConditions(parent) {
		return false
	}
	if branch, ok := parent.(*ast.IfStmt); ok && stmt != branch.Init {
		return p.require(branch.Cond, stmt == branch.Body)
	}
	if Is[*ast.CaseClause](stmt) {
		return false
	}
	before, _, _ := p.Siblings(stmt)
	for _, earlier := range before {
		// An exit that cannot be copied is let pass if it ends the loop, as most error checks do.
		exit, ok := earlier.(*ast.IfStmt)
		copied := ok && exit.Else == nil && endsInJump(exit.Body) && p.require(exit.Cond, false)
		if !copied && p.skips(earlier) {
			return false
		}
	}
	return true
}

func endsInJump(block *ast.BlockStmt) bool {
	n := len(block.List)
	return n > 0 && (Is[*ast.BranchStmt](block.List[n-1]) || Is[*ast.ReturnStmt](block.List[n-1]))
}

// require adds the condition that cond is want, unless it cannot be tested before the loop.
func (p *Plan) require(cond ast.Expr, want bool) bool {
	trial := *p
	trial.ahead, trial.Conditions = p.ahead.fork(), slices.Clone(p.Conditions)
	trial.ahead.reads = &reads{}
	for _, test := range trial.ahead.tests(cond, want) {
		code := trial.ahead.spellTest(test)
		trial.testFollowed()
		trial.addCondition(code)
		trial.ahead.learn(test)
	}
	if trial.ahead.failed || p.disturbs(trial.ahead.reads) == Changes {
		return false
	}
	trial.ahead.reads = p.ahead.reads // those of the condition have just been checked
	*p = trial
	return true
}

func (p *Plan) testFollowed() {
	for _, pointer := range p.ahead.takeFollowed() {
		p.addCondition(pointer + " != nil")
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
