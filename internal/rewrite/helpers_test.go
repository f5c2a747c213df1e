package rewrite_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestHelpers(t *testing.T) {
	fixtest.Golden(t, "./fixes/helpers", lint.Options{})
	fixtest.Differential(t, "./fixes/helpers", lint.Options{})
}

func TestHelpersThatNeedAReview(t *testing.T) {
	fixtest.Titles(t, "./fixes/helpersreview")
	fixtest.Golden(t, "./fixes/helpersreview", lint.Options{Fixes: "all"})
	fixtest.Differential(t, "./fixes/helpersreview", lint.Options{Fixes: "all"})
}

func TestLoopOverAWrapperIsStillReported(t *testing.T) {
	findings := linttest.Findings(t, "./fixes/wrapped")[0].Findings
	if len(findings) != 1 || findings[0].Chain[0].Callee != "nameOf" {
		t.Errorf("got %+v, want one finding on nameOf", findings)
	}
}
