package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// call accepts len, conversions, getters, pure functions, and the usual sources of a context.
func (e *evaluator) call(x *ast.CallExpr) string {
	if cursor := e.Loop.cursor; cursor != nil && x == cursor.Scan && cursor.Row != "" {
		return cursor.Row + "." + cursor.Err
	}
	if fun := e.Info.Types[x.Fun]; fun.IsType() {
		if !isPlain(fun.Type) || !isPlain(e.Info.TypeOf(x.Args[0])) || e.becomesConstant(x) {
			return e.fail()
		}
		return e.spell(x.Fun) + "(" + e.value(x.Args[0]) + ")"
	}
	if list := e.lengthOf(x); list != nil && !underlyingIs[*types.Chan](e.Info.TypeOf(list)) {
		if underlyingIs[*types.Map](e.Info.TypeOf(list)) {
			e.reads.addContents(e.Info.TypeOf(list))
		}
		return e.spell(x.Fun) + "(" + e.spell(list) + ")"
	}
	fn, ok := typeutil.Callee(e.Info, x).(*types.Func)
	if !ok || purity.Of(fn) != purity.Total && !e.readMessageField(fn) && !e.readComputation(x, fn) && !e.readGetter(x) {
		return e.fail()
	}
	return e.invocation(x)
}

// invocation spells a call of a function that is known to be harmless.
func (e *evaluator) invocation(x *ast.CallExpr) string {
	fn, _ := typeutil.Callee(e.Info, x).(*types.Func)
	args := make([]string, len(x.Args))
	for i, arg := range x.Args {
		args[i] = e.value(arg)
	}
	return e.callee(x.Fun, fn) + "(" + strings.Join(args, ", ") + ")"
}

// becomesConstant reports whether a conversion would be given a constant, which might not fit.
func (e *evaluator) becomesConstant(x *ast.CallExpr) bool {
	return e.Info.Types[x].Value == nil && e.Info.Types[e.resolve(x.Args[0])].Value != nil
}

func (e *evaluator) callee(fun ast.Expr, fn *types.Func) string {
	method, _ := fun.(*ast.SelectorExpr)
	sel := e.Info.Selections[method]
	if sel == nil {
		return e.spell(fun)
	}
	// A promoted method may be reached through a nil pointer that the code does not show.
	isRequests := e.varying != nil && fn.FullName() == "(*net/http.Request).Context" // which is taken not to be nil
	if sel.Kind() != types.MethodVal || !isRequests && len(sel.Index()) > 1 && (sel.Indirect() || fn.Pkg() != e.Pkg.Types) {
		return e.fail()
	}
	receiver := e.operand(method.X, token.HighestPrec)
	if recv := fn.Signature().Recv().Type(); !underlyingIs[*types.Pointer](recv) {
		if underlyingIs[*types.Pointer](sel.Recv()) {
			e.target(method.X)
		}
		if fn.Pkg() != e.Pkg.Types {
			e.reads.addWhole(recv)
		}
	}
	return receiver + "." + method.Sel.Name
}

// readMessageField notes what a generated getter of a protocol buffer reads. It accepts nil.
func (e *evaluator) readMessageField(fn *types.Func) bool {
	name, isGetter := strings.CutPrefix(fn.Name(), "Get")
	sig := fn.Signature()
	if !isGetter || sig.Recv() == nil || sig.Results().Len() != 1 || !HasMethod(sig.Recv().Type(), "ProtoMessage") {
		return false
	}
	obj, _, _ := types.LookupFieldOrMethod(sig.Recv().Type(), true, nil, name)
	field, ok := obj.(*types.Var)
	if ok = ok && types.Identical(field.Type(), sig.Results().At(0).Type()); ok {
		e.reads.fields = append(e.reads.fields, field)
	}
	return ok
}

// readGetter notes what a function of the package reads and follows, if it only returns an expression.
func (e *evaluator) readGetter(call *ast.CallExpr) bool {
	h, ok := e.Helper(call)
	if e.inlined++; !ok || len(h.Decl.Body.List) != 1 || e.inlined > maxInlined {
		return false
	}
	result, ok := h.Decl.Body.List[0].(*ast.ReturnStmt)
	if !ok || len(result.Results) != 1 {
		return false
	}
	outer, packages := e.getters, e.packages
	e.getters = maps.Clone(h.bindings)
	for v, b := range outer {
		if _, again := e.getters[v]; again {
			e.getters = outer
			return false
		}
		e.getters[v] = b
	}
	e.value(result.Results[0])
	e.getters, e.packages = outer, packages
	return true
}
