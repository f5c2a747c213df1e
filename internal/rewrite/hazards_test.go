package rewrite_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/fixtest"
)

const hazards = "./fixes/hazards/..."

func TestHazards(t *testing.T) { fixtest.Refusals(t, hazards, lint.Options{}) }

func TestHazardsTravelInFacts(t *testing.T) { fixtest.RefusalsByPackage(t, hazards) }

func TestTitlesNameTheHazardsThatAreAssumedAway(t *testing.T) { fixtest.Titles(t, hazards) }

func TestTitlesStateTheCost(t *testing.T) { fixtest.Titles(t, "./fixes/refused") }

// Each of these programs has something that counts against all of its loops, or for them.
func TestWhatHoldsForAWholeProgram(t *testing.T) {
	for _, program := range []string{
		"hook", "logwriter", "decoder", "keptcallbacks", "capped/...", "measured", "queryhook",
		"notransactions", "nopostgres", "openedontx", "entclient", "enttxclient",
	} {
		t.Run(program, func(t *testing.T) { fixtest.Refusals(t, "./fixes/programs/"+program, lint.Options{}) })
	}
}

func TestDialectRulesOutAnAbortedTransaction(t *testing.T) {
	fixtest.Refusals(t, "./fixes/programs/dialect", lint.Options{Dialect: "mysql"})
}

func TestInterceptorsTravelInFacts(t *testing.T) {
	fixtest.RefusalsByPackage(t, "./fixes/programs/capped/...")
}

func TestHelperOfAnotherModule(t *testing.T) {
	fixtest.Refusals(t, "./fixes/programs/dependency", lint.Options{Queries: []string{"uuid.MustParse"}})
}
