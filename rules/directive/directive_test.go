package directive_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/rules/directive"
)

func TestFixtures(t *testing.T) { linttest.Run(t, "./directives/...") }

func TestNothingIsUnusedWhileARuleIsDisabled(t *testing.T) {
	malformed := 0
	for _, result := range linttest.FindingsIn(t, linttest.Dir(), lint.Options{Disable: []string{"loopwrite"}}, "./directives/...") {
		for _, f := range result.Findings {
			if directive.IsUnused(f) {
				t.Errorf("%s: %s", result.Package.Fset.Position(f.Pos), f.Message)
			} else {
				malformed++
			}
		}
	}
	if malformed == 0 {
		t.Error("malformed directives should still be reported")
	}
}
