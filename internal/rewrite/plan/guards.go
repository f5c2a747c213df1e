package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// guards is all that must hold before any read is moved ahead of its loop. The first that
// objects gives the reason. One may rely on those before it, and on what they put in the plan.
var guards = []func(*Plan) Refusal{
	noGoto,
	directlyInLoop,
	noWrites,
	fixedArgumentsAhead,
	keyAhead,
	freshDestinations,
	inputsStayPut,
	errorEndsLoop,
	visitsEveryElement,
}

func noGoto(p *Plan) Refusal { return p.NoGoto() }

// NoGoto refuses because a goto may not jump over the new variables, and may repeat the query.
func (s *Site) NoGoto() Refusal {
	return refuseIf(Jumps, contains(s.Func, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		return ok && branch.Tok == token.GOTO
	}))
}

func directlyInLoop(p *Plan) Refusal {
	return cmp.Or(p.DirectlyInLoop(p.Call), p.DirectlyInLoop(p.Finish))
}

// DirectlyInLoop refuses a call in a closure, in an inner loop, or in a go, defer or select statement.
func (s *Site) DirectlyInLoop(call *ast.CallExpr) Refusal {
	for n := s.Parent(call); n != s.Loop.Stmt; n = s.Parent(n) {
		switch n.(type) {
		case nil, *ast.FuncLit, *ast.ForStmt, *ast.RangeStmt, *ast.GoStmt, *ast.DeferStmt, *ast.SelectStmt, *ast.TypeSwitchStmt:
			return Nested
		}
	}
	return ""
}

func noWrites(p *Plan) Refusal {
	if p.Query.Writes {
		return ""
	}
	return p.NoWrites()
}

// NoWrites refuses a loop whose body may write to the database.
func (s *Site) NoWrites() Refusal {
	return refuseIf(MayWrite, s.Effects.MayWrite(s.Loop.Body.Pos(), s.Loop.Body.End()) != "")
}

// Unchanging refuses unless the expressions have no effects and the same value in every iteration.
// It also refuses a loop that synchronises or acts on a handle. Any loop will do.
func (s *Site) Unchanging(exprs ...ast.Expr) Refusal {
	e := newEvaluator(s)
	for _, x := range exprs {
		e.value(x)
	}
	for _, varies := range e.used {
		e.failed = e.failed || varies
	}
	return cmp.Or(refuseIf(NotAhead, e.failed), s.disturbs(e.reads))
}

func inputsStayPut(p *Plan) Refusal { return p.disturbs(p.ahead.reads) }

func freshDestinations(p *Plan) Refusal {
	return refuseIf(ReusedDest, slices.ContainsFunc(p.Fresh, func(dest ast.Expr) bool { return !p.PointsToZero(dest) }))
}

// PointsToZero reports whether a pointer leads to a value that was declared as zero in the same
// iteration, and not mentioned since.
func (s *Site) PointsToZero(pointer ast.Expr) bool {
	target := AddressOf(pointer)
	v := s.Var(cmp.Or(target, pointer))
	if v == nil || !within(s.Loop.Body, v.Pos()) || !within(pointer, s.Uses(v)[0].Pos()) {
		return false
	}
	stmt, value := s.Declaration(v)
	if target == nil {
		return isEmptyLiteral(AddressOf(value)) || s.isNewOfType(value)
	}
	return stmt != nil && (value == nil || isEmptyLiteral(value))
}

func (x *Index) isNewOfType(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && x.builtin(call) == "new" && x.Info.Types[call.Args[0]].IsType()
}

func isEmptyLiteral(e ast.Expr) bool {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	return ok && len(literal.Elts) == 0
}

// IsIntegerKey reports whether Go compares values of this type as the database compares them with
// an integer column. An invalid sql.NullInt64 is sent as NULL, and matches no row in either.
func IsIntegerKey(t types.Type) bool {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basic.Info()&types.IsInteger != 0 && basic.Kind() != types.Uintptr && !HasMethod(t, "Value") && !HasMethod(t, "Scan")
	}
	return slices.Contains([]string{"database/sql.NullInt64", "database/sql.NullInt32", "database/sql.NullInt16"}, TypeName(t))
}

// HasMethod reports whether an addressable value of the type has an exported method.
func HasMethod(t types.Type, name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, ok := obj.(*types.Func)
	return ok
}

// TypeName returns "import/path.Name" for a named type, and otherwise "".
func TypeName(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return fullName(named.Obj())
	}
	return ""
}

func fullName(obj types.Object) string {
	if obj == nil || !isGlobal(obj) {
		return ""
	}
	return obj.Pkg().Path() + "." + obj.Name()
}

func refuseIf(refusal Refusal, condition bool) Refusal {
	if condition {
		return refusal
	}
	return ""
}
