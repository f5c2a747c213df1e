package golangci

import (
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// claimDirectives tells golangci-lint which //nolint directives the analyzer has obeyed.
//
// golangci-lint counts a directive as used when it has dropped an issue for it, but the analyzer
// drops its findings itself. Left so, nolintlint would call each directive unused, and --fix would
// delete it. So a used directive gets an issue on its own line, which golangci-lint then drops.
func claimDirectives(a *analysis.Analyzer) {
	run := a.Run
	a.Run = func(pass *analysis.Pass) (any, error) {
		used := directivesNaming(a.Name, pass.Files)
		filtered := *pass
		filtered.Report = func(d analysis.Diagnostic) {
			// A finding in a directive says that it is unused, which is left to nolintlint.
			if i := slices.IndexFunc(used, func(c *ast.Comment) bool { return c.Pos() <= d.Pos && d.Pos < c.End() }); i >= 0 {
				used = slices.Delete(used, i, i+1)
				return
			}
			pass.Report(d)
		}
		result, err := run(&filtered)
		for _, comment := range used {
			pass.Reportf(comment.Pos(), "a finding is suppressed here")
		}
		return result, err
	}
}

// directivesNaming accepts only what golangci-lint does, or the issue would be shown.
func directivesNaming(linter string, files []*ast.File) []*ast.Comment {
	var directives []*ast.Comment
	for _, file := range files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				list, ok := strings.CutPrefix(strings.TrimLeft(comment.Text, "/ "), "nolint:")
				list, _, _ = strings.Cut(list, "//")
				if ok && slices.ContainsFunc(strings.Split(list, ","), func(name string) bool {
					return strings.EqualFold(strings.TrimSpace(name), linter)
				}) {
					directives = append(directives, comment)
				}
			}
		}
	}
	return directives
}
