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
	case *ast.BinaryExpr: // of strings, so a concatenation
		return cmp.Or(t.add(site, e.X), t.add(site, e.Y))
	case *ast.BasicLit:
		t.sql += constant.StringVal(site.Info.Types[e].Value)
		return nil
	case *ast.Ident:
		// Copying a name of another package could leave its import unused.
		if obj := site.Info.Uses[e]; obj.Pkg() == site.Pkg.Types {
			return t.addName(site, obj, e)
		}
	}
	return plan.TextUnknown.Refuse("sql-text-not-constant", e)
}

func (t *text) addName(site *plan.Site, obj types.Object, use *ast.Ident) *guard.Refusal {
	if named, ok := obj.(*types.Const); ok {
		t.addConstant(site, named)
		return nil
	}
	if obj.Parent() == site.Pkg.Types.Scope() {
		return t.addGlobal(site, site.Var(use), use)
	}
	return t.addLocal(site, site.Var(use), use)
}

func (t *text) addConstant(site *plan.Site, obj *types.Const) {
	start := len(t.sql)
	t.sql += constant.StringVal(obj.Val())
	if obj.Parent() == obj.Pkg().Scope() {
		t.constants = append(t.constants, namedSpan{sqltext.Span{Start: start, End: len(t.sql)}, obj.Name()})
	} else if stmt, value := site.Declaration(obj); plan.Is[*ast.BasicLit](value) && standsAlone(site, stmt) && len(site.Uses(obj)) == 1 {
		t.orphans = append(t.orphans, stmt)
	}
}

// addGlobal accepts a variable that starts as a constant, and that no code can change.
func (t *text) addGlobal(site *plan.Site, v *types.Var, use *ast.Ident) *guard.Refusal {
	if v.Exported() {
		return plan.TextUnknown.Refuse("sql-text-global-exported", use)
	}
	for _, other := range site.Uses(v) {
		if site.Overwrites(other) || plan.Is[*ast.UnaryExpr](site.Parent(other)) {
			return plan.TextUnknown.Refuse("sql-text-global-changes", other)
		}
	}
	for _, init := range site.Info.InitOrder {
		if value := site.Info.Types[init.Rhs].Value; value != nil && init.Lhs[0] == v {
			t.sql += constant.StringVal(value)
			return nil
		}
	}
	return plan.TextUnknown.Refuse("sql-text-global-computed", use)
}

func (t *text) addLocal(site *plan.Site, v *types.Var, use *ast.Ident) *guard.Refusal {
	stmt, value := site.Declaration(v)
	uses := site.Uses(v)
	if !standsAlone(site, stmt) {
		return plan.TextUnknown.Refuse("sql-text-not-declared-alone", use)
	}
	// With a later use, whether the variable must go would depend on which fixes are applied.
	if next := slices.Index(uses, use) + 1; next < len(uses) {
		if site.Overwrites(uses[next]) {
			return textShared.Refuse("sql-text-variable-reused", uses[next])
		}
		return plan.TextUnknown.Refuse("sql-text-read-later", uses[next])
	}
	if len(uses) > 1 { // query = "...", after an earlier query has used the variable
		previous := uses[len(uses)-2]
		assign, ok := site.Parent(previous).(*ast.AssignStmt)
		if !ok || assign.Tok != token.ASSIGN || !standsAlone(site, assign) || assign.Lhs[0] != previous ||
			block(site, assign) != block(site, stmt) || !isOnlyPassed(site, uses[:len(uses)-2]) {
			return plan.TextUnknown.Refuse("sql-text-built-in-steps", previous)
		}
		stmt, value = assign, assign.Rhs[0]
	}
	if t.orphans = append(t.orphans, stmt); value == nil {
		return nil // it is empty
	}
	return t.add(site, value)
}

// isOnlyPassed reports whether a variable is an argument at least once, and otherwise only assigned.
func isOnlyPassed(site *plan.Site, uses []*ast.Ident) bool {
	reads := slices.DeleteFunc(slices.Clone(uses), func(use *ast.Ident) bool { return site.Overwrites(use) })
	return len(reads) > 0 && !slices.ContainsFunc(uses, func(use *ast.Ident) bool { return inClosure(site, use, site.Func.Body) }) &&
		!slices.ContainsFunc(reads, func(use *ast.Ident) bool { return !plan.Is[*ast.CallExpr](site.Parent(use)) })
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
