package rewrite_test

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/source"
)

// apply returns the text of each file after the fixes of the findings, which must all have one.
func apply(t *testing.T, pkg *source.Package, findings []finding.Finding) map[string][]byte {
	t.Helper()
	texts := map[string][]byte{}
	for _, syntax := range pkg.Files {
		lines := pkg.Fset.File(syntax.Pos())
		original, err := pkg.ReadFile(lines.Name())
		check(t, err)
		file := edit.File{Original: original}
		for _, f := range findings {
			if pkg.FileAt(f.Pos) != syntax {
				continue
			}
			if f.Fix == nil {
				t.Errorf("%s: no fix: %s", pkg.Fset.Position(f.Pos), f.Refusal)
				continue
			}
			edits, err := edit.Resolve(lines, f.Fix.TextEdits)
			check(t, err)
			file, err = file.With(edits)
			check(t, err)
		}
		text := file.Text()
		if formatted, err := format.Source(text); err != nil || !bytes.Equal(formatted, text) {
			t.Errorf("%s is not formatted (%v) at %.200q", lines.Name(), err, firstDifference(text, formatted))
		}
		texts[filepath.Base(lines.Name())] = text
	}
	return texts
}

// An imports gives a package's own imports, and then standard packages that a fix may add.
type imports struct {
	of       *types.Package
	standard types.Importer
}

func importsOf(pkg *source.Package) imports {
	return imports{pkg.Types, importer.ForCompiler(token.NewFileSet(), "gc", nil)}
}

func (i imports) Import(path string) (*types.Package, error) {
	for _, pkg := range i.of.Imports() {
		if pkg.Path() == path {
			return pkg, nil
		}
	}
	return i.standard.Import(path)
}

func typeCheck(t *testing.T, from imports, texts map[string][]byte) error {
	t.Helper()
	fset := token.NewFileSet()
	var files []*ast.File
	for name, text := range texts {
		file, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
		check(t, err)
		files = append(files, file)
	}
	config := types.Config{Importer: from, GoVersion: from.of.GoVersion()}
	_, err := config.Check(from.of.Path(), fset, files, nil)
	return err
}

// writeModule writes one package as a module with the requirements of the fixtures.
func writeModule(t *testing.T, texts map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(linttest.Dir(), name))
		check(t, err)
		check(t, os.WriteFile(filepath.Join(dir, name), text, 0o600))
	}
	for name, text := range texts {
		check(t, os.WriteFile(filepath.Join(dir, name), text, 0o600))
	}
	return dir
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func firstDifference(text, other []byte) []byte {
	for len(text) > 0 && len(other) > 0 && text[0] == other[0] {
		text, other = text[1:], other[1:]
	}
	return text
}
