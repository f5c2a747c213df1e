package driver

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

func countByImpact(entries []report.Entry) string {
	counts := map[finding.Impact]int{}
	for _, e := range entries {
		counts[e.Impact]++
	}
	return fmt.Sprintf("%d high, %d medium, %d low", counts[finding.High], counts[finding.Medium], counts[finding.Low])
}

// nextStep returns the command that helps most with the entries of the most impact, and what it is for.
func (c *command) nextStep(entries []report.Entry) (purpose, line string) {
	worst := slices.MaxFunc(entries, func(a, b report.Entry) int { return cmp.Compare(a.Impact, b.Impact) })
	top := slices.DeleteFunc(slices.Clone(entries), func(e report.Entry) bool { return e.Impact < worst.Impact })
	var only []string
	if len(top) < len(entries) {
		only = []string{"-impact=" + worst.Impact.String()}
	}
	which := fmt.Sprintf("the %s ones", worst.Impact)
	switch {
	case slices.ContainsFunc(top, func(e report.Entry) bool { return e.Fix != nil }):
		return "see the fixes of " + which, c.againWith(append(only, "-fix", "-diff"))
	case worst.Impact != finding.High && !c.verbose:
		return "see " + which + " in full", c.againWith(append(only, "-v"))
	case only != nil:
		return "list only " + which, c.againWith(only)
	}
	return "read how to fix them", "nplusonelint explain " + worst.Rule
}

// againWith spells the command line with more flags. They follow those given, and so override them.
func (c *command) againWith(more []string) string {
	flags := new(settings).flagSet()
	_ = flags.Parse(c.args) // it has been parsed before
	end := len(c.args) - flags.NArg()
	if end > 0 && c.args[end-1] == "--" {
		end--
	}
	words := slices.Concat([]string{"nplusonelint"}, c.args[:end], more, c.args[end:])
	for i, word := range words {
		if !shellWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

var shellWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)
