// Package plan decides whether a read in a loop can be moved ahead of it, whatever the library.
// A fix describes the read as a Query; New checks it against the guards and returns the Plan.
package plan

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// A Site is a reported call in a loop. Loop.List is nil if that cannot be walked twice.
type Site struct {
	*Index
	Effects Effects
	Func    *ast.FuncDecl
	Loop    *Loop
	Call    *ast.CallExpr

	inner   []*Loop   // between Loop and the call, outermost first
	replays []*replay // that the code ahead of the loop may make

	// These come from the Query.
	harmless          []ast.Expr
	writesOtherTables bool

	// See Following and After.
	neighbours Neighbours
	varying    map[*types.Var]bool
	keyField   *types.Var
	loaded     []*Loaded
}

// NewSite locates a call and reads its loop.
func NewSite(index *Index, effects Effects, loop ast.Node, call *ast.CallExpr) (*Site, *guard.Refusal) {
	s := &Site{Index: index, Effects: effects, Func: index.FuncOf(loop), Call: call}
	if s.Loop = index.readLoop(loop); s.Loop == nil || s.Func == nil {
		return nil, LoopForm.Refuse("loop-not-understood", loop)
	}
	if !Within(s.Loop.Body, call.Pos()) {
		return nil, Nested.Refuse("query-in-loop-header", call)
	}
	return s, nil
}

// A Query is a read for one element.
type Query struct {
	// Finish is the call that gives the read's error: the Scan that follows Site.Call, or, if nil,
	// Site.Call itself. The error is its last result, or the field Error of its one result.
	Finish *ast.CallExpr

	// Key is the one argument that varies, or nil for a rewrite that has none. Any comparable type
	// will do: how keys are matched with rows is for the caller to judge.
	Key ast.Expr

	Fixed []ast.Expr // the context, the handle and the other arguments, which the batch is given

	// Harmless lists arguments of the library's calls in the loop through which, whatever their
	// types, it changes nothing that the query depends on.
	Harmless []ast.Expr

	// Missing is the error for a key with no row, as "import/path.Name", or "" if there is none.
	// It may also name a function that recognises the error, such as ent's IsNotFound.
	Missing string

	// Panics is set if the call panics in place of returning an error.
	Panics bool

	// Isolates promises that a key which the database rejects fails no other key: after a failed batch
	// each iteration makes its own query. The loop may then carry on after an error, or stop early.
	Isolates bool

	// MayFailUnreached lets a review fix do without Isolates where the batch reads more than the loop would.
	MayFailUnreached bool

	// NotPostgres is set if the statement is one that PostgreSQL would not take. Otherwise Isolates
	// counts only where the handle is known to be no transaction.
	NotPostgres bool

	// Many is set if a key has a list of rows, all of which the batch holds until the loop ends.
	Many bool

	// Assumes makes the fix a review fix. The guards may add to it.
	Assumes []Assumption

	// ErrorIsHandled is set if the caller has seen that any error of the batch leaves the loop's function.
	ErrorIsHandled bool

	// NilIsMiss is set if the caller can do without a lookup for a Key that is a nil pointer.
	NilIsMiss bool

	// MayPanic is code that the batch runs for each key or row, and that may. It is nil if there is none.
	MayPanic ast.Node

	// Repeated is the source that the batch evaluates once, where the loop did so for each element.
	Repeated []ast.Node

	// Swallowed is set if the call runs a helper that may answer a failed query with no error.
	Swallowed *guard.Refusal

	// AnyError is set if the call may give one of the application's own errors for a query that failed.
	AnyError bool

	// Settings are the fields and package variables that the batch reads by itself.
	Settings []*types.Var

	// Preloads is set if the call runs a helper, and Key is what that is given: it is what the helper's plans read.
	Preloads Inputs

	// OtherTables is set if the loop's writes are known to go to tables that the query does not read.
	OtherTables bool

	// Writes is set if the call itself writes. The caller then judges the loop's other writes.
	Writes bool
}

// A Plan is a Query that has passed every guard, with what must be evaluated before its loop.
// Its code is valid just before Loop.Anchor, and cannot panic where the loop would not.
type Plan struct {
	*Site
	Query

	ListCode   string
	Header     string   // of a loop that visits the same elements, from "for" up to the brace
	Conditions []string // in that loop, all hold if the query runs; to be tested in order
	KeyCode    string   // in that loop, the key
	KeyType    types.Type
	FixedCode  []string // for each of Query.Fixed

	// KeysAreList is set if the list is itself the slice of keys.
	KeysAreList bool

	// KeyByPointer is set if Query.Key is a pointer to a value of KeyType. It is never nil, unless KeyMayBeNil is set.
	KeyByPointer, KeyMayBeNil bool

	// FixedPointers are those that FixedCode follows. One may be nil if the query never runs.
	FixedPointers []string

	// BindsList is set if ListCode is a new variable, which must be given the value of Loop.List.
	BindsList bool

	// Cursor is set if ListCode is a new variable, into which the loop's cursor must be drained.
	Cursor *Cursor

	hasSwitch bool     // see MayBeSwitchedOff
	tested    []*reads // by the conditions
	nilTests  []string // the conditions that the loop itself does not have

	ahead *evaluator
	steps []step // from the top of the loop that collects the keys down to Conditions

	// These are conditions that cannot be tested before the loop, or nil.
	widenedBy     ast.Node // keys are collected for which it may keep the query from running
	filteredBy    ast.Node // the same, and it may do so for most of them
	switchedOffBy ast.Node // it may keep the query from ever running
}

// New plans the batching of a query. A keyed read moves ahead of as many of the loops around it as
// it can, so the plan's Loop may be an outer one, and its keys must be collected by emit.CollectKeys.
func New(site *Site, query Query) (*Plan, *guard.Refusal) {
	own := *site
	own.writesOtherTables = query.OtherTables
	site, own.harmless, query.Finish = &own, query.Harmless, cmp.Or(query.Finish, site.Call)
	p, refusal := planWithReplays(site, query)
	for outer := site.outward(); p != nil && outer != nil && p.isKeyedRead(); outer = outer.outward() {
		wider, refusal := planWithReplays(outer, query)
		if refusal.Is(NextRun) {
			return nil, refusal
		} else if refusal != nil {
			break
		}
		p = wider
	}
	return p, refusal
}

// planWithReplays tries again with each variable that was found missing and can be replayed.
func planWithReplays(site *Site, query Query) (*Plan, *guard.Refusal) {
	for {
		p := &Plan{Site: site, Query: query, ahead: newEvaluator(site)}
		refusal := p.check()
		if refusal == nil {
			return p, nil
		}
		for _, call := range site.eager {
			if p.ahead.wanted != nil && site.Mentions(call, p.ahead.wanted) {
				return nil, NextRun.Refuse("key-batched-this-run", call)
			}
		}
		r := site.replayOf(p.ahead.wanted)
		isReplayed := func(other *replay) bool { return other.result == r.result }
		if r == nil || !p.isKeyedRead() || len(site.replays) == maxReplays || slices.ContainsFunc(site.replays, isReplayed) {
			return nil, refusal
		}
		next := *site
		next.replays = append(slices.Clip(site.replays), r)
		site = &next
	}
}

func (p *Plan) check() *guard.Refusal {
	if p.Key != nil {
		p.KeyType = p.Info.TypeOf(p.Key)
	}
	for _, objection := range guards {
		if refusal := objection(p); refusal != nil {
			return refusal
		}
	}
	return nil
}

// LoadsEagerly records that the parent query will load the call's rows. A query that depends on them then
// waits for the next run, which can batch it across the whole loop.
func (s *Site) LoadsEagerly() { s.eager = append(s.eager, s.Call) }

func (p *Plan) isKeyedRead() bool { return p.Key != nil && !p.Writes }

// Packages lists the imports that the plan's code mentions, which may be those of a helper's file.
func (p *Plan) Packages() []*types.PkgName { return p.ahead.packages }

// Declares lists the variables of the loop that collects the keys, beside those of its headers.
func (p *Plan) Declares() []string { return slices.Collect(maps.Values(p.ahead.replayed)) }
