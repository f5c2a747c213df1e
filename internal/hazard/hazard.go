// Package hazard names the ways in which code may make it matter when, or how often, a read runs.
// The summary package finds them, and the guards of the rewrites ask for them.
package hazard

import (
	"cmp"
	"go/token"
)

// A Kind is one such way.
type Kind uint8

// The kinds. What cannot be seen is not harmless, so each way of not seeing has its own.
const (
	Writes         Kind = iota // a statement that is no read, or the end of a transaction
	WritesCache                // a write to a key-value store, which holds no table
	UnknownSQL                 // a statement whose text cannot be found
	ActingSelect               // a SELECT that calls an unknown function, or takes a sequence's next value
	LocksRows                  // FOR UPDATE and its kin
	UnlistedMethod             // of a known data layer
	UnreadCode                 // a dependency that was not read, and can reach a database
	Locks                      // a mutex that may be held around a statement
	Waits                      // a channel, a goroutine or a sleep
	Unresolved                 // an interface method or function value whose code is not known
	Network                    // a request or a subprocess: its other end may share the database
	Intercepted                // a statement of a library that was given a query callback, hook or interceptor

	// The rest do not disturb another read.

	Volatile      // a read whose answer may differ although nothing was written
	Reads         // any statement
	ShapesQuery   // it changes a GORM statement, or looks at its rows, as a callback may
	UsesFiles     // it opens, writes or removes one
	InTransaction // a statement that may be sent in a PostgreSQL transaction

	kinds
)

// A Set holds, for each kind that applies, the name of one cause: "sql.DB.Exec".
type Set [kinds]string

// Add notes a cause, unless the kind has one.
func (s *Set) Add(kind Kind, cause string) { s[kind] = cmp.Or(s[kind], cause) }

// Include adds the causes of another set.
func (s *Set) Include(other *Set) {
	for kind, cause := range other {
		s.Add(Kind(kind), cause)
	}
}

// ReachesDatabase reports whether the code sends a statement, or may do so unseen.
func (s *Set) ReachesDatabase() bool {
	return cmp.Or(s[Reads], s[Writes], s[WritesCache], s[UnlistedMethod], s[UnreadCode], s[Unresolved], s[Network]) != ""
}

// A Place is where a piece of code meets a hazard, directly or through what it calls there.
type Place struct {
	Pos   token.Pos // for a call, of its opening parenthesis
	Cause string
}

// Places holds the first place for each kind that applies.
type Places map[Kind]Place
