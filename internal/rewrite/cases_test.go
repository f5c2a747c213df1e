package rewrite_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

// Each program under fixes/cases is one that a careless fix would break or slow down.

func TestCasesAreRefusedOrFixed(t *testing.T) {
	fixtest.Refusals(t, "./fixes/cases/...", lint.Options{})
}

func TestCasesHaveTitlesThatWarn(t *testing.T) { fixtest.Titles(t, "./fixes/cases/...") }

func TestChildlessParentsCostNoQueryEach(t *testing.T) {
	f := linttest.FindingsIn(t, linttest.Dir(), lint.Options{Fixes: "all"}, "./fixes/cases/sibling-fix-childless")[0].Findings[0]
	if f.Guard != "miss-value-used" {
		t.Errorf("refused by %q: %s", f.Guard, f.Refusal)
	}
}

func TestFixedCasesPrintTheSame(t *testing.T) {
	for _, c := range []struct{ name, fixes string }{
		{"batch-key-column", "safe"},
		{"gorm-unquoted-column", "safe"},
		{"pgx-simple-comment", "safe"},
		{"gorm-invalid-batch", "all"}, // its safe fixes are among these
		{"review-joins-scope", "all"},
	} {
		t.Run(c.name, func(t *testing.T) { fixtest.SameOutput(t, "./fixes/cases/"+c.name, lint.Options{Fixes: c.fixes}) })
	}
}
