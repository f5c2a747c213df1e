package prefetch

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A load is a read whose rows are put in a map ahead of its loop.
type load struct {
	declared *bykeys.Batch // gets its name late, when Read may hold a copy: see settleMiss

	*bykeys.Read
	*statement
	module *bykeys.Module
	pkg    *workspace.Package
	site   *plan.Site
	plan   *plan.Plan
	needs  []*load // whose rows give its keys

	// failure is the code that the loop would run for an error of the batch. If it is nil, the map is then
	// nil, and each iteration makes its own call.
	failure *failure

	// asks is set if the original call is made for a key that the map lacks.
	asks bool

	isTree  bool // see tree.go
	copying copying
	assumes []plan.Assumption

	loaded *plan.Loaded // nil unless later reads can look its rows up
	name   string       // of the map
	change *finding.Change

	// What its lookup has done to the loop's error, which the lookups that follow must know.
	replacedStmts         []ast.Stmt
	leavesErrorUndeclared bool

	earlier   []*load
	takesOver *load // whose lookup has dropped the declaration of the error that this read's := uses again
}

func (f *Fixer) planLoad(site *plan.Site, read *bykeys.Read, earlier []*load) (*load, *guard.Refusal) {
	l := &load{declared: read.Batch, Read: read, module: f.module, pkg: f.module.Open(site.Pkg), site: site.After(lookupsOf(earlier)), earlier: earlier}
	var refusal *guard.Refusal
	if l.statement, refusal = readStatement(site, read); refusal != nil {
		return nil, refusal
	}
	l.takeOverError()
	for _, settle := range []func() *guard.Refusal{l.settleSharing, l.settleFailure, l.settleMiss, l.settleRejection, l.checkAssumptions} {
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

func lookupsOf(loads []*load) (lookups []*plan.Loaded) {
	for _, l := range loads {
		if l.loaded != nil {
			lookups = append(lookups, l.loaded)
		}
	}
	return lookups
}

func neededBy(p *plan.Plan, earlier []*load) []*load {
	return slices.DeleteFunc(slices.Clone(earlier), func(l *load) bool { return !slices.Contains(p.Needs(), l.loaded) })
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
func (l *load) query(ownCalls bool) plan.Query {
	q := plan.Query{
		Finish: lastCall(l.Query.Outcome), Repeated: l.Repeated, MayPanic: l.MayPanic, AnyError: l.Original != "" && l.Failure.IsNot == nil,
		Key: l.Query.Key, Fixed: l.Fixed, Many: l.Many, Panics: l.Query.Panics, NilIsMiss: l.Query.NilIsMiss && l.mayMiss(),
		Isolates: ownCalls, NotPostgres: l.NotPostgres,
		Settings: l.Settings, Harmless: l.harmless(), ErrorIsHandled: !ownCalls, Assumes: slices.Concat(l.Assumes, l.assumes),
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
	return &summary{plan: l.plan, title: "Load with " + l.declared.Name + " before the loop", tables: l.Tables, mocks: l.Mocks, harmless: l.harmless(),
		asks: l.asks || l.RejectsEmpty, rejects: len(l.Rejections) > 0}
}

func (l *load) write(fix *edit.Fix, holder string) (code string, loaded variable) {
	keys, collect := l.collect(fix)
	call, usable := l.Call(fix, l.plan.FixedCode, keys), usability(l.plan, l.needs, keys)
	l.lookUp(fix, holder+l.name)
	return collect + l.assignment(fix, call, usable), variable{name: l.name, typ: l.mapType}
}

// collect declares the many-keys function and names the map.
func (l *load) collect(fix *edit.Fix) (keys, code string) {
	includeNeeded(fix, l.needs)
	if l.takesOver != nil {
		fix.Include(l.takesOver.change)
	}
	l.Declare(fix)
	l.nameMap(fix)
	if l.loaded != nil {
		l.loaded.Map = l.name
	}
	return emit.CollectKeys(l.plan, fix, l.nameKeys(fix))
}

func includeNeeded(fix *edit.Fix, needs []*load) {
	for _, earlier := range needs {
		if earlier.change != nil { // in a helper all are in one change
			fix.Include(earlier.change)
		}
	}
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

// usability lists what must hold for the batch to be sent at all.
func usability(p *plan.Plan, needs []*load, keys string) (tests []string) {
	for _, earlier := range needs {
		if earlier.failure == nil {
			tests = append(tests, earlier.name+" != nil")
		}
	}
	for _, pointer := range p.FixedPointers {
		if !p.IsFollowedAnyway(pointer) {
			tests = append(tests, pointer+" != nil")
		}
	}
	if p.MayBeSwitchedOff() { // if s.store != nil { ... }
		tests = append(tests, "len("+keys+") > 0")
	}
	return tests
}

// assignment spells the call of the many-keys function, and what is done about its error.
func (l *load) assignment(fix *edit.Fix, call string, usable []string) string {
	err, check := "_", ""
	comment := "// If this fails, the map is nil and each iteration reads for itself.\n"
	if l.failure != nil {
		err = l.failure.nameError(fix)
		comment, check = "", fmt.Sprintf("if %s != nil {\n%s}\n", err, l.failure.spell(fix, err))
	} else if l.site.Loop.IsFunction() {
		comment = ""
	}
	if len(usable) == 0 {
		return fmt.Sprintf("%s%s, %s := %s\n%s", comment, l.name, err, call, check)
	}
	declaration := ""
	if l.failure != nil && !l.failure.needsOwnError() {
		declaration = "var " + err + " error\n"
	}
	return fmt.Sprintf("%svar %s %s\nif %s {\n%s%[2]s, %[6]s = %[7]s\n%[8]s}\n",
		comment, l.name, l.mapType(fix), strings.Join(usable, " && "), declaration, err, call, check)
}
