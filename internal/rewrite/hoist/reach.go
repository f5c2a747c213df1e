package hoist

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// checkExits wants each way out of the region to leave the function, as it will from above the loop.
func (r *region) checkExits() *guard.Refusal {
	isFirst := r.stmts[0] == r.Loop.Body.List[0]
	for _, exit := range r.exitsIn(r.stmts...) {
		if plan.Is[*ast.BranchStmt](exit) {
			return plan.CarriesOn.Refuse("once-carries-on", exit)
		}
		if !isFirst && !r.fails(exit) { // what the first iteration had done by then would be missing
			return plan.StopsEarly.Refuse("once-answers-early", exit)
		}
	}
	return nil
}

// exitsIn lists the statements by which control leaves some of the loop's.
func (r *region) exitsIn(stmts ...ast.Stmt) (exits []ast.Stmt) {
	for _, stmt := range stmts {
		for n := range ast.Preorder(stmt) {
			if exit, ok := n.(ast.Stmt); ok && r.leavesStatement(exit, stmt) {
				exits = append(exits, exit)
			}
		}
	}
	return exits
}

// isExit reports whether a statement goes elsewhere than to the next in the read's block.
func (r *region) isExit(stmt ast.Stmt) bool {
	holder := ast.Node(stmt)
	for holder != nil && r.Parent(holder) != r.Parent(r.read) {
		holder = r.Parent(holder)
	}
	return r.leavesStatement(stmt, holder)
}

func (r *region) leavesStatement(stmt ast.Stmt, holder ast.Node) bool {
	jump, isJump := stmt.(*ast.BranchStmt)
	if !isJump && !plan.Is[*ast.ReturnStmt](stmt) {
		return false
	}
	return !r.passes(stmt, holder, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return isJump && jump.Label == nil
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			return isJump && jump.Label == nil && jump.Tok != token.CONTINUE
		}
		return isFuncLit(n)
	})
}

// passes reports whether a node on the way from n up to a holder, both included, meets a test.
func (r *region) passes(n, holder ast.Node, test func(ast.Node) bool) bool {
	for ; n != nil && n != r.Parent(holder); n = r.Parent(n) {
		if test(n) {
			return true
		}
	}
	return false
}

// fails also takes a bare return under err != nil, and one of wrap(err), for the end of work that has failed.
func (r *region) fails(stmt ast.Stmt) bool {
	exit, ok := stmt.(*ast.ReturnStmt)
	if !ok || !r.isUnderFailure(exit) {
		return r.returnsError(stmt)
	}
	if len(exit.Results) == 0 {
		return true
	}
	last := r.Info.Types[exit.Results[len(exit.Results)-1]]
	return !last.IsNil() && plan.IsError(last.Type)
}

// returnsError reports whether a statement returns an error that is surely not nil.
func (r *region) returnsError(stmt ast.Stmt) bool {
	exit, ok := stmt.(*ast.ReturnStmt)
	if !ok || len(exit.Results) == 0 {
		return false
	}
	switch last := exit.Results[len(exit.Results)-1].(type) {
	case *ast.CallExpr:
		fn := typeutil.StaticCallee(r.Info, last)
		return fn != nil && (fn.FullName() == "fmt.Errorf" || fn.FullName() == "errors.New")
	case *ast.Ident, *ast.SelectorExpr:
		v := r.RootOf(last)
		return v != nil && plan.IsErrorType(v.Type()) && (v.Kind() == types.PackageVar || r.isUnderFailure(exit))
	}
	return false
}

func (r *region) isUnderFailure(exit ast.Stmt) bool {
	return r.passes(exit, r.Loop.Body, func(n ast.Node) bool {
		if check, ok := n.(*ast.IfStmt); ok && plan.Encloses(check.Body, exit) {
			return r.isFailure(check.Cond)
		}
		clause, ok := n.(*ast.CaseClause)
		return ok && slices.ContainsFunc(clause.List, r.isFailure)
	})
}

// isFailure recognises err != nil.
func (r *region) isFailure(cond ast.Expr) bool {
	test, ok := cond.(*ast.BinaryExpr)
	return ok && test.Op == token.NEQ && plan.IsErrorType(r.Info.TypeOf(test.X)) && r.Info.Types[test.Y].IsNil()
}

// findTests spells the conditions under which the first iteration reaches the read. Where it
// cannot, the read may run although the loop would not have run it.
func (r *region) findTests(scan *inert.Scan) *guard.Refusal {
	first := r.stmts[0]
	if r.isOperand {
		first = r.read
	}
	var obstacles []ast.Node
	for _, in := range scan.Inputs {
		r.needs = append(r.needs, scan.Root(in.Expr))
	}
	for n := ast.Node(first); n != r.Loop.Stmt; n = r.Parent(n) {
		stmt, _ := n.(ast.Stmt)
		before, _, _ := r.Siblings(stmt)
		for _, exit := range r.exitsIn(before...) {
			if r.protects(exit) {
				return plan.GuardNotAhead.Refuse("once-input-is-tested", exit)
			}
			if !r.fails(exit) {
				obstacles = append(obstacles, exit)
			}
		}
		if _, isBlock := r.Parent(n).(*ast.BlockStmt); isBlock {
			continue
		}
		if test := r.testFor(n); test != "" {
			r.tests = slices.Insert(r.tests, 0, test)
		} else if obstacles = append(obstacles, r.Parent(n)); r.testsInput(r.Parent(n)) {
			return plan.GuardNotAhead.Refuse("once-under-test-of-input", r.Parent(n))
		}
	}
	if len(obstacles) > 0 {
		r.assume("the read may run, and fail, although no iteration would reach it", sometimes.Refuse("once-may-not-be-reached", obstacles[0]))
	}
	r.tests = slices.Compact(r.tests)
	return nil
}

// protects finds if filter == nil { continue }, without which the read might panic.
func (r *region) protects(exit ast.Stmt) bool {
	return r.passes(exit, r.Loop.Body, r.testsInput)
}

// testsInput reports whether the condition of a branch mentions something that the read, or one of its tests, needs.
func (r *region) testsInput(branch ast.Node) bool {
	var conditions []ast.Expr
	switch branch := branch.(type) {
	case *ast.IfStmt:
		conditions = []ast.Expr{branch.Cond}
	case *ast.CaseClause:
		conditions = branch.List
	}
	return slices.ContainsFunc(r.needs, func(v *types.Var) bool {
		isMentioned := func(cond ast.Expr) bool { return r.Mentions(cond, v) }
		return v != nil && !plan.IsErrorType(v.Type()) && slices.ContainsFunc(conditions, isMentioned)
	})
}

// testFor spells what holds if a loop or a branch runs its body, or gives "" if that cannot be told above the loop.
func (r *region) testFor(body ast.Node) string {
	switch holder := r.Parent(body).(type) {
	case *ast.IfStmt:
		if body == holder.Body && holder.Init == nil && r.isKnownAhead(holder, holder.Cond) {
			if either, ok := holder.Cond.(*ast.BinaryExpr); ok && either.Op == token.LOR {
				return "(" + types.ExprString(either) + ")"
			}
			return types.ExprString(holder.Cond)
		}
	case *ast.RangeStmt:
		if list := r.walked(holder.X); r.isKnownAhead(holder, list) {
			return r.hasElements(list)
		}
	case *ast.ForStmt:
		start, isSet := holder.Init.(*ast.AssignStmt)
		test, isTest := holder.Cond.(*ast.BinaryExpr)
		if isSet && isTest && r.Var(start.Lhs[0]) == r.Var(test.X) && r.isKnownAhead(holder, start.Rhs[0]) && r.isKnownAhead(holder, test.Y) {
			if test.Op == token.LSS {
				return types.ExprString(test.Y) + " > " + types.ExprString(start.Rhs[0])
			}
			return types.ExprString(start.Rhs[0]) + " " + test.Op.String() + " " + types.ExprString(test.Y)
		}
	}
	return ""
}

// walked returns the dogs of maps.Keys(dogs) or slices.Backward(dogs), and any other operand as it is.
func (r *region) walked(operand ast.Expr) ast.Expr {
	call, ok := operand.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return operand
	}
	iterators := []string{"maps.All", "maps.Keys", "maps.Values", "slices.All", "slices.Backward", "slices.Values"}
	if fn := typeutil.StaticCallee(r.Info, call); fn != nil && slices.Contains(iterators, fn.FullName()) {
		return call.Args[0]
	}
	return operand
}

func (r *region) hasElements(list ast.Expr) string {
	switch t := r.Info.TypeOf(list).Underlying().(type) {
	case *types.Signature:
		return ""
	case *types.Basic:
		if t.Info()&types.IsInteger != 0 {
			return types.ExprString(list) + " > 0"
		}
	}
	return "len(" + types.ExprString(list) + ") > 0"
}

// isKnownAhead reports whether part of a statement's header can be worked out once more, above the loop. It notes what that needs.
func (r *region) isKnownAhead(holder ast.Node, e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if r.Builtin(n) != "len" {
				return false
			}
		case *ast.CompositeLit, *ast.FuncLit:
			return false
		case *ast.Ident:
			if obj := r.Info.Uses[n]; obj != nil && obj.Pkg() == r.Pkg.Types && plan.Within(r.Loop.Stmt, obj.Pos()) {
				return false
			}
		case *ast.SelectorExpr, *ast.StarExpr, *ast.IndexExpr: // these may panic
			path, _ := n.(ast.Expr)
			if holder != r.Loop.Stmt {
				r.needs = append(r.needs, r.RootOf(path))
			}
		}
	}
	return holder == r.Loop.Stmt || r.Unchanging(e) == nil
}

// inFirstIteration spells the index or element of a loop over a list as the first iteration has it, or gives "".
// Only a branch that leaves may need one.
func (r *region) inFirstIteration(id *ast.Ident) string {
	loop, ok := r.Loop.Stmt.(*ast.RangeStmt)
	if !ok || r.Var(id) == nil || r.stmts[0] != loop.Body.List[0] || !r.isKnownAhead(loop, loop.X) {
		return ""
	}
	_, isList := r.Info.TypeOf(loop.X).Underlying().(*types.Slice)
	isInExit := r.passes(id, loop.Body, func(n ast.Node) bool {
		branch, ok := n.(*ast.BlockStmt)
		return ok && branch != loop.Body && r.leaves(branch.List)
	})
	switch {
	case !isList || !isInExit:
		return ""
	case r.Var(id) == r.Var(loop.Key):
		return "0"
	case r.Var(id) == r.Var(loop.Value):
		return types.ExprString(&ast.IndexExpr{X: loop.X, Index: ast.NewIdent("0")})
	}
	return ""
}
