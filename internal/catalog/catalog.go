// Package catalog says what the calls of each known library do. A library is a table in a
// file of its own, listed in Libraries.
package catalog

import (
	"go/types"
	"slices"
)

// A Role is what a call does.
type Role uint8

// The roles.
const (
	None      Role = iota
	Read           // a round trip that reads, unless the receiver carries a statement that says otherwise
	Write          // a round trip that writes
	Query          // sends SQL text, whose verb decides; a read if the text is unknown
	Exec           // sends SQL text, whose verb decides; a write if the text is unknown
	Iterate        // a read that calls its function arguments for each row
	Build          // only builds; needed for generated code, as a library's unlisted methods count as this
	Prepare        // returns a value that carries SQL text to a later round trip
	Locate         // chooses the table or collection by name
	Advance        // moves a cursor to its next row
	Each           // calls its function arguments for each element or row
	Once           // calls its function arguments once, for each attempt, or for each batch
	Memoize        // calls its function arguments only when it has no result stored
	Construct      // makes a dataloader
	Await          // asks a dataloader for one key and waits
	Thunk          // asks a dataloader for one key, and returns the function that waits
	Gather         // asks a dataloader for many keys, or stores a value in it
)

// Sends reports whether a call of this role is a round trip.
func (r Role) Sends() bool { return Read <= r && r <= Iterate }

// A Library describes one module.
type Library struct {
	Name  string
	Paths []string // import paths of its root package, one for each major version or former home

	Entries []Entry

	// Handles names the types through which queries are sent, as "Type" or "subpackage.Type".
	// Pinned names those that hold a single connection.
	Handles, Pinned []string

	// Pools names the handles that are never a transaction.
	Pools []string

	// Queues names the types that have a handle's methods but only queue the work, spelled like Handles.
	Queues []string

	// Signatures lists the methods by which an application's own interface is known to stand
	// for a handle, in the form that Signature gives.
	Signatures map[string]Role

	// Recognize finds the calls that no table can list, such as those of generated code.
	Recognize func(Callee) Role

	// Follows and Preloads name the association that a method reads from a parent object, or
	// has a query load with its rows. They return InArgument, or "" for any other method.
	Follows, Preloads func(*types.Func) string

	// KeyValue marks a store that applications put in front of a database, as a cache.
	KeyValue bool

	Remedies Remedies

	// EagerAdvice says how to load an association, whose name stands for %s, with the parents.
	EagerAdvice string
}

// An Entry gives a role to some functions or methods.
type Entry struct {
	Role    Role
	Package string // below the library's root; "" for the root itself
	Types   string // names of the types that declare the methods, separated by spaces; "" for functions
	Names   string // separated by spaces
	Verb    string // for Build: how the statement in the result begins
	Only    string // the one of Library.Paths that has these names; "" for all
}

// Libraries lists the data layers.
var Libraries = []*Library{
	DatabaseSQL, Sqlx, Pgx, Scany, Squirrel, Goqu,
	GORM, GORMGen, JinzhuGORM, Ent, Bun, GoPG, Xorm, SQLBoiler,
	Mongo, Redis, Dataloader, Dataloadgen,
}

// Helpers lists the packages that send nothing themselves but run callbacks.
var Helpers = []*Library{standard, xsync, xexp, lo, conc, retries, libPQ}

// IsDataLayer tells the Libraries from the Helpers.
func (l *Library) IsDataLayer() bool { return slices.Contains(Libraries, l) }

// SpeaksSQL reports whether the strings that the library is given may be SQL.
func (l *Library) SpeaksSQL() bool {
	return !slices.Contains([]*Library{Mongo, Redis, Dataloader, Dataloadgen}, l)
}

// ByName returns the data layer with that name. For any other name it returns one without advice.
func ByName(name string) *Library {
	for _, library := range Libraries {
		if library.Name == name {
			return library
		}
	}
	return &Library{Name: name}
}
