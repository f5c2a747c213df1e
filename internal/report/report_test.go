package report_test

import (
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

func TestTextIsSortedAndRelative(t *testing.T) {
	root, fset := t.TempDir(), token.NewFileSet()
	add := func(name string) *token.File {
		text := strings.Repeat("line\n", 12)
		file := fset.AddFile(filepath.Join(root, name), -1, len(text))
		file.SetLinesForContent([]byte(text))
		return file
	}
	inside, outside := add("app/b.go"), add("lib/a.go")
	entries := report.Locate(fset, filepath.Join(root, "app"), []finding.Finding{
		{Rule: "loopwrite", Pos: inside.LineStart(10), Message: "fourth"},
		{Rule: "loopquery", Pos: inside.LineStart(10), Message: "third"},
		{Rule: "loopquery", Pos: inside.LineStart(9) + 2, Message: "second"},
		{Rule: "loopquery", Pos: outside.LineStart(11), Message: "first"},
	})
	var got strings.Builder
	if err := report.Text(&got, entries); err != nil {
		t.Fatal(err)
	}
	want := filepath.FromSlash(`../lib/a.go:11:1: loopquery: first
b.go:9:3: loopquery: second
b.go:10:1: loopquery: third
b.go:10:1: loopwrite: fourth
`)
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
