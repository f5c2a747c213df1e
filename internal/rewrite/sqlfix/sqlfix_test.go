package sqlfix_test

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"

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

func TestSqlcTitleNamesTheQuery(t *testing.T) {
	for _, result := range linttest.FindingsWith(t, postgres, nil, "./fixes/sqlc/...") {
		for _, f := range result.Findings {
			if !strings.Contains(f.Fix.Message, "to have sqlc generate the query, add the SQL of ") {
				t.Error(f.Fix.Message)
			}
		}
	}
}

func TestBatchSizeBoundsAnArray(t *testing.T) {
	results := linttest.FindingsWith(t, lint.Options{Dialect: "postgres", BatchSize: 25}, nil, "./fixes/sqlc/...")
	for _, result := range results {
		for _, f := range result.Findings {
			if text := string(f.Fix.NewFiles[0].Text); !strings.Contains(text, ", 25) {") || strings.Contains(text, "defer") {
				t.Error(text)
			}
		}
	}
}
