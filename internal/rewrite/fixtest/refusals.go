package fixtest

import (
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/lint"
	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

// Refusals checks that each finding has no fix, for the reason that a "// refused: " comment on its line gives.
func Refusals(t *testing.T, pattern string, opts lint.Options) {
	t.Helper()
	for _, result := range linttest.FindingsIn(t, linttest.Dir(), opts, pattern) {
		lineOf := func(pos token.Pos) string {
			at := result.Package.Fset.Position(pos)
			return fmt.Sprintf("%s:%d", filepath.Base(at.Filename), at.Line)
		}
		want := map[string]string{}
		for _, file := range result.Package.Files {
			for _, group := range file.Comments {
				if reason, ok := strings.CutPrefix(group.List[0].Text, "// refused: "); ok {
					want[lineOf(group.Pos())] = reason
				}
			}
		}
		for _, f := range result.Findings {
			line := lineOf(f.Pos)
			if f.Fix != nil || f.Refusal != want[line] {
				t.Errorf("%s: refusal %q, want %q", line, f.Refusal, want[line])
			}
			delete(want, line)
		}
		for line := range want {
			t.Errorf("%s: no finding", line)
		}
	}
}
