package bulk_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestDifferential(t *testing.T) {
	fixtest.Differential(t, "./fixes/review", lint.Options{Fixes: "all"})
}

var all = lint.Options{Fixes: "all"}

func TestWrites(t *testing.T) { fixtest.Differential(t, "./fixes/writes/...", all) }

func TestArrayOfKeys(t *testing.T) { fixtest.Differential(t, "./fixes/writespq", all) }

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/writes/...", all) }

func TestTitlesOfWrites(t *testing.T) { fixtest.Titles(t, "./fixes/writes/...") }

func TestAssumptions(t *testing.T) { fixtest.Titles(t, "./fixes/writesassumed") }

func TestRefusedWrites(t *testing.T) { fixtest.Refusals(t, "./fixes/writesrefused", all) }

func TestRefusals(t *testing.T) {
	fixtest.Refusals(t, "./fixes/reviewrefused", lint.Options{Fixes: "all"})
}

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/review") }
