// Package sqltext reads the shape of SQL statements.
package sqltext

// A Verb is what a statement does.
type Verb uint8

const (
	Unknown Verb = iota // not recognisable as SQL
	Read                // SELECT, and WITH or VALUES that change nothing
	Write               // INSERT, UPDATE, DELETE, REPLACE, MERGE, CALL, and WITH that holds one
	Schema              // DDL and maintenance
	Session             // transaction control, SET, PRAGMA, SHOW, LOCK and the like
	Copy                // COPY, whose rows a driver queues
)
