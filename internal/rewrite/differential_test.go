package rewrite_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// An outcome is what the program in testdata/src/fixes/program prints for a case and a data set.
type outcome struct {
	Case, Data       string
	Result           json.RawMessage
	Error            string
	Statements       int
	Parents, Batches int
	Counts           [2]int
}

func TestFixesKeepResultsAndCutStatements(t *testing.T) {
	program := linttest.Findings(t, "./fixes/program")[0]
	fixed := writeModule(t, apply(t, program.Package, program.Findings))

	for _, f := range linttest.FindingsIn(t, fixed, lint.Options{}, ".")[0].Findings {
		t.Errorf("finding in the fixed program: %s", f.Message)
	}

	before, after := run(t, linttest.Dir(), "./fixes/program"), run(t, fixed, ".")
	if len(before) == 0 || len(before) != len(after) {
		t.Fatalf("%d outcomes before and %d after", len(before), len(after))
	}
	for i, was := range before {
		t.Run(was.Case+"/"+was.Data, func(t *testing.T) { compare(t, was, after[i]) })
	}
}

func compare(t *testing.T, was, is outcome) {
	t.Helper()
	if !bytes.Equal(was.Result, is.Result) || was.Error != is.Error {
		t.Errorf("before: %.300s, error %q\nafter:  %.300s, error %q", was.Result, was.Error, is.Result, is.Error)
	}
	chunks := (is.Parents + 999) / 1000
	if most := 1 + is.Batches*chunks; is.Statements > most {
		t.Errorf("%d statements, want at most %d", is.Statements, most)
	}
	if counts := [2]int{was.Statements, is.Statements}; is.Data == "scenario" && counts != is.Counts {
		t.Errorf("statements before and after: %v, want %v", counts, is.Counts)
	}
}

func run(t *testing.T, dir, pkg string) []outcome {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "go", "run", pkg)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go run in %s: %v\n%s", dir, err, &stderr)
	}
	var outcomes []outcome
	check(t, json.Unmarshal(out, &outcomes))
	return outcomes
}
