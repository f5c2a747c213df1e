// Package rule defines what a rule is and what it is given.
package rule

import (
	"go/ast"
	"go/token"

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

// A Pass is the rules' view of one package.
type Pass struct {
	*source.Package
	Program *summary.Program

	// Report hands in a finding. call is the call to rewrite, or nil.
	Report func(f finding.Finding, call *ast.CallExpr)

	calls map[token.Pos]*ast.CallExpr // by opening parenthesis; built on first use
}
