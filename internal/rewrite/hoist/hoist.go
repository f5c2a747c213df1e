// Package hoist runs an invariant read once.
package hoist

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{}
