package golangci

import (
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// keepFixesToOneFile names the command in place of a fix that edits a second file, as golangci-lint
// would make only the edits in the finding's own.
func keepFixesToOneFile(a *analysis.Analyzer) {
	run := a.Run
	a.Run = func(pass *analysis.Pass) (any, error) {
		own := *pass
		own.Report = func(d analysis.Diagnostic) {
			isElsewhere := func(edit analysis.TextEdit) bool { return pass.Fset.File(edit.Pos) != pass.Fset.File(d.Pos) }
			if len(d.SuggestedFixes) > 0 && slices.ContainsFunc(d.SuggestedFixes[0].TextEdits, isElsewhere) {
				d.SuggestedFixes = nil
				d.Message += "; the fix changes other files, so " + finding.FixCommand(pass.Fset, d.Pos)
			}
			pass.Report(d)
		}
		return run(&own)
	}
}
