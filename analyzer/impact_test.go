package analyzer

import (
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

func TestByImpactReportsEachFindingOnce(t *testing.T) {
	high, medium, low := ByImpact(Config{})
	if err := analysis.Validate([]*analysis.Analyzer{high, medium, low}); err != nil {
		t.Fatal(err)
	}
	shared := map[*analysis.Analyzer]any{high.Requires[0]: []finding.Finding{
		{Rule: "loopquery", Impact: finding.High}, {Rule: "lazyload", Impact: finding.Medium}, {Rule: "loopwrite", Impact: finding.Low},
	}}
	for rule, a := range map[string]*analysis.Analyzer{"loopquery": high, "lazyload": medium, "loopwrite": low} {
		var got []analysis.Diagnostic
		_, err := a.Run(&analysis.Pass{ResultOf: shared, Report: func(d analysis.Diagnostic) { got = append(got, d) }})
		if err != nil || len(got) != 1 || got[0].URL != finding.Home+"/blob/main/docs/rules.md#"+rule {
			t.Errorf("%s: got %+v, %v", rule, got, err)
		}
	}
}
