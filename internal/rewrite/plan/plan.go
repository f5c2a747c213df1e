// Package plan decides whether a read in a loop can be moved ahead of it, whatever the library.
// An emitter describes the read as a Query; New checks it against the guards and returns the Plan.
package plan

import (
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

// A Site is a reported call in a loop that can be walked twice.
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
	// Finish is the call that returns the read's error: Site.Call, or the Scan that follows it.
	Finish *ast.CallExpr

	Key   ast.Expr   // the one argument that varies
	Fixed []ast.Expr // the context, the handle and the other arguments, which the loader is given

	// Fresh lists the destinations that the batched form overwrites whole where the library would
	// fill them in part. Each must point to a zero value.
	Fresh []ast.Expr

	// Missing is the error for a key with no row, as "import/path.Name", or "" if there is none.
	Missing string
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

	ahead *evaluator
}

// New plans the batching of a query.
func New(site *Site, query Query) (*Plan, Refusal) {
	p := &Plan{Site: site, Query: query, KeyType: site.Info.TypeOf(query.Key), ahead: newEvaluator(site)}
	for _, guard := range guards {
		if refusal := guard(p); refusal != "" {
			return nil, refusal
		}
	}
	return p, ""
}
