// Package advice says how to batch a query that has no fix.
package advice

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// For returns a clause to append to the finding's message, or "". call may be nil.
func For(pkg *source.Package, f *finding.Finding, call *ast.CallExpr, dialect string) string {
	return ""
}
