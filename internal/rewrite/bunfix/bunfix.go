// Package bunfix rewrites the queries of bun.
package bunfix

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{}
