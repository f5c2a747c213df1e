package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// ErrorsEndLoop reports whether every error of the call ends the loop, also that for a missing row.
func (r *Read) ErrorsEndLoop() bool {
	if r.Panics {
		return true
	}
	// ErrorEndsLoop follows an error that equals no error variable, so tests for those are judged here.
	return r.ErrorEndsLoop(r.Call, "") == nil && !slices.ContainsFunc(r.repeatedCode(), r.excusesAnError)
}

// missEndsLoop is ErrorsEndLoop for a call that may report a miss by a result of false.
func (r *Read) missEndsLoop() bool {
	return r.ErrorsEndLoop() && (r.Missing != "" || r.failsUnlessFound())
}

// repeatedCode returns the helpers, and the outermost loop that calls them or else its function.
func (r *Read) repeatedCode() []ast.Node {
	entry := r.Call
	if len(r.Helpers) > 0 {
		entry = r.Helpers[0].Call
	}
	code := []ast.Node{r.FuncOf(entry)}
	for n := ast.Node(entry); n != nil; n = r.Parent(n) {
		if plan.Is[*ast.RangeStmt](n) || plan.Is[*ast.ForStmt](n) {
			code[0] = n
		}
	}
	for _, helper := range r.Helpers {
		code = append(code, helper.Decl)
	}
	return code
}

// excusesAnError reports whether code tests for an error variable, such as sql.ErrNoRows, and may go on if it finds it.
func (r *Read) excusesAnError(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		v, ok := r.Info.Uses[id].(*types.Var)
		if !ok || v.Kind() != types.PackageVar || !isError(v.Type()) {
			continue
		}
		if test := r.testWith(id); test != nil && !r.fails(r.branchIf(test)) {
			return true
		}
	}
	return false
}

// testWith returns the comparison, call of errors.Is or entry of a case that names a variable, or nil.
func (r *Read) testWith(id *ast.Ident) ast.Expr {
	var name ast.Expr = id
	if qualified, ok := r.Parent(id).(*ast.SelectorExpr); ok && qualified.Sel == id {
		name = qualified
	}
	switch parent := r.Parent(name).(type) {
	case *ast.CaseClause:
		return name
	case *ast.BinaryExpr:
		return parent
	case *ast.CallExpr:
		if r.Info.TypeOf(parent) == types.Typ[types.Bool] {
			return parent
		}
	}
	return nil
}

// branchIf returns the statements that a test leads to if it finds its error. It gives nil for a negated one.
func (r *Read) branchIf(test ast.Expr) []ast.Stmt {
	if comparison, ok := test.(*ast.BinaryExpr); ok && comparison.Op == token.NEQ {
		return nil
	}
	switch parent := r.Parent(test).(type) {
	case *ast.BinaryExpr:
		return r.branchIf(parent)
	case *ast.ParenExpr:
		return r.branchIf(parent)
	case *ast.IfStmt:
		return parent.Body.List
	case *ast.CaseClause:
		return parent.Body
	}
	return nil
}

// failsUnlessFound recognises "if !found { return … }" among the if statements that follow the call.
func (r *Read) failsUnlessFound() bool {
	assign, ok := r.Parent(r.Call).(*ast.AssignStmt)
	if !ok || r.Var(assign.Lhs[0]) == nil {
		return false
	}
	_, next, _ := r.Siblings(assign)
	if branch, ok := r.Parent(assign).(*ast.IfStmt); ok {
		next = []ast.Stmt{branch}
	}
	for _, stmt := range next {
		branch, ok := stmt.(*ast.IfStmt)
		if !ok {
			break
		}
		for ; ok; branch, ok = branch.Else.(*ast.IfStmt) {
			if r.holdsUnless(branch.Cond, r.Var(assign.Lhs[0])) {
				return r.fails(branch.Body.List)
			}
		}
	}
	return false
}

// holdsUnless reports whether a condition is true if a variable is false.
func (r *Read) holdsUnless(cond ast.Expr, v *types.Var) bool {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		return cond.Op == token.NOT && r.Var(cond.X) == v
	case *ast.BinaryExpr:
		return cond.Op == token.LOR && (r.holdsUnless(cond.X, v) || r.holdsUnless(cond.Y, v))
	}
	return false
}

// fails reports whether statements can only halt, return from the loop's function, or return an error towards it.
func (r *Read) fails(stmts []ast.Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	for n := range ast.Preorder(&ast.BlockStmt{List: stmts}) {
		if result, ok := n.(*ast.ReturnStmt); plan.Is[*ast.BranchStmt](n) || ok && r.resumesLoop(result) {
			return false
		}
	}
	last := stmts[len(stmts)-1]
	return plan.Is[*ast.ReturnStmt](last) || r.Halts(last)
}

// resumesLoop reports whether a statement returns from a helper or a callback without an error.
func (r *Read) resumesLoop(stmt *ast.ReturnStmt) bool {
	if n := len(stmt.Results); n > 0 && isError(r.Info.TypeOf(stmt.Results[n-1])) {
		return false
	}
	for n := ast.Node(stmt); n != nil; n = r.Parent(n) {
		if plan.Is[*ast.FuncLit](n) {
			return true
		}
	}
	return slices.ContainsFunc(r.Helpers, func(h plan.Helper) bool { return plan.Within(h.Decl, stmt.Pos()) })
}

func isError(t types.Type) bool { return plan.HasMethod(t, "Error") }
