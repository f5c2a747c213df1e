package advice_test

import (
	"cmp"
	"go/ast"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/advice"
)

func TestClauses(t *testing.T) {
	result := linttest.Findings(t, "./fixes/advice")[0]
	pkg := result.Package
	want := map[int]string{}
	for _, group := range pkg.Files[0].Comments {
		if clause, ok := strings.CutPrefix(group.List[0].Text, "// advice: "); ok {
			want[pkg.Fset.Position(group.Pos()).Line] = clause
		}
	}
	for _, f := range result.Findings {
		var call *ast.CallExpr
		for n := range ast.Preorder(f.Loop) {
			if found, ok := n.(*ast.CallExpr); ok && n.Pos() == f.Pos && n.End() == f.End {
				call = found
			}
		}
		line, clause := pkg.Fset.Position(f.Pos).Line, advice.New(pkg, "").For(&f, call)
		if cmp.Or(clause, "none") != want[line] || f.Fix == nil && !strings.HasSuffix(f.Message, clause) {
			t.Errorf("line %d: %q, want %q", line, clause, want[line])
		}
		delete(want, line)
	}
	for line := range want {
		t.Errorf("line %d: no finding", line)
	}
}
