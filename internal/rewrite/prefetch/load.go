package prefetch

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A load is a read whose rows are put in a map ahead of its loop.
type load struct {
	declared *bykeys.Batch // gets its name late, when Read may hold a copy: see settleMiss

	*bykeys.Read
	placed
	pkg *workspace.Package

	// fallsBack is set if the lookup makes the original call while the map is not loaded.
	fallsBack bool

	// asks is set if the original call is made for a key that the map lacks.
	asks bool

	isTree  bool // see tree.go
	copying copying
	assumes []plan.Assumption

	loaded *plan.Loaded // nil unless later reads can look its rows up
	rows   string       // the map, once it has a name
	change *finding.Change

	// What its lookup has done to the loop's error, which the lookups that follow must know.
	newCode               string
	replacedStmts         []ast.Stmt
	leavesErrorUndeclared bool

	takesOver *load // whose lookup has dropped the declaration of the error that this read's := uses again
}

func (f *Fixer) planLoad(site *plan.Site, read *bykeys.Read, earlier []*load) (*load, *guard.Refusal) {
	l := &load{declared: read.Batch, Read: read, pkg: f.module.Open(site.Pkg),
		placed: placed{module: f.module, site: site.After(lookupsOf(earlier)), earlier: earlier}}
	var refusal *guard.Refusal
	if l.statement, refusal = readStatement(site, read.Query); refusal != nil {
		return nil, refusal
	}
	l.takeOverError()
	for _, settle := range []func() *guard.Refusal{l.settleSharing, l.settlePlan, l.settleMiss, l.settleRejection, l.checkAssumptions} {
		if refusal := settle(); refusal != nil {
			return nil, refusal
		}
	}
	l.offerRows()
	return l, nil
}

// takeOverError makes the error this read's to declare, if it is the first to use it since an earlier lookup has dropped it.
func (l *load) takeOverError() {
	if l.err.variable == nil || l.err.isNew {
		return
	}
	for _, other := range l.earlier {
		isNext := !slices.ContainsFunc(l.site.Uses(l.err.variable), func(use *ast.Ident) bool {
			return use.Pos() > other.holder.Pos() && use.Pos() < l.holder.Pos() && !other.replaces(use)
		})
		if other.leavesErrorUndeclared && other.err.variable == l.err.variable && isNext {
			l.takesOver, l.err.isNew = other, true
		}
	}
}

func (l *load) replaces(n ast.Node) bool {
	return slices.ContainsFunc(l.replacedStmts, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
}

// scenario says what the read gives.
func (l *load) scenario(value, found, err outcome.Value) *outcome.Scenario {
	s := l.module.Scenario(l.site.Index)
	s.Set(l.value.variable, value)
	s.Set(l.found.variable, found)
	s.Set(l.err.variable, err)
	if gives := l.Query.Gives; l.assign == nil && len(gives) > 0 && gives[len(gives)-1] != bykeys.GivesValue && (len(gives) == 1 || l.isReturned()) {
		s.SetExpr(l.Query.Outcome, err)
	}
	return s
}

func (l *load) settlePlan() *guard.Refusal {
	var path *outcome.Path
	if stmts := l.following(); len(l.Rejections) == 0 { // or else the loop may meet another element's error first
		if l.Query.Check != nil {
			stmts = []ast.Stmt{l.Query.Check}
		}
		path = l.scenario(outcome.Value{}, outcome.Value{}, l.batchError(stmts)).Follow(stmts)
	}
	refusal := l.settleFailure(l.query(), path)
	l.fallsBack = l.failure == nil || l.site.Loop.IsFunction()
	return refusal
}

// batchError knows that a list never fails with sql.ErrNoRows, for which its checks may look all the same.
func (l *load) batchError(checks []ast.Stmt) outcome.Value {
	err := l.Failure
	isOneQuery := l.Original == "" || !l.Partial && len(l.Assumes) == 0
	if l.mayMiss() || !isOneQuery || len(checks) == 0 {
		return err
	}
	ast.Inspect(checks[0], func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		if v := l.site.Var(id); id != nil && v != nil && v.Pkg() != nil && catalog.Owner(v.Pkg().Path()) != nil && (v.Name() == "ErrNoRows" || v.Name() == "ErrRecordNotFound") {
			err.IsNot = v
		}
		return true
	})
	return err
}

// offerRows lets a later read take its key from this one's variables.
func (l *load) offerRows() {
	values := map[*types.Var]string{}
	if v := l.resultVar(); v != nil {
		values[v] = ""
	}
	for i, place := range l.Places {
		// Without a row, the variable keeps what it had, and the map gives a zero.
		if v := l.site.Var(place.Expr); v != nil && l.Fields != nil && l.site.IsZeroAt(v, place.Expr) {
			values[v] = l.Fields[i]
		}
	}
	if len(values) > 0 && !l.plan.KeyMayBeNil {
		l.loaded = &plan.Loaded{Stmts: l.stmts, Key: l.Query.Key, Values: values, Found: l.found.variable}
		l.loaded.HoldsTargets = len(l.Places) == 1 && l.Places[0].Target
	}
}

// resultVar returns the local variable that gets the whole result, or nil.
func (l *load) resultVar() *types.Var {
	if l.IsBlank {
		return l.site.Var(l.Places[0].Expr)
	}
	if v := l.value.variable; v != nil && plan.Within(l.site.Loop.Body, v.Pos()) {
		return v
	}
	return nil
}

// query describes the read to the plan's guards.
func (l *load) query() plan.Query {
	q := plan.Query{
		Finish: lastCall(l.Query.Outcome), Repeated: l.Repeated, MayPanic: l.MayPanic, AnyError: l.Original != "" && l.Failure.IsNot == nil,
		Key: l.Query.Key, Fixed: l.Fixed, Many: l.Many, Panics: l.Query.Panics, NilIsMiss: l.Query.NilIsMiss && l.mayMiss(),
		NotPostgres: l.NotPostgres, Settings: l.Settings, Harmless: l.harmless(), Assumes: slices.Concat(l.Assumes, l.assumes),
	}
	if missing := l.Miss.Err.Is; missing != nil {
		q.Missing = missing.Pkg().Path() + "." + missing.Name()
	}
	q.OtherTables = l.module.WritesOnlyOthers(l.pkg, outermost(l.site), l.Tables)
	return q
}

// outermost returns the body of the outermost loop that a read may move ahead of.
func outermost(site *plan.Site) ast.Node {
	if outer := site.Outer(); len(outer) > 0 {
		return outer[len(outer)-1].Loop.Body
	}
	return site.Loop.Body
}

// harmless lists the arguments through which the query changes nothing that is there already.
func (l *load) harmless() (args []ast.Expr) {
	for _, code := range l.Query.Copied {
		if arg, ok := code.(ast.Expr); ok && l.Original == "" {
			args = append(args, arg)
		}
	}
	if l.Query.Shape == bykeys.List || l.IsBlank {
		args = append(args, l.Query.Dests...)
	}
	return append(args, l.Query.Harmless...)
}

func (l *load) assume(assumption plan.Assumption) {
	l.plan.Assumes = append(slices.Clip(l.plan.Assumes), assumption)
}

func (l *load) checkAssumptions() *guard.Refusal {
	for _, earlier := range l.needs {
		if earlier.asks && earlier.ByText { // a row that only the original finds would give a key that was not collected
			l.assume(bykeys.ExactText(earlier.Query.Key))
		}
	}
	if l.site.Review || len(l.plan.Assumes) == 0 {
		return nil
	}
	return l.plan.Assumes[0].Otherwise
}

func (l *load) summary() *summary {
	return &summary{title: "Load with " + l.declared.Name + " before the loop", tables: l.Tables, mocks: l.Mocks, harmless: l.harmless(),
		asks: l.asks || l.RejectsEmpty, rejects: len(l.Rejections) > 0}
}

func (l *load) relax() {
	l.plan.AssumeElements()
	l.shareOwnRows()
}

func (l *load) prepare(fix *edit.Fix, to caller) *batchCall {
	if l.site.Loop.IsFunction() {
		l.fallsBack = !to.alwaysLoads
	}
	// One test of ok then serves for a map that is not loaded too.
	if l.fallsBack && l.mayMiss() && (to.checksError || !l.site.Loop.IsFunction()) {
		l.asks = l.asks || l.endsLoop(l.miss().Follow(l.following()))
	}
	l.Declare(fix)
	return &batchCall{rowNames: l.mapNames(), keyNames: l.keyNames(), what: inWords(edit.Plural(l.noun())), rowsType: l.mapType, batch: l.declared,
		spell: func(keys string) string { return l.Call(fix, l.plan.FixedCode, keys) }}
}

func (l *load) useRows(fix *edit.Fix, rows, unloaded string) {
	if l.takeOverError(); l.takesOver != nil && l.takesOver.change != nil { // in a helper all are in one change
		fix.Include(l.takesOver.change)
	}
	if l.rows = rows; l.loaded != nil {
		l.loaded.Map = rows
	}
	l.lookUp(fix, unloaded)
}

func isList(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

func (l *load) mapType(fix *edit.Fix) string {
	return "map[" + fix.Type(l.Key) + "]" + l.valueType(fix)
}

func (l *load) valueType(fix *edit.Fix) string {
	if l.RowType != "" {
		return l.RowType
	}
	return fix.Type(l.Value)
}
