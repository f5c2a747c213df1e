// Package rewrite turns a query in a loop into a batched load, or says why it will not.
//
// A fix passes through four steps, each in a package of its own:
//
//   - An emitter (the interface is in emit) reads the library's call and statement into a
//     plan.Query: the key, the arguments that do not vary, the error for a missing row.
//   - plan knows no library. It checks the Query against the one list in guards.go, and returns
//     the plan.Plan: the loop, the key and the conditions on it, spelled for use before the loop.
//   - The emitter writes its loader and the lookup; emit writes the code that collects the keys.
//   - edit keeps the result formatted, imported and free of clashes with the package's other fixes.
//
// To add a library or a kind of call, such as an ORM or a helper function, write a package beside
// rawsql that implements emit.Emitter, and add it to emitters below. Refusals that only it gives are
// declared there. To add a shape of raw SQL, see rawsql. A condition that every library needs is a
// guard in plan. Tests are fixtures, a file for each topic: see testdata/src/fixes.
package rewrite

import (
	"cmp"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/analysis"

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
	hoist.Library, rawsql.Library, gormfix.Library, entfix.Library, bunfix.Library, xormfix.Library, twin.Library, review.Library,
}

// A Target is a reported call and the loop that repeats it.
type Target struct {
	Rule string
	Loop ast.Node // *ast.RangeStmt, *ast.ForStmt, or the *ast.CallExpr that runs a callback for each element
	Call *ast.CallExpr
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

// A Fixer writes the fixes of one package. Any subset of them applies together. The names that they
// declare depend on the order of the calls to Fix.
type Fixer struct {
	pkg     *source.Package
	effects Effects
	opts    emit.Options

	// Built for the first target: most packages have none.
	index *plan.Index
	edits *edit.Package
}

// New returns a Fixer for the package.
func New(pkg *source.Package, effects Effects, opts Options) *Fixer {
	if opts.BatchSize <= 0 {
		opts.BatchSize = DefaultBatchSize
	}
	return &Fixer{pkg: pkg, effects: effects, opts: emit.Options(opts)}
}

// Fix returns the fix for a target, or a phrase from a fixed set that says why there is none.
func (f *Fixer) Fix(t Target) (fix *analysis.SuggestedFix, refusal string) {
	if f.index == nil {
		f.index, f.edits = plan.NewIndex(f.pkg), edit.NewPackage(f.pkg)
	}
	var first plan.Refusal
	fallback := plan.NoEmitter
	if t.Rule == "loopwrite" {
		if fallback = plan.Writes; !f.opts.Review {
			return nil, string(fallback)
		}
	}
	site, refused := plan.NewSite(f.index, f.effects, t.Loop, t.Call)
	if refused != "" {
		return nil, string(refused)
	}
	request := &emit.Request{Site: site, Rule: t.Rule, Options: f.opts}
	var preferred, safe, reviews []emit.Rewriter
	for _, library := range libraries {
		request.Emitters = append(request.Emitters, library.Emitters...)
		safe = append(safe, library.Safe...)
		if f.opts.Review {
			preferred, reviews = append(preferred, library.Preferred...), append(reviews, library.Review...)
		}
	}
	if t.Rule == "loopwrite" {
		safe = nil
	} else {
		safe = slices.Insert(safe, 0, batch)
	}
	for i, rewriter := range slices.Concat(preferred, safe, reviews) {
		fix, refused := f.try(rewriter, request)
		if fix != nil {
			return fix, ""
		}
		if i >= len(preferred) {
			first = cmp.Or(first, refused)
		}
	}
	return nil, string(cmp.Or(first, fallback))
}

func (f *Fixer) try(rewriter emit.Rewriter, request *emit.Request) (*analysis.SuggestedFix, plan.Refusal) {
	write, refusal := rewriter(request)
	if write == nil {
		return nil, refusal
	}
	edits := f.edits.NewFix(request.Site.Func)
	if edits == nil {
		return nil, plan.UneditableFile
	}
	if fix := edits.Finish(write(edits)); fix != nil {
		return fix, ""
	}
	return nil, plan.Unnameable
}

// batch is the rewrite of a keyed read that is written in the loop itself.
func batch(request *emit.Request) (func(*edit.Fix) string, plan.Refusal) {
	site := request.Site
	for _, emitter := range request.Emitters {
		if request.Rule == "invariant" || !emitter.Handles(site.Index, site.Call) {
			continue
		}
		read, refusal := emitter.Read(site)
		if refusal != "" {
			return nil, refusal
		}
		p, refusal := plan.New(site, read.Query())
		if refusal != "" {
			return nil, refusal
		}
		return func(fix *edit.Fix) string { return read.Write(p, fix, request.Options) }, ""
	}
	return nil, ""
}
