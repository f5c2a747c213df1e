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

// For returns a clause to append to the finding's message, or "". call may be nil.
func For(pkg *source.Package, f *finding.Finding, call *ast.CallExpr, dialect string) string {
	if call == nil || f.Loop == nil || !slices.Contains([]string{"loopquery", "lazyload", "loopwrite"}, f.Rule) {
		return ""
	}
	s := &site{pkg: pkg, finding: f, call: call, dialect: dialect}
	if varying := s.varying(call.Args); len(varying) == 1 {
		if found := sibling.Find(pkg, call, varying[0]); found != nil {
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
