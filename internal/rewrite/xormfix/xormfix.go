// Package xormfix batches the queries of xorm.
//
// session.go finds the whole chain, query.go takes it apart, check.go judges it, and leaf.go spells its batch.
package xormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
)

const (
	cascades     guard.Reason = "the model loads other rows by cascade"
	beanFilters  guard.Reason = "the fields of a bean are conditions"
	sessionState guard.Reason = "the session may hold conditions"
)
