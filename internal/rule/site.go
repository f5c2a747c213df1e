package rule

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// A Site is a repeated query together with its syntax.
type Site struct {
	summary.Repeat
	Library *catalog.Library

	pass   *Pass
	call   *ast.CallExpr // nil if the query is made by a function that is passed by name
	at     ast.Expr      // the call or that function
	around ast.Node      // the loop or the iterating call
}

// Sites lists the repeated queries of the package.
func (p *Pass) Sites() []Site {
	var sites []Site
	for _, repeat := range p.Program.Repeats(p.Types) {
		call := p.callAt(repeat.Call)
		if call == nil {
			continue
		}
		site := Site{Repeat: repeat, Library: catalog.ByName(repeat.Query.Library), pass: p, call: call, at: call, around: repeat.Loop}
		if repeat.Arg >= 0 {
			site.call = nil
			if passed := p.operands(call, repeat.Arg); len(passed) > 0 {
				site.at = passed[0]
			}
		}
		if repeat.Loop == nil {
			iterator := p.callAt(repeat.Iterator)
			if iterator == nil {
				continue
			}
			site.around = iterator
		}
		sites = append(sites, site)
	}
	return sites
}

// maxMessage is the length up to which a message also says where the query is.
const maxMessage = 140

// Report hands in the site's finding. fault is what the call does for each element, such as "runs one query".
func (s *Site) Report(fault, remedy string) {
	start, end := s.Subject()+" "+fault+" for "+s.Each(), "; "+remedy+s.warning()
	if in := holder(s.Chain); len(s.Queries) == 1 && len(start+in+end) <= maxMessage {
		start += in
	}
	queries := make([]finding.Query, len(s.Queries))
	for i, q := range s.Queries {
		queries[i] = finding.Query{Chain: q.Chain, SQL: q.Query.SQL, Write: q.Query.Write, Sometimes: q.Odds != loops.Always}
	}
	s.pass.Report(finding.Finding{
		Pos: s.at.Pos(), End: s.at.End(), Message: start + end, Remedy: remedy,
		Loop: s.around, Chain: queries[0].Chain, SQL: queries[0].SQL, Queries: queries, Key: s.Key(), Element: s.element(),
	}, s.call)
}

// Around returns the loop statement or the iterating call.
func (s *Site) Around() ast.Node { return s.around }

// callAt returns the call whose opening parenthesis is at pos, or nil.
func (p *Pass) callAt(pos token.Pos) *ast.CallExpr {
	if p.calls == nil {
		p.calls = map[token.Pos]*ast.CallExpr{}
		for _, file := range p.Files {
			ast.Inspect(file, func(node ast.Node) bool {
				if call, ok := node.(*ast.CallExpr); ok {
					p.calls[call.Lparen] = call
				}
				return true
			})
		}
	}
	return p.calls[pos]
}

// operands returns the expressions behind operand i of a call, where a receiver is the first
// operand and variadic arguments are together the last.
func (p *Pass) operands(call *ast.CallExpr, i int) []ast.Expr {
	if receiver := p.receiver(call); receiver != nil {
		if i == 0 {
			return []ast.Expr{receiver}
		}
		i--
	}
	sig, _ := p.Info.TypeOf(call.Fun).(*types.Signature)
	switch {
	case i >= len(call.Args):
		return nil
	case sig != nil && sig.Variadic() && i == sig.Params().Len()-1:
		return call.Args[i:]
	}
	return call.Args[i : i+1]
}

func (p *Pass) receiver(call *ast.CallExpr) ast.Expr {
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		if selection := p.Info.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
			return selector.X
		}
	}
	return nil
}

// IsLazy reports whether the query goes through an association, a lazy getter or a dataloader.
func (s *Site) IsLazy() bool {
	return !s.Query.Write && (s.Lazy != "" || s.Query.Loader != summary.NoLoader || s.Query.Relation != "" && s.Varies)
}

// WritesAfterList reports whether the function writes between where it gets the list and the end of the loop.
func (s *Site) WritesAfterList() bool {
	from := s.around.Pos()
	if name, ok := s.list().(*ast.Ident); ok {
		if list, ok := s.pass.Info.Uses[name].(*types.Var); ok && list.Kind() == types.LocalVar {
			from = min(from, list.Pos())
		}
	}
	_, writes := s.pass.Program.Hazards(s.pass.Types, from, s.around.End())[hazard.Writes]
	return writes
}
