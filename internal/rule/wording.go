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
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// Subject names the reported call: "store.Owner".
func (s *Site) Subject() string {
	if s.call == nil {
		return brief(s.at)
	}
	name := brief(s.call.Fun)
	if method, ok := s.call.Fun.(*ast.SelectorExpr); ok && len(name) > maxSubject {
		return method.Sel.Name
	}
	return name
}

// maxSubject is the length beyond which a method is named without its receiver.
const maxSubject = 32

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

// Count says what is sent for one element: "one query", "up to 3 queries", "one read and 2 writes".
func (s *Site) Count() string {
	reads, writes, prefix := 0, 0, ""
	isOpen := len(s.Queries) > summary.MaxListed
	for _, q := range s.Queries {
		if q.Query.Write {
			writes++
		} else {
			reads++
		}
		if q.Odds != loops.Always && len(s.Queries) > 1 {
			prefix = "up to "
		}
		isOpen = isOpen || q.Nested
	}
	switch {
	case isOpen && writes == 0:
		return "several queries"
	case isOpen && reads == 0:
		return "several writes"
	case isOpen:
		return "reads and writes"
	case writes == 0:
		return prefix + counted(reads, "query", "queries")
	case reads == 0:
		return prefix + counted(writes, "write", "writes")
	case prefix != "":
		return fmt.Sprintf("up to %d reads and writes", reads+writes)
	}
	return counted(reads, "read", "reads") + " and " + counted(writes, "write", "writes")
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "one " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Idiom names the library's way to batch a query, in parentheses, or returns "".
func Idiom(q summary.Query) string {
	return Advice(catalog.ByName(q.Library).Remedy(q.Operation, q.Write, q.SQL != ""))
}

// Path joins the calls of a chain: "Store.Owner → sqlx.DB.GetContext".
func Path(chain []finding.Step) string {
	names := make([]string, len(chain))
	for i, step := range chain {
		names[i] = step.Callee
	}
	return strings.Join(names, " → ")
}

// holder names the function that holds the query, unless the reported call has its name.
func holder(chain []finding.Step) string {
	method := func(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }
	if len(chain) < 3 || method(chain[len(chain)-2].Callee) == method(chain[0].Callee) {
		return ""
	}
	return ", in " + chain[len(chain)-2].Callee
}

// element returns the loop's name for an element, or else the singular of the list's.
func (s *Site) element() string {
	name := ""
	if loop, ok := s.around.(*ast.RangeStmt); ok && loop.Value != nil {
		name = strings.TrimPrefix(types.ExprString(loop.Value), "_")
	}
	list := s.list()
	if field, ok := list.(*ast.SelectorExpr); ok {
		list = field.Sel
	}
	if plural, ok := list.(*ast.Ident); ok && len(name) < 2 && model.Singular(plural.Name) != plural.Name {
		return model.Singular(plural.Name)
	}
	return name
}

// warning is a clause to append if the query competes with the loop's own cursor, or "".
func (s *Site) warning() string {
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
		if s.List >= 0 {
			if lists := s.pass.operands(loop, s.List); len(lists) == 1 {
				return lists[0]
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
