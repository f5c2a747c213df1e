// Package impact ranks findings by what the analysis can see around them. No single sign decides: their weights are
// added up. docs/triage.md has the same table for users, with how well it agrees with maintainers.
package impact

import (
	"cmp"
	"go/ast"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/source"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

type sign struct {
	weight int
	reason string
	holds  func(*scene) bool
}

var signs = []sign{
	{+4, "the list is paged", (*scene).isPaged},
	{+1, "the list is a query's rows", (*scene).walksAllRows},
	{+2, "a request waits for it", (*scene).servesRequest},
	{+2, "a recurring job runs it", (*scene).recurs},
	{+1, "several queries for each element", (*scene).sendsSeveral},
	{+1, "it runs for every element", (*scene).isAlwaysSent},
	{+1, "the loop builds a list", (*scene).buildsList},
	{+1, "the loop only reads", (*scene).loopOnlyReads},
	{+1, "the function changes nothing", (*scene).functionOnlyReads},

	{-9, "nothing calls it", (*scene).isUnreached},
	{-9, "only start-up code reaches it", (*scene).runsAtStartUp},
	{-3, "it runs only after an error", (*scene).isOnErrorBranch},
	{-3, "the list is part of an outer loop's element", (*scene).isInnerLoop},
	{-2, "it is one step of a larger change", (*scene).isStepOfChange},
	{-2, "the loop may stop early", (*scene).isSearch},
	{-1, "network, subprocess or file work for each element", (*scene).doesHeavyWork},
	{-1, "a memo guards it", (*scene).isMemoised},
	{-1, "the list is one record's parts", (*scene).walksParts},
}

// The least sums.
const (
	medium = 4
	high   = 7
)

// withoutLoop is the impact of the rules that have no loop to look at.
var withoutLoop = map[string]struct {
	impact finding.Impact
	reason string
}{
	"rowhook":   {finding.High, "it runs for each row of every such list"},
	"viewload":  {finding.Medium, "it runs for each item that is rendered"},
	"joinpage":  {finding.Medium, "it reads more rows than the page has"},
	"cartesian": {finding.Medium, "the rows multiply"},
	"overfetch": {finding.Low, "it costs one query or join, however long the list"},
	"directive": {finding.Low, "it costs nothing at run time"},
}

// A Ranker judges the findings of one package.
type Ranker struct {
	pkg       *source.Package
	program   *summary.Program
	functions map[ast.Node]function
}

// New returns a Ranker.
func New(pkg *source.Package, program *summary.Program) *Ranker {
	return &Ranker{pkg, program, map[ast.Node]function{}}
}

// Judge sets the impact of a finding, and its reason.
func (r *Ranker) Judge(f *finding.Finding) {
	if fixed, ok := withoutLoop[f.Rule]; ok || f.Loop == nil {
		f.Impact, f.ImpactReason = fixed.impact, fixed.reason
		return
	}
	s := r.scene(f)
	var sum int
	var up, down []sign
	for _, sign := range signs {
		switch {
		case !sign.holds(s):
			continue
		case sign.weight > 0:
			up = append(up, sign)
		default:
			down = append(down, sign)
		}
		sum += sign.weight
	}
	switch {
	case sum >= high:
		f.Impact, f.ImpactReason = finding.High, reasons(up, 2)
	case sum >= medium && len(down) > 0:
		f.Impact, f.ImpactReason = finding.Medium, reasons(up, 1)+", but "+reasons(down, 1)
	case sum >= medium:
		f.Impact, f.ImpactReason = finding.Medium, reasons(up, 2)
	default:
		f.Impact, f.ImpactReason = finding.Low, cmp.Or(reasons(down, 2), "little shows that the list is long or that anyone waits")
	}
}

// reasons words the first few signs, which the table has in the order of what they tell a reader.
func reasons(signs []sign, most int) string {
	var words []string
	for _, sign := range signs[:min(most, len(signs))] {
		words = append(words, sign.reason)
	}
	return strings.Join(words, "; ")
}
