package summary

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Sent is a query that one call of a function sends, outside the function's own loops and not
// behind a cache.
type Sent struct {
	Query Query
	Chain []finding.Step // from the function's body to the library call
	Lazy  string         // as in Repeat

	key loops.Set
}

// DependsOn reports whether the query is keyed on a parameter; a receiver is parameter 0.
func (s Sent) DependsOn(param int) bool { return s.key&loops.Param(param) != 0 }

// Sends returns the queries of a function or method, which may belong to an imported package.
// A load that a dataloader gathers with others is not among them.
func (p *Program) Sends(fn *types.Func) []Sent {
	f := p.function(funcID(fn), fn.Origin())
	if f == nil && isAbstract(fn) {
		f = p.implementations(fn.Signature().Recv().Type(), fn).function
	}
	return p.sentBy(f)
}

// LiteralSends is Sends for a function literal of pkg.
func (p *Program) LiteralSends(pkg *types.Package, literal *ast.FuncLit) []Sent {
	if summary := p.packages[pkg]; summary != nil {
		for _, f := range summary.funcs {
			if f.syntax == (span{literal.Pos(), literal.End()}) {
				return slices.DeleteFunc(p.sentBy(f), func(s Sent) bool { return s.Lazy != "" })
			}
		}
	}
	return nil
}

func (p *Program) sentBy(f *function) []Sent {
	if f == nil {
		return nil
	}
	var sent []Sent
	for _, e := range slices.Clone(p.effectsOf(f)) {
		if !e.isCallback() && !e.OnlyListed && p.settleStatement(&e) && e.Query.Loader != Awaited && (e.Lazy.Field == "" || e.Lazy.Owner&e.Key != 0) {
			sent = append(sent, Sent{e.Query, e.Chain, e.Lazy.Field, e.Key})
		}
	}
	return sent
}

// IsLinked reports whether the program holds the whole module, and not one package with the facts of its imports.
func (p *Program) IsLinked() bool { return p.whole }
