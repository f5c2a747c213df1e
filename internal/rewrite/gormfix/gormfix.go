// Package gormfix rewrites the queries of GORM.
package gormfix

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{}
