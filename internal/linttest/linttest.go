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
}

// Dir returns the root of the fixtures' module.
func Dir() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "testdata", "src")
}

// Findings lints fixtures with the default options.
func Findings(t testing.TB, patterns ...string) []Result {
	t.Helper()
	return FindingsIn(t, Dir(), lint.Options{}, patterns...)
}

// FindingsIn lints packages of the module in dir, linked as by the standalone command.
func FindingsIn(t testing.TB, dir string, opts lint.Options, patterns ...string) []Result {
	t.Helper()
	return findings(t, load.Config{Dir: dir, Patterns: patterns, Tests: opts.Tests}, opts)
}

// FindingsWith lints fixtures with some files replaced by the given texts.
func FindingsWith(t testing.TB, opts lint.Options, texts map[string][]byte, patterns ...string) []Result {
	t.Helper()
	return findings(t, load.Config{Dir: Dir(), Patterns: patterns, Overlay: WriteOverlay(t, texts)}, opts)
}

// WriteOverlay returns a file for the -overlay flag that replaces the named files by the texts.
func WriteOverlay(t testing.TB, texts map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	write := func(name string, text []byte) string {
		name = filepath.Join(dir, name)
		if err := os.WriteFile(name, text, 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	replace := map[string]string{}
	for name, text := range texts {
		replace[name] = write(fmt.Sprint(len(replace), ".go"), text)
	}
	text, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	if err != nil {
		t.Fatal(err)
	}
	return write("overlay.json", text)
}

func findings(t testing.TB, config load.Config, opts lint.Options) []Result {
	t.Helper()
	config.Narrow = true // the fixtures share a module, but are separate programs
	var mu sync.Mutex
	summaries := map[*load.Package]*summary.Package{}
	var all []*summary.Package
	loaded, err := load.Load(t.Context(), config, func(pkg *load.Package) {
		summarized := summary.Summarize(pkg.Package)
		mu.Lock()
		defer mu.Unlock()
		summaries[pkg], all = summarized, append(all, summarized)
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, problem := range loaded.Problems {
		t.Fatal(problem)
	}
	program := summary.Link(all, opts.Declarations()...)
	var results []Result
	for _, pkg := range loaded.Packages {
		if pkg.Matched {
			results = append(results, Result{pkg.Package, program, lint.Check(pkg.Package, program, opts)})
		}
		for _, fault := range summaries[pkg].Faults() {
			t.Error(fault)
		}
	}
	return results
}
