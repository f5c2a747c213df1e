package summary_test

import (
	"go/ast"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// The fixtures name each function after whether its loop may write.
func TestMayWrite(t *testing.T) {
	checked := 0
	for _, result := range linttest.Findings(t, "./hazards/...") {
		for _, decl := range result.Package.Files[0].Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok || len(fn.Body.List) == 0 {
				continue
			}
			if loop, ok := fn.Body.List[0].(*ast.RangeStmt); ok {
				reason := result.Program.MayWrite(result.Package.Types, loop.Body.Pos(), loop.Body.End())
				if checked++; (reason != "") != strings.HasPrefix(fn.Name.Name, "writes") {
					t.Errorf("%s: got %q", fn.Name, reason)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("no loop was checked")
	}
}
