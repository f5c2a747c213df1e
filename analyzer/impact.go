package analyzer

import (
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/lint"
)

// ByImpact returns three analyzers that together report what New(config) does, and share one
// analysis. They are for a host such as gopls, where a severity belongs to an analyzer: a
// diagnostic has none. All have the same name, and no flags.
func ByImpact(config Config) (high, medium, low *analysis.Analyzer) {
	shared := New(config)
	shared.ResultType = reflect.TypeFor[[]finding.Finding]()
	shared.Run = func(pass *analysis.Pass) (any, error) { return check(pass, lint.Options(config)) }

	part := func(run func(*analysis.Pass) (any, error)) *analysis.Analyzer {
		return &analysis.Analyzer{Name: shared.Name, Doc: shared.Doc, URL: shared.URL, Requires: []*analysis.Analyzer{shared}, Run: run}
	}
	report := func(pass *analysis.Pass, impact finding.Impact) {
		for _, f := range pass.ResultOf[shared].([]finding.Finding) {
			if f.Impact == impact {
				pass.Report(diagnosticOf(pass, f))
			}
		}
	}
	// gopls tells analyzers of one name apart by the line of their Run.
	high = part(func(pass *analysis.Pass) (any, error) { report(pass, finding.High); return nil, nil })
	medium = part(func(pass *analysis.Pass) (any, error) { report(pass, finding.Medium); return nil, nil })
	low = part(func(pass *analysis.Pass) (any, error) { report(pass, finding.Low); return nil, nil })
	return high, medium, low
}
