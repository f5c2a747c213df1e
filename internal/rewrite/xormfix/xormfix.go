// Package xormfix rewrites the queries of xorm.
//
// session.go finds the whole chain, query.go takes it apart, check.go judges it, and loader.go spells its batch.
package xormfix

import (
	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
)

const (
	cascades     guard.Reason = "the model loads other rows by cascade"
	beanFilters  guard.Reason = "the fields of a bean are conditions"
	sessionState guard.Reason = "the session may hold conditions"
)

var emitter = ormfix.Emitter{Library: catalog.Xorm, Parse: parse}

// Library lists the package's fixes.
var Library = emit.Library{Emitters: []emit.Emitter{emitter}}
