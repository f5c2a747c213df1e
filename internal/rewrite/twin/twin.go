// Package twin batches the queries that lie inside a helper function.
//
// The keys are collected and loaded before the loop, as for a query that is written in it. The loop
// then calls a twin of the helper: a copy in which the library's emitter has replaced each query by
// a lookup, and which is handed the loaded rows. All else in the helper, such as its mapping of
// errors, runs as before and at the same iteration.
package twin

import (
	"cmp"
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const (
	generated guard.Reason = "the helper is generated code"

	maxDepth = 4   // of helpers within helpers
	maxCalls = 500 // of helpers that are looked into for one finding

	twinMark  = "for rows that are already loaded."
	directive = "//nolint:nplusonelint"
)

// A twin is a call of a helper in which something can be batched.
type twin struct {
	plan.Helper
	site    *plan.Site
	batches []batch
	inner   []*twin

	copy    *edit.Copy
	extends bool // the helper is a twin already, and is edited where it stands
}

// A batch is a query that has passed the guards.
type batch struct {
	emit.Batch
	plan *plan.Plan
}

// A search looks for queries in a helper and in those that it calls.
type search struct {
	*emit.Request
	calls   int
	refusal *guard.Refusal // for the first query that stays as it is
}

// Rewrite is the emit.Rewriter for a call of a helper.
func Rewrite(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	s := &search{Request: request}
	t := s.enter(request.Site)
	if t == nil {
		return nil, s.refusal
	}
	return func(fix *edit.Fix) string {
		w := &writer{fix: fix, options: request.Options}
		if w.copy(t) {
			w.write(t, nil)
		}
		return "Load the rows for " + t.Decl.Name.Name + " in batches before the loop"
	}, nil
}

// Caller returns the site of the call that leads from a loop to the twin in which a site lies, or
// nil. A loop in a twin is best batched over that loop too.
func Caller(site *plan.Site) *plan.Site {
	decl := site.Func
	for range maxDepth {
		h, once := site.OnlyCall(decl)
		if !once || !strings.Contains(decl.Doc.Text(), twinMark) || site.Pkg.FileAt(h.Call.Pos()) != site.Pkg.FileAt(decl.Pos()) {
			return nil
		}
		for n := site.Parent(h.Call); n != nil; n = site.Parent(n) {
			if caller, refusal := plan.NewSite(site.Index, site.Effects, n, h.Call); refusal == nil {
				return caller
			}
		}
		if decl = site.FuncOf(h.Call); decl == nil {
			break
		}
	}
	return nil
}

// enter returns nil unless the site calls a helper in which something can be batched.
func (s *search) enter(site *plan.Site) *twin {
	h, ok := site.Helper(site.Call)
	isCaller := func(outer plan.Helper) bool { return outer.Decl == h.Decl }
	if s.calls++; !ok || site.IsLoader(site.Call) || h.Decl == site.Func || slices.ContainsFunc(site.Helpers, isCaller) || len(site.Helpers) == maxDepth || s.calls > maxCalls {
		return nil
	}
	t := &twin{Helper: h, site: site}
	for n := range ast.Preorder(h.Decl.Body) {
		if call, ok := n.(*ast.CallExpr); ok && !isSilenced(site, call) {
			s.add(t, site.Enter(h, call))
		}
	}
	if len(t.batches)+len(t.inner) == 0 {
		return nil
	}
	if ast.IsGenerated(site.Pkg.FileAt(h.Decl.Pos())) {
		s.refusal = cmp.Or(s.refusal, generated.Refuse("helper-generated", site.Call))
		return nil
	}
	return t
}

func (s *search) add(t *twin, site *plan.Site) {
	var refusal *guard.Refusal
	for _, emitter := range s.Emitters {
		if !emitter.Handles(site.Index, site.Call) {
			continue
		}
		var read emit.Batch
		var p *plan.Plan
		view := site.InHelper()
		if read, refusal = emitter.Read(view); refusal == nil {
			p, refusal = plan.New(view, read.Query())
		}
		if refusal == nil {
			t.batches = append(t.batches, batch{read, p})
		}
		s.refusal = cmp.Or(s.refusal, refusal)
		return
	}
	if inner := s.enter(site); inner != nil {
		t.inner = append(t.inner, inner)
	}
}

// isSilenced reports whether a directive on its statement asks for a call to be left alone.
func isSilenced(site *plan.Site, call *ast.CallExpr) bool {
	lines := site.Pkg.Fset.File(call.Pos())
	first, last := lines.Line(site.Statement(call).Pos()), lines.Line(call.End())
	return slices.ContainsFunc(site.Pkg.FileAt(call.Pos()).Comments, func(group *ast.CommentGroup) bool {
		comment := group.List[len(group.List)-1]
		line := lines.Line(comment.Pos())
		return first-1 <= line && line <= last && strings.HasPrefix(comment.Text, directive)
	})
}
