// Package viewload reports a query for each item while rendering.
package viewload

import (
	"cmp"
	_ "embed"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

//go:embed doc.md
var doc string

// Rule is the viewload rule.
var Rule = &rule.Rule{Name: "viewload", Summary: "a query for each item while rendering", Doc: doc, Check: check}

// maxHelpers bounds the functions through which a value is passed on to be rendered.
const maxHelpers = 3

// A checker examines the rendering calls of one package.
type checker struct {
	*tracer
	probes    map[probe]bool
	templates *templateLoader
	reported  map[cause]bool
}

// A cause is one function that queries, as reached from one call.
type cause struct {
	at     *ast.CallExpr
	callee string
}

// A renderer finds the loads of a call of one library function.
type renderer func(c *checker, call *ast.CallExpr, callee *types.Func) []load

func check(pass *rule.Pass) {
	if !slices.ContainsFunc(pass.Types.Imports(), mayQuery) {
		return
	}
	checkResolvers(pass)

	var calls []*ast.CallExpr
	for expr := range pass.Info.Types {
		if call, ok := expr.(*ast.CallExpr); ok && rendererOf(typeutil.Callee(pass.Info, call)) != nil {
			calls = append(calls, call)
		}
	}
	slices.SortFunc(calls, func(a, b *ast.CallExpr) int { return cmp.Compare(a.Lparen, b.Lparen) })
	t := &tracer{Pass: pass, bound: bindings{}}
	c := &checker{tracer: t, probes: map[probe]bool{}, templates: newTemplateLoader(t), reported: map[cause]bool{}}
	for _, call := range calls {
		c.examine(call, call, 0)
	}
}

func mayQuery(pkg *types.Package) bool {
	return pkg.Path() == "database/sql" || !summary.IsStandard(pkg.Path())
}

func rendererOf(obj types.Object) renderer {
	callee, ok := obj.(*types.Func)
	if !ok || callee.Pkg() == nil {
		return nil
	}
	switch {
	case isPrinter(callee):
		return (*checker).printed
	case isEncoder(callee):
		return (*checker).encoded
	case isTemplateFunc(callee) && (callee.Name() == "Execute" || callee.Name() == "ExecuteTemplate"):
		return (*checker).executed
	}
	return nil
}

// examine reports the loads of a rendering call at the call that leads to it: itself, or that
// of a helper whose parameters decide what is rendered.
func (c *checker) examine(rendering, at *ast.CallExpr, helpers int) {
	callee, _ := typeutil.Callee(c.Info, rendering).(*types.Func)
	c.at, c.helper = at, nil
	loads := rendererOf(callee)(c, rendering, callee)
	for _, l := range loads {
		if key := (cause{at, l.chain[0].Callee}); !c.reported[key] {
			c.reported[key] = true
			l.each += ", in " + l.chain[0].Callee
			l.report(c.Pass, at, calleeName(c.Info, at), "load what it needs in one query before rendering")
		}
	}
	helper := c.helper
	if len(loads) > 0 || helper == nil || helpers == maxHelpers {
		return
	}
	for _, call := range c.index().callers[helper] {
		if !holds(c.index().funcs[helper], call.Pos()) {
			c.within(helper, call, func() { c.examine(rendering, call, helpers+1) })
		}
	}
}
