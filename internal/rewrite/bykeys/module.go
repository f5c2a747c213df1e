// Package bykeys writes the many-keys form of a function: FindByIDs beside Find.
//
// A function qualifies if it is a head that does not depend on the key, one query, and a tail that
// makes the result of the query's row:
//
//	func (s Store) Find(ctx context.Context, id int64) (*Owner, error) {
//		db := s.conn(ctx)                              // head: runs once
//		var record ownerRecord
//		if err := db.Get(&record, selectOwner, id); err != nil { // query: a Leaf batches it
//			return nil, wrap(err)
//		}
//		return toOwner(&record), nil                   // tail: runs for each row
//	}
//
// The head may also check or recode the key, which is then done for each (perkey.go). A call of another
// such function, or of an interface method, is a query too (layer.go, interfaces.go). A query that is
// written in a loop or a helper gets a function of the same kind (direct.go, loader.go). A function for
// many keys that is there already is used in place of a query (existing.go, promoted.go).
package bykeys

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A Module keeps the many-keys functions of one run, so that all loops share them.
type Module struct {
	*workspace.Workspace
	leaves []Leaf

	batchSize int
	isSizeSet bool // by the user, so that it also holds where a statement could take more keys

	derived    map[request]derivation
	extracted  map[shape]extracted
	habits     map[*types.Package]int
	siblings   map[*types.Package]*sibling.Index
	fileOwners map[string]string // see fileSubject
}

// A request asks for the many-keys form of a function or interface method.
type request struct {
	fn    *types.Func
	key   int        // the parameter that varies
	field *types.Var // set if only this field of it does
	name  string

	writes bool // see Plural
	getter      // set if the function takes its condition as an argument
}

type derivation struct {
	batch   *Batch
	refusal *guard.Refusal
}

// DefaultBatchSize is far below the parameter ceiling of every database.
const DefaultBatchSize = 1000

// NewModule prepares for a run. batchSize is 0 unless the user has set it.
func NewModule(sources *workspace.Workspace, leaves []Leaf, batchSize int) *Module {
	return &Module{Workspace: sources, leaves: leaves, batchSize: cmp.Or(batchSize, DefaultBatchSize), isSizeSet: batchSize > 0,
		derived: map[request]derivation{}, extracted: map[shape]extracted{},
		habits: map[*types.Package]int{}, siblings: map[*types.Package]*sibling.Index{}, fileOwners: map[string]string{}}
}

// A Batch is a many-keys function. It takes the original's parameters, with a slice for the key, and
// returns a map and an error.
type Batch struct {
	Name  string
	Key   types.Type
	Value types.Type

	Miss    Miss
	Failure outcome.Value // what is known of the error that it returns

	Many bool // a key has a list of rows

	// ByText is set if the database may find a row for a key that Go spells differently. The map then lacks the key.
	ByText bool

	// Partial is set if it still sends some query for each row.
	Partial bool

	// MayPanic is code for a key or a row that may, or nil.
	MayPanic ast.Node

	// Borrows is set if a value may refer to memory that is not its row's, which a copy would part it from.
	Borrows bool

	// Rejections are the errors by which it refuses one key or row, and so fails for all. RejectsEmpty
	// is set if it may do that for a key with no rows.
	Rejections   []outcome.Value
	RejectsEmpty bool

	NotPostgres bool
	Tables      []string // see Query.Tables

	Assumes  []plan.Assumption
	Settings []*types.Var // see plan.Query

	// Mocks names the generated ones that have got a method in a file beside them, which regenerating them replaces.
	Mocks []string

	notes      []string // for the title
	checksKeys bool     // some layer checks or recodes each key

	shares func(types.Type) (unshare.Shares, bool)
	parts  []*part // that declare it and the batches that it calls
}

// Shares returns the references in a value of the map, or false if code in pkg cannot copy them.
func (b *Batch) Shares(pkg *types.Package) (unshare.Shares, bool) {
	if b.shares != nil {
		if shares, ok := b.shares(b.Value); ok {
			return shares, true
		}
	}
	return unshare.Deep(b.Value, pkg)
}

func (m *Module) named(r request) (*Batch, *guard.Refusal) {
	if d, ok := m.derived[r]; ok {
		return d.batch, d.refusal
	}
	m.derived[r] = derivation{refusal: notOneQuery.Refuse("bykeys-recursive", nil).Because(r.fn.Name() + " calls itself")}
	batch, refusal := m.derive(r)
	m.derived[r] = derivation{batch, refusal}
	return batch, refusal
}

func (m *Module) derive(r request) (*Batch, *guard.Refusal) {
	if refusal := r.checkSignature(); refusal != nil {
		return nil, refusal
	}
	if workspace.InterfaceOf(r.fn) != nil {
		return m.ofInterface(r)
	}
	return m.ofFunction(r)
}

// Scenario returns one for code in a package, which can follow calls into the others.
func (m *Module) Scenario(index *plan.Index) *outcome.Scenario { return outcome.New(index, m.IndexOf) }

// A part is one declaration. It is finished when the first loop needs it, so that a function which
// no fix calls takes no name. Every loop's fix then holds the same edits, which are made once.
type part struct {
	finish func() *finding.Change
	change *finding.Change
}

func (b *Batch) addPart(fix *edit.Fix) {
	b.parts = append(b.parts, &part{finish: func() *finding.Change { return fix.Change("") }})
}

// Declare adds the declarations to a loop's fix.
func (b *Batch) Declare(fix *edit.Fix) {
	for _, note := range slices.Compact(slices.Sorted(slices.Values(b.notes))) {
		fix.Note(note)
	}
	for _, p := range b.parts {
		if p.change == nil {
			p.change = p.finish()
		}
		if p.change == nil {
			fix.Fail()
			return
		}
		fix.Include(p.change)
	}
}

func (b *Batch) assume(clause string, otherwise *guard.Refusal) {
	b.Assumes = append(b.Assumes, plan.Assumption{Clause: clause, Otherwise: otherwise})
}

// include takes over what a batch that this one calls rests on.
func (b *Batch) include(other *Batch) {
	b.Assumes, b.Settings = slices.Concat(b.Assumes, other.Assumes), slices.Concat(b.Settings, other.Settings)
	b.Tables, b.Mocks = slices.Concat(b.Tables, other.Tables), slices.Concat(b.Mocks, other.Mocks)
	b.notes = slices.Concat(b.notes, other.notes)
	b.Many, b.ByText, b.Partial = b.Many || other.Many, b.ByText || other.ByText, b.Partial || other.Partial
	b.checksKeys, b.Borrows = b.checksKeys || other.checksKeys, b.Borrows || other.Borrows
	b.MayPanic = cmp.Or(b.MayPanic, other.MayPanic)
	b.Rejections, b.RejectsEmpty = slices.Concat(b.Rejections, other.Rejections), b.RejectsEmpty || other.RejectsEmpty
	for _, p := range other.parts {
		if !slices.Contains(b.parts, p) {
			b.parts = append(b.parts, p)
		}
	}
}

// take notes what a library's query rests on.
func (b *Batch) take(q *Query, key types.Type) {
	b.Assumes, b.Tables, b.NotPostgres = append(b.Assumes, q.Assumes...), append(b.Tables, q.Tables...), q.NotPostgres
	b.Many, b.ByText = q.Shape == List && !q.Unique, KindOf(key) == Text
	// Asking again for a miss finds a row that spells the key differently, but not a further one.
	if b.ByText && (q.Shape != One || !q.Unique && q.Ordered) {
		b.Assumes = append(b.Assumes, ExactText(q.Key))
	}
}
