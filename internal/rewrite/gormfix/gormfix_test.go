package gormfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestSafeFixes(t *testing.T) { fixtest.Differential(t, "./fixes/gorm", lint.Options{}) }

func TestReviewFixes(t *testing.T) {
	fixtest.Differential(t, "./fixes/gormreview", lint.Options{Fixes: "all"})
}

func TestCallbacksStillRun(t *testing.T) {
	fixtest.Differential(t, "./fixes/gormcallbacks", lint.Options{Fixes: "all"})
}

func TestTitles(t *testing.T) {
	fixtest.Titles(t, "./fixes/gormreview")
	fixtest.Titles(t, "./fixes/gormcallbacks")
	fixtest.Titles(t, "./fixes/gormcostly")
}

func TestRefusalsWithoutReview(t *testing.T) {
	fixtest.Refusals(t, "./fixes/gormcostly", lint.Options{})
}

func TestRefusals(t *testing.T) {
	fixtest.Refusals(t, "./fixes/gormrefused", lint.Options{Fixes: "all"})
}

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/gormforms", lint.Options{}) }

func TestGen(t *testing.T) {
	fixtest.Differential(t, "./fixes/gormgen", lint.Options{Fixes: "all"})
	fixtest.Titles(t, "./fixes/gormgen")
}

func TestGenRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/gormgenrefused", lint.Options{}) }

func TestGenUnderCallback(t *testing.T) {
	fixtest.Refusals(t, "./fixes/gormgenscoped", lint.Options{Fixes: "all"})
}

func TestGenForms(t *testing.T) { fixtest.Golden(t, "./fixes/gormgenforms", lint.Options{}) }

func TestPreloadForms(t *testing.T) {
	fixtest.Golden(t, "./fixes/gormpreloadforms", lint.Options{Fixes: "all"})
}
