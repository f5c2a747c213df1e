// Package rule defines what a rule is and what it is given.
package rule

import (
	"go/ast"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// A Rule finds one kind of fault.
type Rule struct {
	Name    string
	Summary string // one lower-case line
	Doc     string // Markdown
	Check   func(*Pass)
}

// A Pass is one rule's view of one package.
type Pass struct {
	*source.Package
	Program *summary.Program

	// Report hands in a finding. call is the call to rewrite, or nil.
	Report func(f finding.Finding, call *ast.CallExpr)
}
