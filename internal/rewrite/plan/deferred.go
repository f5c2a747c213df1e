package plan

import (
	"go/ast"
	"go/types"
	"regexp"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// failureGetsOut refuses a function for one element whose deferred call may turn a panic or an error
// into a result, so that the loop carries on.
func (s *Site) failureGetsOut() *guard.Refusal {
	if !s.Loop.IsCallback() && !s.Loop.IsFunction() {
		return nil
	}
	for n := range ast.Preorder(s.Loop.Body) {
		if deferred, ok := n.(*ast.DeferStmt); ok && (s.recovers(deferred.Call) || s.setsError(deferred.Call)) {
			return CarriesOn.Refuse("deferred-call-softens-failure", deferred)
		}
	}
	return nil
}

// recovers goes by the name where the function is another package's.
func (x *Index) recovers(call *ast.CallExpr) bool {
	code := ast.Node(call.Fun)
	if fn := typeutil.StaticCallee(x.Info, call); fn != nil {
		if x.BodyOf(fn) == nil {
			return soundsLikeRecovery.MatchString(fn.Name())
		}
		code = x.BodyOf(fn)
	}
	return contains(code, func(n ast.Node) bool {
		inner, ok := n.(*ast.CallExpr)
		return ok && x.Builtin(inner) == "recover"
	})
}

var soundsLikeRecovery = regexp.MustCompile(`(?i)recover|panic|crash|catch`)

// setsError reports whether a call may set a named result that is an error.
func (x *Index) setsError(call *ast.CallExpr) bool {
	return contains(call, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		if !ok || x.Var(id) == nil {
			return false
		}
		isErrorResult := x.Var(id).Kind() == types.ResultVar && isError(x.Var(id).Type())
		return isErrorResult && (x.isAssigned(id) || x.isAddressed(id))
	})
}
