package rawsql

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{Emitters: []emit.Emitter{DatabaseSQL, Sqlx}}
