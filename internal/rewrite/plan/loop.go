package plan

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// A Loop is a for statement, or a call that stands for one (see IsCallback).
type Loop struct {
	Stmt   ast.Stmt
	Anchor ast.Stmt // Stmt with its labels
	Body   *ast.BlockStmt
	List   ast.Expr // the slice, array or map whose elements it visits, or nil

	index, element *types.Var // nil if not declared
	backward       ast.Expr   // slices.Backward, as the source names it, or nil
	counts         bool       // written with len(List)
	cursor         *Cursor    // set if the loop reads a cursor that can be drained first
	searches       bool       // the callback does not stop for errors alone, as that of lo.MapErr does
	walk           *walk      // set if Body is that of a callback
	listName       string     // set if Body is that of a function; see NewSiteInFunction
}

func (x *Index) readLoop(n ast.Node) *Loop {
	var loop, plain *Loop
	switch n := n.(type) {
	case *ast.RangeStmt:
		loop, plain = x.readRange(n), &Loop{Stmt: n, Body: n.Body}
	case *ast.ForStmt:
		loop, plain = x.readCount(n), &Loop{Stmt: n, Body: n.Body, cursor: x.readCursor(n)}
	case *ast.CallExpr:
		return x.readCallback(n)
	default:
		return nil
	}
	if loop == nil || !loop.walksList(x.Info.TypeOf(loop.List)) {
		loop = plain
	}
	loop.Anchor = x.withLabels(loop.Stmt)
	return loop
}

func (x *Index) withLabels(stmt ast.Stmt) ast.Stmt {
	for Is[*ast.LabeledStmt](x.Parent(stmt)) {
		stmt = x.Statement(x.Parent(stmt))
	}
	return stmt
}

func (l *Loop) walksList(t types.Type) bool {
	return underlyingIs[*types.Slice](t) || underlyingIs[*types.Array](t) || underlyingIs[*types.Map](t) && !l.counts
}

// hasNoElement finds a loop such as for next() { ... }, in which any variable may be what differs.
func (l *Loop) hasNoElement() bool { return l.List == nil && l.cursor == nil && !l.IsFunction() }

func (l *Loop) walksSlice(info *types.Info) bool {
	return l.IsFunction() || underlyingIs[*types.Slice](info.TypeOf(l.List))
}

func (x *Index) readRange(stmt *ast.RangeStmt) *Loop {
	if stmt.Tok != token.DEFINE {
		return nil
	}
	loop := &Loop{Stmt: stmt, Body: stmt.Body, List: stmt.X, index: x.Var(stmt.Key), element: x.Var(stmt.Value)}
	if list := x.lengthOf(stmt.X); list != nil {
		loop.List, loop.counts = list, true
	} else if call, ok := ast.Unparen(stmt.X).(*ast.CallExpr); ok {
		x.readIterator(loop, call)
	}
	return loop
}

// readIterator sees through the iterators of the standard library that only walk a list.
func (x *Index) readIterator(loop *Loop, call *ast.CallExpr) {
	switch fullName(typeutil.Callee(x.Info, call)) {
	case "slices.All", "maps.All", "maps.Keys":
	case "slices.Values", "maps.Values":
		loop.index, loop.element = nil, loop.index
	case "slices.Backward":
		loop.backward = call.Fun
	default:
		return
	}
	loop.List = call.Args[0]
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
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && x.Builtin(call) == "len" {
		return call.Args[0]
	}
	return nil
}

// variable returns the index or the element, if it has this name.
func (l *Loop) variable(name string) *types.Var {
	for _, v := range []*types.Var{l.index, l.element} {
		if v != nil && v.Name() == name {
			return v
		}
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
	if !used[l.index] {
		return "for range " + list
	}
	return fmt.Sprintf("for %s := range %s", index, list)
}

// KeyAmong returns the index of the one argument that varies.
func (s *Site) KeyAmong(args []ast.Expr) (int, *guard.Refusal) {
	key := -1
	for i, arg := range args {
		if !s.Varies(arg) {
			continue
		}
		if key >= 0 {
			return 0, SeveralKeys.Refuse("several-keys", arg)
		}
		key = i
	}
	return key, NoKey.RefuseIf("no-argument-varies", s.Call, key < 0)
}

// A jump is where a break or continue goes, as the loop sees it.
type jump uint8

const (
	staysInside jump = iota
	nextElement
	leavesLoop
)

func (s *Site) jumpOf(branch *ast.BranchStmt) jump {
	switch target := s.targetOf(branch); {
	case target == s.Loop.Stmt && branch.Tok == token.CONTINUE:
		return nextElement
	case target == nil, Within(s.Loop.Body, target.Pos()), !Within(s.Func, target.Pos()):
		return staysInside
	}
	return leavesLoop
}

// targetOf returns the statement that a break or continue ends, and nil for other branches.
func (s *Site) targetOf(branch *ast.BranchStmt) ast.Node {
	n := s.Parent(branch)
	for n != nil && !s.isTarget(n, branch) {
		n = s.Parent(n)
	}
	if branch.Tok != token.BREAK && branch.Tok != token.CONTINUE {
		return nil
	}
	return n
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

// skips reports whether a statement may jump past what follows it, and yet stay in the loop.
func (s *Site) skips(stmt ast.Stmt) bool {
	return contains(stmt, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		if !ok || branch.Tok == token.FALLTHROUGH {
			return s.Loop.IsCallback() && Is[*ast.ReturnStmt](n) && Within(s.Loop.Body, n.Pos())
		}
		if target := s.targetOf(branch); target != nil && Within(stmt, target.Pos()) {
			return false
		}
		return s.jumpOf(branch) != leavesLoop
	})
}

// freshName returns a name for the loop's preparations to declare. It depends on the source alone,
// so that all fixes of the loop agree on it, and differs from that of any other loop like it.
func (s *Site) freshName(base string, like func(ast.Node) bool) string {
	earlier := 0
	for n := range ast.Preorder(s.Func) {
		if n.Pos() < s.Loop.Stmt.Pos() && like(n) {
			earlier++
		}
	}
	return s.nthName(base, earlier)
}

// nthName passes over some of the names that neither the function nor the package has.
func (s *Site) nthName(base string, earlier int) string {
	names := edit.Names{}
	for n := range ast.Preorder(s.Func) {
		if id, ok := n.(*ast.Ident); ok {
			names[id.Name] = true
		}
	}
	for _, name := range s.Pkg.Types.Scope().Names() {
		names[name] = true
	}
	for range earlier {
		names.Take(base)
	}
	return names.Take(base)
}

// listName returns a word for the list that a loop walks, such as dogList.
func (x *Index) listName(loop *Loop) string {
	if field, ok := loop.List.(*ast.SelectorExpr); ok {
		return edit.Unexported(model.Singular(field.Sel.Name) + "List")
	}
	if list, ok := x.Info.TypeOf(loop.List).Underlying().(interface{ Elem() types.Type }); ok {
		if named := catalog.Named(list.Elem()); named != nil {
			return edit.Unexported(named.Obj().Name() + "List")
		}
	}
	if loop.element == nil || loop.element.Name() == "" || loop.element.Name() == "_" {
		return "itemList"
	}
	return edit.Unexported(loop.element.Name() + "List")
}
