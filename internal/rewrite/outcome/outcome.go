// Package outcome follows the statements after a query, for one way in which it may end: with a
// row, without one, or in failure. It decides the conditions that this settles, and keeps the rest.
//
// With err known to be sql.ErrNoRows, these statements end in the first return, and leave nothing:
//
//	if errors.Is(err, sql.ErrNoRows) {
//		return nil, ErrNotFound
//	} else if err != nil {
//		return nil, err
//	}
package outcome

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Scenario is what is known of some variables of one function.
type Scenario struct {
	*plan.Index

	// Sources gives the syntax of another package, or nil, so that a function which maps errors can be followed.
	Sources func(*types.Package) *plan.Index

	vars  map[*types.Var]Value
	exprs map[ast.Expr]Value
	depth int
}

// New returns a scenario in which nothing is known.
func New(index *plan.Index, sources func(*types.Package) *plan.Index) *Scenario {
	return &Scenario{Index: index, Sources: sources, vars: map[*types.Var]Value{}, exprs: map[ast.Expr]Value{}}
}

// Set gives a variable a value. For GORM's result, the value is that of its field Error.
func (s *Scenario) Set(v *types.Var, value Value) {
	if v != nil {
		s.vars[v] = value
	}
}

// SetExpr gives a value to an expression that is not assigned, as in return row, scan(&row).
func (s *Scenario) SetExpr(e ast.Expr, value Value) { s.exprs[e] = value }

// A Path is what some statements come to in a scenario.
type Path struct {
	Steps []ast.Stmt // those that run, in order; a choice among them is one that could not be decided
	End   ast.Stmt   // the return, jump or panic that follows them, or nil if they run out

	// After holds what is known at the end.
	After *Scenario
}

// Follow runs through statements. It does not change the scenario.
func (s *Scenario) Follow(stmts []ast.Stmt) *Path {
	after := *s
	after.vars = maps.Clone(s.vars)
	path := &Path{After: &after}
	path.follow(stmts)
	return path
}

func (p *Path) follow(stmts []ast.Stmt) {
	for _, stmt := range stmts {
		if p.End != nil {
			return
		}
		if taken, decided := p.After.Decide(stmt); decided {
			p.follow(taken)
		} else if plan.Is[*ast.ReturnStmt](stmt) || plan.Is[*ast.BranchStmt](stmt) || p.After.Halts(stmt) || p.After.assertionFails(stmt) {
			p.End = stmt
		} else {
			p.Steps = append(p.Steps, stmt)
			p.After.run(stmt)
		}
	}
}

// Decide returns the statements that an if or switch runs, if the scenario settles that. A must(err) with no error runs none.
func (s *Scenario) Decide(stmt ast.Stmt) (taken []ast.Stmt, decided bool) {
	switch stmt := stmt.(type) {
	case *ast.IfStmt:
		return s.decideIf(stmt)
	case *ast.SwitchStmt:
		return s.decideSwitch(stmt)
	case *ast.TypeSwitchStmt:
		return s.decideTypeSwitch(stmt)
	case *ast.ExprStmt:
		return nil, s.assertionHolds(stmt)
	}
	return nil, false
}

func (s *Scenario) decideIf(stmt *ast.IfStmt) (taken []ast.Stmt, decided bool) {
	if stmt.Init != nil {
		return nil, false
	}
	switch s.ValueOf(stmt.Cond).State {
	case Set:
		return stmt.Body.List, true
	case Unknown:
		return nil, false
	}
	if block, ok := stmt.Else.(*ast.BlockStmt); ok {
		return block.List, true
	}
	if stmt.Else != nil {
		return []ast.Stmt{stmt.Else}, true
	}
	return nil, true
}

func (s *Scenario) decideSwitch(stmt *ast.SwitchStmt) (taken []ast.Stmt, decided bool) {
	if stmt.Init != nil || breaksOrFallsThrough(stmt) {
		return nil, false
	}
	for _, clause := range stmt.Body.List {
		clause, _ := clause.(*ast.CaseClause)
		if clause.List == nil {
			taken = clause.Body // unless a later case matches
		}
		for _, cond := range clause.List {
			if stmt.Tag != nil {
				cond = &ast.BinaryExpr{X: stmt.Tag, Op: token.EQL, Y: cond}
			}
			switch s.ValueOf(cond).State {
			case Set:
				return clause.Body, true
			case Unknown:
				return nil, false
			}
		}
	}
	return taken, true
}

// breaksOrFallsThrough finds the statements that would mean something else outside their switch.
func breaksOrFallsThrough(stmt ast.Stmt) bool {
	for n := range ast.Preorder(stmt) {
		if jump, ok := n.(*ast.BranchStmt); ok && jump.Tok != token.CONTINUE {
			return true
		}
	}
	return false
}

// run learns from an assignment, and forgets whatever else a statement may change.
func (s *Scenario) run(stmt ast.Stmt) {
	assign, ok := stmt.(*ast.AssignStmt)
	var value Value
	isPlain := ok && len(assign.Lhs) == 1 && (assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE)
	if isPlain {
		value = s.ValueOf(assign.Rhs[0])
	}
	if isPlain && value.State == Zero && plan.Is[*ast.CallExpr](assign.Rhs[0]) {
		value = Value{} // the check that follows stays, as it may be the variable's only use
	}
	for n := range ast.Preorder(stmt) {
		if id, ok := n.(*ast.Ident); ok && s.MayChangeAt(id) {
			delete(s.vars, s.Var(id))
		}
	}
	if isPlain {
		s.Set(s.Var(assign.Lhs[0]), value)
	}
	s.passCheck(stmt)
}

// passCheck learns from if err != nil { return ... } that err is nil after it.
func (s *Scenario) passCheck(stmt ast.Stmt) {
	check, ok := stmt.(*ast.IfStmt)
	if !ok || check.Else != nil || len(check.Body.List) == 0 || !plan.Is[*ast.ReturnStmt](check.Body.List[len(check.Body.List)-1]) {
		return
	}
	if test, ok := check.Cond.(*ast.BinaryExpr); ok && test.Op == token.NEQ && s.Info.Types[test.Y].IsNil() {
		s.Set(s.Var(test.X), Value{State: Zero})
	}
}

// Stmts returns the steps and the end.
func (p *Path) Stmts() []ast.Stmt {
	if p.End == nil {
		return p.Steps
	}
	return append(slices.Clip(p.Steps), p.End)
}

// Jumps lists the returns and branches among the steps, each of which may or may not be reached.
func (p *Path) Jumps() (jumps []ast.Stmt) {
	for _, step := range p.Steps {
		ast.Inspect(step, func(n ast.Node) bool {
			if stmt, ok := n.(ast.Stmt); ok && (plan.Is[*ast.ReturnStmt](n) || plan.Is[*ast.BranchStmt](n)) {
				jumps = append(jumps, stmt)
			}
			return !plan.Is[*ast.FuncLit](n)
		})
	}
	return jumps
}

// LeavesFunction reports whether the path surely returns or halts.
func (p *Path) LeavesFunction() bool {
	return p.End != nil && !plan.Is[*ast.BranchStmt](p.End) && !slices.ContainsFunc(p.Jumps(), func(jump ast.Stmt) bool {
		return plan.Is[*ast.BranchStmt](jump)
	})
}
