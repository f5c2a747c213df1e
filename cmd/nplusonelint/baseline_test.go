package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	useBaseline   = "-baseline=known.json"
	writeBaseline = "-write-baseline=known.json"
)

func TestBaselineHidesOnlyOldFindings(t *testing.T) {
	first := unpack(t, "app")
	run(t, first, binary, writeBaseline).expect(t, 0, "wrote 3 findings to known.json")

	dir := unpack(t, "app")
	write(t, dir, "known.json", read(t, first, "known.json"))
	moved := strings.NewReplacer("func Remove", "\n\nfunc Remove", `", id)`, "\",\nid, // why\n)").Replace(read(t, dir, "store/remove.go"))
	write(t, dir, "store/remove.go", moved)
	if r := run(t, filepath.Join(dir, "store"), binary, "-baseline=../known.json", "../...").expect(t, 0); r.stdout+r.stderr != "" {
		t.Errorf("output: %s%s", r.stdout, r.stderr)
	}

	write(t, dir, "store/remove.go", strings.Replace(moved, "\t}\n", "\t}\nfor _, id := range ids { db.Exec(\"DELETE FROM dogs WHERE id = ?\", id) }\n", 1))
	expectFindings(t, run(t, dir, binary, useBaseline, "-v").expect(t, 3, "3 hidden by the baseline").stdout, "store/remove.go:13 loopwrite")

	write(t, dir, "store/remove.go", "package store\n")
	if err := os.RemoveAll(filepath.Join(dir, "api")); err != nil {
		t.Fatal(err)
	}
	run(t, dir, binary, useBaseline).expect(t, 0, "2 findings in known.json no longer found")
	run(t, dir, binary, writeBaseline).expect(t, 0, "wrote 1 finding to known.json\n")
}

func TestPartialRunsLoseNoEntries(t *testing.T) {
	dir := unpack(t, "app")
	run(t, dir, binary, writeBaseline, "-tests", "-tags=extra").expect(t, 0, "wrote 6 findings")
	whole := read(t, dir, "known.json")
	for _, narrowing := range []string{"./api", "-disable=loopwrite", "-exclude=store"} {
		if r := run(t, dir, binary, useBaseline, narrowing).expect(t, 0); r.stderr != "" {
			t.Errorf("%s: %s", narrowing, r.stderr)
		}
		run(t, dir, binary, writeBaseline, narrowing).expect(t, 0, "that this run did not cover")
	}
	write(t, dir, "store/store.go", "package store\n\nvar broken int = \"\"\n")
	run(t, dir, binary, writeBaseline).expect(t, 1, "known.json not written")
	if got := read(t, dir, "known.json"); got != whole {
		t.Errorf("got\n%swant\n%s", got, whole)
	}
}

func TestBadBaseline(t *testing.T) {
	dir := copyKennel(t)
	run(t, dir, binary, useBaseline).expect(t, 1, "baseline known.json: ")
	run(t, dir, binary, "-write-baseline=store").expect(t, 1, "not a regular file")
	run(t, dir, binary, "-write-baseline=absent/known.json").expect(t, 1, "absent/known.json not written")
	run(t, dir, binary, "-write-baseline=go.mod").expect(t, 1, "line 1: not valid JSON")
	if read(t, dir, "go.mod") != read(t, kennel, "go.mod") {
		t.Error("go.mod was overwritten")
	}
	write(t, dir, "known.cfg", "{}") // go vet's requests end so too
	run(t, dir, binary, "-baseline", "known.cfg").expect(t, 1, "not a baseline")
}

func TestFixLeavesKnownFindings(t *testing.T) {
	dir := copyKennel(t)
	run(t, dir, binary, writeBaseline).expect(t, 0)
	run(t, dir, binary, useBaseline, "-fix").expect(t, 0, "fixed 0 of 0 findings")

	write(t, dir, "kennel.go", strings.Replace(read(t, dir, "kennel.go"), "func Cards", "func NewCards", 1))
	expectFindings(t, run(t, dir, binary, useBaseline, "-fix").expect(t, 0, "fixed 1 of 1 finding").stdout)
}

func TestImpactLosesNoEntriesAndNoSuppression(t *testing.T) {
	dir := copyKennel(t)
	write(t, dir, "kennel.go", strings.Replace(read(t, dir, "kennel.go"), "func Fees", "//nolint:nplusonelint\nfunc Fees", 1))
	run(t, dir, binary, writeBaseline).expect(t, 0, "wrote 2 findings")
	whole := read(t, dir, "known.json")
	if r := run(t, dir, binary, useBaseline, "-impact=high").expect(t, 0); r.stdout+r.stderr != "" {
		t.Errorf("output: %s%s", r.stdout, r.stderr)
	}
	run(t, dir, binary, writeBaseline, "-impact=high").expect(t, 0, "that this run did not cover")
	if got := read(t, dir, "known.json"); got != whole {
		t.Errorf("got\n%swant\n%s", got, whole)
	}
	run(t, dir, binary, "-impact=severe").expect(t, 2, `unknown level "severe"`)
}
