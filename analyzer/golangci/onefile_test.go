package golangci

import (
	"go/token"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
)

func TestFixOfTwoFilesBecomesTheCommand(t *testing.T) {
	fset := token.NewFileSet()
	loop, store := fset.AddFile("loop.go", -1, 10).Pos(0), fset.AddFile("store.go", -1, 10).Pos(0)
	a := &analysis.Analyzer{Run: func(pass *analysis.Pass) (any, error) {
		for _, other := range []token.Pos{loop, store} {
			pass.Report(analysis.Diagnostic{Pos: loop, SuggestedFixes: []analysis.SuggestedFix{{TextEdits: []analysis.TextEdit{{Pos: loop}, {Pos: other}}}}})
		}
		return nil, nil
	}}
	keepFixesToOneFile(a)
	var got []analysis.Diagnostic
	if _, err := a.Run(&analysis.Pass{Fset: fset, Report: func(d analysis.Diagnostic) { got = append(got, d) }}); err != nil {
		t.Fatal(err)
	}
	if len(got[0].SuggestedFixes) != 1 || got[1].SuggestedFixes != nil || !strings.HasSuffix(got[1].Message, "-fix loop.go:1") {
		t.Errorf("got %+v", got)
	}
}
