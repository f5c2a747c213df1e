// Package review holds the review fixes that belong to no ORM: a call of an existing by-keys sibling
// (prefetch.go, miss.go), and writes that are gathered in the loop and sent after it (deferred.go).
package review

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

const (
	notAssigned   guard.Reason = "the results are not assigned by a statement of their own"
	changesResult guard.Reason = "the loop changes a result that elements would share"
	usesOutcome   guard.Reason = "the loop uses the outcome of each write"
	doesMore      guard.Reason = "the loop does something that may depend on the writes before it"
	unlikeWrites  guard.Reason = "the loop's writes differ in their handle or error handling"
	liveArgument  guard.Reason = "an argument may change before the batch is sent"
	notQueueable  guard.Reason = "the write would mean something else in a batch"
	missCosts     guard.Reason = "each key that has no rows would still cost a query"
)

// Library lists the package's fixes.
var Library = emit.Library{Review: []emit.Rewriter{prefetch, deleteOnce, queueInBatch}}
