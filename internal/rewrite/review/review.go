// Package review holds the review fixes that gather the writes of a loop, and send them after it (deferred.go).
package review

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

const (
	usesOutcome  guard.Reason = "the loop uses the outcome of each write"
	doesMore     guard.Reason = "the loop does something that may depend on the writes before it"
	unlikeWrites guard.Reason = "the loop's writes differ in their handle or error handling"
	liveArgument guard.Reason = "an argument may change before the batch is sent"
	notQueueable guard.Reason = "the write would mean something else in a batch"
)

// Library lists the package's fixes.
var Library = emit.Library{Review: []emit.Rewriter{deleteOnce, queueInBatch}}
