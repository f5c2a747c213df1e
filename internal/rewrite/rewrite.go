// Package rewrite turns a query in a loop into a batched load, or says why it will not.
package rewrite

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/source"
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

// Options are the settings of a Fixer. The zero value is the default.
type Options struct {
	BatchSize int // keys in one statement; 0 means 1,000
}

// A Fixer writes the fixes of one package.
type Fixer struct {
	pkg     *source.Package
	effects Effects
	opts    Options
}

// New returns a Fixer for the package.
func New(pkg *source.Package, effects Effects, opts Options) *Fixer {
	return &Fixer{pkg: pkg, effects: effects, opts: opts}
}

// Fix returns the fix for a target, or the reason why there is none.
func (*Fixer) Fix(Target) (fix *analysis.SuggestedFix, refusal string) {
	return nil, "no rewrite for this kind of call"
}
