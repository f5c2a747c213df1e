package lint_test

import (
	"os"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

func TestImpactAndItsReason(t *testing.T) {
	result := linttest.Findings(t, "./impact")[0]
	text, err := os.ReadFile(result.Package.Fset.File(result.Package.Files[0].Pos()).Name())
	if err != nil {
		t.Fatal(err)
	}
	const marker = "// impact: "
	if want := strings.Count(string(text), marker); len(result.Findings) != want {
		t.Errorf("%d findings, want %d", len(result.Findings), want)
	}
	lines := strings.Split(string(text), "\n")
	for _, f := range result.Findings {
		line := result.Package.Fset.Position(f.Pos).Line
		_, want, _ := strings.Cut(lines[line-1], marker)
		level, reason, _ := strings.Cut(want, ", ")
		if f.Impact.String() != level || !strings.Contains(f.ImpactReason, reason) {
			t.Errorf("line %d: got %s, %s; want %s", line, f.Impact, f.ImpactReason, want)
		}
	}
}

func TestImpactOptionHidesTheLower(t *testing.T) {
	counts := map[finding.Impact]int{}
	for _, f := range linttest.FindingsIn(t, linttest.Dir(), lint.Options{Impact: "medium"}, "./impact")[0].Findings {
		counts[f.Impact]++
	}
	if counts[finding.Low] != 0 || counts[finding.Medium] != 3 || counts[finding.High] != 2 {
		t.Errorf("got %v", counts)
	}
	if err := (lint.Options{Impact: "severe"}).Validate(); err == nil || !strings.Contains(err.Error(), `"severe"`) {
		t.Errorf("got %v", err)
	}
}
