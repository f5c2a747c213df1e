// Package gormfix rewrites the queries of gorm.io/gorm.
//
// The safe fix is a loader. chain.go takes a call apart, filter.go, columns.go and result.go read
// its steps and its destination into a read, cost.go asks whether a batch pays, statement.go spells
// the batched query, and loader.go the functions around it. The other review fixes are in preload.go
// and writes.go, and what their titles say is in assumptions.go.
package gormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

// Library lists the package's fixes.
var Library = emit.Library{
	Preferred: []emit.Rewriter{preload},
	Emitters:  []emit.Emitter{emitter{}},
	Review:    []emit.Rewriter{batchWrite},
}

const (
	gormPath   = "gorm.io/gorm"
	clausePath = gormPath + "/clause"
)

const (
	unknownStep     guard.Reason = "the GORM chain has a step that cannot be batched"
	reusedChain     guard.Reason = "the GORM handle may carry conditions"
	structCondition guard.Reason = "GORM drops or changes the condition for a zero or NULL key"
	unknownModel    guard.Reason = "the model or association is not understood"
	resultUse       guard.Reason = "the result is used for more than Error and RowsAffected"
	ambiguous       guard.Reason = "a name could mean another column in the batch"
	missCosts       guard.Reason = "each key without a row would still cost a query"
	notLast         guard.Reason = "the loop does more than build a row and write it"
)
