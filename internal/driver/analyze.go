package driver

import (
	"context"
	"fmt"
	"go/token"
	"slices"
	"sync"

	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// An outcome is what one pass over the program found.
type outcome struct {
	fset     *token.FileSet
	packages []checkedPackage
	findings []finding.Finding // of all packages
	problems []error           // each left some code unanalysed
}

type checkedPackage struct {
	*load.Package
	findings []finding.Finding
}

func analyze(ctx context.Context, s *settings) (*outcome, error) {
	var mu sync.Mutex
	summaries := map[*load.Package]*summary.Package{}
	config := load.Config{Dir: s.dir, Patterns: s.patterns, Tags: s.tags, Tests: s.options.Tests}
	loaded, err := load.Load(ctx, config, func(pkg *load.Package) {
		summarized := summary.Summarize(pkg.Package)
		mu.Lock()
		defer mu.Unlock()
		summaries[pkg] = summarized
	})
	if err != nil {
		return nil, err
	}

	ordered := make([]*summary.Package, len(loaded.Packages))
	for i, pkg := range loaded.Packages {
		ordered[i] = summaries[pkg]
	}
	program := summary.Link(ordered, s.options.Declarations()...)

	result := &outcome{fset: loaded.Fset, problems: slices.Clone(loaded.Problems)}
	for i, pkg := range loaded.Packages {
		if pkg.Matched {
			findings := lint.Check(pkg.Package, program, s.options)
			result.packages = append(result.packages, checkedPackage{pkg, findings})
			result.findings = append(result.findings, findings...)
		}
		for _, fault := range ordered[i].Faults() {
			result.problems = append(result.problems, fmt.Errorf("%s: %w", pkg.Types.Path(), fault))
		}
	}
	return result, nil
}
