package prefetch

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A failure is the code by which the loop leaves its function after an error of the read. It is repeated
// ahead of the loop, for an error of the batch.
type failure struct {
	*load
	path *outcome.Path

	// plain is set if the returned error speaks of the element, as fmt.Errorf("dog %d: %w", d.ID, err) does.
	// The batch's error is then returned as it is.
	plain ast.Expr
}

// scenario says what the read gives.
func (l *load) scenario(value, found, err outcome.Value) *outcome.Scenario {
	s := l.module.Scenario(l.site.Index)
	s.Set(l.value.variable, value)
	s.Set(l.found.variable, found)
	s.Set(l.err.variable, err)
	if l.assign == nil && len(l.Query.Gives) == 1 && l.Query.Gives[0] != bykeys.GivesValue {
		s.SetExpr(l.Query.Outcome, err)
	}
	return s
}

// settleFailure plans the read. If the loop could carry on after an error, or the batch could fail on
// a key that the loop never sends, each iteration must be able to make its own call.
func (l *load) settleFailure() *guard.Refusal {
	withOwnCalls, refusal := plan.New(l.site, l.query(true))
	if l.leavesOnFailure() && (refusal != nil || withOwnCalls.Loop.Stmt == l.plan.Loop.Stmt) { // or else that saves an outer loop too
		return nil
	}
	if l.plan, l.failure = withOwnCalls, nil; refusal == nil {
		l.needs = neededBy(l.plan, l.earlier)
	}
	return refusal
}

// leavesOnFailure plans the read with the loop's own way out repeated ahead of it, and reports whether that can be.
func (l *load) leavesOnFailure() bool {
	path := l.leavingPath()
	if path == nil || len(l.Rejections) > 0 { // the loop may meet another element's error first
		return false
	}
	if l.plan, _ = plan.New(l.site, l.query(false)); l.plan == nil {
		return false
	}
	l.needs, l.failure = neededBy(l.plan, l.earlier), &failure{load: l, path: path}
	return l.failure.fitsBeforeLoop() && !slices.ContainsFunc(l.needs, func(other *load) bool { return other.failure == nil })
}

// leavingPath returns nil unless any error of the batch makes the loop's function return or halt.
func (l *load) leavingPath() *outcome.Path {
	if l.site.Loop.IsFunction() || l.err.variable == nil {
		return nil
	}
	stmts := l.following()
	if l.Query.Check != nil {
		stmts = []ast.Stmt{l.Query.Check}
	}
	path := l.scenario(outcome.Value{}, outcome.Value{}, l.Failure).Follow(stmts)
	if !path.LeavesFunction() || slices.ContainsFunc(path.Steps, func(stmt ast.Stmt) bool { return !stmt.Pos().IsValid() }) {
		return nil
	}
	return path
}

func (f *failure) fitsBeforeLoop() bool {
	if f.plan.Loop.IsCallback() || f.site.Loop.IsCallback() {
		return false // a return there ends one iteration
	}
	if !f.err.isNew && isCaptured(f.site.Index, f.err.variable) {
		return false // a deferred function may decide by it whether to commit
	}
	if exit, ok := f.path.End.(*ast.ReturnStmt); ok && len(exit.Results) > 0 {
		if last := exit.Results[len(exit.Results)-1]; !f.meansTheSame(last) && f.onlyWraps(last) {
			f.plain = last
		}
	} else if ok && f.err.variable.Kind() == types.ResultVar && !f.reusesError() {
		return false // a bare return would not see the batch's error
	}
	return !slices.ContainsFunc(f.path.Stmts(), func(stmt ast.Stmt) bool { return !f.meansTheSame(stmt) })
}

// meansTheSame reports whether some code could stand ahead of the loop.
func (f *failure) meansTheSame(code ast.Node) (same bool) {
	same = true
	ast.Inspect(code, func(n ast.Node) bool {
		if n == f.plain && n != nil {
			return false
		}
		id, _ := n.(*ast.Ident)
		obj := f.site.Info.Uses[id]
		if obj == nil || obj == f.err.variable || obj.Parent() == nil || f.declares(obj) {
			return true
		}
		isMember := obj.Pkg() != nil && obj.Pkg() != f.site.Pkg.Types
		same = same && (isMember || f.site.Visible(id.Name, f.plan.Loop.Anchor.Pos()) == obj)
		return true
	})
	return same
}

func (f *failure) declares(obj types.Object) bool {
	return slices.ContainsFunc(f.path.Stmts(), func(stmt ast.Stmt) bool { return plan.Within(stmt, obj.Pos()) })
}

// onlyWraps finds a call that adds words to the error. Any other function may give it a status or a type.
func (f *failure) onlyWraps(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok || !f.site.Mentions(call, f.err.variable) {
		return false
	}
	fn := typeutil.StaticCallee(f.site.Info, call)
	if fn == nil || fn.Pkg() == nil || !slices.Contains([]string{"fmt", "errors", "xerrors"}, fn.Pkg().Name()) || fn.Signature().Recv() != nil {
		return false
	}
	// fmt.Errorf("%w: dog %d: %v", ErrStorage, d.ID, err) says more than err does.
	return !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		return plan.IsError(f.site.Info.TypeOf(arg)) && f.site.RootOf(arg) != f.err.variable
	})
}

// reusesError reports whether the batch's error can go into a variable with the name of the loop's.
func (f *failure) reusesError() bool {
	if f.inHolder {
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

func (f *failure) nameError(fix *edit.Fix) string {
	if f.reusesError() {
		return f.err.variable.Name()
	}
	if f.inHolder {
		return fix.Local("err", "loadErr")
	}
	return fix.Local("loadErr", f.name+"Err")
}

func (f *failure) spell(fix *edit.Fix, err string) string {
	var code strings.Builder
	for _, stmt := range f.path.Stmts() {
		var parts []edit.Part
		for _, use := range f.site.Uses(f.err.variable) {
			if plan.Encloses(stmt, use) && (f.plain == nil || !plan.Encloses(f.plain, use)) {
				parts = append(parts, edit.Part{From: use.Pos(), To: f.errorAt(use).End(), Code: err})
			}
		}
		if f.plain != nil && plan.Encloses(stmt, f.plain) {
			parts = append(parts, edit.Part{From: f.plain.Pos(), To: f.plain.End(), Code: err})
		}
		code.WriteString(fix.Substitute(stmt.Pos(), stmt.End(), parts...) + "\n")
	}
	return code.String()
}
