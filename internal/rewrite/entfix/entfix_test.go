package entfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestSafe(t *testing.T) { fixtest.Differential(t, "./fixes/ent", lint.Options{}) }

func TestReview(t *testing.T) {
	fixtest.Differential(t, "./fixes/entreview", lint.Options{Fixes: "all"})
}

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/entrefused/...", lint.Options{}) }

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/entreview") }

func TestForms(t *testing.T) { fixtest.Golden(t, "./fixes/entforms", lint.Options{}) }
