package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// errorEndsLoop wants a failure to end the loop. One bad key fails a whole batch, so a loop that
// carried on would see errors for keys that had none.
func errorEndsLoop(p *Plan) Refusal {
	if p.Panics {
		return ""
	}
	return p.unlessIsolated(p.ErrorEndsLoop(p.Finish, p.Missing))
}

// unlessIsolated lifts a refusal that only guards against one key failing the others.
func (p *Plan) unlessIsolated(refusal Refusal) Refusal {
	if refusal == "" || !p.Isolates {
		return refusal
	}
	p.NeedsIsolation = true
	return ""
}

// ErrorEndsLoop follows the code after a call for an error other than the one for a missing row,
// and refuses unless it leaves the loop.
func (s *Site) ErrorEndsLoop(call *ast.CallExpr, missing string) Refusal {
	stmt := s.Statement(call)
	f := &failure{Site: s, missing: missing, call: call, source: stmt}
	if assign, ok := stmt.(*ast.AssignStmt); ok && len(assign.Rhs) == 1 && (assign.Rhs[0] == call || f.isError(assign.Rhs[0])) {
		f.err = s.Var(assign.Lhs[len(assign.Lhs)-1])
	}
	if _, _, inList := s.Siblings(stmt); !inList && !Is[*ast.IfStmt](stmt) {
		stmt = s.Statement(s.Parent(stmt)) // it is an initialiser
	}
	end := f.stmt(stmt)
	for ; end == goesOn && stmt != s.Loop.Body; stmt = s.Statement(s.Parent(stmt)) {
		if _, after, _ := s.Siblings(stmt); !Is[*ast.CaseClause](stmt) {
			end = f.list(after)
		}
	}
	return refuseIf(CarriesOn, end != leaves)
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
		return leaves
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
	if f.skips(stmt) {
		return repeats
	}
	if stmt != f.source && slices.ContainsFunc(f.Uses(f.err), func(id *ast.Ident) bool {
		return within(stmt, id.Pos()) && (f.isAssigned(id) || f.isAddressed(id))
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
			return false, f.isError(cond.Args[0])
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

// differs reports whether err is the traced error and other is nil or the error for a missing row.
func (f *failure) differs(err, other ast.Expr) bool {
	if !f.isError(err) {
		return false
	}
	if sel, ok := ast.Unparen(other).(*ast.SelectorExpr); ok {
		return f.missing != "" && fullName(f.Info.Uses[sel.Sel]) == f.missing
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
		return fullName(fn) == "os.Exit" || fatal && (pathOf(fn) == "log" || pathOf(fn) == "testing")
	}
	return x.builtin(call) == "panic"
}

func visitsEveryElement(p *Plan) Refusal { return p.unlessIsolated(p.VisitsEveryElement()) }

// VisitsEveryElement refuses a loop that can end early without having failed, such as a search.
// The batch would read rows that the loop never needs, and could fail on keys that it never sends.
func (s *Site) VisitsEveryElement() Refusal {
	early := false
	ast.Inspect(s.Loop.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BranchStmt:
			early = early || s.jumpOf(n) == leavesLoop && !s.inErrorBranch(n)
		case *ast.ReturnStmt:
			last := len(n.Results) - 1
			early = early || (last < 0 || !isError(s.Info.TypeOf(n.Results[last]))) && !s.inErrorBranch(n)
		}
		return !Is[*ast.FuncLit](n)
	})
	return refuseIf(StopsEarly, early)
}

// inErrorBranch reports whether a statement runs only on the result of a test that finds an error.
func (s *Site) inErrorBranch(stmt ast.Node) bool {
	for n := stmt; n != s.Loop.Stmt; n = s.Parent(n) {
		switch parent := s.Parent(n).(type) {
		case *ast.IfStmt:
			if n == parent.Body && s.findsError(parent.Cond) {
				return true
			}
		case *ast.CaseClause:
			choice, _ := s.Parent(s.Parent(parent)).(*ast.SwitchStmt)
			onError := choice != nil && choice.Tag != nil && isError(s.Info.TypeOf(choice.Tag))
			isNil := func(e ast.Expr) bool { return s.Info.Types[e].IsNil() }
			if onError && !slices.ContainsFunc(parent.List, isNil) || slices.ContainsFunc(parent.List, s.findsError) {
				return true
			}
		}
	}
	return false
}

func (s *Site) findsError(cond ast.Expr) bool {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.CallExpr:
		return len(cond.Args) > 0 && isError(s.Info.TypeOf(cond.Args[0]))
	case *ast.BinaryExpr:
		switch cond.Op {
		case token.LAND:
			return s.findsError(cond.X) || s.findsError(cond.Y)
		case token.LOR:
			return s.findsError(cond.X) && s.findsError(cond.Y)
		}
		return isError(s.Info.TypeOf(cond.X)) && (cond.Op == token.NEQ) == (s.comparedWithNil(cond) != nil)
	}
	return false
}

func isError(t types.Type) bool {
	iface, _ := types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	return t != nil && types.Implements(t, iface)
}
