package linttest

import (
	"testing"

	"golang.org/x/tools/go/analysis/checker"

	"github.com/nplusonelint/nplusonelint/analyzer"
)

// ByPackage runs the analyzer on fixtures a package at a time, as go vet does. Packages that the
// patterns do not match give no facts.
func ByPackage(t *testing.T, patterns ...string) []*checker.Action {
	t.Helper()
	actions := analyze(t, analyzer.Config{}, patterns)
	for _, action := range actions {
		if action.Err != nil {
			t.Fatal(action.Err)
		}
	}
	return actions
}
