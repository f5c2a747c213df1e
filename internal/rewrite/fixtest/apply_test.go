package fixtest

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// This program has a loop to fix in each of its two packages.
const twoPackages = "./fixes/packages/..."

func TestEveryPackageOfThePatternIsFixed(t *testing.T) { Differential(t, twoPackages, lint.Options{}) }

// A recorder keeps the errors of a test that is meant to fail.
type recorder struct {
	testing.TB
	errors []string
}

func (r *recorder) Errorf(format string, args ...any) {
	r.errors = append(r.errors, fmt.Sprintf(format, args...))
}

func TestAChangeToSeveralPackages(t *testing.T) {
	results := linttest.Findings(t, twoPackages)
	program, store := &results[0], &results[1]
	added := filepath.Join(linttest.Dir(), "fixes", "packages", "store", "added.go")
	appendTo := func(r *linttest.Result, code string) []analysis.TextEdit {
		return []analysis.TextEdit{{Pos: r.Package.Files[0].FileEnd, NewText: []byte("\n" + code + "\n")}}
	}
	program.Findings[0].Fix = &finding.Change{
		Edits:    append(appendTo(program, "var _ = store.Added"), appendTo(store, "const edited = 1")...),
		NewFiles: []finding.NewFile{{Name: added, Text: []byte("package store\n\nconst Added = edited\n")}},
	}
	Subsets(t, results...)
	texts := Apply(t, program.Loaded, program.Findings)
	if len(texts) != 3 || !bytes.Contains(texts[added], []byte("const Added")) {
		t.Errorf("got %q", texts)
	}
	build(t, twoPackages, texts)

	// Only with the other package's fix does this one compile.
	store.Findings[0].Fix = &finding.Change{Edits: appendTo(store, "var _ = edited")}
	r := &recorder{TB: t}
	Subsets(r, results...)
	if got := strings.Join(r.errors, "\n"); !strings.Contains(got, "alone") || !strings.Contains(got, "undefined: edited") {
		t.Errorf("Subsets reports %q", got)
	}
}
