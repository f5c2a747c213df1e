// Package gormfix rewrites the queries of gorm.io/gorm.
//
// The safe fix is a loader. chain.go takes a call apart, filter.go and result.go read its steps and
// its destination into a read, statement.go spells the batched query, and loader.go the functions
// around it. The review fixes are in preload.go and writes.go.
package gormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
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

	// maxParameters is SQLite's ceiling, the lowest of the three databases.
	maxParameters = 32766
)

const (
	unknownStep     plan.Refusal = "the GORM chain has a step that cannot be batched"
	reusedChain     plan.Refusal = "the GORM handle may carry conditions"
	structCondition plan.Refusal = "GORM drops or changes the condition for a zero or NULL key"
	hasHooks        plan.Refusal = "the model has hooks"
	unknownModel    plan.Refusal = "the model or association is not understood"
	resultUse       plan.Refusal = "the result is used for more than Error and RowsAffected"
	textUnknown     plan.Refusal = "the SQL is not a constant of this package"
	notUnderstood   plan.Refusal = "the SQL is not understood"
	locks           plan.Refusal = "the query locks rows"
	groups          plan.Refusal = "the query aggregates rows"
	limits          plan.Refusal = "the query limits the rows of each key"
	callsFunction   plan.Refusal = "the query calls a volatile or unknown function"
	keyNotEquated   plan.Refusal = "the key is not equated with a column in an AND term of WHERE"
	argumentType    plan.Refusal = "an argument is not a plain value"
	notLast         plan.Refusal = "the loop does more than build a row and write it"
	errorNamesRow   plan.Refusal = "the handling of the error uses the element"
	destinationUse  plan.Refusal = "the destination cannot be copied safely"
)

func refuseIf(refusal plan.Refusal, condition bool) plan.Refusal {
	if condition {
		return refusal
	}
	return ""
}
