package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// errorEndsLoop wants a failure to end the loop. One bad key fails a whole batch, so a loop that
// carried on would see errors for keys that had none.
func errorEndsLoop(p *Plan) *guard.Refusal {
	if p.ErrorIsHandled {
		return nil
	}
	carriesOn := cmp.Or(p.Swallowed, p.failureGetsOut())
	if carriesOn == nil && !p.Panics {
		carriesOn = p.traceFailure(p.Finish, p.Missing, p.AnyError)
	}
	if p.Loop.IsFunction() {
		p.Swallowed = carriesOn // it is for each loop that calls the function to say
		return nil
	}
	return p.unlessIsolated(carriesOn)
}

// ErrorEndsLoop follows the code after a call for an error other than the one for a missing row, and refuses
// unless it leaves the loop. A function that stands for the loop's body must return an error.
func (s *Site) ErrorEndsLoop(call *ast.CallExpr, missing string) *guard.Refusal {
	return cmp.Or(s.failureGetsOut(), s.traceFailure(call, missing, false))
}

// AnyErrorEndsLoop is ErrorEndsLoop for an error that may be one of the application's own.
func (s *Site) AnyErrorEndsLoop(call *ast.CallExpr) *guard.Refusal {
	return cmp.Or(s.failureGetsOut(), s.traceFailure(call, "", true))
}

func (s *Site) traceFailure(call *ast.CallExpr, missing string, isAny bool) *guard.Refusal {
	f := &failure{Site: s, missing: missing, call: call, source: s.Statement(call), isAny: isAny}
	return CarriesOn.RefuseIf("error-does-not-end-loop", call, f.trace() != leaves)
}

func (f *failure) trace() outcome {
	stmt := f.source
	if assign, ok := stmt.(*ast.AssignStmt); ok && len(assign.Rhs) == 1 && (assign.Rhs[0] == f.call || f.isError(assign.Rhs[0])) {
		f.err = f.Var(assign.Lhs[len(assign.Lhs)-1])
	}
	if _, _, inList := f.Siblings(stmt); !inList && !Is[*ast.IfStmt](stmt) {
		stmt = f.Statement(f.Parent(stmt)) // it is an initialiser
	}
	end := f.stmt(stmt)
	for ; end == goesOn && stmt != nil && stmt != f.Body(); stmt = f.Statement(f.Parent(stmt)) {
		if f.repeatedWith(stmt) == stmt {
			return repeats // a further loop runs the call again
		}
		if _, after, _ := f.Siblings(stmt); !Is[*ast.CaseClause](stmt) {
			end = f.list(after)
		}
	}
	return end
}

// An outcome is how statements end. Of two possible ones, the greater counts.
type outcome uint8

const (
	leaves  outcome = iota
	goesOn          // to the next statement
	repeats         // the loop, or cannot be told
)

// A failure traces the code while err holds an error that is not the one for a missing row.
type failure struct {
	*Site
	missing string
	call    *ast.CallExpr
	source  ast.Stmt
	err     *types.Var // nil once it may have been set again

	isAny bool // see Query.AnyError
}

// returns judges a return statement. A function that stands for the loop's body must pass the failure on.
func (f *failure) returns(stmt *ast.ReturnStmt) outcome {
	if !f.Loop.IsFunction() {
		return leaves
	}
	results := f.Info.Defs[f.Func.Name].(*types.Func).Signature().Results()
	if results.Len() == 0 || !isError(results.At(results.Len()-1).Type()) {
		return repeats
	}
	if len(stmt.Results) == 0 {
		if f.err == results.At(results.Len()-1) {
			return leaves
		}
		return repeats
	}
	last := ast.Unparen(stmt.Results[len(stmt.Results)-1])
	if f.passesOn(last) || f.makesError(last) {
		return leaves
	}
	return repeats
}

// passesOn reports whether an expression is the traced error, perhaps wrapped. Any other function
// that is handed it may give nil, as in return ignoreTimeout(err).
func (f *failure) passesOn(e ast.Expr) bool {
	if ast.Unparen(e) == f.call || f.isError(e) {
		return true
	}
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok || !slices.ContainsFunc(call.Args, f.passesOn) {
		return false
	}
	fn := typeutil.StaticCallee(f.Info, call)
	return fn != nil && purity.Of(fn) == purity.Formats && fn.Name() != "Unwrap" && isError(f.Info.TypeOf(call))
}

// makesError reports whether an expression is an error that is not nil.
func (x *Index) makesError(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		fn := typeutil.StaticCallee(x.Info, call)
		return fn != nil && (fn.Name() == "New" || fn.Name() == "Errorf") && isError(x.Info.TypeOf(e))
	}
	return isError(x.Info.TypeOf(e)) && (AddressOf(e) != nil || Is[*ast.CompositeLit](e) || x.sentinel(e) != nil)
}

// sentinel returns the package-level error variable that an expression names, or nil.
func (x *Index) sentinel(e ast.Expr) *types.Var {
	if sel, ok := ast.Unparen(e).(*ast.SelectorExpr); ok {
		e = sel.Sel
	}
	if v := x.Var(e); v != nil && isGlobal(v) && isError(v.Type()) {
		return v
	}
	return nil
}

func (x *Index) mentionsSentinel(code ast.Node) bool {
	return contains(code, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && x.sentinel(id) != nil
	})
}

// returnsWithoutError reports whether a statement of a helper may return as if all were well.
func (x *Index) returnsWithoutError(stmt ast.Stmt) bool {
	return contains(stmt, func(n ast.Node) bool {
		result, ok := n.(*ast.ReturnStmt)
		return ok && (len(result.Results) == 0 || !isError(x.Info.TypeOf(result.Results[len(result.Results)-1])))
	})
}

// isError reports whether an expression is the traced error, or the field of a result that holds it.
func (f *failure) isError(e ast.Expr) bool {
	if sel, ok := ast.Unparen(e).(*ast.SelectorExpr); ok && sel.Sel.Name == "Error" && isError(f.Info.TypeOf(sel)) {
		e = sel.X
	} else if !isError(f.Info.TypeOf(e)) {
		return false
	}
	return ast.Unparen(e) == f.call || f.err != nil && f.Var(e) == f.err
}

func (f *failure) list(stmts []ast.Stmt) outcome {
	for _, stmt := range stmts {
		if end := f.stmt(stmt); end != goesOn {
			return end
		}
	}
	return goesOn
}

func (f *failure) stmt(stmt ast.Stmt) outcome {
	switch stmt := stmt.(type) {
	case nil:
		return goesOn
	case *ast.ReturnStmt:
		return f.returns(stmt)
	case *ast.BlockStmt:
		return f.list(stmt.List)
	case *ast.BranchStmt:
		if f.jumpOf(stmt) == leavesLoop {
			return leaves
		}
		return repeats
	case *ast.IfStmt:
		f.stmt(stmt.Init)
		switch holds, known := f.holds(stmt.Cond); {
		case !known:
			return max(f.stmt(stmt.Body), f.stmt(stmt.Else))
		case holds:
			return f.stmt(stmt.Body)
		}
		return f.stmt(stmt.Else)
	case *ast.SwitchStmt:
		f.stmt(stmt.Init)
		return f.cases(stmt)
	case *ast.ExprStmt:
		if f.neverReturns(stmt.X) {
			return leaves
		}
	}
	if f.skips(stmt) || f.Loop.IsFunction() && contains(stmt, Is[*ast.ReturnStmt]) {
		return repeats
	}
	if stmt != f.source && slices.ContainsFunc(f.Uses(f.err), func(id *ast.Ident) bool {
		return Within(stmt, id.Pos()) && (f.isAssigned(id) || f.isAddressed(id))
	}) {
		f.err = nil
	}
	return goesOn
}

func (f *failure) cases(stmt *ast.SwitchStmt) outcome {
	var taken [][]ast.Stmt
	var otherwise []ast.Stmt
	decided := false
	for _, clause := range stmt.Body.List {
		clause, _ := clause.(*ast.CaseClause)
		if clause.List == nil {
			otherwise = clause.Body
		}
		for _, cond := range clause.List {
			if stmt.Tag != nil {
				cond = &ast.BinaryExpr{X: stmt.Tag, Op: token.EQL, Y: cond}
			}
			if holds, known := f.holds(cond); !decided && (holds || !known) {
				taken, decided = append(taken, clause.Body), known
			}
		}
	}
	if !decided {
		taken = append(taken, otherwise)
	}
	end := leaves
	for _, body := range taken {
		end = max(end, f.list(body))
	}
	return end
}

func (f *failure) holds(cond ast.Expr) (holds, known bool) {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		holds, known = f.holds(cond.X)
		return !holds, known
	case *ast.CallExpr:
		fn := typeutil.StaticCallee(f.Info, cond)
		if fn != nil && fullName(fn) == f.missing && len(cond.Args) == 1 {
			return false, f.isError(cond.Args[0]) && !f.isAny
		}
		isErrorsIs := fn != nil && fn.Name() == "Is" && strings.HasSuffix(pathOf(fn), "errors") && len(cond.Args) == 2
		return false, isErrorsIs && f.differs(cond.Args[0], cond.Args[1])
	case *ast.BinaryExpr:
		if cond.Op != token.LAND && cond.Op != token.LOR {
			return cond.Op == token.NEQ, f.differs(cond.X, cond.Y) || f.differs(cond.Y, cond.X)
		}
		decisive := cond.Op == token.LOR
		left, leftKnown := f.holds(cond.X)
		right, rightKnown := f.holds(cond.Y)
		if leftKnown && left == decisive || rightKnown && right == decisive {
			return decisive, true
		}
		return !decisive, leftKnown && rightKnown
	}
	return false, false
}

// differs reports whether err is the traced error, and other is nil, the error for a missing row,
// or one of the application's own.
func (f *failure) differs(err, other ast.Expr) bool {
	if !f.isError(err) {
		return false
	}
	if v := f.sentinel(other); v != nil {
		return !f.isAny && (fullName(v) == f.missing || fullName(v) == "database/sql.ErrNoRows" || !isLibrary(f.Index, v.Pkg()))
	}
	return f.Info.Types[other].IsNil()
}

func (x *Index) neverReturns(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return false
	}
	if fn := typeutil.StaticCallee(x.Info, call); fn != nil {
		fatal := strings.HasPrefix(fn.Name(), "Fatal") || strings.HasPrefix(fn.Name(), "Panic")
		return fullName(fn) == "os.Exit" || fatal && slices.Contains([]string{"log", "testing", "github.com/sirupsen/logrus"}, pathOf(fn))
	}
	return x.Builtin(call) == "panic"
}

func isError(t types.Type) bool {
	iface, _ := types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	return t != nil && types.Implements(t, iface)
}
