package sqlfix_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestSafeFixes(t *testing.T) { fixtest.Differential(t, "./fixes/raw", lint.Options{}) }

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./fixes/rawrefused/...", lint.Options{}) }

func TestReviewFixes(t *testing.T) {
	fixtest.Differential(t, "./fixes/rawreview", lint.Options{Fixes: "all"})
}

func TestTitles(t *testing.T) { fixtest.Titles(t, "./fixes/rawreview") }

var postgres = lint.Options{Dialect: "postgres"}

func TestSqlc(t *testing.T) { fixtest.Differential(t, "./fixes/sqlc/...", postgres) }

func TestSqlcGolden(t *testing.T) { fixtest.Golden(t, "./fixes/sqlc/...", postgres) }
