// Package gormfix rewrites the queries of gorm.io/gorm.
//
// The safe fix is a loader. chain.go takes a call apart, filter.go and result.go read its steps and
// its destination into a read, statement.go spells the batched query, and loader.go the functions
// around it. The review fixes are in preload.go and writes.go.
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
	notLast         guard.Reason = "the loop does more than build a row and write it"
)
