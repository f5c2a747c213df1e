package rule

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// Subject names the reported call: "store.Owner".
func (s *Site) Subject() string {
	if s.call == nil {
		return brief(s.at)
	}
	return brief(s.call.Fun)
}

// Each names the list and the line of the loop: "each row of dogs (line 29)".
func (s *Site) Each() string {
	each := "each iteration"
	switch list := s.list(); {
	case list != nil && s.Rows:
		each = "each row of " + brief(list)
	case list != nil:
		each = "each of " + brief(list)
	case s.Rows:
		each = "each row"
	}
	return fmt.Sprintf("%s (line %d)", each, s.pass.Fset.Position(s.around.Pos()).Line)
}

// Path gives the calls that lead to the query: "Store.Owner → sqlx.DB.GetContext".
func (s *Site) Path() string { return Path(s.Chain) }

// Path joins the calls of a chain.
func Path(chain []finding.Step) string {
	names := make([]string, len(chain))
	for i, step := range chain {
		names[i] = step.Callee
	}
	return strings.Join(names, " → ")
}

// Warning is a clause to append if the query competes with the loop's own cursor, or "".
func (s *Site) Warning() string {
	if !s.OnOpen {
		return ""
	}
	return "; the loop's cursor is still open on the same transaction or connection, so this fails or hangs on PostgreSQL and MySQL"
}

// Advice puts the library's idiom in parentheses, if it has one.
func Advice(idiom string) string {
	if idiom == "" {
		return ""
	}
	return " (" + idiom + ")"
}

// Key spells the argument that carries the element to the query, or returns "".
func (s *Site) Key() string {
	if s.call == nil {
		return ""
	}
	var receiver ast.Expr
	for _, i := range s.Keys {
		for _, arg := range s.pass.operands(s.call, i) {
			if arg == s.pass.receiver(s.call) {
				receiver = arg
			} else if key := s.keyIn(arg); key != nil {
				return brief(key)
			}
		}
	}
	if key := s.keyIn(receiver); key != nil {
		return brief(key)
	}
	return ""
}

// keyIn finds in expr a variable of the loop, with the fields that are selected from it.
func (s *Site) keyIn(expr ast.Expr) (key ast.Expr) {
	if expr == nil {
		return nil
	}
	ast.Inspect(expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			_, isLiteral := node.X.(*ast.CompositeLit)
			return isLiteral // any other address is a destination
		case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr:
			if key == nil && s.isKey(node.(ast.Expr)) {
				key = node.(ast.Expr)
			}
		}
		return key == nil
	})
	return key
}

func (s *Site) isKey(expr ast.Expr) bool {
	t := s.pass.Info.TypeOf(expr)
	if t == nil || catalog.IsHandle(t) || loops.IsContext(t) {
		return false
	}
	if _, isFunc := t.Underlying().(*types.Signature); isFunc {
		return false
	}
	switch expr := expr.(type) {
	case *ast.Ident:
		variable, ok := s.pass.Info.Uses[expr].(*types.Var)
		return ok && s.around.Pos() <= variable.Pos() && variable.Pos() < s.around.End()
	case *ast.SelectorExpr:
		return s.isKey(expr.X)
	case *ast.IndexExpr:
		return s.isKey(expr.X) || s.isKey(expr.Index)
	}
	return false
}

// list returns what the loop runs over, or nil.
func (s *Site) list() ast.Expr {
	var header []ast.Node
	switch loop := s.around.(type) {
	case *ast.RangeStmt:
		if basic, ok := s.pass.Info.TypeOf(loop.X).Underlying().(*types.Basic); !ok || basic.Info()&types.IsInteger == 0 {
			return s.viewed(loop.X)
		}
		header = []ast.Node{loop.X}
	case *ast.ForStmt:
		header = []ast.Node{loop.Cond, loop.Init}
	case *ast.CallExpr:
		for _, arg := range loop.Args {
			_, isLiteral := arg.(*ast.CompositeLit) // destinations: a fixed list is never reported
			if t := s.pass.Info.TypeOf(arg); t != nil && loops.ElementType(t) != nil && !isLiteral {
				return arg
			}
		}
	}
	for _, part := range header {
		if list := s.measuredIn(part); list != nil {
			return list
		}
	}
	return nil
}

// viewed returns the list of slices.Backward(list) and the like.
func (s *Site) viewed(list ast.Expr) ast.Expr {
	if call, ok := list.(*ast.CallExpr); ok && len(call.Args) == 1 {
		if callee := typeutil.StaticCallee(s.pass.Info, call); callee != nil && callee.Pkg() != nil {
			if path := callee.Pkg().Path(); path == "slices" || path == "maps" {
				return s.viewed(call.Args[0])
			}
		}
	}
	return list
}

// measuredIn finds len(list) or list.Next() in part of a loop's header.
func (s *Site) measuredIn(part ast.Node) ast.Expr {
	if part == nil {
		return nil
	}
	for node := range ast.Preorder(part) {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		if name, ok := call.Fun.(*ast.Ident); ok && name.Name == "len" && len(call.Args) == 1 {
			return call.Args[0]
		}
		if receiver := s.pass.receiver(call); receiver != nil {
			return receiver
		}
	}
	return nil
}

// brief spells an expression without the arguments of its calls, so that a message stays one short line.
func brief(expr ast.Expr) string {
	switch expr := expr.(type) {
	case *ast.SelectorExpr:
		if start := chainStart(expr.X); start != expr.X {
			return brief(start) + "…" + expr.Sel.Name
		}
		return brief(expr.X) + "." + expr.Sel.Name
	case *ast.CallExpr:
		if len(expr.Args) == 0 {
			return brief(expr.Fun) + "()"
		}
		return brief(expr.Fun) + "(…)"
	case *ast.FuncLit:
		return "the closure"
	}
	return strings.Join(strings.Fields(types.ExprString(expr)), " ")
}

// chainStart returns the db of db.Where(a).Order(b).
func chainStart(expr ast.Expr) ast.Expr {
	if call, ok := expr.(*ast.CallExpr); ok {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			return chainStart(method.X)
		}
	}
	return expr
}
