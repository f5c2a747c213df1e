package plan

import (
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// A SharedHandle is a handle that each element holds, and that is taken to be the same in all.
type SharedHandle struct {
	Name string   // of the variable that gets it while the keys are collected
	Expr ast.Expr // in Query.Fixed

	code string
}

// AssumingOneHandle returns a site whose plan may send all keys through any one element's handle.
func (s *Site) AssumingOneHandle() *Site {
	assuming := *s
	assuming.oneHandle = true
	return &assuming
}

// isElementsHandle reports whether an argument is a handle that comes from a field of the element.
func (p *Plan) isElementsHandle(arg ast.Expr) bool {
	if !p.isKeyedRead() || !catalog.IsHandle(p.Info.TypeOf(arg)) || !p.Varies(arg) {
		return false
	}
	e := p.ahead.fork()
	e.reads, e.entered = &reads{}, p.loops()
	code := e.value(arg)
	// A handle that is looked up, such as a shard's, is meant to differ.
	return !e.failed && len(e.reads.maps) == 0 && !strings.Contains(code, "(") && strings.Contains(code, ".")
}

// shareHandle names the variable. Each query has its own, whichever plans are tried for it.
func (p *Plan) shareHandle(arg ast.Expr) {
	query := [2]*ast.CallExpr{p.Call, p.Call}
	if len(p.Helpers) > 0 {
		query[0] = p.Helpers[0].Call
	}
	queries := p.sharers[p.Func]
	if !slices.Contains(queries, query) {
		queries = append(queries, query)
		p.sharers[p.Func] = queries
	}
	p.Handle = &SharedHandle{Name: p.nthName("handle", slices.Index(queries, query)), Expr: arg}
}
