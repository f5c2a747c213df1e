// Package lint runs the rules on one package. The analyzer and the standalone driver share it,
// and differ only in how much of the program they can link.
package lint

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/impact"
	"github.com/nplusonelint/nplusonelint/internal/rewrite"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/advice"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
	"github.com/nplusonelint/nplusonelint/rules"
	"github.com/nplusonelint/nplusonelint/rules/directive"
)

type report struct {
	finding.Finding
	call *ast.CallExpr
}

func (r report) target() rewrite.Target {
	return rewrite.Target{Rule: r.Rule, Loop: r.Loop, Call: r.call}
}

// A Linter checks the packages of one program. Their fixes share the functions that they declare.
type Linter struct {
	program *summary.Program
	opts    Options
	fixer   *rewrite.Fixer
	module  []*source.Package

	// Wants, if set, says for which findings the rewrites of loops are planned.
	Wants func(token.Position) bool

	// KeepsAllImpacts leaves it to the caller to hide the findings below Options.Impact. They get no fix.
	KeepsAllImpacts bool
}

// New returns a Linter for a whole module, whose fixes may edit any of its packages.
func New(module []*source.Package, program *summary.Program, opts Options) *Linter {
	return newLinter(rewrite.Sources{Packages: module, IsWhole: true}, program, opts)
}

func newLinter(sources rewrite.Sources, program *summary.Program, opts Options) *Linter {
	sources.Effects = func(pkg *types.Package) rewrite.Effects { return effects{program, pkg} }
	fixer := rewrite.New(sources, rewrite.Options{BatchSize: opts.BatchSize, Dialect: opts.Dialect, Review: opts.Fixes == "all"})
	return &Linter{program: program, opts: opts, fixer: fixer, module: sources.Packages}
}

// Check is Linter.Check for a host that has only this package.
func Check(pkg *source.Package, program *summary.Program, opts Options) []finding.Finding {
	return newLinter(rewrite.Sources{Packages: []*source.Package{pkg}}, program, opts).Check(pkg)
}

// Check returns the findings of a package in source order, with their fixes. A fault in a rule
// is added to the package's summary.Package.Faults.
func (l *Linter) Check(pkg *source.Package) []finding.Finding {
	program, opts := l.program, l.opts
	inScope := scope.New(pkg, opts.Tests, opts.Exclude)
	if !slices.ContainsFunc(pkg.Files, func(file *ast.File) bool { return !inScope.Skips(file) }) {
		return nil
	}
	var reports []report
	pass := &rule.Pass{Package: pkg, Program: program}
	completed := 0
	for _, r := range rules.All {
		if slices.Contains(opts.Disable, r.Name) {
			continue
		}
		pass.Report = func(f finding.Finding, call *ast.CallExpr) {
			f.Rule = r.Name
			f.SpellUnknown()
			if file := pkg.FileAt(f.Pos); file != nil && !inScope.Skips(file) && !inScope.Suppresses(f) {
				reports = append(reports, report{f, call})
			}
		}
		program.Guarded(pkg.Types, token.NoPos, func() {
			r.Check(pass)
			completed++
		})
	}
	if completed == len(rules.All) { // or else a suppression may be meant for a rule that did not run
		program.Guarded(pkg.Types, token.NoPos, func() {
			for _, f := range directive.Unused(pkg, inScope, program.IsLinked()) {
				reports = append(reports, report{Finding: f})
			}
		})
	}
	ranker := impact.New(pkg, program)
	for i := range reports {
		program.Guarded(pkg.Types, reports[i].Pos, func() { ranker.Judge(&reports[i].Finding) })
	}
	if !l.KeepsAllImpacts {
		reports = slices.DeleteFunc(reports, func(r report) bool { return !opts.Shows(r.Impact) })
	}
	slices.SortStableFunc(reports, func(a, b report) int { return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End)) })
	if len(reports) == 0 {
		return nil
	}

	findings, adviser := make([]finding.Finding, len(reports)), advice.New(pkg, opts.Dialect, l.module...)
	isWanted := func(r report) bool {
		return r.Loop != nil && opts.Shows(r.Impact) && (l.Wants == nil || l.Wants(pkg.Fset.Position(r.Pos)))
	}
	for _, r := range reports {
		if isWanted(r) {
			l.fixer.Expect(r.target())
		}
	}
	for _, i := range callersFirst(pkg, reports) {
		r := reports[i]
		if !isWanted(r) { // a rule that is not about loops brings its own fix
			findings[i] = r.Finding
			continue
		}
		program.Guarded(pkg.Types, r.Pos, func() {
			fix, refusal := l.fixer.Fix(pkg, r.target())
			r.Fix = fix
			r.SetRefusal(pkg.Fset, refusal)
			r.NeedsModule = refusal.Is(rewrite.NeedsModule)
		})
		program.Guarded(pkg.Types, r.Pos, func() { adviser.Reword(&r.Finding, r.call) })
		findings[i] = r.Finding
	}
	return findings
}
