package prefetch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A step is what a loop, or a helper, loads for one of its calls: a load or a helperCall.
type step interface {
	place() *placed
	summary() *summary

	// relax trades code that nobody would write for assumptions. It is for a fix that needs a review in any case.
	relax()

	// prepare declares the function that is called ahead of the loop.
	prepare(fix *edit.Fix, to caller) *batchCall

	// useRows edits the step's own call to take its results from rows, unless the condition unloaded holds.
	useRows(fix *edit.Fix, rows, unloaded string)
}

// A placed is a call with the plan that moves its reading ahead of the loop.
type placed struct {
	*statement
	module *bykeys.Module
	site   *plan.Site
	plan   *plan.Plan

	earlier []*load // of the same function
	needs   []*load // whose rows give its keys

	// failure is what is done about an error of the batch. If it is nil, the rows stay unloaded.
	failure *failure

	keys string // the name for the slice, once it has one
}

func (p *placed) place() *placed { return p }

// A caller says what the code ahead of the loop does for a step.
type caller struct {
	callsIt     bool // false if only the helper's own loop is fixed
	checksError bool // an error of the batch or of the call ends the loop
	alwaysLoads bool // so no call is made without its rows
	isExported  bool // it is an exported helper, whose signature will name the rows
}

// A batchCall is the call of a many-keys function or of a preloader.
type batchCall struct {
	rowNames, keyNames []string // in order of preference
	what               string   // the rows, in words
	rowsType           func(*edit.Fix) string
	isStruct           bool
	spell              func(keys string) string

	// batch is set if two calls with it, and the same other arguments, can be made as one.
	batch *bykeys.Batch
}

// writeAhead returns the statements that go ahead of a loop.
func writeAhead(fix *edit.Fix, s step) string {
	p := s.place()
	if len(p.plan.Assumes) > 0 {
		s.relax()
	}
	for _, earlier := range p.needs {
		fix.Include(earlier.change)
	}
	call := s.prepare(fix, caller{callsIt: true, checksError: p.failure != nil, alwaysLoads: p.failure != nil})
	rows := fix.Local(call.rowNames...)
	keys, code := p.collect(fix, call.keyNames), ""
	usable := p.usability(keys)
	err, check, unloaded := "_", "", rows+" == nil"
	switch l, isLoad := s.(*load); {
	case p.failure != nil:
		err = p.failure.nameError(fix, rows)
		check = p.failure.check(fix, err, call.what)
	case isLoad && !l.asks && len(usable) == 0:
		err = fix.Local("batchErr", rows+"Err")
		code, unloaded = "// If this fails, the loop reads one by one, so that a bad row costs only its own element.\n", err+" != nil"
	default:
		code = "// If this fails, nothing is loaded, and the loop reads and reports one by one.\n"
	}
	s.useRows(fix, rows, unloaded)
	if len(usable) == 0 {
		return code + fmt.Sprintf("%s, %s := %s\n%s\n", rows, err, call.spell(keys), check)
	}
	declaration := ""
	if p.failure != nil && !p.failure.needsOwnError() {
		declaration = "var " + err + " error\n"
	}
	return code + fmt.Sprintf("var %s %s\nif %s {\n%s%[1]s, %[5]s = %[6]s\n%[7]s}\n\n",
		rows, call.rowsType(fix), strings.Join(usable, " && "), declaration, err, call.spell(keys), check)
}

// collect inserts the loop that gathers the keys. Fixes that need the same keys make the same edit, which is applied once.
func (p *placed) collect(fix *edit.Fix, names []string) string {
	i := slices.IndexFunc(p.earlier, func(other *load) bool {
		return other.plan.Loop.Stmt == p.plan.Loop.Stmt && emit.AppendKeys(other.plan, "") == emit.AppendKeys(p.plan, "")
	})
	if i >= 0 {
		p.keys = p.earlier[i].keys
	} else {
		p.keys = fix.Local(names...)
	}
	keys, code := emit.CollectKeys(p.plan, fix, p.keys)
	if code != "" {
		fix.InsertBefore(p.plan.Loop.Anchor, code)
	}
	return keys
}

// usability lists what must hold for the batch to be sent at all.
func (p *placed) usability(keys string) (tests []string) {
	for _, earlier := range p.needs {
		if earlier.failure == nil && !p.site.Loop.IsFunction() { // a preloader stops at its first error
			tests = append(tests, earlier.rows+" != nil")
		}
	}
	for _, pointer := range p.plan.FixedPointers {
		if !p.plan.IsFollowedAnyway(pointer) {
			tests = append(tests, pointer+" != nil")
		}
	}
	if p.plan.MayBeSwitchedOff() { // if s.store != nil { ... }
		tests = append(tests, "len("+keys+") > 0")
	}
	return tests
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
