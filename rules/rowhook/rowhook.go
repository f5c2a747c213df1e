// Package rowhook reports a query that the library runs for each row of a list.
package rowhook

import (
	_ "embed"
	"fmt"
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

//go:embed doc.md
var doc string

// Rule is the rowhook rule.
var Rule = &rule.Rule{Name: "rowhook", Summary: "a query that the library runs for each row of a list", Doc: doc, Check: check}

type checker struct {
	*rule.Pass
	funcs    *chain.Funcs
	sent     map[*types.Func][]summary.Sent
	reported map[*ast.CallExpr]bool
}

func check(pass *rule.Pass) {
	c := &checker{pass, chain.NewFuncs(pass.Package), map[*types.Func][]summary.Sent{}, map[*ast.CallExpr]bool{}}
	for _, query := range chain.Reads(pass.Package) {
		c.checkORM(query)
	}
	c.checkScans()
}

// A cause is what sends a query for each row.
type cause struct {
	subject string // such as "the hook Dog.AfterFind"
	remedy  string
	sent    summary.Sent // zero for a cascade
}

// report gives a list query one finding, for its first cause.
func (c *checker) report(query *ast.CallExpr, rows string, why *cause) {
	if why == nil || c.reported[query] {
		return
	}
	c.reported[query] = true
	name := calledName(query)
	var queries []finding.Query
	if len(why.sent.Chain) > 0 {
		queries = []finding.Query{{Chain: why.sent.Chain, SQL: why.sent.Query.SQL, Write: why.sent.Query.Write}}
	}
	c.Report(finding.Finding{
		Pos: name.Pos(), End: name.End(), Chain: why.sent.Chain, SQL: why.sent.Query.SQL, Queries: queries,
		Message: fmt.Sprintf("%s runs one query for each %s of %s; %s", why.subject, rows, types.ExprString(name), why.remedy),
	}, nil)
}

// calledName returns the Find of db.Where(a).Find(b).
func calledName(call *ast.CallExpr) ast.Expr {
	fun := ast.Unparen(call.Fun)
	if instance, ok := fun.(*ast.IndexExpr); ok {
		fun = instance.X
	}
	if sel, ok := fun.(*ast.SelectorExpr); ok {
		return sel.Sel
	}
	return fun
}

// sends returns the queries of a method, which may be nil.
func (c *checker) sends(method *types.Func) []summary.Sent {
	if method == nil {
		return nil
	}
	sent, known := c.sent[method]
	if !known {
		sent = c.Program.Sends(method)
		c.sent[method] = sent
	}
	return sent
}

// methodOf returns an exported method of a concrete type or of a pointer to it, or nil.
func methodOf(t types.Type, name string) *types.Func {
	if t == nil || types.IsInterface(t) {
		return nil
	}
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	method, _ := obj.(*types.Func)
	return method
}

func typeName(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj().Name()
	}
	return "struct"
}
