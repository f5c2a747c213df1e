package fixtest

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Golden compares each file that one run's fixes edit or create with the .golden file of its name.
// These show the form of the code, which no comparison of results can.
func Golden(t *testing.T, pattern string, opts lint.Options) {
	t.Helper()
	results := linttest.FindingsWith(t, opts, nil, pattern)
	texts := Apply(t, results[0].Loaded, findingsOf(results))
	if len(texts) == 0 {
		t.Error("nothing was fixed")
	}
	for name, text := range texts {
		CompareGolden(t, name+".golden", text)
	}
}

// CompareGolden checks a text against a file, which it first writes if the test is run with -update.
func CompareGolden(t *testing.T, name string, text []byte) {
	t.Helper()
	if *update {
		check(t, os.WriteFile(name, text, 0o600))
	}
	want, err := os.ReadFile(name)
	check(t, err)
	if !bytes.Equal(text, want) {
		t.Errorf("%s differs; run with -update and read the diff:\n%s", name, text)
	}
}
