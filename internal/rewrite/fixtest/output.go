package fixtest

import (
	"os"
	"os/exec"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// SameOutput applies one run's fixes to a program that sets up its own database on the servers, and
// checks that it prints what it printed before.
func SameOutput(t *testing.T, pattern string, opts lint.Options) {
	t.Helper()
	if os.Getenv(servers["postgres"]) == "" || os.Getenv(servers["mysql"]) == "" {
		t.Skipf("%s and %s are not both set", servers["postgres"], servers["mysql"])
	}
	results := linttest.FindingsWith(t, opts, nil, pattern)
	fixable := withFixes(findingsOf(results))
	if len(fixable) == 0 {
		t.Fatal("nothing was fixed")
	}
	output := func(texts map[string][]byte) string {
		out, err := exec.CommandContext(t.Context(), build(t, pattern, texts)).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return string(out)
	}
	if before, after := output(nil), output(Apply(t, results[0].Loaded, fixable)); before != after {
		t.Errorf("before:\n%s\nafter:\n%s", before, after)
	}
}
