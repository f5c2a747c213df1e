package prefetch

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const notATree guard.Reason = "the helper calls itself, but not just for each row that it has read"

// A tree is a helper that reads the children of a node, and calls itself for each. Its preloader
// reads one level at a time, until no node has any.
type tree struct {
	*preloader
	children  *load
	recursion *ast.CallExpr
	field     string // of a node, that is the key; "" if the helper is given the key itself
}

func (p *preloader) callsItself(call *ast.CallExpr) bool {
	return typeutil.StaticCallee(p.pkg.Info, call) == p.fn
}

func (p *preloader) findTree() *guard.Refusal {
	calls := slices.DeleteFunc(p.pkg.ReadsIn(p.decl.Body), func(call *ast.CallExpr) bool { return !p.callsItself(call) })
	if len(calls) == 0 {
		return nil
	}
	children, ok := p.steps[0].(*load)
	if !ok || len(p.steps) > 1 || len(calls) > 1 || !isList(children.Value) || children.asks || children.plan.Filters() {
		return notATree.Refuse("tree-reads-more", calls[0])
	}
	t := &tree{preloader: p, children: children, recursion: calls[0]}
	if refusal := t.readRecursion(); refusal != nil {
		return refusal
	}
	p.tree, children.isTree, children.assumes = t, true, nil
	if refusal := children.settleSharing(); refusal != nil {
		return refusal
	}
	// Each node is reached once, unless a caller's list holds it twice.
	p.assumes = append(p.assumes, children.assumes...)
	children.plan.Assumes = append(slices.Clip(children.plan.Assumes), children.assumes...)
	if len(p.assumes) > 0 && !p.pkg.Review {
		return p.assumes[0].Otherwise
	}
	return nil
}

// readRecursion wants the call to be made for every row, with the other arguments as they were.
func (t *tree) readRecursion() *guard.Refusal {
	x := t.pkg.Index
	params, args := inputs(x, t.recursion, t.fn)
	var node ast.Expr
	for i, param := range params {
		if param == t.element {
			node = args[i]
		} else if x.Var(args[i]) != param || slices.ContainsFunc(x.Uses(param), x.MayChangeAt) {
			return notATree.Refuse("tree-argument-changes", args[i]) // a depth, perhaps, at which it stops
		}
	}
	key := t.children.Query.Key
	if selection, ok := key.(*ast.SelectorExpr); ok && x.Var(selection.X) == t.element {
		t.field = selection.Sel.Name
	} else if selection, ok := node.(*ast.SelectorExpr); ok && x.Var(key) == t.element {
		t.field, node = selection.Sel.Name, selection.X
	}
	loop := t.loopAround()
	if t.field == "" || loop == nil || !t.isRowOf(loop, node) || !t.reachesEveryRow(loop) {
		return notATree.Refuse("tree-call-not-for-each-row", t.recursion)
	}
	return nil
}

func (t *tree) loopAround() *ast.RangeStmt {
	for n := ast.Node(t.recursion); n != nil; n = t.pkg.Parent(n) {
		if loop, ok := n.(*ast.RangeStmt); ok {
			return loop
		}
	}
	return nil
}

// list spells where the rows are put.
func (t *tree) list() string {
	if len(t.children.Places) == 1 {
		return types.ExprString(t.children.Places[0].Expr)
	}
	return types.ExprString(t.children.value.expr)
}

// isRowOf also wants the list as the read left it, so that no node is met whose key was not collected.
func (t *tree) isRowOf(loop *ast.RangeStmt, node ast.Expr) bool {
	x := t.pkg.Index
	if t.children.appends() || len(t.children.Places) == 0 && t.children.value.expr == nil || types.ExprString(loop.X) != t.list() || loop.Pos() < t.children.last().Pos() {
		return false
	}
	for n := range ast.Preorder(t.decl.Body) {
		e, ok := n.(ast.Expr)
		if !ok || e.Pos() < t.children.resultsFrom() || e.Pos() > t.recursion.Pos() || !x.Overwrites(e) && !plan.Is[*ast.UnaryExpr](x.Parent(e)) {
			continue
		}
		if field, isField := e.(*ast.SelectorExpr); types.ExprString(e) == t.list() || plan.Is[*ast.IndexExpr](e) || isField && field.Sel.Name == t.field {
			return false
		}
	}
	if target := plan.AddressOf(node); target != nil {
		node = target
	}
	if element, ok := node.(*ast.IndexExpr); ok {
		return types.ExprString(element.X) == t.list() && x.Var(element.Index) != nil && x.Var(element.Index) == x.Var(loop.Key)
	}
	return loop.Value != nil && x.Var(node) != nil && x.Var(node) == x.Var(loop.Value)
}

// reachesEveryRow refuses a walk that prunes, of which the preloader would read far more than is needed.
func (t *tree) reachesEveryRow(loop *ast.RangeStmt) bool {
	stmt := t.pkg.Statement(t.recursion)
	if choice, ok := t.pkg.Parent(stmt).(*ast.IfStmt); ok && choice.Init == stmt {
		stmt = choice
	}
	for n := range ast.Preorder(loop.Body) {
		if plan.Is[*ast.BranchStmt](n) {
			return false
		}
	}
	site, refusal := plan.NewSite(t.pkg.Index, t.pkg.Effects, loop, t.recursion)
	return t.pkg.Parent(stmt) == loop.Body && refusal == nil && site.VisitsEveryElement() == nil
}

func (t *tree) write(fix *edit.Fix, m *member) string {
	t.children.plan.KeysAreList = false // the slice is used again for each level
	t.takeOnly(fix, m)
	code, all := collect(fix, m), t.param
	names := edit.Names{m.keys: true, all: true, t.listName: true}
	for _, v := range t.fixed {
		names[v.Name()] = true
	}
	level, err, key, rows, row := names.Take("level"), names.Take("err"), names.Take("parent"), names.Take("children"), names.Take("child")
	return code + fmt.Sprintf("%s := make(%s)\nfor len(%s) > 0 {\n", all, m.rowsType(fix), m.keys) +
		fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n", level, err, m.spell(m.keys), t.onError(fix, m, err)) +
		fmt.Sprintf("%[1]s = nil\nfor %[2]s, %[3]s := range %[4]s {\n%[5]s[%[2]s] = %[3]s\n", m.keys, key, rows, level, all) +
		fmt.Sprintf("for _, %[1]s := range %[2]s {\nif _, ok := %[3]s[%[1]s.%[4]s]; !ok {\n%[5]s = append(%[5]s, %[1]s.%[4]s)\n}\n}\n}\n}\n", row, rows, all, t.field, m.keys) +
		"return " + all + ", nil\n"
}
