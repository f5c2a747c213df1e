package ormfix

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Link is one method call of a chain.
type Link struct {
	*ast.CallExpr
	Func     *types.Func
	Ident    *ast.Ident
	Name     string
	Receiver ast.Expr

	spreads bool
}

// LinkOf reads an expression as a method call.
func LinkOf(index *plan.Index, e ast.Expr) (Link, bool) {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return Link{}, false
	}
	fun, _ := call.Fun.(*ast.SelectorExpr)
	sel := index.Info.Selections[fun]
	if sel == nil || sel.Kind() != types.MethodVal {
		return Link{}, false
	}
	fn, ok := sel.Obj().(*types.Func)
	return Link{CallExpr: call, Func: fn, Ident: fun.Sel, Name: fn.Name(), Receiver: ast.Unparen(fun.X), spreads: index.Spreads(call)}, ok
}

// NoSpread refuses a call such as Where(filters...), whose arguments cannot be told apart.
func (l Link) NoSpread() *guard.Refusal {
	return plan.NotPlain.RefuseIf("orm-spread-arguments", l.CallExpr, l.spreads)
}

// Find returns the first call of one of some methods, or nil.
func Find(links []Link, names ...string) *ast.CallExpr {
	for _, link := range links {
		if slices.Contains(names, link.Name) {
			return link.CallExpr
		}
	}
	return nil
}

// Unchain returns, in the order of the text, the calls at the end of e that pass a test, and what the first is called on.
func Unchain(index *plan.Index, e ast.Expr, test func(Link) bool) (handle ast.Expr, links []Link) {
	handle = ast.Unparen(e)
	for link, ok := LinkOf(index, handle); ok && test(link); link, ok = LinkOf(index, handle) {
		handle, links = link.Receiver, append(links, link)
	}
	slices.Reverse(links)
	return handle, links
}

// IsBeside reports whether another method is declared in the same package.
func (l Link) IsBeside(other Link) bool { return other.Func.Pkg() == l.Func.Pkg() }

// Chain is Unchain for the methods that are declared beside e's, which is the last.
func Chain(index *plan.Index, e ast.Expr) []Link {
	last, _ := LinkOf(index, e)
	_, links := Unchain(index, e, last.IsBeside)
	return links
}

// TypeName returns the bare name of a named type, or of a pointer to one.
func TypeName(t types.Type) string {
	if named := catalog.Named(t); named != nil {
		return named.Obj().Name()
	}
	return ""
}

// String returns the value of a constant string.
func String(index *plan.Index, e ast.Expr) (string, bool) {
	value := index.Info.Types[e].Value
	if value == nil || value.Kind() != constant.String {
		return "", false
	}
	return constant.StringVal(value), true
}

// Positive returns the value of a constant integer above zero, and otherwise 0.
func Positive(index *plan.Index, e ast.Expr) int64 {
	value := index.Info.Types[e].Value
	if value == nil || value.Kind() != constant.Int {
		return 0
	}
	n, _ := constant.Int64Val(value)
	return max(n, 0)
}

// Blank returns T if e is (*T)(nil), new(T) or &T{}.
func Blank(index *plan.Index, e ast.Expr) types.Type {
	pointer, ok := index.Info.TypeOf(e).(*types.Pointer)
	if !ok {
		return nil
	}
	if literal, ok := plan.AddressOf(e).(*ast.CompositeLit); ok && len(literal.Elts) == 0 {
		return pointer.Elem()
	}
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && len(call.Args) == 1 {
		fun, arg := index.Info.Types[call.Fun], index.Info.Types[call.Args[0]]
		if fun.IsType() && arg.IsNil() || fun.IsBuiltin() && arg.IsType() {
			return pointer.Elem()
		}
	}
	return nil
}

// Repeat spells a link as the source has it, without its receiver.
func Repeat(fix *edit.Fix, link Link) string {
	args := make([]string, len(link.Args))
	for i, arg := range link.Args {
		args[i] = fix.Text(arg)
	}
	if link.Ellipsis.IsValid() {
		args[len(args)-1] += "..."
	}
	return Call(link.Name, args...)
}

// RepeatAll is Repeat for each link.
func RepeatAll(fix *edit.Fix, links []Link) (calls []string) {
	for _, link := range links {
		calls = append(calls, Repeat(fix, link))
	}
	return calls
}
