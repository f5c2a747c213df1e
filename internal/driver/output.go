package driver

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/report"
	"github.com/nplusonelint/nplusonelint/rules"
)

// The values of -format.
const (
	formatText   = "text"
	formatJSON   = "json"
	formatSARIF  = "sarif"
	formatGitHub = "github"
)

var formats = []string{formatText, formatJSON, formatSARIF, formatGitHub}

// list prints the findings in the chosen format.
func (c *command) list(result *outcome) {
	r := &report.Report{Dir: c.dir, Entries: result.entries(), Version: version(), Failed: c.failed}
	if c.format == formatSARIF || c.format == formatGitHub {
		r.Dir = repositoryRoot(c.dir)
	}
	slices.SortStableFunc(r.Entries, func(a, b report.Entry) int { return report.Compare(r.Dir, a, b) })
	for _, rule := range rules.All {
		r.Rules = append(r.Rules, report.Rule{Name: rule.Name, Summary: rule.Summary, Doc: rule.Doc})
	}
	var err error
	switch {
	case c.vetJSON:
		err = r.VetJSON(c.stdout)
	case c.format == formatJSON:
		err = r.JSON(c.stdout)
	case c.format == formatSARIF:
		err = r.SARIF(c.stdout)
	case c.format == formatGitHub:
		err = r.GitHub(c.stdout)
	case isTerminal(c.stdout):
		color := takesEscapes(c.stdout) && os.Getenv("NO_COLOR") == ""
		err = r.Terminal(c.stdout, report.Style{Detail: c.verbose, Color: color, Width: widthOf(c.stdout)})
	default:
		err = r.Text(c.stdout, report.Style{Detail: c.verbose})
	}
	if err != nil {
		c.fail(fmt.Errorf("writing findings: %w", err))
	}
}

// repositoryRoot returns the top of the git work tree around dir, or else dir. Code hosts resolve paths from there.
func repositoryRoot(dir string) string {
	for at := dir; ; at = filepath.Dir(at) {
		if _, err := os.Lstat(filepath.Join(at, ".git")); err == nil {
			return at
		}
		if at == filepath.Dir(at) {
			return dir
		}
	}
}

// warn says what may have kept the run from finding more.
func (c *command) warn(result *outcome) {
	for _, entry := range result.idle {
		c.note("warning: -queries entry %s matches no function that is called", entry)
	}
	if c.verbose {
		for _, limit := range result.limits {
			c.note("%s", strings.TrimPrefix(limit, c.dir+string(filepath.Separator)))
		}
	}
}

// conclude gives the closing counts and, below the layout of a terminal, the next command.
func (c *command) conclude(result *outcome, compared comparison) {
	if compared.stale > 0 {
		c.note("%s in %s no longer found; update it with -write-baseline", count(compared.stale, "finding"), c.baseline)
	}
	if !c.verbose && !isTerminal(c.stdout) {
		return
	}
	entries, fixes := result.entries(), 0
	for _, e := range entries {
		if e.Fix != nil {
			fixes++
		}
	}
	text := count(len(entries), "finding") + " in " + count(len(result.packages), "package")
	if len(entries) > 0 {
		text += fmt.Sprintf(", %d fixable with -fix", fixes)
	}
	if c.known != nil {
		text += fmt.Sprintf("; %d hidden by the baseline", compared.hidden)
	}
	c.note("%s", text)
	if len(entries) == 0 {
		return
	}
	c.note("by impact: %s", countByImpact(entries))
	if isTerminal(c.stdout) && c.format == formatText && !c.vetJSON {
		purpose, line := c.nextStep(entries)
		c.note("next, %s:", purpose)
		fmt.Fprintf(c.stderr, "    %s\n", report.Plain(line))
	}
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
