package plan

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
)

// A Loop is a for statement.
type Loop struct {
	Stmt   ast.Stmt
	Anchor ast.Stmt // Stmt with its labels
	Body   *ast.BlockStmt
	List   ast.Expr // the slice, array or map whose elements it visits, or nil

	index, element *types.Var // nil if not declared
	counts         bool       // written with len(List)
}

func (x *Index) readLoop(n ast.Node) *Loop {
	var loop, plain *Loop
	switch n := n.(type) {
	case *ast.RangeStmt:
		loop, plain = x.readRange(n), &Loop{Stmt: n, Body: n.Body}
	case *ast.ForStmt:
		loop, plain = x.readCount(n), &Loop{Stmt: n, Body: n.Body}
	default:
		return nil
	}
	if loop == nil || !loop.walksList(x.Info.TypeOf(loop.List)) {
		loop = plain
	}
	for loop.Anchor = loop.Stmt; Is[*ast.LabeledStmt](x.Parent(loop.Anchor)); {
		loop.Anchor = x.Statement(x.Parent(loop.Anchor))
	}
	return loop
}

func (l *Loop) walksList(t types.Type) bool {
	return underlyingIs[*types.Slice](t) || underlyingIs[*types.Array](t) || underlyingIs[*types.Map](t) && !l.counts
}

func (x *Index) readRange(stmt *ast.RangeStmt) *Loop {
	if stmt.Tok != token.DEFINE {
		return nil
	}
	loop := &Loop{Stmt: stmt, Body: stmt.Body, List: stmt.X, index: x.Var(stmt.Key), element: x.Var(stmt.Value)}
	if list := x.lengthOf(stmt.X); list != nil {
		loop.List, loop.counts = list, true
	}
	return loop
}

// readCount reads for i := 0; i < len(list); i++.
func (x *Index) readCount(stmt *ast.ForStmt) *Loop {
	start, _ := stmt.Init.(*ast.AssignStmt)
	test, _ := stmt.Cond.(*ast.BinaryExpr)
	step, _ := stmt.Post.(*ast.IncDecStmt)
	if start == nil || test == nil || step == nil || start.Tok != token.DEFINE || len(start.Lhs) != 1 {
		return nil
	}
	i, list := x.Var(start.Lhs[0]), x.lengthOf(test.Y)
	if types.ExprString(start.Rhs[0]) != "0" || test.Op != token.LSS || x.Var(test.X) != i || list == nil ||
		step.Tok != token.INC || x.Var(step.X) != i {
		return nil
	}
	return &Loop{Stmt: stmt, Body: stmt.Body, List: list, index: i, counts: true}
}

func (x *Index) lengthOf(e ast.Expr) ast.Expr {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && x.builtin(call) == "len" {
		return call.Args[0]
	}
	return nil
}

// header spells a loop over the same elements that declares only the variables in use.
func (l *Loop) header(list string, used map[*types.Var]bool) string {
	index := "_"
	if used[l.index] {
		index = l.index.Name()
	}
	if used[l.element] {
		return fmt.Sprintf("for %s, %s := range %s", index, l.element.Name(), list)
	}
	return fmt.Sprintf("for %s := range %s", index, list)
}

// Varies reports whether an expression mentions a variable that the loop declares.
func (s *Site) Varies(e ast.Expr) bool {
	return contains(e, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := s.Info.Uses[id].(*types.Var)
		return ok && !v.IsField() && within(s.Loop.Stmt, v.Pos())
	})
}

// KeyAmong returns the index of the one argument that varies.
func (s *Site) KeyAmong(args []ast.Expr) (int, Refusal) {
	key := -1
	for i, arg := range args {
		if !s.Varies(arg) {
			continue
		}
		if key >= 0 {
			return 0, SeveralKeys
		}
		key = i
	}
	return key, refuseIf(NoKey, key < 0)
}

// A jump is where a break or continue goes, as the loop sees it.
type jump uint8

const (
	staysInside jump = iota
	nextElement
	leavesLoop
)

func (s *Site) jumpOf(branch *ast.BranchStmt) jump {
	if branch.Tok == token.FALLTHROUGH {
		return staysInside
	}
	for n := s.Parent(branch); n != nil; n = s.Parent(n) {
		switch {
		case !s.isTarget(n, branch):
		case n == s.Loop.Stmt && branch.Tok == token.CONTINUE:
			return nextElement
		case within(s.Loop.Body, n.Pos()):
			return staysInside
		default:
			return leavesLoop
		}
	}
	return leavesLoop
}

func (s *Site) isTarget(n ast.Node, branch *ast.BranchStmt) bool {
	if branch.Label != nil {
		labeled, ok := s.Parent(n).(*ast.LabeledStmt)
		return ok && labeled.Label.Name == branch.Label.Name
	}
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return branch.Tok == token.BREAK
	}
	return false
}

// skips reports whether a statement may go on to the next element.
func (s *Site) skips(stmt ast.Stmt) bool {
	return contains(stmt, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		return ok && s.jumpOf(branch) == nextElement
	})
}
