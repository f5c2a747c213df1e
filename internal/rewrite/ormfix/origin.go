package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Definition returns the statement of the site's function that gives a local variable its one
// value, and that value. For a range variable the value is the list. A zero declaration may come first.
func Definition(site *plan.Site, v *types.Var) (ast.Stmt, ast.Expr) {
	if v == nil || v.Kind() != types.LocalVar {
		return nil, nil
	}
	var sets []*ast.Ident
	for n := range ast.Preorder(site.Func) {
		if id, ok := n.(*ast.Ident); ok && site.Var(id) == v && IsSet(site.Index, id) {
			sets = append(sets, id)
		}
	}
	if stmt, value := site.Declaration(v); len(sets) != 1 || value != nil && stmt != site.Parent(sets[0]) {
		return nil, nil
	}
	switch stmt := site.Parent(sets[0]).(type) {
	case *ast.RangeStmt:
		if stmt.Value == sets[0] && stmt.Tok == token.DEFINE {
			return stmt, ast.Unparen(stmt.X)
		}
	case *ast.AssignStmt:
		if len(stmt.Rhs) == 1 && stmt.Lhs[0] == sets[0] && !declaredWithValues(site, v) {
			return stmt, ast.Unparen(stmt.Rhs[0])
		}
	}
	return nil, nil
}

// declaredWithValues finds var a, b = f(), which Index.Declaration does not describe.
func declaredWithValues(site *plan.Site, v *types.Var) bool {
	for n := range ast.Preorder(site.Func) {
		if spec, ok := n.(*ast.ValueSpec); ok && plan.Within(spec, v.Pos()) && len(spec.Values) > 0 && v.Pos() < spec.Values[0].Pos() {
			return true
		}
	}
	return false
}

// ListOf returns the list of which an expression is an element, or nil.
func ListOf(site *plan.Site, element ast.Expr) ast.Expr {
	if target := plan.AddressOf(element); target != nil {
		element = target
	}
	if index, ok := ast.Unparen(element).(*ast.IndexExpr); ok {
		return ast.Unparen(index.X)
	}
	stmt, value := Definition(site, site.Var(element))
	switch {
	case plan.Is[*ast.RangeStmt](stmt):
		return value
	case plan.Is[*ast.IndexExpr](value) || plan.Is[*ast.IndexExpr](plan.AddressOf(value)):
		return ListOf(site, value)
	}
	return nil
}

// ReplacesElements reports whether an element of a list is assigned to.
func ReplacesElements(site *plan.Site, list *types.Var) bool {
	return slices.ContainsFunc(site.Uses(list), func(use *ast.Ident) bool {
		index, ok := site.Parent(use).(*ast.IndexExpr)
		return ok && IsSet(site.Index, index) && !plan.Is[*ast.UnaryExpr](site.Parent(index))
	})
}

// SetsField reports whether the site's function assigns to a field, or takes its address.
func SetsField(site *plan.Site, field *types.Var) bool {
	return slices.ContainsFunc(site.Uses(field), func(use *ast.Ident) bool {
		sel, ok := site.Parent(use).(*ast.SelectorExpr)
		return ok && plan.Within(site.Func, use.Pos()) && IsSet(site.Index, sel)
	})
}

// SiteOf returns the site of a call in the innermost loop whose body holds it, or nil.
func SiteOf(near *plan.Site, call *ast.CallExpr) *plan.Site {
	for n := ast.Node(call); n != nil && !plan.Is[*ast.FuncLit](n); n = near.Parent(n) {
		if site, refusal := plan.NewSite(near.Index, near.Effects, n, call); refusal == nil {
			return site
		}
	}
	return nil
}

// Undisturbed reports whether the rows that a site reads are still as they were at an earlier call.
func Undisturbed(site *plan.Site, earlier *ast.CallExpr) bool {
	end := site.Loop.Stmt.End()
	for n := ast.Node(site.Loop.Stmt); !plan.Within(n, earlier.Pos()); n = site.Parent(n) {
		if plan.Is[*ast.FuncLit](n) {
			return false
		}
		end = n.End()
	}
	return earlier.End() < site.Call.Pos() && !site.MayWrite(earlier.End(), end) && site.NoGoto() == nil && site.Unchanging() == nil
}

// HasContextOf reports whether the read is given the context of an earlier query, which can then load its rows.
func (r *Read) HasContextOf(earlier *ast.CallExpr) bool {
	ctx := r.Call.Args[0]
	return types.ExprString(ctx) == types.ExprString(earlier.Args[0]) && !r.Varies(ctx)
}

// Verbatim repeats a call of a chain, without its receiver, for use at another place in a function
// literal whose parameter is q.
func Verbatim(fix *edit.Fix, link Link, at token.Pos) string {
	var args []string
	for _, arg := range link.Args {
		args = append(args, fix.Text(arg))
		ast.Inspect(arg, func(n ast.Node) bool {
			if sel, ok := n.(*ast.SelectorExpr); ok {
				n = sel.X
			}
			if id, ok := n.(*ast.Ident); ok && id.Name == "q" {
				fix.NeedAt(at, "") // fails the fix
			} else if ok {
				fix.NeedAt(at, id.Name)
			}
			return !plan.Is[*ast.Ident](n)
		})
	}
	return Call(link.Name, args...)
}

// ExtendChain puts calls into a chain, ahead of one of its links, and on lines of their own if that
// has one. A call may hold function literals, with their braces at the ends of lines.
func ExtendChain(site *plan.Site, fix *edit.Fix, before Link, calls []string) {
	fun, _ := before.Fun.(*ast.SelectorExpr)
	indent, separator := Indent(site, fix, fun.Sel.Pos()), "."
	if lineBefore(site, fix, fun.Sel.Pos()) == indent {
		separator += "\n"
	}
	lines := strings.Split(strings.Join(calls, separator)+separator, "\n")
	for i := 1; i < len(lines); i++ {
		if strings.HasSuffix(lines[i-1], "{") {
			indent += "\t"
		}
		if strings.HasPrefix(lines[i], "}") {
			indent = strings.TrimSuffix(indent, "\t")
		}
		lines[i] = indent + lines[i]
	}
	fix.Replace(fun.Sel.Pos(), fun.Sel.Pos(), strings.Join(lines, "\n"))
}

// Indent returns the tabs at the start of a position's line.
func Indent(site *plan.Site, fix *edit.Fix, pos token.Pos) string {
	head := lineBefore(site, fix, pos)
	return head[:len(head)-len(strings.TrimLeft(head, "\t"))]
}

func lineBefore(site *plan.Site, fix *edit.Fix, pos token.Pos) string {
	text := fix.Text(site.Func)[:pos-site.Func.Pos()]
	return text[strings.LastIndex(text, "\n")+1:]
}
