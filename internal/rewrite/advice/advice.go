// Package advice says how to batch a query that has no fix.
package advice

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// An Adviser serves the findings of one package.
type Adviser struct {
	pkg      *source.Package
	dialect  string
	siblings *sibling.Index
}

// New prepares for a package.
func New(pkg *source.Package, dialect string) *Adviser {
	return &Adviser{pkg, dialect, sibling.NewIndex(pkg)}
}

// For returns a clause to append to the finding's message, or "". call may be nil.
func (a *Adviser) For(f *finding.Finding, call *ast.CallExpr) string {
	if call == nil || f.Loop == nil || !slices.Contains([]string{"loopquery", "lazyload", "loopwrite"}, f.Rule) {
		return ""
	}
	s := &site{pkg: a.pkg, finding: f, call: call, dialect: a.dialect}
	if varying := s.varying(call.Args); len(varying) == 1 {
		if found := a.siblings.Find(call, varying[0]); found != nil {
			return found.Func.Name() + " takes all the keys at once"
		}
	}
	return s.statementAdvice()
}

type site struct {
	pkg     *source.Package
	finding *finding.Finding
	call    *ast.CallExpr
	dialect string
}

// varying lists the arguments that mention a variable of the loop.
func (s *site) varying(args []ast.Expr) (indexes []int) {
	loop := s.finding.Loop
	for i, arg := range args {
		for n := range ast.Preorder(arg) {
			id, _ := n.(*ast.Ident)
			if v, ok := s.pkg.Info.Uses[id].(*types.Var); ok && !v.IsField() && loop.Pos() <= v.Pos() && v.Pos() < loop.End() {
				indexes = append(indexes, i)
				break
			}
		}
	}
	return indexes
}
