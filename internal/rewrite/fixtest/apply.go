// Package fixtest tests fixes on the fixtures in testdata/src/fixes.
package fixtest

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// Apply returns the text of each file after the fixes of the findings, which must all have one.
// As in the command, a fix that overlaps an earlier one waits for the next run.
func Apply(tb testing.TB, pkg *source.Package, findings []finding.Finding) map[string][]byte {
	tb.Helper()
	texts := map[string][]byte{}
	for _, syntax := range pkg.Files {
		lines := pkg.Fset.File(syntax.Pos())
		original, err := pkg.ReadFile(lines.Name())
		check(tb, err)
		file := edit.File{Original: original}
		for _, f := range findings {
			if pkg.FileAt(f.Pos) != syntax {
				continue
			}
			if f.Fix == nil {
				tb.Errorf("%s: no fix: %s", pkg.Fset.Position(f.Pos), f.Refusal)
				continue
			}
			edits, err := edit.Resolve(lines, f.Fix.TextEdits)
			check(tb, err)
			if merged, err := file.With(edits); err == nil {
				file = merged
			} else {
				tb.Logf("%s: %v", pkg.Fset.Position(f.Pos), err)
			}
		}
		text := file.Text()
		if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) {
			tb.Errorf("%s is not formatted (%v) at %.200q", lines.Name(), err, firstDifference(text, formatted))
		}
		texts[filepath.Base(lines.Name())] = text
	}
	return texts
}

// An imports gives what a package imports, directly or not, and then standard packages that a fix may add.
type imports struct {
	of       *types.Package
	known    map[string]*types.Package
	standard types.Importer
}

func importsOf(pkg *source.Package) imports {
	i := imports{pkg.Types, map[string]*types.Package{}, importer.ForCompiler(token.NewFileSet(), "gc", nil)}
	for work := pkg.Types.Imports(); len(work) > 0; work = work[1:] {
		if next := work[0]; i.known[next.Path()] == nil {
			i.known[next.Path()] = next
			work = slices.Concat(work, next.Imports())
		}
	}
	return i
}

func (i imports) Import(path string) (*types.Package, error) {
	if pkg := i.known[path]; pkg != nil && pkg.Complete() {
		return pkg, nil
	}
	return i.standard.Import(path)
}

// Subsets checks that each fix compiles alone, and that the others compile without it.
func Subsets(tb testing.TB, result linttest.Result) {
	tb.Helper()
	from := importsOf(result.Package)
	fixed := withFixes(result.Findings)
	for i, f := range fixed {
		for name, subset := range map[string][]finding.Finding{"alone": fixed[i : i+1], "left out": slices.Delete(slices.Clone(fixed), i, i+1)} {
			if err := typeCheck(tb, from, Apply(tb, result.Package, subset)); err != nil {
				tb.Errorf("%s %s: %v", result.Package.Fset.Position(f.Pos), name, err)
			}
		}
	}
}

func withFixes(findings []finding.Finding) []finding.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f finding.Finding) bool { return f.Fix == nil })
}

func typeCheck(tb testing.TB, from imports, texts map[string][]byte) error {
	tb.Helper()
	fset := token.NewFileSet()
	var files []*ast.File
	for name, text := range texts {
		file, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
		check(tb, err)
		files = append(files, file)
	}
	config := types.Config{Importer: from, GoVersion: from.of.GoVersion()}
	_, err := config.Check(from.of.Path(), fset, files, nil)
	return err
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func firstDifference(text, other []byte) []byte {
	for len(text) > 0 && len(other) > 0 && text[0] == other[0] {
		text, other = text[1:], other[1:]
	}
	return text
}
