package driver

import (
	"fmt"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/baseline"
)

// readBaseline runs before the analysis, so that a bad file costs no wait.
func (c *command) readBaseline() (err error) {
	switch {
	case c.baseline != "":
		if c.known, err = baseline.Read(c.path(c.baseline)); err != nil {
			return fmt.Errorf("baseline %s: %w", c.baseline, err)
		}
	case c.writeBaseline != "":
		if c.known, err = baseline.ReadForUpdate(c.path(c.writeBaseline)); err != nil {
			return fmt.Errorf("baseline %s not written: %w", c.writeBaseline, err)
		}
	}
	return nil
}

// A comparison counts the baseline's findings that a run has met, and those that it should have.
type comparison struct{ hidden, stale int }

// hideKnown removes from result the findings that the baseline holds.
func (c *command) hideKnown(result *outcome) (compared comparison) {
	if c.known == nil {
		return compared
	}
	found := result.counts()
	accepted := c.known.Counts.Following(found)
	for key, known := range accepted {
		compared.hidden += min(known, found[key])
		if !result.incomplete && result.coverage.Covers(key) {
			compared.stale += max(0, known-found[key])
		}
	}
	for i, pkg := range result.packages {
		result.packages[i].findings = slices.DeleteFunc(pkg.findings, func(f identified) bool { return f.nth <= accepted[f.key] })
	}
	return compared
}

// saveBaseline records the findings, and keeps the entries for what the run did not look at.
func (c *command) saveBaseline(result *outcome) {
	if len(result.problems) > 0 {
		c.fail(fmt.Errorf("baseline %s not written: some code could not be analysed", c.writeBaseline))
		return
	}
	counts := result.counts()
	found := counts.Total()
	for key, known := range c.known.Counts {
		if result.incomplete || !result.coverage.Covers(key) {
			counts[key] = max(counts[key], known)
		}
	}
	var err error
	holdInterrupts(func() { err = c.known.Write(counts) })
	switch kept := counts.Total() - found; {
	case err != nil:
		c.fail(fmt.Errorf("baseline %s not written: %w", c.writeBaseline, err))
	case kept > 0:
		c.note("wrote %s to %s, and kept %d that this run did not cover", count(found, "finding"), c.writeBaseline, kept)
	default:
		c.note("wrote %s to %s", count(found, "finding"), c.writeBaseline)
	}
}

func (o *outcome) counts() baseline.Counts {
	counts := baseline.Counts{}
	for _, pkg := range o.packages {
		for _, f := range pkg.findings {
			counts[f.key]++
		}
	}
	return counts
}
