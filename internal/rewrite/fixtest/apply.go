// Package fixtest tests fixes on the fixtures in testdata/src/fixes.
package fixtest

import (
	"bytes"
	"go/format"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// Apply makes the fixes of the findings, which must all have one. It returns the text of each file
// that they edit or create, in whichever package, by absolute name.
// As in the command, a fix that overlaps an earlier one waits for the next run.
func Apply(tb testing.TB, loaded *load.Program, findings []finding.Finding) map[string][]byte {
	tb.Helper()
	files := edit.Draft{}
	for _, f := range findings {
		if f.Fix == nil {
			tb.Errorf("%s: no fix: %s", loaded.Fset.Position(f.Pos), f.Refusal)
			continue
		}
		patch, err := edit.NewPatch(loaded.Fset, f.Fix, loaded.ReadFile)
		check(tb, err)
		if err := files.Add(patch); err != nil {
			tb.Logf("%s: %v", loaded.Fset.Position(f.Pos), err)
		}
	}
	texts := files.Texts()
	for name, text := range texts {
		if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) {
			tb.Errorf("%s is not formatted (%v) at %.200q", name, err, firstDifference(text, formatted))
		}
	}
	return texts
}

// Subsets checks that each fix compiles alone, and that the others compile without it.
// The results must come from one run of the linter.
func Subsets(tb testing.TB, results ...linttest.Result) {
	tb.Helper()
	loaded, fixed := results[0].Loaded, withFixes(findingsOf(results))
	checker := loaded.NewRechecker()
	for i, f := range fixed {
		for name, subset := range map[string][]finding.Finding{"alone": fixed[i : i+1], "left out": slices.Delete(slices.Clone(fixed), i, i+1)} {
			if err := checker.Check(tb.Context(), Apply(tb, loaded, subset)); err != nil {
				tb.Errorf("%s %s: %v", loaded.Fset.Position(f.Pos), name, err)
			}
		}
		if tb.Failed() {
			return // a fix that does not compile would fail most other subsets too
		}
	}
}

func findingsOf(results []linttest.Result) (findings []finding.Finding) {
	for _, result := range results {
		findings = append(findings, result.Findings...)
	}
	return findings
}

func withFixes(findings []finding.Finding) []finding.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f finding.Finding) bool { return f.Fix == nil })
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func firstDifference(text, other []byte) []byte {
	for len(text) > 0 && len(other) > 0 && text[0] == other[0] {
		text, other = text[1:], other[1:]
	}
	return text
}
