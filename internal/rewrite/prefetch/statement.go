package prefetch

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const notAStatement guard.Reason = "the results of the read are not taken in a way that a lookup can replace"

// A statement is the code that a lookup replaces.
type statement struct {
	// stmts follow each other in one list. They are the query's own, any declarations between those, and holder.
	stmts []ast.Stmt
	own   []ast.Stmt

	outcome ast.Expr        // the query, as far as it gives the results
	holder  ast.Stmt        // has the query's outcome
	assign  *ast.AssignStmt // holder or its initialiser; nil if the outcome is part of something else

	// rest follows. If holder is an if with the assignment as its initialiser, the first is that if without it.
	rest []ast.Stmt

	value, found, err target
	inHolder          bool // err gets a struct whose field Error is the error
}

// A target is what gets one result. The zero target is a result that is dropped, or that the read does not have.
type target struct {
	expr     ast.Expr
	variable *types.Var // if expr is a name
	isNew    bool       // the assignment declares it
}

func readStatement(site *plan.Site, q *bykeys.Query) (*statement, *guard.Refusal) {
	s := &statement{outcome: q.Outcome, holder: site.Statement(q.Outcome), own: q.Own}
	if assign, ok := s.holder.(*ast.AssignStmt); ok && len(assign.Rhs) == 1 && ast.Unparen(assign.Rhs[0]) == q.Outcome && isPlain(assign) {
		s.assign = assign
	}
	if choice, ok := site.Parent(s.holder).(*ast.IfStmt); ok && choice.Init == s.holder && s.assign != nil {
		s.holder, s.rest = choice, []ast.Stmt{&ast.IfStmt{Cond: choice.Cond, Body: choice.Body, Else: choice.Else}}
	}
	before, after, inList := site.Siblings(s.holder)
	s.inHolder = slices.Contains(q.Gives, bykeys.GivesHolder)
	if !inList || s.assign == nil && site.RunsFirstIn(lastCall(q.Outcome)) != s.holder {
		return nil, notAStatement.Refuse("lookup-has-no-place", q.Outcome)
	}
	if refusal := s.gather(site, slices.Concat(before, []ast.Stmt{s.holder}, after)); refusal != nil {
		return nil, refusal
	}
	if refusal := s.readTargets(site, q); refusal != nil {
		return nil, refusal
	}
	return s, notAStatement.RefuseIf("lookup-result-used", q.Outcome, s.inHolder && !s.readsOnlyError(site))
}

// readsOnlyError reports whether GORM's result is dropped, or goes into a new variable of which only Error is read.
func (s *statement) readsOnlyError(site *plan.Site) bool {
	if s.assign == nil {
		return plan.Is[*ast.ExprStmt](s.holder)
	}
	return s.err.expr == nil || s.err.isNew && !slices.ContainsFunc(site.Uses(s.err.variable), func(use *ast.Ident) bool {
		field, ok := site.Parent(use).(*ast.SelectorExpr)
		return !ok || field.Sel.Name != "Error" || site.MayChangeAt(use)
	})
}

// errorAt returns the expression that gives the error where its variable is mentioned.
func (l *placed) errorAt(use *ast.Ident) ast.Node {
	if l.inHolder {
		return l.site.Parent(use)
	}
	return use
}

func isPlain(assign *ast.AssignStmt) bool {
	return assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE
}

// lastCall looks past the Error of db.First(&owner).Error.
func lastCall(outcome ast.Expr) *ast.CallExpr {
	if field, ok := outcome.(*ast.SelectorExpr); ok {
		outcome = field.X
	}
	call, _ := ast.Unparen(outcome).(*ast.CallExpr)
	return call
}

// gather wants nothing between the query's statements that could change its key, or see what it has done.
func (s *statement) gather(site *plan.Site, list []ast.Stmt) *guard.Refusal {
	first := slices.Index(list, s.holder)
	last := first
	for _, own := range s.own {
		first, last = min(first, slices.Index(list, own)), max(last, slices.Index(list, own))
	}
	s.stmts, s.rest = list[first:last+1], append(s.rest, list[last+1:]...)
	for _, stmt := range s.stmts {
		if stmt != s.holder && !slices.Contains(s.own, stmt) && !bykeys.OnlyDeclares(site.Index, stmt) {
			return notAStatement.Refuse("lookup-statement-within-query", stmt)
		}
	}
	return nil
}

func (s *statement) readTargets(site *plan.Site, q *bykeys.Query) *guard.Refusal {
	if s.assign == nil {
		return nil
	}
	for i, role := range q.Gives {
		place := s.assign.Lhs[i]
		if types.ExprString(place) == "_" || role == bykeys.GivesCursor {
			continue
		}
		t := target{expr: place, variable: site.Var(place)}
		if id, ok := place.(*ast.Ident); ok {
			t.isNew = site.Info.Defs[id] != nil
		}
		// In user, err := find(user.BossID) the lookup would hide or overwrite what the original call still needs.
		if hidesInput(site, t, q.Outcome) || site.RootOf(place) == nil {
			return notAStatement.Refuse("lookup-target-is-input", place)
		}
		switch role {
		case bykeys.GivesValue:
			s.value = t
		case bykeys.GivesFound:
			s.found = t
		default:
			// The query's other statements go, and with them a declaration such as query, args, err := b.ToSql().
			t.isNew = t.isNew || slices.Contains(site.DeclaredBy(s.own...), t.variable)
			s.err = t
		}
	}
	return notAStatement.RefuseIf("lookup-error-into-field", s.err.expr, s.err.expr != nil && s.err.variable == nil)
}

func hidesInput(site *plan.Site, t target, call ast.Expr) bool {
	for n := range ast.Preorder(call) {
		e, ok := n.(ast.Expr)
		if selection, isMember := site.Parent(n).(*ast.SelectorExpr); isMember && selection.Sel == n {
			continue
		}
		if ok && types.ExprString(e) == types.ExprString(t.expr) {
			return true
		}
	}
	return false
}

func (s *statement) last() ast.Stmt { return s.stmts[len(s.stmts)-1] }

// check returns the if whose initialiser is the read, or nil.
func (s *statement) check() *ast.IfStmt {
	if choice, ok := s.holder.(*ast.IfStmt); ok && s.assign != nil {
		return choice
	}
	return nil
}

// following lists the statements that may look at the results.
func (s *statement) following() []ast.Stmt {
	if s.assign == nil {
		return append([]ast.Stmt{s.holder}, s.rest...)
	}
	return s.rest
}

// isReturned finds return find(id).
func (s *statement) isReturned() bool {
	exit, ok := s.holder.(*ast.ReturnStmt)
	return ok && len(exit.Results) == 1 && exit.Results[0] == s.outcome
}
