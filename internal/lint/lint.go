// Package lint runs the rules on one package. The analyzer and the standalone driver share it,
// and differ only in how much of the program they can link.
package lint

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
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

// Check returns the findings of a package in source order, with their fixes. A fault in a rule
// is added to the package's summary.Package.Faults.
func Check(pkg *source.Package, program *summary.Program, opts Options) []finding.Finding {
	return CheckFixing(pkg, program, opts, func(token.Position) bool { return true })
}

// CheckFixing is Check, but plans the rewrites of loops only for the findings that wanted accepts.
func CheckFixing(pkg *source.Package, program *summary.Program, opts Options, wanted func(token.Position) bool) []finding.Finding {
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
	slices.SortStableFunc(reports, func(a, b report) int { return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End)) })
	if len(reports) == 0 {
		return nil
	}

	fixer := rewrite.New(pkg, effects{program, pkg.Types}, rewrite.Options{BatchSize: opts.BatchSize, Dialect: opts.Dialect, Review: opts.Fixes == "all"})
	findings := make([]finding.Finding, len(reports))
	for i, r := range reports {
		if r.Loop == nil || !wanted(pkg.Fset.Position(r.Pos)) { // a rule that is not about loops brings its own fix
			findings[i] = r.Finding
			continue
		}
		program.Guarded(pkg.Types, r.Pos, func() {
			fix, refusal := fixer.Fix(rewrite.Target{Rule: r.Rule, Loop: r.Loop, Call: r.call})
			r.Fix = finding.ChangeOf(fix)
			r.SetRefusal(pkg.Fset, refusal)
		})
		if r.Fix == nil {
			program.Guarded(pkg.Types, r.Pos, func() {
				if clause := advice.For(pkg, &r.Finding, r.call, opts.Dialect); clause != "" {
					r.Message += "; " + clause
				}
			})
		}
		findings[i] = r.Finding
	}
	return findings
}
