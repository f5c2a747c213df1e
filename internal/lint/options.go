package lint

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/scope"
	"github.com/nplusonelint/nplusonelint/internal/summary"
	"github.com/nplusonelint/nplusonelint/rules"
)

// Options are the settings that reach the analysis. The zero value is the default.
type Options struct {
	Disable []string // rule names
	Tests   bool     // also report in test files
	Exclude []string // patterns of files to skip
	Queries []string // functions that count as queries, as summary.ParseDeclaration reads them

	Fixes     string // "safe" or "all"; "" means "safe"
	BatchSize int    // keys in one statement; 0 means 1,000
	Dialect   string // "postgres", "mysql" or "sqlite"; "" means that it is inferred

	Impact string // the least that is reported: "low", "medium" or "high"; "" means "low"
}

// Shows reports whether findings of an impact are reported.
func (o Options) Shows(impact finding.Impact) bool {
	least, _ := finding.ParseImpact(o.Impact)
	return impact >= least
}

// maxBatchSize leaves room for other parameters below SQLite's ceiling of 32,766.
const maxBatchSize = 32000

// RegisterFlags adds a flag for each option.
func (o *Options) RegisterFlags(flags *flag.FlagSet) {
	flags.Var((*listFlag)(&o.Disable), "disable", "comma-separated `rules` to switch off")
	flags.StringVar(&o.Impact, "impact", cmp.Or(o.Impact, "low"), "report only this `level` and above: low, medium or high")
	flags.BoolVar(&o.Tests, "tests", o.Tests, "also report in test files")
	flags.Var((*listFlag)(&o.Exclude), "exclude", "comma-separated `patterns` of files to skip, relative to the module's root")
	flags.Var((*listFlag)(&o.Queries), "queries", "comma-separated `functions` that count as queries: pkg.Func or pkg.Type.Method, then =read, =write or =none")
	flags.StringVar(&o.Fixes, "fixes", cmp.Or(o.Fixes, "safe"), "`which` fixes to offer: safe, or all to add those that need a review")
	flags.IntVar(&o.BatchSize, "batch-size", o.BatchSize, "most `keys` that a fix sends in one statement (default: 1000, or all in an array)")
	flags.StringVar(&o.Dialect, "dialect", o.Dialect, "SQL `dialect` of the fixes: postgres, mysql or sqlite (default: inferred)")
}

// Declarations returns the valid entries of Queries.
func (o Options) Declarations() []summary.Declaration {
	var declarations []summary.Declaration
	for _, text := range o.Queries {
		if d, err := summary.ParseDeclaration(text); err == nil {
			declarations = append(declarations, d)
		}
	}
	return declarations
}

// Validate names the first option that makes no sense.
func (o Options) Validate() error {
	var names []string
	for _, rule := range rules.All {
		names = append(names, rule.Name)
	}
	for _, name := range o.Disable {
		if !slices.Contains(names, name) {
			return fmt.Errorf("-disable: unknown rule %q; the rules are %s", name, strings.Join(names, ", "))
		}
	}
	if _, ok := finding.ParseImpact(cmp.Or(o.Impact, "low")); !ok {
		return fmt.Errorf("-impact: unknown level %q; the levels are low, medium and high", o.Impact)
	}
	switch {
	case !slices.Contains([]string{"", "safe", "all"}, o.Fixes):
		return fmt.Errorf("-fixes: %q is neither safe nor all", o.Fixes)
	case !slices.Contains([]string{"", "postgres", "mysql", "sqlite"}, o.Dialect):
		return fmt.Errorf("-dialect: unknown dialect %q; the dialects are postgres, mysql and sqlite", o.Dialect)
	case o.BatchSize < 0 || o.BatchSize > maxBatchSize:
		return fmt.Errorf("-batch-size: %d is not between 1 and %d", o.BatchSize, maxBatchSize)
	}
	for _, text := range o.Queries {
		if _, err := summary.ParseDeclaration(text); err != nil {
			return fmt.Errorf("-queries: %w", err)
		}
	}
	return scope.Validate(o.Exclude)
}

// A listFlag takes comma-separated values, and may be given more than once.
type listFlag []string

func (l *listFlag) String() string { return strings.Join(*l, ",") }

func (l *listFlag) Set(text string) error {
	for value := range strings.SplitSeq(text, ",") {
		if value = strings.TrimSpace(value); value != "" {
			*l = append(*l, value)
		}
	}
	return nil
}
