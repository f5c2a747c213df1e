// Package rewrite turns a query in a loop into a batched load, or says why it will not.
//
// A batched read passes through four steps:
//
//   - An emitter (the interface is in emit) reads the library's call and statement into a
//     plan.Query: the key, the arguments that do not vary, the error for a missing row.
//   - plan checks the Query against the one list in its guards.go, and returns the plan.Plan: the
//     loop, the key and the conditions on it, spelled for use before the loop.
//   - The emitter writes its loader and the lookup. emit writes the code that collects the keys,
//     and unshare the code that copies a result out.
//   - edit keeps the result formatted, imported and free of clashes with the package's other fixes.
//
// The emitters are rawsql (database/sql, sqlx, pgx), gormfix, and entfix, bunfix and xormfix, which
// share ormfix. twin applies any of them to a query in a helper. Fixes of other forms are an
// emit.Rewriter: hoist runs an invariant read once, and review calls a function that takes many keys
// (found by sibling) or gathers writes; both ask inert whether code has effects. advice words what
// to do about a finding that has no fix.
//
// To add a library, write a package that exports an emit.Library, list it in libraries below, and
// test it with fixtest on a program in testdata/src/fixes. A refusal that only it gives is declared
// there; shared ones, and conditions that every library needs, belong in plan.
package rewrite

import (
	"cmp"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bunfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/entfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/gormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/hoist"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/rawsql"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/review"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/twin"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/xormfix"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// libraries are asked in order whether a call is theirs.
var libraries = []emit.Library{
	hoist.Library, rawsql.Library, gormfix.Library, entfix.Library, bunfix.Library, xormfix.Library, review.Library,
}

// A Target is a reported call and the loop that repeats it.
type Target struct {
	Rule string
	Loop ast.Node      // *ast.RangeStmt, *ast.ForStmt, or the *ast.CallExpr that runs a callback for each element
	Call *ast.CallExpr // nil if the function that queries is passed as a value
}

// Effects answers what the analysis knows of the code around a target.
type Effects = plan.Effects

// Options are the settings of a Fixer. The zero value is the default.
type Options struct {
	BatchSize int    // keys in one statement; 0 means 1,000
	Dialect   string // "postgres", "mysql" or "sqlite"; "" means that it is inferred
	Review    bool   // also offer the fixes that rest on an assumption
}

// DefaultBatchSize is far below the parameter ceiling of every database.
const DefaultBatchSize = 1000

// maxFindings bounds the work on one function, as the guards read all of it for each finding.
const (
	maxFindings              = 64
	tooMany     guard.Reason = "the function has more than 64 findings"
)

const passedAsValue guard.Reason = "the query is made by a function that is passed as a value"

// A Fixer writes the fixes of one package. Any subset of them applies together. The names that they
// declare depend on the order of the calls to Fix.
type Fixer struct {
	pkg     *source.Package
	effects Effects
	opts    emit.Options

	// Built for the first target: most packages have none.
	index *plan.Index
	edits *edit.Package
	tried map[*ast.FuncDecl]int
}

// New returns a Fixer for the package.
func New(pkg *source.Package, effects Effects, opts Options) *Fixer {
	if opts.BatchSize <= 0 {
		opts.BatchSize = DefaultBatchSize
	}
	return &Fixer{pkg: pkg, effects: effects, opts: emit.Options(opts)}
}

// Fix returns the fix for a target, or the refusal of the guard that objects.
func (f *Fixer) Fix(t Target) (fix *analysis.SuggestedFix, refusal *guard.Refusal) {
	if t.Call == nil {
		return nil, passedAsValue.Refuse("query-in-function-value", nil)
	}
	if f.index == nil {
		f.index, f.edits, f.tried = plan.NewIndex(f.pkg), edit.NewPackage(f.pkg), map[*ast.FuncDecl]int{}
		f.index.Review, f.index.Dialect = f.opts.Review, f.opts.Dialect
	}
	if t.Rule == "loopwrite" && !f.opts.Review {
		return nil, plan.Writes.Refuse("write-needs-review", t.Call)
	}
	fn := f.index.FuncOf(t.Loop)
	if f.tried[fn]++; fn != nil && f.tried[fn] > maxFindings {
		return nil, tooMany.Refuse("too-many-findings", nil)
	}
	site, refused := plan.NewSite(f.index, f.effects, t.Loop, t.Call)
	if refused != nil {
		return nil, refused
	}
	fix, refused = f.choose(&emit.Request{Site: site, Rule: t.Rule, Options: f.opts})
	return fix, site.Explain(refused)
}

// choose tries the kinds of fix in order.
func (f *Fixer) choose(request *emit.Request) (fix *analysis.SuggestedFix, refused *guard.Refusal) {
	site := request.Site
	var preferred, safe, reviews []emit.Rewriter
	for _, library := range libraries {
		request.Emitters = append(request.Emitters, library.Emitters...)
		safe = append(safe, library.Safe...)
		if f.opts.Review {
			preferred, reviews = append(preferred, library.Preferred...), append(reviews, library.Review...)
		}
	}
	if request.Rule == "loopwrite" {
		if site.Loop.IsCallback() {
			return nil, plan.Nested.Refuse("write-in-callback", site.Call)
		}
		fix, refused = f.first(reviews, request)
		return fix, cmp.Or(refused, plan.Writes.RefuseIf("write-has-no-rewrite", site.Call, fix == nil))
	}
	if site.Loop.IsCallback() {
		preferred = nil // they rewrite for statements
	}
	if fix, _ = f.first(preferred, request); fix != nil {
		site.Commit()
		return fix, nil
	}
	if caller := twin.Caller(site); caller != nil {
		if fix, _ = f.batchAt(caller, request); fix != nil {
			return fix, nil
		}
	}
	if request.Rule == "invariant" {
		// What one loop repeats may have a key in a loop around it.
		for _, outer := range site.Outer() {
			if fix, _ = f.batchAt(outer, request); fix != nil {
				return fix, nil
			}
		}
	} else if fix, refused = f.batchAt(site.ThroughInnerLoops(), request); fix != nil {
		return fix, nil
	}
	fix, other := f.first(slices.Concat(safe, reviews), request)
	if fix != nil {
		return fix, nil
	}
	if refused.Is(plan.HandleVaries) && f.opts.Review {
		if fix, refused = f.batchAt(site.ThroughInnerLoops().AssumingOneHandle(), request); fix != nil {
			fix.Message += ", assuming that all elements hold the same database handle"
			return fix, nil
		}
	}
	return nil, cmp.Or(refused, other, site.Unsupported())
}

// batchAt batches a keyed read over the loop of a site, whether it is in a helper or not.
func (f *Fixer) batchAt(site *plan.Site, request *emit.Request) (*analysis.SuggestedFix, *guard.Refusal) {
	keyed := *request
	keyed.Site = site
	return f.first([]emit.Rewriter{batch, twin.Rewrite}, &keyed)
}

// first returns the first fix that a rewriter has, or else the first refusal.
func (f *Fixer) first(rewriters []emit.Rewriter, request *emit.Request) (_ *analysis.SuggestedFix, refusal *guard.Refusal) {
	for _, rewriter := range rewriters {
		fix, refused := f.try(rewriter, request)
		if fix != nil {
			return fix, nil
		}
		refusal = cmp.Or(refusal, refused)
	}
	return nil, refusal
}

func (f *Fixer) try(rewriter emit.Rewriter, request *emit.Request) (*analysis.SuggestedFix, *guard.Refusal) {
	write, refusal := rewriter(request)
	if write == nil {
		return nil, refusal
	}
	edits := f.edits.NewFix(request.Site.Func)
	if edits == nil {
		return nil, plan.UneditableFile.Refuse("file-uneditable", nil)
	}
	if fix := edits.Finish(write(edits)); fix != nil {
		return fix, nil
	}
	return nil, plan.Unnameable.Refuse("name-unavailable", nil)
}

// batch is the rewrite of a keyed read that is written in the loop itself.
func batch(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site.InHelper()
	for _, emitter := range request.Emitters {
		if !emitter.Handles(site.Index, site.Call) {
			continue
		}
		read, refusal := emitter.Read(site)
		if refusal != nil {
			return nil, refusal
		}
		p, refusal := plan.New(site, read.Query())
		if refusal != nil {
			return nil, refusal
		}
		return func(fix *edit.Fix) string { return read.Write(p, fix, request.Options) }, nil
	}
	return nil, nil
}
