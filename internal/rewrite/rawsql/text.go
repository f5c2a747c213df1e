package rawsql

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A text is a statement as the program puts it together.
type text struct {
	sql       string
	constants []namedSpan // the parts that are constants of the package
	orphans   []ast.Stmt  // local declarations that only the query uses
}

type namedSpan struct {
	sqltext.Span
	name string
}

// add appends the value of a string expression, and fails if that is not fixed.
func (t *text) add(site *plan.Site, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return e.Op == token.ADD && t.add(site, e.X) && t.add(site, e.Y)
	case *ast.BasicLit:
		return t.addValue(site.Info.Types[e].Value)
	case *ast.Ident:
		return t.addName(site, site.Info.Uses[e])
	}
	// Copying a constant of another package could leave its import unused.
	return false
}

func (t *text) addValue(value constant.Value) bool {
	if value == nil || value.Kind() != constant.String || len(t.sql) > sqltext.MaxSize {
		return false
	}
	t.sql += constant.StringVal(value)
	return true
}

func (t *text) addName(site *plan.Site, obj types.Object) bool {
	stmt, value := site.Declaration(obj)
	_, _, inList := site.Siblings(stmt)
	orphan := inList && declaresOne(stmt) && len(site.Uses(obj)) == 1
	switch obj := obj.(type) {
	case *types.Const:
		start := len(t.sql)
		if obj.Pkg() != site.Pkg.Types || !t.addValue(obj.Val()) {
			return false
		}
		if obj.Parent() == obj.Pkg().Scope() {
			t.constants = append(t.constants, namedSpan{sqltext.Span{Start: start, End: len(t.sql)}, obj.Name()})
		} else if orphan && plan.Is[*ast.BasicLit](value) {
			t.orphans = append(t.orphans, stmt)
		}
		return true
	case *types.Var:
		// With more uses, whether the variable must go would depend on which fixes are applied.
		t.orphans = append(t.orphans, stmt)
		return orphan && value != nil && t.add(site, value)
	}
	return false
}

func declaresOne(stmt ast.Stmt) bool {
	names := 0
	for n := range ast.Preorder(stmt) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			names += len(n.Lhs)
		case *ast.ValueSpec:
			names += len(n.Names)
		}
	}
	return names == 1
}

// A splice replaces a span of the statement. Marks, if set, puts the list of the keys' placeholders
// in parentheses after the new text.
type splice struct {
	sqltext.Span
	text  string
	marks bool
}

// A concatenation builds a Go string expression.
type concatenation struct {
	operands []string
	pending  string
}

func (c *concatenation) code(operand string) {
	c.flush()
	c.operands = append(c.operands, operand)
}

func (c *concatenation) flush() {
	switch plain := strings.NewReplacer("\n", "", "\t", "").Replace(c.pending); {
	case c.pending == "":
	case strings.ContainsAny(c.pending, "\n\"") && strconv.CanBackquote(plain):
		c.operands = append(c.operands, "`"+c.pending+"`")
	default:
		c.operands = append(c.operands, strconv.Quote(c.pending))
	}
	c.pending = ""
}

// spell returns the Go expression for the statement with the splices made, which must be in order.
// Constants that no splice touches keep their names.
func (t *text) spell(splices []splice, marks string) string {
	var c concatenation
	at := 0
	for _, s := range append(splices, splice{Span: sqltext.Span{Start: len(t.sql), End: len(t.sql)}}) {
		for _, named := range t.constants {
			if at <= named.Start && named.End <= s.Start {
				c.pending += t.sql[at:named.Start]
				c.code(named.name)
				at = named.End
			}
		}
		c.pending += t.sql[at:s.Start] + s.text
		if at = s.End; s.marks {
			c.pending += "("
			c.code(marks)
			c.pending = ")"
		}
	}
	c.flush()
	return strings.Join(c.operands, " + ")
}

// move deletes what only the old query used, and reserves the constants for the new one.
func (t *text) move(fix *edit.Fix) (comments string) {
	for _, named := range t.constants {
		fix.Mention(named.name)
	}
	for _, stmt := range t.orphans {
		comments += fix.Comments(stmt.Pos(), stmt.End())
		fix.Delete(stmt)
	}
	return comments
}
