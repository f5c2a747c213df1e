// Package linttest runs the linter on the fixtures in testdata/src, for tests.
package linttest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// A Result holds the findings of one package.
type Result struct {
	Package  *source.Package
	Program  *summary.Program
	Findings []finding.Finding
	Loaded   *load.Program // with the other packages, which a fix may edit too
}

// Dir returns the root of the fixtures' module.
func Dir() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "testdata", "src")
}

// Findings lints fixtures with the default options.
func Findings(tb testing.TB, patterns ...string) []Result {
	tb.Helper()
	return FindingsIn(tb, Dir(), lint.Options{}, patterns...)
}

// FindingsIn lints packages of the module in dir, linked as by the standalone command.
func FindingsIn(tb testing.TB, dir string, opts lint.Options, patterns ...string) []Result {
	tb.Helper()
	return findings(tb, load.Config{Dir: dir, Patterns: patterns, Tests: opts.Tests}, opts)
}

// FindingsWith lints fixtures with some files replaced by the given texts.
func FindingsWith(tb testing.TB, opts lint.Options, texts map[string][]byte, patterns ...string) []Result {
	tb.Helper()
	return findings(tb, load.Config{Dir: Dir(), Patterns: patterns, Overlay: WriteOverlay(tb, texts)}, opts)
}

// WriteOverlay returns a file for the -overlay flag that replaces the named files by the texts.
func WriteOverlay(tb testing.TB, texts map[string][]byte) string {
	tb.Helper()
	dir := tb.TempDir()
	write := func(name string, text []byte) string {
		name = filepath.Join(dir, name)
		if err := os.WriteFile(name, text, 0o600); err != nil {
			tb.Fatal(err)
		}
		return name
	}
	replace := map[string]string{}
	for name, text := range texts {
		replace[name] = write(fmt.Sprint(len(replace), ".go"), text)
	}
	text, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	if err != nil {
		tb.Fatal(err)
	}
	return write("overlay.json", text)
}

func findings(tb testing.TB, config load.Config, opts lint.Options) []Result {
	tb.Helper()
	config.Narrow = true // the fixtures share a module, but are separate programs
	var mu sync.Mutex
	summaries := map[*load.Package]*summary.Package{}
	var all []*summary.Package
	loaded, err := load.Load(tb.Context(), config, func(pkg *load.Package) {
		if len(opts.Queries) > 0 {
			pkg.Opaque = nil // as in the command
		}
		summarized := summary.Summarize(pkg.Package)
		mu.Lock()
		defer mu.Unlock()
		summaries[pkg], all = summarized, append(all, summarized)
	})
	if err != nil {
		tb.Fatal(err)
	}
	for _, problem := range loaded.Problems {
		tb.Fatal(problem)
	}
	program := summary.Link(all, opts.Declarations()...)
	linter := lint.New(loaded.OwnSources(), program, opts)
	var results []Result
	for _, pkg := range loaded.Packages {
		if pkg.Matched {
			results = append(results, Result{pkg.Package, program, linter.Check(pkg.Package), loaded})
		}
		for _, fault := range summaries[pkg].Faults() {
			tb.Error(fault)
		}
	}
	return results
}
