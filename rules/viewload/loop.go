package viewload

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// repetition names the loop over data with whose element an expression varies, also through the
// parameter of a helper: "each of dogs (line 29)". It returns "" if there is none.
func (t *tracer) repetition(expr ast.Expr) string { return t.repetitionFrom(expr, 0) }

func (t *tracer) repetitionFrom(expr ast.Expr, helpers int) string {
	var variables []*types.Var
	for node := range ast.Preorder(expr) {
		if name, ok := node.(*ast.Ident); ok {
			if variable := t.index().variable(name); variable != nil && !variable.IsField() {
				variables = append(variables, variable)
			}
		}
	}
	for _, loop := range t.loopsAround(expr) {
		each := t.eachOf(loop)
		if each != "" && slices.ContainsFunc(variables, func(v *types.Var) bool { return t.variesIn(loop, v) }) {
			return fmt.Sprintf("%s (line %d)", each, t.Fset.Position(loop.Pos()).Line)
		}
	}
	for _, variable := range variables {
		if args := t.arguments(variable); len(args) == 1 && args[0] != nil && helpers < maxHelpers {
			if each := t.repetitionFrom(args[0], helpers+1); each != "" {
				return each
			}
		}
	}
	return ""
}

// variesIn reports whether a loop declares a variable, assigns to it or scans into it.
func (t *tracer) variesIn(loop ast.Node, variable *types.Var) bool {
	if holds(loop, variable.Pos()) {
		return true
	}
	for node := range ast.Preorder(loop) {
		var targets []ast.Expr
		switch node := node.(type) {
		case *ast.AssignStmt:
			targets = node.Lhs
		case *ast.RangeStmt:
			targets = []ast.Expr{node.Key, node.Value}
		case *ast.UnaryExpr:
			if field, ok := node.X.(*ast.SelectorExpr); ok && node.Op == token.AND {
				targets = []ast.Expr{field.X}
			} else if node.Op == token.AND {
				targets = []ast.Expr{node.X}
			}
		}
		if slices.ContainsFunc(targets, func(target ast.Expr) bool { return t.index().variable(target) == variable }) {
			return true
		}
	}
	return false
}

// loopsAround lists the loops that repeat an expression, from the inside out.
func (t *tracer) loopsAround(expr ast.Expr) []ast.Node {
	file := t.FileAt(expr.Pos())
	if file == nil {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(file, expr.Pos(), expr.End())
	var around []ast.Node
	leaves := false
	for i, node := range path {
		switch node := node.(type) {
		case *ast.FuncLit:
			if _, called := path[i+1].(*ast.CallExpr); !called {
				return around
			}
			leaves = false
		case *ast.BlockStmt:
			leaves = leaves || t.leaves(node.List)
		case *ast.CaseClause:
			leaves = leaves || t.leaves(node.Body)
		case *ast.IfStmt:
			if holds(node.Body, expr.Pos()) && t.testsForFailure(node.Cond) {
				return around
			}
		case *ast.RangeStmt, *ast.ForStmt:
			if i == 0 {
				continue
			}
			if _, inBody := path[i-1].(*ast.BlockStmt); inBody && !leaves {
				around = append(around, node)
			}
		}
	}
	return around
}

// leaves reports whether a list of statements ends by leaving the loop around it.
func (t *tracer) leaves(list []ast.Stmt) bool {
	if len(list) == 0 {
		return false
	}
	switch last := list[len(list)-1].(type) {
	case *ast.ReturnStmt:
		return true
	case *ast.BranchStmt:
		return last.Tok == token.BREAK
	case *ast.ExprStmt:
		if call, ok := last.X.(*ast.CallExpr); ok {
			if callee := typeutil.Callee(t.Info, call); callee != nil {
				name := callee.Name()
				return name == "panic" || name == "Exit" || strings.HasPrefix(name, "Fatal") || strings.HasPrefix(name, "Panic")
			}
		}
	}
	return false
}

func (t *tracer) testsForFailure(cond ast.Expr) bool {
	test, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	return ok && test.Op == token.NEQ && loops.IsError(t.Info.TypeOf(test.X))
}

// eachOf names the list or cursor of a loop, or returns "" if the loop does not follow the data.
func (t *tracer) eachOf(loop ast.Node) string {
	var header []ast.Node
	switch loop := loop.(type) {
	case *ast.RangeStmt:
		if t.followsData(t.valueOf(loop.X)) {
			return eachIn(loop.X)
		}
		header = []ast.Node{loop.X}
	case *ast.ForStmt:
		if _, strides := loop.Post.(*ast.AssignStmt); !strides {
			header = []ast.Node{loop.Cond, loop.Init}
		}
	}
	for _, part := range header {
		if part == nil {
			continue
		}
		for node := range ast.Preorder(part) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			if isBuiltin(t.Info, call, "len") && t.followsData(t.valueOf(call.Args[0])) {
				return eachIn(call.Args[0])
			}
			if next, ok := typeutil.Callee(t.Info, call).(*types.Func); ok && next.Name() == "Next" && catalog.Owner(next.Pkg().Path()) != nil {
				return "each row"
			}
		}
	}
	return ""
}

func eachIn(list ast.Expr) string {
	switch list.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if name := types.ExprString(list); !strings.Contains(name, "(") {
			return "each of " + name
		}
	}
	return "each item"
}
