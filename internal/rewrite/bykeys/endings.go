package bykeys

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// An ending is how the function goes on from its query to a return, in one scenario.
type ending struct {
	*outcome.Path
	value, found, err result
}

// A result is one operand of a return.
type result struct {
	outcome.Value
	expr  ast.Expr   // nil if it is not written out
	named *types.Var // the variable of a bare return

	ofQuery bool // it is the query's own, as in return client.Owner.Get(ctx, id)
}

var (
	zero = outcome.Value{State: outcome.Zero}
	set  = outcome.Value{State: outcome.Set}
)

// follow returns nil unless the statements after the query come to a return.
func (f *reading) follow(value, found, err outcome.Value) *ending {
	s := f.module.Scenario(f.Index)
	f.zeroResults(s, slices.Concat(f.head, f.perKey))
	for _, dest := range f.dests {
		s.Set(dest, value)
		if f.startsAllocated(dest) || f.isConstructed(dest) {
			s.Set(dest, set)
		}
	}
	s.Set(f.value, value)
	s.Set(f.found, found)
	s.Set(f.err, err)
	s.SetExpr(f.query.Outcome, err)
	for _, later := range f.query.Nils {
		s.SetExpr(later, zero)
	}
	for _, test := range f.query.Founds {
		s.SetExpr(test, found)
	}
	for _, test := range f.query.Misses {
		s.SetExpr(test, map[outcome.Value]outcome.Value{set: zero, zero: set}[found])
	}
	rest := f.rest
	if f.query.Check != nil && err.State == outcome.Set {
		rest = []ast.Stmt{f.query.Check}
	}
	e := &ending{Path: s.Follow(rest)}
	stmt, ok := e.End.(*ast.ReturnStmt)
	if !ok || slices.ContainsFunc(e.Steps, isWithoutInitialiser) {
		return nil
	}
	if len(stmt.Results) == 1 && ast.Unparen(stmt.Results[0]) == f.query.Outcome {
		e.value, e.found, e.err = result{Value: value, ofQuery: true}, result{Value: found}, result{Value: err, ofQuery: true}
		if f.query.Gives[0] == GivesFound { // return engine.Get(&owner) tells whether there is one
			e.value = result{Value: found}
		}
		return e
	}
	e.value, e.found, e.err = f.resultsOf(stmt, e.After)
	e.err.ofQuery = e.err.expr == f.query.Outcome
	return e
}

// zeroResults notes the named results that some statements leave alone.
func (f *reading) zeroResults(s *outcome.Scenario, stmts []ast.Stmt) {
	for v := range f.fn.Signature().Results().Variables() {
		if !slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool { return slices.Contains(f.setBy(stmt), v) }) {
			s.Set(v, zero)
		}
	}
}

// isWithoutInitialiser finds the query's own if, which has no text if it could not be decided.
func isWithoutInitialiser(stmt ast.Stmt) bool { return stmt.Pos() == token.NoPos }

func (f *reading) resultsOf(stmt *ast.ReturnStmt, s *outcome.Scenario) (value, found, err result) {
	declared := f.fn.Signature().Results()
	results := make([]result, declared.Len())
	for i := range results {
		switch len(stmt.Results) {
		case 0:
			results[i] = result{Value: s.ValueOfVar(declared.At(i)), named: declared.At(i)}
		case len(results):
			results[i] = result{Value: s.ValueOf(stmt.Results[i]), expr: ast.Unparen(stmt.Results[i])}
		}
	}
	if len(results) == 3 {
		found = results[1]
	}
	return results[0], found, results[len(results)-1]
}

func (f *reading) hasFound() bool { return f.fn.Signature().Results().Len() == 3 }

// within returns what is known at a return: that the errors which the ifs around it test are not nil.
func (f *reading) within(stmt *ast.ReturnStmt) *outcome.Scenario {
	s := f.module.Scenario(f.Index)
	if stmt.Pos() < f.stmt.Pos() {
		f.zeroResults(s, slices.Concat(f.head, f.perKey, f.blank))
	}
	block := f.Parent(stmt)
	choice, ok := f.Parent(block).(*ast.IfStmt)
	if !ok || choice.Body != block {
		return s
	}
	if test, ok := choice.Cond.(*ast.BinaryExpr); ok && test.Op == token.NEQ && f.Info.Types[test.Y].IsNil() {
		s.Set(f.Var(test.X), set)
	}
	return s.Follow(choice.Body.List).After
}

func (f *reading) surelyFails(stmt *ast.ReturnStmt) bool {
	_, _, err := f.resultsOf(stmt, f.within(stmt))
	return err.State == outcome.Set
}

// readTail follows the function for a query that succeeds.
func (f *reading) readTail() *guard.Refusal {
	var row outcome.Value
	if inner := f.query.inner; inner == nil && f.query.Shape == One && f.value != nil && isPointer(f.value.Type()) {
		row = set
	}
	if f.tail = f.follow(row, set, zero); f.tail == nil {
		return notOneQuery.Refuse("bykeys-tail-not-understood", f.stmt)
	}
	for _, stmt := range f.tail.Stmts() {
		if f.err != nil && !plan.IsError(f.err.Type()) && f.usesHolder(stmt) {
			return notOneQuery.Refuse("bykeys-tail-uses-holder", stmt) // RowsAffected is that of the batch
		}
		for _, result := range returnsIn(stmt) {
			if refusal := f.checkAnswer(result); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

func (f *reading) usesHolder(stmt ast.Stmt) bool {
	if stmt == f.tail.End && f.tail.err.State == outcome.Zero {
		return f.tail.value.expr != nil && f.Mentions(f.tail.value.expr, f.err)
	}
	return f.Mentions(stmt, f.err)
}

// checkAnswer wants to know of each return in the tail whether its key belongs in the map.
func (f *reading) checkAnswer(stmt *ast.ReturnStmt) *guard.Refusal {
	found, err := f.tail.found, f.tail.err
	if stmt != f.tail.End {
		_, found, err = f.resultsOf(stmt, f.within(stmt))
	}
	if err.State != outcome.Zero {
		f.failsOnRow = true
	}
	if err.State == outcome.Set && !f.followsFailure(stmt) {
		f.batch.Rejections = append(f.batch.Rejections, err.Value)
		f.batch.RejectsEmpty = f.query.Shape != One
	}
	if f.hasFound() && err.State != outcome.Set && found.State != outcome.Set {
		return notOneQuery.Refuse("bykeys-found-depends-on-row", stmt)
	}
	return nil
}

// followsFailure finds a return under if err != nil, which passes on a fault and refuses nothing.
func (f *reading) followsFailure(stmt *ast.ReturnStmt) bool {
	choice, ok := f.Parent(f.Parent(stmt)).(*ast.IfStmt)
	if !ok {
		return false
	}
	test, ok := choice.Cond.(*ast.BinaryExpr)
	return ok && plan.IsError(f.Info.TypeOf(test.X)) && f.Info.Types[test.Y].IsNil()
}

// readFailure follows the function for a query that fails.
func (f *reading) readFailure() *guard.Refusal {
	failed := outcome.Value{State: outcome.Set, IsNot: f.query.Missing.Is}
	if f.query.inner != nil {
		failed = f.query.inner.Failure
	}
	f.failure = f.follow(outcome.Value{}, outcome.Value{}, failed)
	if f.failure == nil || f.failure.err.State != outcome.Set {
		return plan.CarriesOn.Refuse("bykeys-error-not-returned", f.stmt)
	}
	for _, jump := range f.failure.Jumps() {
		result, ok := jump.(*ast.ReturnStmt)
		if !ok {
			continue
		}
		if _, _, err := f.resultsOf(result, f.failure.After); err.State != outcome.Set {
			return plan.CarriesOn.Refuse("bykeys-some-errors-not-returned", result)
		}
	}
	return nil
}

// readMiss follows the function for a key with no row. A list or a total has an answer for every key.
func (f *reading) readMiss() *guard.Refusal {
	f.batch.Miss, f.batch.Failure = Miss{Err: zero}, set
	if f.query.Shape != One {
		return nil
	}
	value, inner := zero, Miss{Err: f.query.Missing}
	if f.query.miss != nil {
		inner = *f.query.miss
	}
	if inner.HasValue || f.query.ChangesOnMiss {
		value = outcome.Value{}
	}
	if inner.Err.State == outcome.Unknown {
		inner.Err = zero
	}
	miss := f.follow(value, zero, inner.Err)
	if miss == nil || miss.err.State == outcome.Unknown {
		return unknownMiss.Refuse("bykeys-miss-not-understood", f.stmt)
	}
	f.batch.Miss = Miss{Err: miss.err.Value, HasValue: miss.value.State != outcome.Zero}
	if f.batch.Miss.IsError() && len(miss.Jumps()) == 0 {
		f.readMissError(miss, inner)
		return nil
	}
	return f.readQuietMiss(miss, inner)
}

// readQuietMiss judges a miss that is no error. The many-keys form then does nothing for the key.
func (f *reading) readQuietMiss(miss *ending, inner Miss) *guard.Refusal {
	for _, jump := range miss.Jumps() {
		if exit, ok := jump.(*ast.ReturnStmt); !ok || f.batch.Miss.IsError() || !f.surelyFails(exit) {
			return unknownMiss.Refuse("bykeys-miss-depends-on-more", jump)
		}
	}
	if f.hasFound() && miss.found.State != outcome.Zero || !f.hasFound() && f.batch.Miss.HasValue {
		return unknownMiss.Refuse("bykeys-miss-has-default", miss.End)
	}
	if inner.Acts || len(miss.Jumps()) > 0 || f.effect(miss.Steps) != nil {
		f.batch.Assumes = append(f.batch.Assumes, SkipsMiss(f.fn.Name(), f.stmt))
	}
	return nil
}

func (f *reading) readMissError(miss *ending, inner Miss) {
	m := &f.batch.Miss
	m.Acts = inner.Acts || f.effect(miss.Steps) != nil || m.Err.Acts
	made := miss.err.expr
	switch {
	case miss.err.ofQuery, len(miss.Steps) == 0 && f.err != nil && (miss.err.named == f.err || made != nil && f.Var(made) == f.err):
		m.code = inner.code
	case made != nil && len(miss.Steps) == 0 && f.effect([]ast.Stmt{&ast.ExprStmt{X: made}}) == nil:
		m.code = &errorCode{Package: f.Package, expr: made, key: f.param, err: f.err, inner: inner}
	}
	if f.isRecoded() || f.field != nil {
		m.code = nil
	}
	// A row or the head may give the same error, as a soft-deleted row gives ErrNotFound.
	headFails := slices.ContainsFunc(f.head, func(stmt ast.Stmt) bool { return len(returnsIn(stmt)) > 0 && f.mentionsError(stmt, m.Err.Is) })
	innerTells := f.query.inner == nil || f.query.inner.Failure.IsNot != nil
	if !f.failsOnRow && !headFails && innerTells && f.failure.err.Is != m.Err.Is && len(f.failure.Jumps()) == 0 {
		f.batch.Failure.IsNot = m.Err.Is
	}
}

// mentionsError reports whether a statement may give an error: it names it, or passes on another function's.
func (f *reading) mentionsError(stmt ast.Stmt, err types.Object) bool {
	for n := range ast.Preorder(stmt) {
		id, ok := n.(*ast.Ident)
		if ok && (f.Info.Uses[id] == err || f.Var(id) != nil && f.Var(id).Kind() != types.PackageVar && plan.IsError(f.Var(id).Type())) {
			return true
		}
	}
	return false
}

// isConstructed reports whether a destination starts as more than a zero value.
func (f *reading) isConstructed(dest *types.Var) bool {
	return slices.ContainsFunc(f.blank, func(stmt ast.Stmt) bool {
		_, values := declaredIn(stmt)
		return f.Mentions(stmt, dest) && slices.ContainsFunc(values, func(value ast.Expr) bool { return !isBlank(f.Index, value) })
	})
}
