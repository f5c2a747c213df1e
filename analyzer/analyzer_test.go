package analyzer

import (
	"go/ast"
	"go/token"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

func TestHostsGetOnlyTheFixesThatTheyCanApply(t *testing.T) {
	fset := token.NewFileSet()
	own, other, foreign := fset.AddFile("a.go", -1, 10), fset.AddFile("b.go", -1, 10), fset.AddFile("store/c.go", -1, 10)
	pass := &analysis.Pass{Fset: fset, Files: []*ast.File{{FileStart: own.Pos(0), FileEnd: own.Pos(10)}, {FileStart: other.Pos(0), FileEnd: other.Pos(10)}}}
	here, there := analysis.TextEdit{Pos: own.Pos(10)}, analysis.TextEdit{Pos: other.Pos(0)}
	for _, c := range []struct {
		name   string
		change finding.Change
		fits   bool
	}{
		{"one file", finding.Change{Edits: []analysis.TextEdit{here}}, true},
		{"two files", finding.Change{Edits: []analysis.TextEdit{here, there}}, true},
		{"two packages", finding.Change{Edits: []analysis.TextEdit{here, {Pos: foreign.Pos(0)}}}, false},
		{"new file", finding.Change{Edits: []analysis.TextEdit{here}, NewFiles: []finding.NewFile{{Name: "c.go"}}}, false},
	} {
		got := diagnosticOf(pass, finding.Finding{Pos: own.Pos(0), Fix: &c.change})
		offered, namesCommand := len(got.SuggestedFixes) == 1, strings.HasSuffix(got.Message, "run nplusonelint -fix a.go:1")
		if offered != c.fits || namesCommand == c.fits {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}
