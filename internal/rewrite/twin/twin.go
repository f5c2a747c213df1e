// Package twin batches a query that lies inside a helper function.
package twin

import "github.com/nplusonelint/nplusonelint/internal/rewrite/emit"

// Library lists the package's fixes.
var Library = emit.Library{}
