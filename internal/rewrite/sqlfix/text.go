package sqlfix

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A text is a statement as the program puts it together.
type text struct {
	sql       string
	names     []namedSpan // the parts that are constants or variables of a package, outermost first
	isRebound bool        // it is given to sqlx's Rebind
}

type namedSpan struct {
	sqltext.Span
	name ast.Expr
}

// unwrapRebind returns the text in handle.Rebind(text), and any other as it is.
func (r *read) unwrapRebind(sql ast.Expr) ast.Expr {
	if call, ok := ast.Unparen(sql).(*ast.CallExpr); ok && types.ExprString(call.Fun) == types.ExprString(r.handle)+".Rebind" {
		r.text.isRebound = true
		return call.Args[0]
	}
	return sql
}

// add appends the value of a string expression, and refuses if that is not fixed.
func (t *text) add(site *plan.Site, e ast.Expr) *guard.Refusal {
	e = ast.Unparen(e)
	if sum, ok := e.(*ast.BinaryExpr); ok {
		return cmp.Or(t.add(site, sum.X), t.add(site, sum.Y))
	}
	if call, ok := e.(*ast.CallExpr); ok {
		if parts := formatParts(site, call); parts != nil {
			return t.addFormatted(site, parts, call.Args[1:])
		}
	}
	id, _ := e.(*ast.Ident)
	if obj := site.Info.Uses[id]; obj != nil && plan.Within(site.Func, obj.Pos()) {
		value := site.OnlyValue(site.Var(id))
		if _, isConstant := obj.(*types.Const); isConstant {
			_, value = site.Declaration(obj)
		}
		if value != nil {
			return t.add(site, value)
		}
	}
	value := cmp.Or(site.Info.Types[e].Value, fixedGlobal(site, site.Var(e)))
	if value == nil || value.Kind() != constant.String {
		return plan.TextUnknown.Refuse("sql-text-not-fixed", e)
	}
	start := len(t.sql)
	t.sql += constant.StringVal(value)
	if !plan.Is[*ast.BasicLit](e) {
		t.names = append(t.names, namedSpan{sqltext.Span{Start: start, End: len(t.sql)}, e})
	}
	return nil
}

// formatParts returns what lies around the verbs of a call of fmt.Sprintf that only joins strings, or nil.
func formatParts(site *plan.Site, call *ast.CallExpr) []string {
	fn := typeutil.StaticCallee(site.Info, call)
	if fn == nil || fn.FullName() != "fmt.Sprintf" || site.Info.Types[call.Args[0]].Value == nil {
		return nil
	}
	format := constant.StringVal(site.Info.Types[call.Args[0]].Value)
	isOtherType := func(arg ast.Expr) bool {
		return !types.Identical(types.Default(site.Info.TypeOf(arg)), types.Typ[types.String])
	}
	parts := strings.Split(format, "%s")
	if len(parts) != len(call.Args) || strings.Count(format, "%") != len(parts)-1 || slices.ContainsFunc(call.Args, isOtherType) {
		return nil
	}
	return parts
}

func (t *text) addFormatted(site *plan.Site, parts []string, args []ast.Expr) *guard.Refusal {
	t.sql += parts[0]
	for i, arg := range args {
		if refusal := t.add(site, arg); refusal != nil {
			return refusal
		}
		t.sql += parts[i+1]
	}
	return nil
}

// fixedGlobal returns the value of a package variable that starts as a constant, and that no code can change.
func fixedGlobal(site *plan.Site, v *types.Var) constant.Value {
	if v == nil || v.Kind() != types.PackageVar || v.Exported() || slices.ContainsFunc(site.Uses(v), site.MayChangeAt) {
		return nil
	}
	for _, init := range site.Info.InitOrder {
		if init.Lhs[0] == v {
			return site.Info.Types[init.Rhs].Value
		}
	}
	return nil
}

func (t *text) copied() (code []ast.Node) {
	for _, named := range t.names {
		code = append(code, named.name)
	}
	return code
}

// A concatenation builds a Go string expression.
type concatenation struct {
	operands []string
	pending  string
}

func (c *concatenation) text(text string) { c.pending += text }

func (c *concatenation) code(operand string) {
	c.flush()
	c.operands = append(c.operands, operand)
}

func (c *concatenation) flush() {
	if c.pending != "" {
		c.operands, c.pending = append(c.operands, edit.Quote(c.pending)), ""
	}
}

func (c *concatenation) String() string {
	c.flush()
	return strings.Join(c.operands, " + ")
}

// spell appends a span of the statement. Constants that lie within it keep their names.
func (t *text) spell(fix *edit.Fix, c *concatenation, span sqltext.Span) {
	for _, named := range t.names {
		if span.Start > 0 && named.Start < span.Start && strings.TrimSpace(t.sql[named.Start:span.Start]) == "" && span.Contains(sqltext.Span{Start: span.Start, End: named.End}) {
			span.Start = named.Start // it starts with a line break
		}
		if span.Contains(named.Span) {
			c.text(t.sql[span.Start:named.Start])
			c.code(fix.Text(named.name))
			span.Start = named.End
		}
	}
	c.text(span.In(t.sql))
}
