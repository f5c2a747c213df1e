// Package gormfix rewrites the queries of gorm.io/gorm, and the plain reads of github.com/jinzhu/gorm.
//
// chain.go takes a call apart. filter.go, columns.go and result.go read its steps and its destination
// into a read (read.go), leaf.go describes that to bykeys, and fetch.go spells it for a chunk of keys.
// gen.go does all that for GORM Gen. preload.go is a review fix, and writes.go and genwrites.go are leaves for package bulk.
package gormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
)

// Library lists the package's fixes other than Leaf.
var Library = emit.Library{
	Preferred: []emit.Rewriter{preload.Rewrite},
}

const (
	gormPath   = "gorm.io/gorm"
	clausePath = gormPath + "/clause"
	jinzhuPath = "github.com/jinzhu/gorm"
)

const (
	unknownStep     guard.Reason = "the GORM chain has a step that cannot be batched"
	reusedChain     guard.Reason = "the GORM handle may carry conditions"
	structCondition guard.Reason = "GORM drops or changes the condition for a zero or NULL key"
	unknownModel    guard.Reason = "the model or association is not understood"
	keyNotInRow     guard.Reason = "the rows do not hold their key, and it cannot be added"
	resultUse       guard.Reason = "the result is used for more than Error"
	ambiguous       guard.Reason = "a name could mean another column in the batch"
)
