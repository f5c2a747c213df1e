// Package xormfix rewrites the queries of xorm.
package xormfix

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{}
