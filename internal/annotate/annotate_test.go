package annotate_test

import (
	"bytes"
	"go/format"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/annotate"
	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

const pattern = "./convention/..."

func TestConventionWithoutDirectives(t *testing.T) { linttest.Run(t, pattern) }

func TestDirectivesCloseTheGap(t *testing.T) {
	before := linttest.Findings(t, pattern)[1]
	lines := before.Package.Fset.File(before.Package.Files[0].Pos())
	original, err := before.Package.ReadFile(lines.Name())
	check(t, err)
	edits, err := edit.Resolve(lines, annotate.Edits(before.Package, before.Program))
	check(t, err)
	file, err := edit.File{Original: original}.With(edits)
	check(t, err)

	text := file.Text()
	for _, want := range []string{
		"comment.\n\t//nplusonelint:query read\n\tFindOwner", "query write\n\tUpdateByID(id int) error\n\tGetLabel",
		"fixed\n\tSteps", "query none\n\tListColours", "line.\n//\n//nplusonelint:query read\ntype Namer",
	} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) || len(edits) != 5 {
		t.Errorf("%d directives, want 5 and a formatted file (%v):\n%s", len(edits), err, text)
	}

	texts := map[string][]byte{lines.Name(): text}
	after := linttest.FindingsWith(t, lint.Options{}, texts, pattern)[1]
	if again := annotate.Edits(after.Package, after.Program); len(again) > 0 {
		t.Errorf("a second run makes %d edits", len(again))
	}
	// Alone, the package has no implementation in sight.
	alone := linttest.FindingsWith(t, lint.Options{}, texts, "./convention/ports")[0]
	if want, got := rulesOf(before), rulesOf(alone); !slices.Equal(got, want) {
		t.Errorf("by the directives alone: %v, want %v", got, want)
	}
	if len(after.Findings) != len(before.Findings) || !slices.Equal(callees(after), callees(before)) {
		t.Errorf("the directives changed the linked findings: %v, want %v", callees(after), callees(before))
	}
}

func rulesOf(result linttest.Result) (names []string) {
	for _, f := range result.Findings {
		names = append(names, f.Rule)
	}
	return names
}

func callees(result linttest.Result) (names []string) {
	for _, f := range result.Findings {
		for _, step := range f.Chain {
			names = append(names, step.Callee)
		}
	}
	return names
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
