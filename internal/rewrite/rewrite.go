// Package rewrite turns a query in a loop into a batched load, or says why it will not.
//
// A read for each element passes through these packages:
//
//   - A leaf (sqlfix, gormfix, entfix, bunfix, xormfix) reads a library's query.
//   - bykeys writes a function that does the same for many keys, and one for each layer above it.
//   - plan checks the loop against the one list in its guards.go, and spells the keys for use before it.
//   - prefetch calls the function there, and makes the loop look its rows up.
//   - edit keeps the result formatted, imported and free of clashes with the package's other fixes.
//
// A write for each element passes from the same leaves to bulk, which makes the loop collect rows or keys.
//
// Fixes of other forms are an emit.Rewriter: hoist runs an invariant read once, and the ORMs' packages
// load an association with its parents. advice words what to do about a finding that has no fix.
package rewrite

import (
	"cmp"
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bunfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/entfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/gormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/hoist"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/prefetch"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sqlfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/xormfix"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// libraries are asked in order whether a call is theirs.
var libraries = []emit.Library{
	hoist.Library, gormfix.Library, entfix.Library, bunfix.Library,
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

// maxFindings bounds the work on one function, as the guards read all of it for each finding.
const (
	maxFindings              = 64
	tooMany     guard.Reason = "the function has more than 64 findings"
)

// NeedsModule is the refusal of a host that has one package at hand. The command may have a fix.
const NeedsModule = bykeys.NeedsModule

const passedAsValue guard.Reason = "the query is made by a function that is passed as a value"

// leaves are asked in order whether a call is theirs.
var leaves = []bykeys.Leaf{sqlfix.Leaf, gormfix.Leaf, xormfix.Leaf, bunfix.Leaf, entfix.Leaf}

var writeLeaves = []bulk.Leaf{sqlfix.WriteLeaf, gormfix.WriteLeaf, gormfix.GenWriteLeaf, xormfix.WriteLeaf}

// Sources are the packages that a fix may read and edit.
type Sources struct {
	Packages []*source.Package
	IsWhole  bool // they are all of the module
	Effects  func(*types.Package) Effects
}

// A Fixer writes the fixes of one run. Any subset of them applies together. The names that they
// declare depend on the order of the calls to Fix.
type Fixer struct {
	sources  *workspace.Workspace
	prefetch *prefetch.Fixer
	bulk     *bulk.Fixer
	opts     emit.Options
	tried    map[*ast.FuncDecl]int
}

// New returns a Fixer for the packages.
func New(sources Sources, opts Options) *Fixer {
	all := workspace.New(workspace.Config{Packages: sources.Packages, IsWhole: sources.IsWhole, Effects: sources.Effects, Review: opts.Review, Dialect: opts.Dialect})
	module := bykeys.NewModule(all, leaves, opts.BatchSize)
	opts.BatchSize = cmp.Or(opts.BatchSize, bykeys.DefaultBatchSize)
	return &Fixer{sources: all, prefetch: prefetch.New(module), bulk: bulk.New(module, writeLeaves, opts.BatchSize),
		opts: emit.Options(opts), tried: map[*ast.FuncDecl]int{}}
}

// Expect announces a target of the package that is being fixed, so that loops which belong together get one fix.
func (f *Fixer) Expect(t Target) {
	if t.Call != nil && t.Rule != "loopwrite" {
		f.prefetch.Expect(t.Call, t.Loop)
	}
}

// Fix returns the fix for a target in a package, or the refusal of the guard that objects.
func (f *Fixer) Fix(src *source.Package, t Target) (*finding.Change, *guard.Refusal) {
	if t.Call == nil {
		return nil, passedAsValue.Refuse("query-in-function-value", nil)
	}
	pkg := f.sources.Open(src)
	if t.Rule == "loopwrite" && !f.opts.Review {
		return nil, plan.Writes.Refuse("write-needs-review", t.Call)
	}
	fn := pkg.FuncOf(t.Loop)
	if f.tried[fn]++; fn != nil && f.tried[fn] > maxFindings {
		return nil, tooMany.Refuse("too-many-findings", nil)
	}
	site, refused := plan.NewSite(pkg.Index, pkg.Effects, t.Loop, t.Call)
	if refused != nil {
		return nil, refused
	}
	change, refused := f.choose(&emit.Request{Site: site, Rule: t.Rule, Options: f.opts})
	return change, site.Explain(refused)
}

// choose tries the kinds of fix in order.
func (f *Fixer) choose(request *emit.Request) (*finding.Change, *guard.Refusal) {
	site := request.Site
	switch request.Rule {
	case "loopwrite":
		return f.bulk.Fix(site)
	case "invariant":
		return f.runOnce(request)
	}
	// Eager loading rewrites a for statement and the query before it.
	if f.opts.Review && !site.Loop.IsCallback() {
		if fix, _ := f.first(f.rewriters(func(l emit.Library) []emit.Rewriter { return l.Preferred }), request); fix != nil {
			site.LoadsEagerly()
			return fix, nil
		}
	}
	fix, refusal := f.prefetch.Fix(site)
	if fix != nil {
		return fix, nil
	}
	fix, other := f.first(f.rewriters(safe), request)
	if fix != nil {
		return fix, nil
	}
	return nil, cmp.Or(refusal, other, site.Unsupported())
}

// runOnce fixes a read that is the same in each iteration. It may have a key in a loop around this one.
func (f *Fixer) runOnce(request *emit.Request) (*finding.Change, *guard.Refusal) {
	for _, outer := range request.Site.Outer() {
		if fix, _ := f.prefetch.Fix(outer); fix != nil {
			return fix, nil
		}
	}
	fix, refusal := f.first(f.rewriters(safe), request)
	if fix != nil {
		return fix, nil
	}
	return nil, cmp.Or(refusal, request.Site.Unsupported())
}

func safe(library emit.Library) []emit.Rewriter { return library.Safe }

func (f *Fixer) rewriters(kind func(emit.Library) []emit.Rewriter) (all []emit.Rewriter) {
	for _, library := range libraries {
		all = append(all, kind(library)...)
	}
	return all
}

// first returns the first fix that a rewriter has, or else the first refusal.
func (f *Fixer) first(rewriters []emit.Rewriter, request *emit.Request) (_ *finding.Change, refusal *guard.Refusal) {
	for _, rewriter := range rewriters {
		fix, refused := f.try(rewriter, request)
		if fix != nil {
			return fix, nil
		}
		refusal = cmp.Or(refusal, refused)
	}
	return nil, refusal
}

func (f *Fixer) try(rewriter emit.Rewriter, request *emit.Request) (*finding.Change, *guard.Refusal) {
	write, refusal := rewriter(request)
	if write == nil {
		return nil, refusal
	}
	edits := f.sources.Open(request.Site.Pkg).Edits.NewFix(request.Site.Func)
	if edits == nil {
		return nil, plan.Uneditable(nil)
	}
	if fix := edits.Change(write(edits)); fix != nil {
		return fix, nil
	}
	return nil, plan.CannotSpell(nil)
}
