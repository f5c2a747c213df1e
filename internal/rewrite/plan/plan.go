// Package plan decides whether a read in a loop can be moved ahead of it, whatever the library.
// An emitter describes the read as a Query; New checks it against the guards and returns the Plan.
package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
)

// Effects answers what the analysis knows of the code around a target.
type Effects interface {
	// MayWrite looks at the calls between from and to, which lie in the package being fixed,
	// and at all that they reach. It describes one that may write to the database or cannot be
	// resolved, or returns "".
	MayWrite(from, to token.Pos) string
}

// A Site is a reported call in a for statement. Loop.List is nil if that cannot be walked twice.
type Site struct {
	*Index
	Effects Effects
	Func    *ast.FuncDecl
	Loop    *Loop
	Call    *ast.CallExpr
}

// NewSite locates a call and reads its loop.
func NewSite(index *Index, effects Effects, loop ast.Node, call *ast.CallExpr) (*Site, Refusal) {
	s := &Site{Index: index, Effects: effects, Call: call}
	for n := loop; n != nil && s.Func == nil; n = index.Parent(n) {
		s.Func, _ = n.(*ast.FuncDecl)
	}
	if s.Loop = index.readLoop(loop); s.Loop == nil || s.Func == nil {
		return nil, LoopForm
	}
	if !within(s.Loop.Body, call.Pos()) {
		return nil, Nested
	}
	return s, ""
}

// A Query is a read for one element, as an emitter understands it.
type Query struct {
	// Finish is the call that gives the read's error: the Scan that follows Site.Call, or, if nil,
	// Site.Call itself. The error is its last result, or the field Error of its one result.
	Finish *ast.CallExpr

	// Key is the one argument that varies, or nil for a rewrite that has none. Any comparable type
	// will do: how keys are matched with rows is for the emitter to judge (see IsIntegerKey).
	Key ast.Expr

	Fixed []ast.Expr // the context, the handle and the other arguments, which the loader is given

	// Fresh lists the destinations that the batched form overwrites whole where the library would
	// fill them in part. Each must point to a zero value.
	Fresh []ast.Expr

	// Missing is the error for a key with no row, as "import/path.Name", or "" if there is none.
	// It may also name a function that recognises the error, such as ent's IsNotFound.
	Missing string

	// Panics is set if the call panics in place of returning an error.
	Panics bool

	// Isolates promises that, at least when Plan.NeedsIsolation is set, a key which the database
	// rejects fails no other key: after a failed batch each key is read alone, by the loader or by
	// the original query. The loop may then carry on after an error, or stop early.
	Isolates bool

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

	// KeyByPointer is set if Query.Key is a pointer, never nil, to a value of KeyType.
	KeyByPointer bool

	// FixedPointers are those that FixedCode follows. One may be nil if the query never runs.
	FixedPointers []string

	// NeedsIsolation is set if the plan relies on Query.Isolates.
	NeedsIsolation bool

	ahead *evaluator
}

// New plans the batching of a query.
func New(site *Site, query Query) (*Plan, Refusal) {
	query.Finish = cmp.Or(query.Finish, site.Call)
	p := &Plan{Site: site, Query: query, ahead: newEvaluator(site)}
	if query.Key != nil {
		p.KeyType = site.Info.TypeOf(query.Key)
	}
	for _, guard := range guards {
		if refusal := guard(p); refusal != "" {
			return nil, refusal
		}
	}
	return p, ""
}
