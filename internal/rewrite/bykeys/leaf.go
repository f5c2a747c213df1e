package bykeys

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// A Leaf reads one library's query, which is the site's call. It returns neither a query nor a refusal
// for a call that sends no statement of its library. It asks the site only what varies: whether the
// code around the query is a loop or a function is not its concern.
type Leaf func(site *plan.Site) (*Query, *guard.Refusal)

// A Shape is what the query gives for one key.
type Shape uint8

// The shapes.
const (
	One   Shape = iota // a row, which may be missing
	List               // any number of rows
	Total              // a count or the like, which is the zero value for a key with no rows
)

// A Role is the meaning of one result of a query.
type Role uint8

// The roles.
const (
	GivesValue Role = iota
	GivesFound      // as xorm's Get does
	GivesError
	GivesCursor
	GivesHolder // a struct whose field Error is the error, as GORM's
)

// A Query is a read for one key, as a leaf understands it.
type Query struct {
	Shape Shape

	// Key may be a field that the source leaves unsaid (see plan.Index.Field). If it is a pointer, the keys are its targets.
	Key ast.Expr

	// Outcome is the expression that ends the query, such as row.Scan(&o) or db.First(&o).Error, and Gives its results.
	Outcome ast.Expr
	Gives   []Role

	// Own lists the other statements that Fetch takes the place of, which are in the same list as the
	// outcome's: those that build the statement, and those that read its cursor.
	Own []ast.Stmt

	// Preparation lists statements ahead of the loop that only the query needs. They go if it does.
	Preparation []ast.Stmt

	// Copied is the source that Fetch repeats, such as the handle and the filters.
	Copied []ast.Node

	// Harmless lists further arguments of the library's reads in the loop, through which those change nothing.
	Harmless []ast.Expr

	// ForEachRow is the source that Fetch repeats for each row of a cursor. It names only variables that it declares.
	ForEachRow []ast.Node

	// Dests are the pointers that the query fills. A List has one, or else Into, unless it Gives the value.
	Dests []ast.Expr

	// Into is the list to which the query's own statements append each row of a cursor.
	// Check, one of Own, is then what is done if the query fails, and Nils are the calls that ask for a later error.
	Into  ast.Expr
	Check ast.Stmt
	Nils  []ast.Expr

	// Founds are the tests that hold if there was a row, such as result.RowsAffected > 0, and Misses their opposites.
	Founds, Misses []ast.Expr

	// FillsWhole is set if each destination is one column, or a row, whose earlier value does not matter.
	// A List either Appends to what its destination holds, or Replaces it, or wants it empty.
	FillsWhole, Appends, Replaces bool

	// KeepsDefaults is set if Fetch scans each row into Writer.Declarations, so that what no column sets stays as it was.
	KeepsDefaults bool

	// ChangesOnMiss is set if a missing row does not leave the destination blank.
	ChangesOnMiss bool

	// Missing is the error of One for a missing row. It is left out if there is none.
	Missing outcome.Value

	// NilIsMiss is set if a Key that is a nil pointer is sent as NULL, and so finds no row.
	NilIsMiss bool

	// Panics is set if the query panics in place of giving an error, which may be Missing.
	Panics bool

	// EmptyIsNotNil is set if the library gives an empty list for no rows, whatever the destination held.
	EmptyIsNotNil bool

	// Unique is set if a key has at most one row. Otherwise One keeps the first.
	Unique bool

	// Ordered is set if it matters which row of a key comes first.
	Ordered bool

	// Limit spells how many rows of a key count, for a List, or is "".
	Limit string

	// Noun is one row, such as Owner, and Column the key's, such as ID.
	Noun, Column string

	// Selected names the only column that is read, if the leaf knows it.
	Selected string

	// Tables names those that are read. If it is nil, the arguments of the call and its chain tell.
	Tables []string

	// NotPostgres is set if PostgreSQL would not take the statement.
	NotPostgres bool

	// TakesArray is set if Fetch sends the keys as one parameter, so that they need no chunks.
	TakesArray bool

	// Shares, if set, says which parts of a result the query fills with references.
	Shares func(types.Type) (unshare.Shares, bool)

	Assumes []plan.Assumption

	// Fetch spells the statements that read the rows of one chunk of keys, and keep each.
	Fetch func(*Writer) string

	inner *Batch // that a layer calls in place of a Fetch
	next  *call  // of inner
	miss  *Miss  // set if the query is a call, whose result for a missing row is more than an error
}

// Assume makes the query's fix a review fix.
func (q *Query) Assume(clause string, otherwise *guard.Refusal) {
	q.Assumes = append(q.Assumes, plan.Assumption{Clause: clause, Otherwise: otherwise})
}

// Missing returns a library's error for a missing row. from is any package that leads to the library.
func Missing(from *types.Package, path, name string) outcome.Value {
	pkg := importedBy(from, path, map[*types.Package]bool{})
	if pkg != nil && pkg.Scope().Lookup(name) != nil {
		return outcome.Value{State: outcome.Set, Is: pkg.Scope().Lookup(name)}
	}
	return outcome.Value{State: outcome.Set}
}

func importedBy(pkg *types.Package, path string, seen map[*types.Package]bool) *types.Package {
	if pkg.Path() == path {
		return pkg
	}
	seen[pkg] = true
	for _, next := range pkg.Imports() {
		if seen[next] {
			continue
		}
		if found := importedBy(next, path, seen); found != nil {
			return found
		}
	}
	return nil
}

// needsChunks reports whether a query's batch must bound the keys of a statement.
func (m *Module) needsChunks(q *Query) bool { return !q.TakesArray || m.isSizeSet }

// queryAt asks the leaves.
func (m *Module) queryAt(site *plan.Site) (*Query, *guard.Refusal) {
	for _, leaf := range m.leaves {
		q, refusal := leaf(site)
		if refusal != nil {
			return nil, refusal
		}
		if q != nil {
			if q.Tables == nil {
				q.Tables = m.TablesOf(site.Index, site.Call)
			}
			if acting := m.Effect(m.Open(site.Pkg), site.Func, asStatements(q.ForEachRow), nil); acting != nil {
				return nil, doesMore.Refuse("bykeys-row-has-effects", acting)
			}
			return q, plan.KeyType.RefuseIf("bykeys-query-key-type", q.Key, KindOf(model.Deref(site.Info.TypeOf(q.Key))) == NoKey)
		}
	}
	return m.existingAt(site), nil
}
