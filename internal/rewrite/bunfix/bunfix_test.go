package bunfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestSafe(t *testing.T) { fixtest.Differential(t, "./fixes/bun", lint.Options{}) }

func TestReview(t *testing.T) {
	fixtest.Differential(t, "./fixes/bunreview", lint.Options{Fixes: "all"})
}

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/bunrefused/...", lint.Options{}) }

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/bunreview") }

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/bunforms", lint.Options{}) }
