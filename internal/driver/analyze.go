package driver

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/nplusonelint/nplusonelint/internal/baseline"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/report"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/summary"
	"github.com/nplusonelint/nplusonelint/rules"
	"github.com/nplusonelint/nplusonelint/rules/directive"
)

// A linked is a program that is ready for questions.
type linked struct {
	*load.Program
	program   *summary.Program
	summaries map[*load.Package]*summary.Package
}

func (s *settings) link(ctx context.Context, status *progress) (*linked, error) {
	var mu sync.Mutex
	summaries := map[*load.Package]*summary.Package{}
	config := load.Config{Dir: s.dir, Patterns: s.patterns, Tags: s.tags, Tests: s.options.Tests}
	loaded, err := load.Load(ctx, config, func(pkg *load.Package) {
		if len(s.options.Queries) > 0 {
			pkg.Opaque = nil // they may name a function of any package
		}
		summarized := summary.Summarize(pkg.Package)
		mu.Lock()
		defer mu.Unlock()
		summaries[pkg] = summarized
		status.set("read " + count(len(summaries), "package"))
	})
	if err != nil {
		return nil, err
	}
	ordered := make([]*summary.Package, len(loaded.Packages))
	for i, pkg := range loaded.Packages {
		ordered[i] = summaries[pkg]
	}
	return &linked{loaded, summary.Link(ordered, s.options.Declarations()...), summaries}, nil
}

func (l *linked) matched() []*load.Package {
	return slices.DeleteFunc(slices.Clone(l.Packages), func(pkg *load.Package) bool { return !pkg.Matched })
}

// problems lists what has left some code unanalysed so far.
func (l *linked) problems() []error {
	problems := slices.Clone(l.Problems)
	for _, pkg := range l.Packages {
		for _, fault := range l.summaries[pkg].Faults() {
			problems = append(problems, fmt.Errorf("%s: %w", pkg.Types.Path(), fault))
		}
	}
	return problems
}

// paths maps the file names in the steps of a chain to the user's files.
func (l *linked) paths() map[string]string {
	paths := map[string]string{}
	for _, pkg := range l.Packages {
		if !pkg.Own() {
			continue
		}
		for _, file := range pkg.Files {
			for _, decl := range file.Decls { // steps follow //line directives, also those of cgo
				name := l.Fset.Position(decl.Pos()).Filename
				paths[pkg.Types.Path()+"/"+filepath.Base(name)] = name
			}
		}
	}
	return paths
}

// An outcome is what one pass over the program found.
type outcome struct {
	loaded     *load.Program
	packages   []checkedPackage
	coverage   *baseline.Coverage
	problems   []error  // each left some code unanalysed
	incomplete bool     // there are problems, or a package that was not asked for does not compile
	limits     []string // of the analysis, that were hit
	idle       []string // entries of -queries
}

type checkedPackage struct {
	*load.Package
	findings []identified // in source order
}

// An identified is the nth finding with its key.
type identified struct {
	report.Entry
	key baseline.Key
	nth int
}

// keepShown hides the findings below -impact. The run then says nothing of their entries in a baseline, as for a disabled rule.
func (o *outcome) keepShown(findings []identified, options lint.Options) []identified {
	return slices.DeleteFunc(findings, func(f identified) bool {
		if options.Shows(f.Impact) {
			return false
		}
		o.coverage.Leave(f.key)
		return true
	})
}

func (o *outcome) entries() (entries []report.Entry) {
	for _, pkg := range o.packages {
		for _, f := range pkg.findings {
			entries = append(entries, f.Entry)
		}
	}
	return entries
}

func (c *command) analyze(ctx context.Context) (*outcome, error) {
	status := c.startProgress()
	defer status.stop()
	l, err := c.link(ctx, status)
	if err != nil {
		return nil, err
	}
	result := &outcome{loaded: l.Program, coverage: baseline.NewCoverage(c.completeRules())}
	paths, matched := l.paths(), l.matched()
	linter := lint.New(l.OwnSources(), l.program, c.options)
	linter.Wants, linter.KeepsAllImpacts = c.wantsFix, true
	for i, pkg := range matched {
		status.set(fmt.Sprintf("checking package %d of %d", i+1, len(matched)))
		inScope := scope.New(pkg.Package, c.options.Tests, c.options.Exclude)
		result.coverage.Add(pkg.Package, inScope)
		findings, err := identify(l, pkg, linter.Check(pkg.Package), inScope, paths)
		if err != nil {
			return nil, err
		}
		result.packages = append(result.packages, checkedPackage{pkg, result.keepShown(findings, c.options)})
	}
	result.problems, result.idle = l.problems(), l.program.UnusedDeclarations()
	result.incomplete = len(result.problems) > 0 || l.Incomplete
	for _, pkg := range l.Packages {
		result.limits = append(result.limits, l.summaries[pkg].Limits()...)
	}
	for i, pkg := range result.packages {
		// What a suppression is meant for may lie in the code that was not analysed.
		if result.incomplete || len(l.summaries[pkg.Package].Limits()) > 0 {
			result.packages[i].findings = slices.DeleteFunc(pkg.findings, func(f identified) bool { return directive.IsUnused(f.Finding) })
		}
	}
	return result, nil
}

// completeRules names the rules that report all they can under the options.
func (s *settings) completeRules() (names []string) {
	for _, rule := range rules.All {
		partial := rule == directive.Rule && len(s.options.Disable) > 0
		if !partial && !slices.Contains(s.options.Disable, rule.Name) {
			names = append(names, rule.Name)
		}
	}
	return names
}

func identify(l *linked, pkg *load.Package, found []finding.Finding, inScope *scope.Scope, paths map[string]string) ([]identified, error) {
	var findings []identified
	seen := baseline.Counts{}
	for _, f := range found {
		lines := pkg.Fset.File(f.Pos)
		text, err := pkg.ReadFile(lines.Name())
		if err != nil {
			return nil, err
		}
		key := baseline.KeyOf(pkg.Package, inScope, f, text)
		seen[key]++
		entry := report.Entry{Finding: f, Package: pkg.Types.Path(), Fingerprint: key.Fingerprint(seen[key]), Lines: lines, Source: text, Paths: paths}
		attachPatch(l.Program, &entry)
		findings = append(findings, identified{entry, key, seen[key]})
	}
	return findings, nil
}
