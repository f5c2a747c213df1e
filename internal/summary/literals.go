package summary

import (
	"go/ast"
	"go/types"
	"slices"
)

// LiteralSends is Sends for a function literal of pkg. It leaves out loads that are lazy or go
// through a dataloader.
func (p *Program) LiteralSends(pkg *types.Package, literal *ast.FuncLit) []Sent {
	summary := p.packages[pkg]
	if summary == nil {
		return nil
	}
	i := slices.IndexFunc(summary.funcs, func(f *function) bool { return f.syntax == span{literal.Pos(), literal.End()} })
	if i < 0 {
		return nil
	}
	var sent []Sent
	for _, e := range slices.Clone(p.effectsOf(summary.funcs[i])) {
		if !e.isCallback() && p.settleStatement(&e) && e.Query.Loader == NoLoader && e.Lazy.Field == "" {
			sent = append(sent, Sent{Query: e.Query, Chain: e.Chain, key: e.Key})
		}
	}
	return sent
}
