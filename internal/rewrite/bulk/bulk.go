// Package bulk writes the review fixes for loops of writes: the loop collects rows or keys, and one call follows.
//
// A Leaf reads a library's call into a Write, and so does layer.go a call of the module's own. The call and the
// checks of its outcome are a step (step.go), which can be spelled for a list (send.go). A loop's steps move behind
// it (loop.go). A function with one step gets a form that takes a list (function.go), and so does an interface.
package bulk

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// NoBulkForm is a leaf's refusal of a statement.
const NoBulkForm guard.Reason = "the statement has no form for many rows"

const (
	usesOutcome  guard.Reason = "the loop uses the outcome of each write"
	doesMore     guard.Reason = "the loop does something that may depend on the writes before it"
	unlikeWrites guard.Reason = "the loop's writes differ in their handle or error handling"
	liveArgument guard.Reason = "an argument may change before the batch is sent"
	notOneWrite  guard.Reason = "the function is more than one write for its argument"
)

// A Fixer keeps what the fixes of one run share.
type Fixer struct {
	module    *bykeys.Module
	leaves    []Leaf
	batchSize int

	forms map[bykeys.Plural]derivation
	loops map[ast.Stmt]*loop
}

// New prepares for a run.
func New(module *bykeys.Module, leaves []Leaf, batchSize int) *Fixer {
	return &Fixer{module: module, leaves: leaves, batchSize: batchSize, forms: map[bykeys.Plural]derivation{}, loops: map[ast.Stmt]*loop{}}
}

// A Leaf reads the call of a site. It returns neither a write nor a refusal if the call is not its library's.
type Leaf func(*plan.Site) (*Write, *guard.Refusal)

// A Write is a call that writes for one element, and the way to make it write for a list.
type Write struct {
	Traits

	Values  []ast.Expr // what an element adds to the list
	Format  string     // spells a value as that takes it, such as "*%s"; "" for as it is
	Element types.Type // of the list, or nil for the empty interface
	Noun    string     // what the list holds, in the singular

	// Parameters is how many the statement takes for each element, if the list has to be cut into chunks.
	Parameters int

	IsByKey   bool // an UPDATE or DELETE, of which each element is a key
	IsUnique  bool // and a key has one row at most
	Copies    bool // the call would set fields of the list's elements, so it needs a list of its own
	OnlyError bool // the call for a list gives nothing else
	InPlace   bool // a list of rows serves as well as a list of their addresses

	// Spell returns the code that prepares the call, and the changes to the call.
	Spell func(*Sender) (setup string, changes []edit.Part)

	Dropped []ast.Node // the code that Spell leaves out, besides Values
	Added   []ast.Expr // the code from outside the call that it puts in
	Own     []ast.Stmt // that only serve the call as it is, such as the declaration of its SQL

	// Scans is set if the rest of the function only scans and returns the row that was written. Spell gives an Exec.
	Scans bool

	Queue  *Queue // set if the list is a queue of statements
	Queued *Write // the same call in that form, which keeps its order among other writes

	form *form // set for a call of the module's own
}

// Traits are what a function's callers need to know of its write.
type Traits struct {
	Verb       string   // Insert, Update or Delete, for names; or ""
	Assumes    []string // each follows "assuming that" in the title
	Tables     []string // if nil, they are read from the call
	TakesEmpty bool     // an empty list writes nothing, and is no error
	Fills      *Filling // nil if the write leaves its values alone
}

// A Filling describes the fields that a write sets in its row.
type Filling struct {
	Row   types.Type
	Key   *types.Var // the one that matters, or nil for any
	Loses bool       // the form for many does not set it

	Associated []types.Type // the rows that it points to, which are saved and filled with it
}

// A Queue takes statements with its method Queue, and counts them with Len.
type Queue struct {
	Type     types.Type
	Operands []ast.Expr // with which it is sent
}

// A Sender spells a write for a list.
type Sender struct {
	*edit.Fix
	List string
	Size int // the most elements that a statement should have

	scope edit.Names
	names map[string]string
}

// Name returns a name for a variable of the setup, the same for the same wish, that hides nothing in use.
func (s *Sender) Name(wish string) string {
	if s.names[wish] == "" {
		s.names[wish] = s.scope.Take(wish)
	}
	return s.names[wish]
}

// Replacing returns the change that puts code in the place of a node.
func Replacing(n ast.Node, code string) edit.Part {
	return edit.Part{From: n.Pos(), To: n.End(), Code: code}
}

// ReplacingAll is Replacing for consecutive arguments.
func ReplacingAll(args []ast.Expr, code string) edit.Part {
	return edit.Part{From: args[0].Pos(), To: args[len(args)-1].End(), Code: code}
}

func (f *Fixer) writeAt(site *plan.Site) (*Write, *guard.Refusal) {
	for _, leaf := range f.leaves {
		if w, refusal := leaf(site); w != nil || refusal != nil {
			return w, refusal
		}
	}
	return f.layer(site)
}
