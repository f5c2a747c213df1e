package plan

import (
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// isGenBuilder knows the methods of GORM Gen that change neither their receiver nor an argument, and run no callback.
func isGenBuilder(fn *types.Func) bool {
	known := catalog.Match(catalog.Callee{Func: fn})
	if known.Library != catalog.GORMGen {
		return false
	}
	return known.Role == catalog.Build && fn.Name() != "Scopes" || slices.Contains([]string{"First", "Take", "Last", "Find", "Count"}, fn.Name())
}
