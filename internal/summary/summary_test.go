package summary_test

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/analyzer"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

func TestReach(t *testing.T) { linttest.Run(t, "./reach/...") }

func TestPrecision(t *testing.T) { linttest.Run(t, "./precision/...") }

func TestDeclaredQueries(t *testing.T) {
	queries := []string{"client.Client.Get*", "(*example.com/fixtures/declared/client.Client).Send=write"}
	linttest.RunWith(t, analyzer.Config{Queries: queries}, "./declared/...")
}

func TestBadDeclarationsAreNamed(t *testing.T) {
	for _, text := range []string{"Get", "example.com/client", "client.Get=fetch", "client.[Get", "client.Get:write", "client."} {
		if _, err := summary.ParseDeclaration(text); err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("ParseDeclaration(%q) = %v, want an error that quotes it", text, err)
		}
	}
}
