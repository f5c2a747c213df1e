// Package analyzer offers nplusonelint as a go/analysis pass.
package analyzer

import (
	"errors"
	"os"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// Config mirrors the command's flags. The zero value is the default.
type Config struct {
	Disable []string // rules to switch off
	Tests   bool     // also report in test files
	Exclude []string // patterns of files to skip, relative to the module's root
	Queries []string // functions that count as queries: "pkg.Func" or "pkg.Type.Method", then "=read", "=write" or "=none"

	Fixes     string // "safe" (the default), or "all" to add the fixes that need a review
	BatchSize int    // most keys that a fix sends in one statement; 0 means 1,000
	Dialect   string // of the fixes: "postgres", "mysql" or "sqlite"; inferred by default

	Impact string // the least that is reported: "low" (the default), "medium" or "high"
}

// Analyzer has the default configuration, which its flags change.
var Analyzer = New(Config{})

// New returns an analyzer with a configuration of its own. A bad configuration makes it fail when it is run.
func New(config Config) *analysis.Analyzer {
	opts := lint.Options(config)
	a := &analysis.Analyzer{
		Name:      "nplusonelint",
		Doc:       "find N+1 queries and offer batched rewrites",
		URL:       finding.Home,
		FactTypes: []analysis.Fact{new(summary.Fact), new(summary.LazyFields), new(summary.Interceptors), new(reachesDatabase), new(hidesDatabase)},
		Run:       func(pass *analysis.Pass) (any, error) { return nil, run(pass, opts) },
	}
	opts.RegisterFlags(&a.Flags)
	return a
}

func run(pass *analysis.Pass, opts lint.Options) error {
	findings, err := check(pass, opts)
	for _, f := range findings {
		pass.Report(diagnosticOf(pass, f))
	}
	return err
}

// check may return findings with its error, if only some code could not be analysed.
func check(pass *analysis.Pass, opts lint.Options) ([]finding.Finding, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if !matters(pass) {
		return nil, nil
	}
	pkg := &source.Package{Fset: pass.Fset, Files: pass.Files, Types: pass.Pkg, Info: pass.TypesInfo, ReadFile: pass.ReadFile}
	pkg.HidesDatabase = hidesDatabaseIn(pass)
	if pass.Module != nil {
		pkg.Module = pass.Module.Path
	}
	if pkg.ReadFile == nil {
		pkg.ReadFile = os.ReadFile
	}
	summarized := summary.Summarize(pkg)
	findings := lint.Check(pkg, summary.LinkFacts(summarized, pass, opts.Declarations()...), opts)
	return findings, errors.Join(summarized.Faults()...)
}

// diagnosticOf gives no related information: golangci-lint makes an issue of each entry.
func diagnosticOf(pass *analysis.Pass, f finding.Finding) analysis.Diagnostic {
	diagnostic := analysis.Diagnostic{Pos: f.Pos, End: f.End, Category: f.Rule, URL: finding.RuleURL(f.Rule), Message: f.Rule + ": " + f.Message}
	switch {
	case f.NeedsModule:
		diagnostic.Message += "; a fix needs other packages, so " + finding.FixCommand(pass.Fset, f.Pos)
	case f.Fix == nil:
	case f.Fix.IsWithin(pass.Files):
		diagnostic.SuggestedFixes = []analysis.SuggestedFix{{Message: f.Fix.Message, TextEdits: f.Fix.Edits}}
	default: // no host creates a file
		diagnostic.Message += "; the fix changes other files, so " + finding.FixCommand(pass.Fset, f.Pos)
	}
	return diagnostic
}
