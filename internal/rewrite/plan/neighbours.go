package plan

import (
	"go/ast"
	"go/types"
	"slices"
)

// Neighbours gives the code of the module's other packages, where the host has it.
type Neighbours interface {
	// Bodies returns the functions that a call of fn may run: fn itself, or all methods behind an interface's.
	// It returns none unless the source of each is at hand.
	Bodies(fn *types.Func) []Body

	// Sees reports whether the analysis has read all the code that could set a variable of a package.
	Sees(*types.Package) bool

	// KeepsLocksInCalls reports whether each mutex that some code takes is released by the function that took it,
	// which is not the code's own, and which sends no statement.
	KeepsLocksInCalls(x *Index, code ast.Node) bool

	// Computes reports whether a function has no effects, and what else is known of it then.
	Computes(fn *types.Func) (Computation, bool)
}

// A Computation is a function without effects.
type Computation struct {
	Settings []*types.Var // the fields and package variables that it reads
	MayPanic bool
}

// A Body is a function of some package.
type Body struct {
	*Index
	Effects Effects
	Func    *types.Func
}

// enterNeighbour watches a function of another package in place of judging it by its arguments.
// It does so only if these could reach an input, so that the rest of the module is not walked.
func (w *watcher) enterNeighbour(call *ast.CallExpr, fn *types.Func, receiver ast.Expr) bool {
	if w.neighbours == nil || w.funcs[fn] != nil || isLibrary(w.Index, fn.Pkg()) || fn.Signature().TypeParams() != nil {
		return false
	}
	handed := call.Args
	if receiver != nil {
		handed = append(slices.Clip(handed), receiver)
	}
	if !slices.ContainsFunc(handed, func(e ast.Expr) bool { return w.reaches(w.Info.TypeOf(e)) || AddressOf(e) != nil }) {
		return false
	}
	bodies := w.neighbours.Bodies(fn)
	for _, arg := range call.Args {
		w.run(arg)
	}
	own := w.Site
	for _, body := range bodies {
		there := *own
		there.Index, there.Effects = body.Index, body.Effects
		lent := w.lend(body.Index, body.Func.Signature(), call.Args)
		w.Site = &there
		w.enterLent(body.BodyOf(body.Func), lent)
		w.Site = own
	}
	return len(bodies) > 0
}

// readComputation accepts a call such as Handle.Users() or isSet(dog.OwnerID). One that is given the
// element must take plain values and never panic, as it also meets those that the loop does not reach.
func (e *evaluator) readComputation(call *ast.CallExpr, fn *types.Func) bool {
	if e.neighbours == nil || call.Ellipsis.IsValid() {
		return false
	}
	known, ok := e.neighbours.Computes(fn)
	if !ok {
		return false
	}
	inputs := call.Args
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && e.Info.Selections[method] != nil {
		inputs = append(slices.Clip(inputs), method.X)
	}
	for _, input := range inputs {
		if e.Varies(input) && (known.MayPanic || !isPlain(e.Info.TypeOf(input))) {
			return false
		}
	}
	e.settings = slices.Concat(e.settings, known.Settings)
	return true
}
