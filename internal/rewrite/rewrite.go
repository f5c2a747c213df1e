// Package rewrite turns a query in a loop into a batched load, or says why it will not.
package rewrite

import (
	"go/ast"
	"go/token"
)

// A Target is a reported call and the loop that repeats it.
type Target struct {
	Rule string
	Loop ast.Node // *ast.RangeStmt, *ast.ForStmt, or the *ast.CallExpr that runs a callback for each element
	Call *ast.CallExpr
}

// Effects answers what the analysis knows of the code around a target.
type Effects interface {
	// MayWrite looks at the calls between from and to, which lie in the package being fixed,
	// and at all that they reach. It describes one that may write to the database or cannot be
	// resolved, or returns "".
	MayWrite(from, to token.Pos) string
}
