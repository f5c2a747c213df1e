package rawsql

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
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

// add appends the value of a string expression, and refuses if that is not fixed.
func (t *text) add(site *plan.Site, e ast.Expr) *guard.Refusal {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return cmp.Or(plan.TextUnknown.RefuseIf("rawsql-add-1", nil, e.Op != token.ADD), t.add(site, e.X), t.add(site, e.Y))
	case *ast.BasicLit:
		return t.addValue(site.Info.Types[e].Value)
	case *ast.Ident:
		switch obj := site.Info.Uses[e].(type) {
		case *types.Const:
			return t.addConstant(site, obj)
		case *types.Var:
			return t.addVariable(site, obj, e)
		}
	}
	// Copying a constant of another package could leave its import unused.
	return plan.TextUnknown.Refuse("rawsql-add-2", nil)
}

func (t *text) addValue(value constant.Value) *guard.Refusal {
	if value == nil || value.Kind() != constant.String || len(t.sql) > sqltext.MaxSize {
		return plan.TextUnknown.Refuse("rawsql-add-value-1", nil)
	}
	t.sql += constant.StringVal(value)
	return nil
}

func (t *text) addConstant(site *plan.Site, obj *types.Const) *guard.Refusal {
	start := len(t.sql)
	if obj.Pkg() != site.Pkg.Types || t.addValue(obj.Val()) != nil {
		return plan.TextUnknown.Refuse("rawsql-add-constant-1", nil)
	}
	if obj.Parent() == obj.Pkg().Scope() {
		t.constants = append(t.constants, namedSpan{sqltext.Span{Start: start, End: len(t.sql)}, obj.Name()})
	} else if stmt, value := site.Declaration(obj); plan.Is[*ast.BasicLit](value) && standsAlone(site, stmt) && len(site.Uses(obj)) == 1 {
		t.orphans = append(t.orphans, stmt)
	}
	return nil
}

func (t *text) addVariable(site *plan.Site, v *types.Var, use *ast.Ident) *guard.Refusal {
	if v.Parent() == site.Pkg.Types.Scope() {
		return t.addValue(globalValue(site, v))
	}
	stmt, value := site.Declaration(v)
	uses := site.Uses(v)
	if !standsAlone(site, stmt) {
		return plan.TextUnknown.Refuse("rawsql-add-variable-1", nil)
	}
	// With a later use, whether the variable must go would depend on which fixes are applied.
	if next := slices.Index(uses, use) + 1; next < len(uses) {
		return choose(site.Overwrites(uses[next]), textShared.Refuse("rawsql-add-variable-2", nil), plan.TextUnknown.Refuse("rawsql-add-variable-3", nil))
	}
	if len(uses) > 1 { // query = "...", after an earlier query has used the variable
		assign, ok := site.Parent(uses[len(uses)-2]).(*ast.AssignStmt)
		if !ok || assign.Tok != token.ASSIGN || !standsAlone(site, assign) || assign.Lhs[0] != uses[len(uses)-2] ||
			block(site, assign) != block(site, stmt) || !isOnlyPassed(site, uses[:len(uses)-2]) {
			return plan.TextUnknown.Refuse("rawsql-add-variable-4", nil)
		}
		stmt, value = assign, assign.Rhs[0]
	}
	if t.orphans = append(t.orphans, stmt); value == nil {
		return plan.TextUnknown.Refuse("rawsql-add-variable-5", nil)
	}
	return t.add(site, value)
}

// isOnlyPassed reports whether a variable is an argument at least once, and otherwise only assigned.
func isOnlyPassed(site *plan.Site, uses []*ast.Ident) bool {
	reads := slices.DeleteFunc(slices.Clone(uses), func(use *ast.Ident) bool { return site.Overwrites(use) })
	return len(reads) > 0 && !slices.ContainsFunc(uses, func(use *ast.Ident) bool { return inClosure(site, use, site.Func.Body) }) &&
		!slices.ContainsFunc(reads, func(use *ast.Ident) bool { return !plan.Is[*ast.CallExpr](site.Parent(use)) })
}

// globalValue returns the value of an unexported variable that no code changes, or nil.
func globalValue(site *plan.Site, v *types.Var) constant.Value {
	if v.Exported() || slices.ContainsFunc(site.Uses(v), func(use *ast.Ident) bool {
		return site.Overwrites(use) || plan.Is[*ast.UnaryExpr](site.Parent(use))
	}) {
		return nil
	}
	for _, init := range site.Info.InitOrder {
		if len(init.Lhs) == 1 && init.Lhs[0] == v {
			return site.Info.Types[init.Rhs].Value
		}
	}
	return nil
}

// standsAlone reports whether a statement sets one name, and can be deleted from its list.
func standsAlone(site *plan.Site, stmt ast.Stmt) bool {
	_, _, inList := site.Siblings(stmt)
	return inList && plan.DeclaresOne(stmt)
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

func (c *concatenation) text(text string) { c.pending += text }

func (c *concatenation) String() string {
	c.flush()
	return strings.Join(c.operands, " + ")
}

// spell appends a span of the statement. Constants that lie within it keep their names.
func (t *text) spell(c *concatenation, span sqltext.Span) {
	for _, named := range t.constants {
		if span.Contains(named.Span) {
			c.text(t.sql[span.Start:named.Start])
			c.code(named.name)
			span.Start = named.End
		}
	}
	c.text(span.In(t.sql))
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
