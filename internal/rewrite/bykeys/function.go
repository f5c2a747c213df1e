package bykeys

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A reading is a function taken apart.
type reading struct {
	*workspace.Package
	request
	module *Module
	decl   *ast.FuncDecl
	param  *types.Var // that varies
	site   *plan.Site
	query  *Query
	dests  []*types.Var // at which the query's destinations start

	stmt   ast.Stmt   // that holds the query's outcome
	head   []ast.Stmt // runs once, before the batch
	perKey []ast.Stmt // checks or recodes each key
	blank  []ast.Stmt // declares the destinations
	rest   []ast.Stmt // follows the query; the first may be its own if or return, without the initialiser

	value, found, err *types.Var // that the outcome is assigned to, or nil

	tail, failure *ending
	failsOnRow    bool // the many-keys form may fail although the statement did not
	tailQueries   bool
	batch         *Batch
}

func (m *Module) ofFunction(r request) (*Batch, *guard.Refusal) {
	sig := r.fn.Signature()
	f := &reading{request: r, module: m, Package: m.Declaring(r.fn), param: sig.Params().At(r.key)}
	f.decl = f.FuncOf(f.BodyOf(r.fn))
	if r.condition != "" {
		if refusal := f.assumeCondition(); refusal != nil {
			return nil, refusal
		}
	}
	f.batch = &Batch{Name: r.name, Key: r.keyType(), Value: sig.Results().At(0).Type()}
	for _, step := range []func() *guard.Refusal{
		f.findQuery, f.checkControl, f.readOutcome, f.readDestinations, f.readHead, f.readTail, f.readFailure, f.readMiss,
		f.checkPerKey, f.checkEffects, f.declare,
	} {
		if refusal := step(); refusal != nil {
			return nil, refusal
		}
	}
	return f.batch, nil
}

// checkControl refuses what would make the order of the statements say too little.
func (f *reading) checkControl() *guard.Refusal {
	if f.Edits.MayHaveVariant(f.decl) {
		return OtherBuilds.Refuse("bykeys-other-builds", f.decl.Name)
	}
	for n := range ast.Preorder(f.decl.Body) {
		switch n := n.(type) {
		case *ast.LabeledStmt:
			return plan.Jumps.Refuse("bykeys-label", n)
		case *ast.DeferStmt:
			if plan.Is[*ast.FuncLit](n.Call.Fun) && f.decl.Type.Results.List[0].Names != nil && !slices.Contains(f.query.Own, ast.Stmt(n)) {
				return notOneQuery.Refuse("bykeys-deferred-sets-results", n)
			}
		}
	}
	return nil
}

func (f *reading) findQuery() (refusal *guard.Refusal) {
	for _, call := range f.ReadsIn(f.decl.Body) {
		f.site = plan.NewSiteInFunction(f.Index, f.Effects, f.param, "keys", call).Following(f.module, f.field)
		if f.query, refusal = f.module.queryAt(f.site); f.query == nil && refusal == nil {
			f.query, refusal = f.module.layerAt(f.site, f)
		}
		if f.query != nil || refusal != nil {
			break
		}
	}
	if f.query == nil && refusal == nil {
		return notOneQuery.Refuse("bykeys-no-query", f.decl.Name).Because("it hands its key to no query that can be batched")
	}
	if refusal != nil {
		return refusal
	}
	if isPointer(f.Info.TypeOf(f.query.Key)) {
		return plan.NilKey.Refuse("bykeys-key-is-pointer", f.query.Key)
	}
	return plan.CarriesOn.RefuseIf("bykeys-query-gives-no-error", f.query.Outcome, slices.Equal(f.query.Gives, []Role{GivesValue}))
}

// readOutcome finds the variables that get the query's results, and the statements that follow.
func (f *reading) readOutcome() *guard.Refusal {
	f.stmt = f.Statement(f.query.Outcome)
	holder := f.stmt
	if choice, ok := f.Parent(f.stmt).(*ast.IfStmt); ok && choice.Init == f.stmt {
		f.stmt, f.rest = choice, []ast.Stmt{&ast.IfStmt{If: token.NoPos, Cond: choice.Cond, Body: choice.Body, Else: choice.Else}}
	}
	all := f.decl.Body.List
	last := slices.Index(all, f.stmt)
	if last < 0 {
		return notOneQuery.Refuse("bykeys-query-is-conditional", f.query.Outcome)
	}
	for _, own := range f.query.Own {
		last = max(last, slices.Index(all, own))
	}
	switch holder := holder.(type) {
	case *ast.ReturnStmt:
		if ast.Unparen(holder.Results[len(holder.Results)-1]) == f.query.Outcome {
			f.rest = []ast.Stmt{holder}
			return nil
		}
	case *ast.AssignStmt:
		if len(holder.Rhs) == 1 && ast.Unparen(holder.Rhs[0]) == f.query.Outcome {
			f.rest = append(f.rest, all[last+1:]...)
			return f.readTargets(holder)
		}
	}
	return notOneQuery.Refuse("bykeys-outcome-not-assigned", f.query.Outcome)
}

func (f *reading) readTargets(assign *ast.AssignStmt) *guard.Refusal {
	for i, role := range f.query.Gives {
		id, ok := assign.Lhs[i].(*ast.Ident)
		if !ok || f.Var(id) != nil && !plan.Within(f.decl, f.Var(id).Pos()) {
			return notOneQuery.Refuse("bykeys-result-leaves-function", assign.Lhs[i])
		}
		switch v := f.Var(id); {
		case id.Name == "_", role == GivesCursor:
		case role == GivesValue:
			f.value = v
		case role == GivesFound:
			f.found = v
		default:
			f.err = v
		}
	}
	return nil
}

// readDestinations wants the query to fill nothing but the function's own variables.
func (f *reading) readDestinations() *guard.Refusal {
	for _, dest := range f.query.places() {
		v := rootOfDestination(f.Index, dest)
		if v == nil || v.Kind() != types.LocalVar && v.Kind() != types.ResultVar {
			return plan.ReusedDest.Refuse("bykeys-destination-from-outside", dest)
		}
		if !f.query.FillsWhole && !isWhole(f.Index, dest) {
			return plan.ReusedDest.Refuse("bykeys-destination-is-part", dest)
		}
		if !slices.Contains(f.dests, v) {
			f.dests = append(f.dests, v)
		}
	}
	// The tail runs for a key without rows too, on the map's zero value.
	isPlain := len(f.dests) == 0 || len(f.dests) == 1 && !isPointer(f.dests[0].Type())
	return notOneQuery.RefuseIf("bykeys-total-not-one-value", f.query.Outcome, f.query.Shape != One && !isPlain)
}

// perRow lists the variables of which each row needs its own.
func (f *reading) perRow() []*types.Var {
	vars := slices.Concat(f.dests, []*types.Var{f.value, f.found})
	if result := f.fn.Signature().Results().At(0); result.Name() != "" {
		vars = append(vars, result)
	}
	return slices.DeleteFunc(vars, func(v *types.Var) bool { return v == nil })
}

// readHead sorts the statements before the tail.
func (f *reading) readHead() *guard.Refusal {
	for _, stmt := range f.decl.Body.List {
		switch {
		case stmt.End() > f.restStart():
			return nil
		case stmt == f.stmt, slices.Contains(f.query.Own, stmt):
		case f.declaresBlank(stmt):
			f.blank = append(f.blank, stmt)
		case stmt.Pos() > f.stmt.Pos() && !f.onlyDeclaresError(stmt):
			return notOneQuery.Refuse("bykeys-statement-within-query", stmt)
		case f.isForEachKey(stmt):
			f.perKey = append(f.perKey, stmt)
		case f.mentionsOutsideReturns(stmt, f.perRow()...):
			return plan.ReusedDest.Refuse("bykeys-destination-not-blank", stmt)
		default:
			if refusal := f.addToHead(stmt); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

// mentionsOutsideReturns lets if err != nil { return owner, err } pass.
func (f *reading) mentionsOutsideReturns(stmt ast.Stmt, vars ...*types.Var) (found bool) {
	ast.Inspect(stmt, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		found = found || ok && f.Var(id) != nil && slices.Contains(vars, f.Var(id))
		return !plan.Is[*ast.ReturnStmt](n)
	})
	return found
}

// restStart is where the statements begin that are neither the query's nor before it.
func (f *reading) restStart() token.Pos {
	end := f.stmt.End()
	for _, own := range f.query.Own {
		end = max(end, own.End())
	}
	return end
}

// addToHead accepts a return only if it fails: any other would answer for one key.
func (f *reading) addToHead(stmt ast.Stmt) *guard.Refusal {
	for _, result := range returnsIn(stmt) {
		if !f.surelyFails(result) {
			return notOneQuery.Refuse("bykeys-head-answers", result)
		}
	}
	f.head = append(f.head, stmt)
	return nil
}

// declaresBlank recognises var o Owner, o := &Owner{} and dogs = make([]Dog, 0), for the variables of a row.
func (f *reading) declaresBlank(stmt ast.Stmt) bool {
	names, values := declaredIn(stmt)
	isBlank := func(value ast.Expr) bool { return isBlank(f.Index, value) || f.constructs(value) }
	isOfRow := func(name ast.Expr) bool { return slices.Contains(f.perRow(), f.Var(name)) }
	return len(names) > 0 && !slices.ContainsFunc(names, func(name ast.Expr) bool { return !isOfRow(name) }) &&
		!slices.ContainsFunc(values, func(value ast.Expr) bool { return !isBlank(value) })
}

// constructs finds owner := NewOwner(), which can be run for each row.
func (f *reading) constructs(value ast.Expr) bool {
	return (f.query.FillsWhole || f.query.KeepsDefaults) && f.query.Shape == One && !f.site.Varies(value) && f.module.Effect(f.Package, f.decl, []ast.Stmt{&ast.ExprStmt{X: value}}, nil) == nil
}

// startsAllocated reports whether a destination is a pointer or a list that is not nil before the query.
func (f *reading) startsAllocated(dest *types.Var) bool {
	switch dest.Type().Underlying().(type) {
	case *types.Pointer, *types.Slice:
	default:
		return false
	}
	return slices.ContainsFunc(f.blank, func(stmt ast.Stmt) bool {
		names, values := declaredIn(stmt)
		return len(values) > 0 && slices.ContainsFunc(names, func(name ast.Expr) bool { return f.Var(name) == dest }) &&
			!slices.ContainsFunc(values, func(value ast.Expr) bool { return f.Info.Types[value].IsNil() })
	})
}

// returnsIn leaves out those of function literals.
func returnsIn(code ast.Node) (results []*ast.ReturnStmt) {
	ast.Inspect(code, func(n ast.Node) bool {
		if result, ok := n.(*ast.ReturnStmt); ok {
			results = append(results, result)
		}
		return !plan.Is[*ast.FuncLit](n)
	})
	return results
}
