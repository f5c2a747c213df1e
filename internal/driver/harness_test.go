package driver

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/txtar"

	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

const threePackages = `
-- go.mod --
module app
go 1.22
-- api/api.go --
package api

import "app/store"

var First, Second = store.One(), 2
-- store/store.go --
package store

func One() int { return 1 }
-- store/store_test.go --
package store

var _ int = One()
-- util/util.go --
package util

var a, b, c int = 1, 2, 3
`

// A project is a module whose findings and fixes a test makes up.
type project struct {
	*command
	t           *testing.T
	root        string
	result      *outcome
	out, errors strings.Builder
}

func newProject(t *testing.T) *project {
	t.Helper()
	p := &project{t: t, root: t.TempDir()}
	files, err := txtar.FS(txtar.Parse([]byte(threePackages)))
	must(t, err)
	must(t, os.CopyFS(p.root, files))
	loaded, err := load.Load(t.Context(), load.Config{Dir: p.root, Patterns: []string{"./..."}}, func(*load.Package) {})
	must(t, err)
	p.command = &command{settings: settings{dir: p.root}, stdout: &p.out, stderr: &p.errors}
	p.result = &outcome{loaded: loaded, packages: make([]checkedPackage, 1)}
	return p
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (p *project) path(name string) string { return filepath.Join(p.root, name) }

// replace returns the edit that changes the first occurrence of old in a file.
func (p *project) replace(name, old, replacement string) analysis.TextEdit {
	p.t.Helper()
	text, err := p.result.loaded.ReadFile(p.path(name))
	must(p.t, err)
	for file := range p.result.loaded.Fset.Iterate {
		if at := strings.Index(string(text), old); at >= 0 && file.Name() == p.path(name) {
			return analysis.TextEdit{Pos: file.Pos(at), End: file.Pos(at + len(old)), NewText: []byte(replacement)}
		}
	}
	p.t.Fatalf("%s lacks %q", name, old)
	return analysis.TextEdit{}
}

func (p *project) newFile(name, text string) []finding.NewFile {
	return []finding.NewFile{{Name: p.path(name), Text: []byte(text)}}
}

// find adds a finding, at the first of the edits of its fix.
func (p *project) find(newFiles []finding.NewFile, edits ...analysis.TextEdit) report.Entry {
	p.t.Helper()
	entry := report.Entry{Lines: p.result.loaded.Fset.File(edits[0].Pos)}
	entry.Finding = finding.Finding{Pos: edits[0].Pos, Fix: &finding.Change{Edits: edits, NewFiles: newFiles}}
	var err error
	entry.Source, err = p.result.loaded.ReadFile(entry.Lines.Name())
	must(p.t, err)
	attachPatch(p.result.loaded, &entry)
	p.result.packages[0].findings = append(p.result.packages[0].findings, identified{Entry: entry})
	return entry
}

func (p *project) expectFixed(want int) {
	p.t.Helper()
	if got, _ := p.emit(p.draftFixes(p.t.Context(), p.result)); got != want {
		p.t.Errorf("%d fixes were made, want %d\n%s", got, want, &p.errors)
	}
}

func (p *project) expectErrors(phrases ...string) {
	p.t.Helper()
	for _, want := range phrases {
		if !strings.Contains(filepath.ToSlash(p.errors.String()), want) {
			p.t.Errorf("standard error lacks %q:\n%s", want, &p.errors)
		}
	}
}

// expectChanged checks that exactly these files are changed or new, and that each holds its phrase.
func (p *project) expectChanged(want map[string]string) {
	p.t.Helper()
	original, missing := map[string]string{}, maps.Clone(want)
	for _, file := range txtar.Parse([]byte(threePackages)).Files {
		original[file.Name] = string(file.Data)
	}
	must(p.t, fs.WalkDir(os.DirFS(p.root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(p.path(name))
		before, existed := original[name]
		changed := !existed || before != string(text)
		if phrase, wanted := want[name]; changed != wanted || !strings.Contains(string(text), phrase) {
			p.t.Errorf("%s holds\n%s\nwant %q", name, text, phrase)
		}
		delete(missing, name)
		return err
	}))
	for name := range missing {
		p.t.Errorf("%s was not created", name)
	}
}
