package prefetch

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A failure is the code by which a loop, or a helper, leaves its function after an error of a call. It is repeated
// ahead of the loop, or in the helper's preloader, for an error of the batch.
type failure struct {
	*placed
	path *outcome.Path

	// reworded is set if the returned error speaks of the element, as fmt.Errorf("dog %d: %w", d.ID, err) does.
	// The batch's error gets other words.
	reworded *ast.CallExpr
}

// settleFailure plans the call. If the loop could carry on after an error, or the batch could fail on a key
// that the loop never sends, failure stays nil, and each iteration must be able to make its own call.
// path is what follows an error, or nil if the batch's error may not stand for the loop's.
func (p *placed) settleFailure(query plan.Query, path *outcome.Path) (refusal *guard.Refusal) {
	isolated, handled := query, query
	isolated.Isolates, handled.ErrorIsHandled = true, true
	withOwnCalls, refusal := plan.New(p.site, isolated)
	handled.MayFailUnreached = withOwnCalls != nil && len(withOwnCalls.Assumes) > 0                         // it needs a review in any case
	if p.leavesOnFailure(handled, path) && (refusal != nil || withOwnCalls.Loop.Stmt == p.plan.Loop.Stmt) { // or else that saves an outer loop too
		return nil
	}
	if p.plan, p.failure = withOwnCalls, nil; refusal == nil {
		p.needs = neededBy(p.plan, p.earlier)
	}
	return refusal
}

// leavesOnFailure plans the call with the loop's own way out repeated ahead of it, and reports whether that can be.
func (p *placed) leavesOnFailure(query plan.Query, path *outcome.Path) bool {
	if path == nil || !path.LeavesFunction() || slices.ContainsFunc(path.Steps, func(stmt ast.Stmt) bool { return !stmt.Pos().IsValid() }) {
		return false
	}
	if p.plan, _ = plan.New(p.site, query); p.plan == nil {
		return false
	}
	p.needs, p.failure = neededBy(p.plan, p.earlier), &failure{placed: p, path: path}
	return p.failure.fitsAhead() && !slices.ContainsFunc(p.needs, func(other *load) bool { return other.failure == nil })
}

func (f *failure) fitsAhead() bool {
	if f.plan.Loop.IsCallback() || f.site.Loop.IsCallback() {
		return false // a return there ends one iteration
	}
	if f.err.variable != nil && !f.err.isNew && isCaptured(f.site.Index, f.err.variable) {
		return false // a deferred function may decide by it whether to commit
	}
	if f.mayBeTakenBack() {
		return false // what the function has done by then is a result
	}
	if f.site.Loop.IsFunction() {
		return f.fitsPreloader()
	}
	if f.err.variable == nil {
		return false
	}
	if last := f.lastResult(); last != nil {
		f.reword(last)
	} else if f.needsOwnError() && !f.reusesError() {
		return false // a bare return would not see the batch's error
	}
	return !slices.ContainsFunc(f.path.Stmts(), func(stmt ast.Stmt) bool { return !f.meansTheSame(stmt) })
}

// mayBeTakenBack finds deferred code that recovers from a panic, or sets the function's error to nil.
func (f *failure) mayBeTakenBack() bool {
	x := f.site.Index
	for n := range ast.Preorder(f.site.Func) {
		if call, ok := n.(*ast.CallExpr); ok && x.Builtin(call) == "recover" && !plan.Is[*ast.ReturnStmt](f.path.End) {
			return true
		}
		assign, ok := n.(*ast.AssignStmt)
		for i := 0; ok && i < len(assign.Lhs) && len(assign.Lhs) == len(assign.Rhs); i++ {
			v := x.Var(assign.Lhs[i])
			if v != nil && v.Kind() == types.ResultVar && plan.IsError(v.Type()) && x.Info.Types[assign.Rhs[i]].IsNil() && inLiteral(x, assign, v) {
				return true
			}
		}
	}
	return false
}

// fitsPreloader wants the helper to return an error, which the preloader then returns beside no rows.
func (f *failure) fitsPreloader() bool {
	if !plan.Is[*ast.ReturnStmt](f.path.End) || len(f.path.Jumps()) > 0 || !f.returnsError(f.path) {
		return false
	}
	if last := f.lastResult(); last != nil && last != f.outcome {
		if f.reword(last); !f.meansTheSame(last) {
			return false
		}
	}
	return !slices.ContainsFunc(f.path.Steps, func(stmt ast.Stmt) bool { return !f.meansTheSame(stmt) })
}

// returnsError reports whether a helper's path surely ends in one.
func (p *placed) returnsError(path *outcome.Path) bool {
	exit, ok := path.End.(*ast.ReturnStmt)
	switch {
	case !ok:
		return true // it halts
	case len(path.Jumps()) > 0:
		return false
	case len(exit.Results) == 0:
		return p.err.variable != nil && p.err.variable.Kind() == types.ResultVar && path.After.ValueOfVar(p.err.variable).State == outcome.Set
	}
	last := exit.Results[len(exit.Results)-1]
	return (last == p.outcome || plan.IsError(p.site.Info.TypeOf(last))) && path.After.ValueOf(last).State == outcome.Set
}

func (f *failure) lastResult() ast.Expr {
	if exit, ok := f.path.End.(*ast.ReturnStmt); ok && len(exit.Results) > 0 {
		return exit.Results[len(exit.Results)-1]
	}
	return nil
}

// meansTheSame reports whether some code could stand ahead of the loop.
func (f *failure) meansTheSame(code ast.Node) (same bool) {
	same = true
	ast.Inspect(code, func(n ast.Node) bool {
		if f.reworded != nil && n == f.reworded {
			return false
		}
		id, _ := n.(*ast.Ident)
		obj := f.site.Info.Uses[id]
		if obj == nil || obj == f.err.variable || obj.Parent() == nil || f.declares(obj) {
			return true
		}
		isMember := obj.Pkg() != nil && obj.Pkg() != f.site.Pkg.Types
		same = same && (isMember || f.isAtHand(obj))
		return true
	})
	return same
}

// isAtHand also minds that a preloader has only those of the helper's parameters that its batches need.
func (f *failure) isAtHand(obj types.Object) bool {
	if v, ok := obj.(*types.Var); ok && f.site.Loop.IsFunction() && plan.Within(f.site.Func, v.Pos()) {
		return f.plan.Reads(v) && !f.plan.Loop.HasElement(v) && !plan.Within(f.site.Func.Body, v.Pos())
	}
	return f.site.Visible(obj.Name(), f.plan.Loop.Anchor.Pos()) == obj
}

func (f *failure) declares(obj types.Object) bool {
	return slices.ContainsFunc(f.path.Stmts(), func(stmt ast.Stmt) bool { return plan.Within(stmt, obj.Pos()) })
}

// reword looks for a call that adds words to the error. Any other function may give it a status or a type.
func (f *failure) reword(e ast.Expr) {
	call, ok := e.(*ast.CallExpr)
	if !ok || f.meansTheSame(e) || !f.site.Mentions(call, f.err.variable) {
		return
	}
	fn := typeutil.StaticCallee(f.site.Info, call)
	if fn == nil || fn.Pkg() == nil || !slices.Contains([]string{"fmt", "errors", "xerrors"}, fn.Pkg().Name()) || fn.Signature().Recv() != nil {
		return
	}
	// fmt.Errorf("%w: dog %d: %v", ErrStorage, d.ID, err) says more than err does.
	if !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		return plan.IsError(f.site.Info.TypeOf(arg)) && f.site.RootOf(arg) != f.err.variable
	}) {
		f.reworded = call
	}
}

// rewording wraps the batch's error as the loop wrapped its own.
func (f *failure) rewording(fix *edit.Fix, err, what string) string {
	call := f.reworded
	format := f.site.Info.Types[call.Args[0]].Value
	switch name := typeutil.StaticCallee(f.site.Info, call).Name(); {
	case name == "Wrap", name == "WithMessage", name == "Wrapf", name == "WithMessagef":
		return fix.Text(call.Fun) + "(" + err + ", " + strconv.Quote("load "+what) + ")"
	case format == nil || !strings.HasSuffix(name, "f"):
		return err
	case strings.Contains(format.ExactString(), "%w"):
		return fix.Text(call.Fun) + "(" + strconv.Quote("load "+what+": %w") + ", " + err + ")"
	}
	return fix.Text(call.Fun) + "(" + strconv.Quote("load "+what+": %v") + ", " + err + ")"
}

// reusesError reports whether the batch's error can go into a variable with the name of the loop's.
func (f *failure) reusesError() bool {
	if f.inHolder || f.site.Loop.IsFunction() {
		return false
	}
	anchor := f.plan.Loop.Anchor
	visible, ok := f.site.Visible(f.err.variable.Name(), anchor.Pos()).(*types.Var)
	block := f.site.Parent(anchor)
	if !ok {
		return !f.isDeclaredLater()
	}
	if !plan.IsErrorType(visible.Type()) || f.isReadStale(visible, anchor.Pos(), nil) {
		return false
	}
	if visible.Parent() == f.site.Pkg.Types.Scope().Innermost(anchor.Pos()-1) {
		return true
	}
	// A new variable would hide the outer one from the rest of the block.
	return visible.Kind() != types.ResultVar && !slices.ContainsFunc(f.site.Uses(visible), func(use *ast.Ident) bool {
		return use.Pos() >= anchor.Pos() && plan.Encloses(block, use)
	})
}

// isDeclaredLater finds a var err or err := after the loop, which would then declare nothing new.
func (f *failure) isDeclaredLater() bool {
	_, after, _ := f.site.Siblings(f.plan.Loop.Anchor)
	return slices.ContainsFunc(after, func(stmt ast.Stmt) bool { return declaresOnly(f.site.Index, stmt, f.err.variable.Name()) })
}

// declaresOnly reports whether a statement could not stand if the name were declared already.
func declaresOnly(x *plan.Index, stmt ast.Stmt, name string) bool {
	if !plan.Is[*ast.AssignStmt](stmt) && !plan.Is[*ast.DeclStmt](stmt) {
		return false
	}
	var declared []string
	ast.Inspect(stmt, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && x.Info.Defs[id] != nil && id.Name != "_" {
			declared = append(declared, id.Name)
		}
		return !plan.Is[*ast.FuncLit](n)
	})
	return slices.Contains(declared, name) && (len(declared) == 1 || plan.Is[*ast.DeclStmt](stmt))
}

// needsOwnError reports whether the code must see the error in the function's named result.
func (f *failure) needsOwnError() bool {
	exit, ok := f.path.End.(*ast.ReturnStmt)
	return ok && len(exit.Results) == 0 && f.err.variable.Kind() == types.ResultVar
}

func (f *failure) nameError(fix *edit.Fix, rows string) string {
	if f.reusesError() {
		return f.err.variable.Name()
	}
	return fix.Local("err", "loadErr", rows+"Err")
}

// check spells the test of the batch's error in err. what names the rows in words.
func (f *failure) check(fix *edit.Fix, err, what string) (code string) {
	for _, stmt := range f.path.Stmts() {
		code += f.respell(fix, stmt, err, what) + "\n"
	}
	if len(f.path.Steps) == 0 && slices.Contains(f.rest, f.path.End) && plan.Is[*ast.ExprStmt](f.path.End) && !f.site.Halts(f.path.End) {
		return code // must(err) makes the test itself
	}
	return "if " + err + " != nil {\n" + code + "}\n"
}

// spellInPreloader returns none, the preloader's rows, in place of the helper's own results.
func (f *failure) spellInPreloader(fix *edit.Fix, none, err, what string) (code string) {
	for _, stmt := range f.path.Steps {
		code += f.respell(fix, stmt, err, what) + "\n"
	}
	if last := f.lastResult(); last != nil && last != f.outcome {
		err = f.respell(fix, last, err, what)
	}
	return code + "return " + none + ", " + err + "\n"
}

func (f *failure) respell(fix *edit.Fix, code ast.Node, err, what string) string {
	var parts []edit.Part
	for _, use := range f.site.Uses(f.err.variable) {
		if plan.Encloses(code, use) && !f.isReworded(use) {
			parts = append(parts, edit.Part{From: use.Pos(), To: f.errorAt(use).End(), Code: err})
		}
	}
	if f.reworded != nil && plan.Encloses(code, f.reworded) {
		parts = append(parts, edit.Part{From: f.reworded.Pos(), To: f.reworded.End(), Code: f.rewording(fix, err, what)})
	}
	return fix.Substitute(code.Pos(), code.End(), parts...)
}

func (f *failure) isReworded(n ast.Node) bool {
	return f.reworded != nil && plan.Encloses(f.reworded, n)
}
