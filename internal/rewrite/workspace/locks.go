package workspace

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// KeepsLocksInCalls implements plan.Neighbours.
func (w *Workspace) KeepsLocksInCalls(x *plan.Index, code ast.Node) bool {
	locks, balanced := w.locksIn(w.Open(x.Pkg), code, map[*types.Func]bool{})
	return balanced && locks == 0
}

// locksIn counts the calls of Lock and Unlock in some code, and reports whether each function that it calls has
// both or neither, and sends no statement if it has both.
func (w *Workspace) locksIn(pkg *Package, code ast.Node, seen map[*types.Func]bool) (kinds int, balanced bool) {
	classes := map[purity.Class]bool{}
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		if fn, ok := pkg.Info.Uses[id].(*types.Func); ok && isMutexMethod(fn) {
			classes[purity.Of(fn)] = true
		}
	}
	for _, call := range pkg.callsWith(hazard.Locks, code) {
		fn, _ := typeutil.Callee(pkg.Info, call).(*types.Func)
		if fn == nil {
			return 0, false
		}
		if isMutexMethod(fn) {
			continue
		}
		if len(w.Bodies(fn)) == 0 {
			return 0, false
		}
		for _, body := range w.Bodies(fn) {
			if seen[body.Func] {
				continue
			}
			seen[body.Func] = true
			there := w.Declaring(body.Func)
			inner, ok := w.locksIn(there, there.BodyOf(body.Func), seen)
			if !ok || inner == 1 || inner == 2 && there.Sends(there.BodyOf(body.Func)) {
				return 0, false
			}
		}
	}
	return len(classes), true
}

func isMutexMethod(fn *types.Func) bool {
	return purity.Of(fn) == purity.Lock || purity.Of(fn) == purity.Unlock
}

// callsWith lists the calls in some code that meet a hazard, also those in function literals.
func (p *Package) callsWith(kind hazard.Kind, code ast.Node) (calls []*ast.CallExpr) {
	for n := range ast.Preorder(code) {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			continue
		}
		from := call.Lparen
		if deferred, ok := p.Parent(call).(*ast.DeferStmt); ok {
			from = deferred.Pos()
		}
		if _, meets := p.Effects.Hazards(from, call.Lparen+1)[kind]; meets {
			calls = append(calls, call)
		}
	}
	return calls
}
