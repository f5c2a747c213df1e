package bulk

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A step is a write with the statements that check its outcome. They move together.
type step struct {
	*Write
	site *plan.Site

	stmts   []ast.Stmt      // in one list; the first holds the call
	assign  *ast.AssignStmt // takes the call's results, or is nil
	outcome []*types.Var    // the variables that hold them, or a count of rows
	exit    *ast.ReturnStmt // the last of stmts, if a function ends by returning the error

	isBare     bool // the function returns what the call gives, so a check has to be made up
	testsError bool
	counts     []*ast.BinaryExpr // tests for a key without a row
	cuts       []edit.Part       // take the element out of messages
}

func (s *step) Pos() token.Pos { return s.stmts[0].Pos() }
func (s *step) End() token.Pos { return s.stmts[len(s.stmts)-1].End() }

func (f *Fixer) stepAt(site *plan.Site) (*step, *guard.Refusal) {
	w, refusal := f.writeAt(site)
	if refusal != nil {
		return nil, refusal
	}
	if w.Tables == nil {
		w.Tables = f.module.TablesOf(site.Index, site.Call)
	}
	s := &step{Write: w, site: site}
	if refusal := site.DirectlyInLoop(site.Call); refusal != nil {
		return nil, refusal
	}
	if stmt := site.Statement(site.Call); w.Scans || s.handsResultsOn(stmt) {
		s.stmts, s.isBare = []ast.Stmt{stmt}, true
		return s, nil
	}
	for _, read := range []func() *guard.Refusal{s.readCall, s.readChecks, s.checkFailureEnds, s.checkOutcomeUses} {
		if refusal := read(); refusal != nil {
			return nil, refusal
		}
	}
	return s, nil
}

// handsResultsOn finds return db.Exec(...).
func (s *step) handsResultsOn(stmt ast.Stmt) bool {
	exit, ok := stmt.(*ast.ReturnStmt)
	_, givesSeveral := s.site.Info.TypeOf(s.site.Call).(*types.Tuple)
	return ok && givesSeveral && !s.OnlyError && s.endsFunction(exit) && exit.Results[0] == s.site.Call
}

// isInDroppedResult reports whether some code is part of the T in a function's return of (T, error), which the form for a list lacks.
func (s *step) isInDroppedResult(n ast.Node) bool {
	exit, ok := s.site.Statement(n).(*ast.ReturnStmt)
	if !ok || exit == n || !s.site.Loop.IsFunction() {
		return false
	}
	return len(exit.Results) == 2 && plan.Encloses(exit.Results[0], n) || s.returnsOutcome(exit)
}

// returnsOutcome finds return result.LastInsertId(), which has no error of the write's.
func (s *step) returnsOutcome(exit *ast.ReturnStmt) bool {
	if len(exit.Results) != 1 {
		return false
	}
	link, ok := ormfix.LinkOf(s.site.Index, exit.Results[0])
	return ok && s.isOutcome(link.Receiver) && link.Func.Pkg() != nil && link.Func.Pkg().Path() == "database/sql"
}

// readCall finds the statement that makes the call, and the variables that get its results.
func (s *step) readCall() *guard.Refusal {
	x, stmt := s.site.Index, s.site.Statement(s.site.Call)
	s.stmts = []ast.Stmt{stmt}
	if choice, ok := x.Parent(stmt).(*ast.IfStmt); ok && choice.Init == stmt {
		s.stmts[0] = choice
	}
	var result ast.Expr = s.site.Call
	if field, ok := x.Parent(result).(*ast.SelectorExpr); ok && field.Sel.Name == "Error" {
		result = field
	}
	isTaken := false
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		isTaken = stmt.X == result
	case *ast.IfStmt:
		isTaken = x.Parent(result) == stmt.Cond
	case *ast.ReturnStmt:
		s.exit, isTaken = stmt, s.endsFunction(stmt) && plan.Encloses(errorOf(stmt), result)
	case *ast.AssignStmt:
		s.assign = stmt
		isTaken = len(stmt.Rhs) == 1 && stmt.Rhs[0] == result && s.addOutcome(stmt)
	}
	_, _, inList := x.Siblings(s.stmts[0])
	return usesOutcome.RefuseIf("write-outcome-not-assigned", s.site.Call, !isTaken || !inList)
}

func (s *step) addOutcome(assign *ast.AssignStmt) (ok bool) {
	for _, target := range assign.Lhs {
		id, isName := target.(*ast.Ident)
		if !isName {
			return false
		}
		if id.Name != "_" {
			s.outcome = append(s.outcome, s.site.Var(id))
		}
	}
	return true
}

func errorOf(exit *ast.ReturnStmt) ast.Expr { return exit.Results[len(exit.Results)-1] }

func (s *step) endsFunction(stmt *ast.ReturnStmt) bool {
	return s.site.Loop.IsFunction() && s.site.Parent(stmt) == s.site.Loop.Body
}

// readChecks takes in the statements that follow, for as long as they look at the outcome.
func (s *step) readChecks() *guard.Refusal {
	x := s.site.Index
	if choice, ok := s.stmts[0].(*ast.IfStmt); ok {
		return s.readCheck(choice)
	}
	_, after, _ := x.Siblings(s.stmts[0])
	for _, stmt := range after {
		switch stmt := stmt.(type) {
		case *ast.IfStmt:
			if stmt.Init != nil && !s.readCount(stmt.Init) || !x.Mentions(stmt.Cond, s.outcome...) {
				return nil
			}
			if refusal := s.readCheck(stmt); refusal != nil {
				return refusal
			}
		case *ast.ReturnStmt:
			if !s.endsFunction(stmt) || len(stmt.Results) == 0 || s.returnsOutcome(stmt) || !x.Mentions(errorOf(stmt), s.outcome...) {
				return nil
			}
			s.exit = stmt
		default:
			if !s.readCount(stmt) {
				return nil
			}
		}
		s.stmts = append(s.stmts, stmt)
	}
	return nil
}

// readCount reads n, err := result.RowsAffected().
func (s *step) readCount(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	return ok && len(assign.Rhs) == 1 && !plan.Is[*ast.Ident](assign.Rhs[0]) && s.isCount(assign.Rhs[0]) && s.addOutcome(assign)
}

func (s *step) isCount(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		e = call.Fun
	}
	if member, ok := e.(*ast.SelectorExpr); ok {
		return member.Sel.Name == "RowsAffected" && s.isOutcome(member.X)
	}
	return s.isOutcome(e) && types.Identical(s.site.Info.TypeOf(e), types.Typ[types.Int64])
}

func (s *step) isOutcome(e ast.Expr) bool { return slices.Contains(s.outcome, s.site.Var(e)) }

func (s *step) isError(e ast.Expr) bool {
	if field, ok := e.(*ast.SelectorExpr); ok && field.Sel.Name == "Error" {
		return s.isOutcome(field.X) || field.X == s.site.Call
	}
	return (s.isOutcome(e) || e == s.site.Call) && plan.IsErrorType(s.site.Info.TypeOf(e))
}

// readCheck wants each branch to test for a failure, and to leave the function.
func (s *step) readCheck(check *ast.IfStmt) *guard.Refusal {
	test, _ := check.Cond.(*ast.BinaryExpr)
	switch call, _ := check.Cond.(*ast.CallExpr); {
	case test != nil && test.Op == token.NEQ && s.site.Info.Types[test.Y].IsNil() && s.isError(test.X):
		s.testsError = s.testsError || s.assign == nil || s.isOfCall(test.X)
	case test != nil && s.isCount(test.X):
		if refusal := s.readCountTest(test); refusal != nil {
			return refusal
		}
	case call == nil || len(call.Args) == 0 || !s.isError(call.Args[0]): // errors.Is(err, ErrDuplicate)
		return plan.CarriesOn.Refuse("write-check-not-understood", check.Cond)
	}
	if !leavesFunction(s.site, check.Body) {
		return plan.CarriesOn.Refuse("write-failure-carries-on", check)
	}
	if next, ok := check.Else.(*ast.IfStmt); ok && (next.Init == nil || s.readCount(next.Init)) {
		return s.readCheck(next)
	}
	return usesOutcome.RefuseIf("write-check-has-else", check.Else, check.Else != nil)
}

// isOfCall reports whether a variable holds the call's own error where it is tested, and not that of RowsAffected.
func (s *step) isOfCall(err ast.Expr) bool {
	v := s.site.RootOf(err)
	isSetAgain := func(use *ast.Ident) bool {
		return s.assign.End() < use.Pos() && use.Pos() < err.Pos() && s.site.Overwrites(use)
	}
	return s.site.Mentions(s.assign, v) && !slices.ContainsFunc(s.site.Uses(v), isSetAgain)
}

// readCountTest accepts a test that the count for many keys can stand in for. Of n == 0 that is so only if no key has several rows.
func (s *step) readCountTest(test *ast.BinaryExpr) *guard.Refusal {
	comparison := test.Op.String() + types.ExprString(test.Y)
	isKnown := comparison == "!=1" || s.IsUnique && slices.Contains([]string{"==0", "<1", "<=0"}, comparison)
	s.counts = append(s.counts, test)
	return usesOutcome.RefuseIf("write-count-tested", test, !isKnown || !s.IsByKey)
}

func leavesFunction(site *plan.Site, block *ast.BlockStmt) bool {
	for n := range ast.Preorder(block) {
		if plan.Is[*ast.BranchStmt](n) {
			return false
		}
	}
	n := len(block.List)
	return n > 0 && (plan.Is[*ast.ReturnStmt](block.List[n-1]) || site.Halts(block.List[n-1]))
}

// checkFailureEnds refuses to go on after a failure, as one bad element would then keep the others from being written.
func (s *step) checkFailureEnds() *guard.Refusal {
	fn, _ := typeutil.Callee(s.site.Info, s.site.Call).(*types.Func)
	results := fn.Signature().Results()
	switch {
	case s.testsError, strings.HasPrefix(fn.Name(), "Must"):
	case s.exit != nil && len(s.stmts) <= 2:
	case len(s.outcome) > 0:
		return plan.CarriesOn.Refuse("write-error-not-checked", s.site.Call)
	case plan.IsErrorType(results.At(results.Len() - 1).Type()):
		return plan.CarriesOn.Refuse("write-error-ignored", s.site.Call)
	default: // GORM keeps it in a field
		s.Assumes = append(s.Assumes, "no write fails, as its error is ignored")
	}
	return nil
}

// checkOutcomeUses wants the results to serve nothing but the checks.
func (s *step) checkOutcomeUses() *guard.Refusal {
	x := s.site.Index
	for _, v := range s.outcome {
		if plan.IsErrorType(v.Type()) {
			continue
		}
		for _, use := range x.Uses(v) {
			parent, _ := x.Parent(use).(ast.Expr)
			isTested := slices.ContainsFunc(s.counts, func(test *ast.BinaryExpr) bool { return plan.Encloses(test, use) })
			isPassedOn := s.isCount(parent) && plan.Is[*ast.AssignStmt](x.Statement(use)) && slices.Contains(s.stmts, s.topOf(use))
			isChecked := plan.Encloses(s, use) && (isTested || isPassedOn || s.isError(parent))
			if !isChecked && !x.Overwrites(use) && !s.isInDroppedResult(use) {
				return usesOutcome.Refuse("write-outcome-used", use)
			}
		}
	}
	return nil
}

// topOf returns the statement that holds a node, or the if that it initialises.
func (s *step) topOf(n ast.Node) ast.Stmt {
	stmt := s.site.Statement(n)
	for choice, ok := s.site.Parent(stmt).(*ast.IfStmt); ok; choice, ok = s.site.Parent(stmt).(*ast.IfStmt) {
		stmt = choice
	}
	return stmt
}
