package review

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// gathered lists the writes that a fix takes out of one loop. Its methods judge the rest of that loop.
type gathered []*write

func (writes gathered) hold(n ast.Node) bool {
	return slices.ContainsFunc(writes, func(w *write) bool { return w.holds(n.Pos()) })
}

// judgeRest refuses unless the loop can run to its end before its writes are sent. moved is the code,
// besides the failures, that is then evaluated after the loop. It returns what else the loop sets.
func judgeRest(writes gathered, moved []ast.Expr) ([]ast.Expr, *guard.Refusal) {
	w := writes[0]
	if loop, ok := w.Loop.Stmt.(*ast.ForStmt); ok && loop.Cond == nil {
		return nil, doesMore.Refuse("write-loop-endless", loop).Because("it may never end")
	}
	scan := &inert.Scan{
		Index: w.Index,
		Trusts: func(fn *types.Func) bool {
			return inert.IsLogging(fn) || purity.Of(fn) == purity.Invents || fn.Name() == "Rebind" ||
				slices.ContainsFunc(writes, func(w *write) bool { return typeutil.Callee(w.Info, w.call) == fn })
		},
		Skips: func(branch []ast.Stmt, helper *types.Func) bool { return helper == nil && writes.hold(branch[0]) },
	}
	if !scan.Statements([]ast.Stmt{w.repeated()}) {
		return nil, doesMore.Refuse("write-loop-has-effect", scan.Last())
	}
	for _, n := range scan.Nodes {
		if refusal := writes.checkNode(n); refusal != nil {
			return nil, refusal
		}
	}
	moved = slices.DeleteFunc(moved, func(e ast.Expr) bool { return e == nil })
	stores := slices.DeleteFunc(scan.Stores, func(place ast.Expr) bool { return writes.hold(place) })
	for _, place := range stores {
		if refusal := w.checkStore(place, scan.Root(place), moved); refusal != nil {
			return nil, refusal
		}
	}
	for _, e := range moved {
		if name := w.nameOfLoop(e); name != nil {
			return nil, plan.Changes.Refuse("write-operand-declared-in-loop", name)
		}
	}
	return stores, writes.keepVariables()
}

// checkNode refuses another write, and a way out of the loop that is no failure: the gathered writes
// would be overtaken, or never sent.
func (writes gathered) checkNode(n ast.Node) *guard.Refusal {
	w := writes[0]
	switch n := n.(type) {
	case *ast.CallExpr:
		isGathered := slices.ContainsFunc(writes, func(w *write) bool { return w.call == n })
		return doesMore.RefuseIf("write-beside-another", n, execOf(w.Site, n) != nil && !isGathered)
	case *ast.BranchStmt:
		return plan.StopsEarly.RefuseIf("write-loop-jumps-out", n, n.Label != nil && !w.Continues(n))
	case *ast.ReturnStmt:
		last := len(n.Results) - 1
		fails := last >= 0 && plan.IsErrorType(w.Info.TypeOf(n.Results[last])) && plan.Is[*ast.IfStmt](w.Parent(w.Parent(n)))
		return plan.StopsEarly.RefuseIf("write-loop-returns", n, plan.Within(w.Loop.Stmt, n.Pos()) && !fails)
	}
	return nil
}

// checkStore refuses if code that moves behind the loop would see the last value of a place, where it
// saw that of its own iteration. root is the variable that the place belongs to.
func (w *write) checkStore(place ast.Expr, root *types.Var, moved []ast.Expr) *guard.Refusal {
	switch {
	case root == nil:
		return doesMore.Refuse("write-loop-sets-unknown-place", place)
	case root == w.err:
		return nil
	case root.Kind() == types.ResultVar && w.returnsBare():
		return doesMore.Refuse("write-returns-changed-result", place)
	}
	for _, use := range w.Uses(root) {
		isMoved := slices.ContainsFunc(moved, func(e ast.Expr) bool { return plan.Within(e, use.Pos()) })
		if isMoved || w.failure != nil && plan.Within(w.failure, use.Pos()) {
			return doesMore.Refuse("write-reads-changed-variable", use)
		}
	}
	return nil
}

// mayBeAbandoned reports whether the loop has failures of its own, which now come before any write.
func (writes gathered) mayBeAbandoned() bool {
	site := writes[0].Site
	for n := range ast.Preorder(site.Loop.Body) {
		stmt, ok := n.(ast.Stmt)
		if ok && !writes.hold(n) && (plan.Is[*ast.ReturnStmt](n) || site.Halts(stmt)) {
			return true
		}
	}
	return false
}

// repeated returns the part of the loop that runs between the writes. A list is evaluated before the first.
func (w *write) repeated() ast.Stmt {
	if loop, ok := w.Loop.Stmt.(*ast.RangeStmt); ok && loop.Tok != token.ASSIGN && plan.Is[*ast.CallExpr](loop.X) {
		switch w.Info.TypeOf(loop.X).Underlying().(type) {
		case *types.Slice, *types.Map:
			return loop.Body
		}
	}
	return w.Loop.Stmt
}

func (w *write) returnsBare() bool {
	if w.failure == nil {
		return false
	}
	ret, ok := w.failure.List[len(w.failure.List)-1].(*ast.ReturnStmt)
	return ok && len(ret.Results) == 0
}

// keepVariables refuses if a variable of the loop would be left unused or undeclared.
func (writes gathered) keepVariables() *guard.Refusal {
	site := writes[0].Site
	for n := range ast.Preorder(site.Loop.Stmt) {
		id, _ := n.(*ast.Ident)
		v, ok := site.Info.Defs[id].(*types.Var)
		if !ok || id.Name == "_" || v.Kind() != types.LocalVar {
			continue
		}
		stays := func(use *ast.Ident) bool {
			inArguments := slices.ContainsFunc(writes, func(w *write) bool { return plan.Within(w.call, use.Pos()) })
			return inArguments || !writes.hold(use)
		}
		reads := func(use *ast.Ident) bool { return stays(use) && !site.Overwrites(use) }
		if writes.hold(id) && slices.ContainsFunc(site.Uses(v), stays) {
			return usesOutcome.Refuse("write-error-used-again", id)
		} else if !writes.hold(id) && !slices.ContainsFunc(site.Uses(v), reads) {
			return plan.NeedsElement.Refuse("write-strands-variable", id)
		}
	}
	return nil
}
