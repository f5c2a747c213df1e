package plan

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A key may be parsed from the element. The loop that collects the keys parses it too, and leaves
// out what the loop itself would not send:
//
//	id, err := strconv.Atoi(text)
//	if err != nil {
//		continue
//	}

// parses reports whether a call turns text into a value or an error, and does nothing else.
func (x *Index) parses(call *ast.CallExpr) bool {
	if call == nil {
		return false
	}
	fn := typeutil.StaticCallee(x.Info, call)
	return fn != nil && purity.Of(fn) == purity.Parses
}

// checkOf returns the statement that follows a parse and jumps away if it failed, or nil.
func (x *Index) checkOf(parse *ast.CallExpr) ast.Stmt {
	assign, ok := x.Parent(parse).(*ast.AssignStmt)
	if !ok {
		return nil
	}
	_, after, _ := x.Siblings(assign)
	if len(after) == 0 {
		return nil
	}
	check, ok := after[0].(*ast.IfStmt)
	if !ok || check.Init != nil || check.Else != nil || !x.isNotNilTest(check.Cond, x.Var(assign.Lhs[1])) {
		return nil
	}
	if n := len(check.Body.List); n == 0 || !endsInJump(check.Body) && !x.Halts(check.Body.List[n-1]) {
		return nil
	}
	return check
}

func (x *Index) isNotNilTest(cond ast.Expr, v *types.Var) bool {
	test, ok := cond.(*ast.BinaryExpr)
	if !ok || test.Op != token.NEQ || v == nil {
		return false
	}
	compared := x.comparedWithNil(test)
	return compared != nil && x.Var(compared) == v
}

// copyParse adds the parse as a step, and its success as a condition.
func (p *Plan) copyParse(r *replay) {
	e := p.ahead
	call := e.invocation(r.parse)
	if p.checkOf(r.parse) == nil {
		p.addStep(nil, fmt.Sprintf("%s, _ := %s", e.rename(r.result), call)) // the loop sends whatever it gets
		return
	}
	assign, _ := p.Parent(r.parse).(*ast.AssignStmt)
	// A variable of its own, so that no later use of the loop's err is taken for this error.
	failure := e.rename(types.NewVar(token.NoPos, nil, types.ExprString(assign.Lhs[1]), nil))
	p.addStep(nil, fmt.Sprintf("%s, %s := %s", e.rename(r.result), failure, call))
	p.addCondition(failure + " == nil")
}

// isCopiedCheck reports whether copyParse has dealt with a statement.
func (p *Plan) isCopiedCheck(stmt ast.Stmt) bool {
	for _, r := range p.replays {
		if r.parse != nil && p.checkOf(r.parse) == stmt {
			return true
		}
	}
	return false
}
