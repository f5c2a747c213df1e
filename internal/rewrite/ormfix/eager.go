package ormfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// FewParents is the assumption of an eager load that lists the keys of all parents in one statement.
const FewParents = "the parents are few enough for one statement"

// AssumeEager names what any fix assumes that loads rows into the fields of their parents.
func AssumeEager(fix *edit.Fix) {
	fix.Assume("the filled fields may be seen and their rows shared")
	fix.Assume("the rows of all parents may be held at once")
	fix.Assume("an error in them may fail the parents' query")
}

// IsConstant reports whether the arguments of a link mean the same anywhere in the function.
func (r *Read) IsConstant(link Link) bool {
	for _, arg := range link.Args {
		for n := range ast.Preorder(arg) {
			id, _ := n.(*ast.Ident)
			obj := r.Info.Uses[id]
			if _, isVar := obj.(*types.Var); isVar || obj != nil && plan.Within(r.Func, obj.Pos()) {
				return false
			}
		}
	}
	return r.CheckArguments(link.Args...) == nil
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
