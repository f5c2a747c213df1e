package review_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestDifferential(t *testing.T) {
	fixtest.Differential(t, "./fixes/review", lint.Options{Fixes: "all"})
}

func TestRefusals(t *testing.T) {
	fixtest.Refusals(t, "./fixes/reviewrefused", lint.Options{Fixes: "all"})
}

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/review") }
