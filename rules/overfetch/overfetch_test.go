package overfetch_test

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

func TestFixtures(t *testing.T) { linttest.Run(t, "./overfetch/found") }

func TestFixes(t *testing.T) { fixtest.Differential(t, "./fixes/overfetch", lint.Options{}) }

func TestRefusals(t *testing.T) { fixtest.Refusals(t, "./overfetch/refused/...", lint.Options{}) }

func TestFileChangedSinceParsing(t *testing.T) {
	result := linttest.Findings(t, "./fixes/overfetch")[0]
	pkg := *result.Package
	pkg.ReadFile = func(string) ([]byte, error) { return []byte("package main\n"), nil }
	if f := lint.Check(&pkg, result.Program, lint.Options{})[0]; f.Fix != nil || f.Guard != "overfetch-file-uneditable" {
		t.Errorf("refused by %q: %s", f.Guard, f.Refusal)
	}
}

func TestRefusalsNameWhatIsInTheWay(t *testing.T) {
	want := map[string]string{
		"overfetch-argument-acts": ": next, line 41",
		"overfetch-leaves-unused": ": age, line 46",
		"overfetch-join-locked":   ": For, line ",
		"overfetch-hooks":         ": db.Preload, line 38 (Items)",
	}
	for _, f := range linttest.Findings(t, "./overfetch/refused")[0].Findings {
		if !strings.Contains(f.Refusal, want[f.Guard]) {
			t.Errorf("%s: %q lacks %q", f.Guard, f.Refusal, want[f.Guard])
		}
		delete(want, f.Guard)
	}
	for guard := range want {
		t.Errorf("%s refused nothing", guard)
	}
}
