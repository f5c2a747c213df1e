package viewload

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

// maxSteps bounds the variables and calls through which one value is followed.
const maxSteps = 16

// A tracer follows expressions back to the values that they were given.
type tracer struct {
	*rule.Pass
	built *index

	at     *ast.CallExpr // where a finding would be reported
	bound  bindings
	helper *types.Func // the function around at, if one of its parameters was asked for
}

// bindings gives the arguments of parameters; one that is variadic may have any number.
type bindings map[*types.Var][]ast.Expr

// A value is something that is rendered.
type value struct {
	typ  types.Type // nil if it is not known
	expr ast.Expr   // nil if only the type is known
}

// index is built on first use: most packages render nothing that is worth following.
func (t *tracer) index() *index {
	if t.built == nil {
		t.built = newIndex(t.Info, t.Files)
	}
	return t.built
}

// within runs work with the parameters of fn bound to the arguments of a call.
func (t *tracer) within(fn *types.Func, call *ast.CallExpr, work func()) {
	outer := t.bound
	t.bound = maps.Clone(outer)
	defer func() { t.bound = outer }()
	args, params := call.Args, fn.Signature().Params()
	if fn.Signature().Recv() != nil && receiverOf(t.Info, call) == nil && len(args) > 0 {
		args = args[1:]
	}
	for i := range min(params.Len(), len(args)) {
		if !fn.Signature().Variadic() || i < params.Len()-1 {
			t.bound[params.At(i)] = args[i : i+1]
		} else {
			t.bound[params.At(i)] = t.spread(call, args[i:])
		}
	}
	work()
}

// spread returns the variadic arguments of a call, also if it passes on those of a helper.
func (t *tracer) spread(call *ast.CallExpr, args []ast.Expr) []ast.Expr {
	if !call.Ellipsis.IsValid() || len(args) != 1 {
		return args
	}
	if param := t.index().variable(args[0]); t.isVariadic(param) {
		return t.arguments(param)
	}
	var elements []ast.Expr
	if entries, fixed := t.contents(args[0]); fixed {
		for _, e := range entries {
			elements = append(elements, e.value)
		}
	}
	return elements
}

func (t *tracer) isVariadic(param *types.Var) bool {
	fn := t.index().owners[param]
	return fn != nil && fn.Signature().Variadic() && fn.Signature().Params().At(fn.Signature().Params().Len()-1) == param
}

// arguments returns what a parameter is bound to. If it is not, its function's callers are worth a look.
func (t *tracer) arguments(param *types.Var) []ast.Expr {
	args, ok := t.bound[param]
	if fn := t.index().owners[param]; !ok && fn != nil && holds(t.index().funcs[fn], t.at.Pos()) {
		t.helper = fn
	}
	return args
}

// previous returns the one expression from which expr has its value, or nil.
func (t *tracer) previous(expr ast.Expr) ast.Expr {
	x := t.index()
	switch expr := expr.(type) {
	case *ast.ParenExpr:
		return expr.X
	case *ast.StarExpr:
		return expr.X
	case *ast.UnaryExpr:
		if expr.Op == token.AND {
			return expr.X
		}
	case *ast.CallExpr:
		if t.Info.Types[expr.Fun].IsType() {
			return valueAt(expr.Args, 0)
		}
		if callee := typeutil.StaticCallee(t.Info, expr); callee != nil {
			return x.result(callee.Origin())
		}
	case *ast.Ident:
		variable := x.variable(expr)
		values := x.assigned[variable]
		if x.owners[variable] != nil {
			if len(values) > 0 || t.isVariadic(variable) {
				return nil
			}
			values = t.arguments(variable)
		}
		if len(values) == 1 {
			return values[0]
		}
	}
	return nil
}

// trail lists expr and the expressions that it comes from.
func (t *tracer) trail(expr ast.Expr) []ast.Expr {
	var trail []ast.Expr
	for ; expr != nil && len(trail) < maxSteps; expr = t.previous(expr) {
		trail = append(trail, expr)
	}
	return trail
}

// typeOf returns the type of an expression, or of its first result.
func (t *tracer) typeOf(expr ast.Expr) types.Type {
	typ := t.Info.TypeOf(expr)
	if results, ok := typ.(*types.Tuple); ok {
		if results.Len() == 0 {
			return nil
		}
		return results.At(0).Type()
	}
	return typ
}

// valueOf looks through interfaces and type parameters for the concrete value of an expression.
func (t *tracer) valueOf(expr ast.Expr) value {
	declared := t.typeOf(expr)
	if declared == nil || !isOpen(declared) {
		return value{declared, expr}
	}
	for _, source := range t.trail(expr) {
		if typ := t.typeOf(source); typ != nil && !isOpen(typ) {
			return value{typ, source}
		}
	}
	return value{declared, expr}
}

// isOpen reports whether a type is an interface, a type parameter or a slice of the latter.
func isOpen(typ types.Type) bool {
	if list, ok := typ.(*types.Slice); ok {
		_, generic := list.Elem().(*types.TypeParam)
		return generic
	}
	return types.IsInterface(typ)
}

// contents returns the fields or elements that the source puts into a value, and whether they
// are all that it holds.
func (t *tracer) contents(expr ast.Expr) (entries []entry, fixed bool) {
	if expr == nil {
		return nil, false
	}
	grows := false
	for _, source := range t.trail(expr) {
		switch source := source.(type) {
		case *ast.Ident:
			stored := t.index().stored[t.index().variable(source)]
			grows = grows || slices.ContainsFunc(stored, func(e entry) bool { return e.key == "" })
			entries = append(entries, stored...)
		case *ast.CompositeLit:
			entries, fixed = append(entries, t.index().entries(source)...), true
		case *ast.CallExpr:
			fixed = isBuiltin(t.Info, source, "make")
		}
	}
	return entries, fixed && !grows && len(entries) > 0
}

// member returns the field or map element of that name, whose declared type is typ.
func (t *tracer) member(entries []entry, name string, typ types.Type) value {
	var given []ast.Expr
	for _, e := range entries {
		if e.key == name {
			given = append(given, e.value)
		}
	}
	if len(given) != 1 || given[0] == nil {
		return value{typ: typ}
	}
	if !isOpen(typ) {
		return value{typ, given[0]}
	}
	return t.valueOf(given[0])
}

// followsData reports whether a value is a list whose length is not fixed in the source.
func (t *tracer) followsData(v value) bool {
	if v.typ == nil || loops.ElementType(pointee(v.typ)) == nil {
		return false
	}
	_, fixed := t.contents(v.expr)
	return !fixed
}

// text returns the constant string that an expression comes from, or "".
func (t *tracer) text(expr ast.Expr) string {
	if text := constantString(t.Info, expr); text != "" {
		return text
	}
	return t.joined(expr, maxSteps)
}

// joined also follows "pages/" + name, for up to a number of operators.
func (t *tracer) joined(expr ast.Expr, operators int) string {
	for _, source := range t.trail(expr) {
		if text := constantString(t.Info, source); text != "" {
			return text
		}
		if sum, ok := source.(*ast.BinaryExpr); ok && sum.Op == token.ADD && operators > 0 {
			if left, right := t.joined(sum.X, operators/2), t.joined(sum.Y, operators/2); left != "" && right != "" {
				return left + right
			}
		}
	}
	return ""
}
