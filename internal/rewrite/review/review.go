// Package review holds the review fixes that belong to no ORM: a call of an existing by-keys sibling
// (prefetch.go), and writes that are gathered in the loop and sent after it (deferred.go).
package review

import (
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	notAssigned   plan.Refusal = "the results are not assigned by a statement of their own"
	changesResult plan.Refusal = "the loop changes a result that elements would share"
	usesOutcome   plan.Refusal = "the loop uses the outcome of each write"
	doesMore      plan.Refusal = "the loop does something that may depend on the writes before it"
	unlikeWrites  plan.Refusal = "the loop's writes differ in their handle or error handling"
	liveArgument  plan.Refusal = "an argument may change before the batch is sent"
)

// Library lists the package's fixes.
var Library = emit.Library{Review: []emit.Rewriter{prefetch, deleteOnce, queueInBatch}}
