package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

// applyFixes writes or prints the fixes, and says what is left.
func (c *command) applyFixes(ctx context.Context, result *outcome) {
	// All is drafted first, so that an interrupt finds either nothing written or everything.
	fixed, interrupted := c.emit(c.draftFixes(ctx, result))
	total := fmt.Sprintf("%d of %s", fixed, count(len(result.entries()), "finding"))
	switch {
	case c.diff:
		c.note("would fix %s", total)
		return
	case interrupted:
	case fixed == 0:
		c.list(result)
	default:
		c.listRemaining(ctx, result)
	}
	c.note("fixed %s", total)
}

// fixNamed writes or prints the fixes of the findings that were named, and says why any has none.
func (c *command) fixNamed(ctx context.Context, named *outcome) {
	for _, e := range named.entries() {
		if e.Fix == nil {
			c.fail(fmt.Errorf("%s: no fix: %s", e.Place(c.dir), cmp.Or(e.Refusal, "the rule has none")))
		} else {
			c.note("%s: %s", e.Place(c.dir), e.Fix.Message)
		}
	}
	fixed, _ := c.emit(c.draftFixes(ctx, named))
	total := fmt.Sprintf("%d of %s", fixed, count(len(named.entries()), "finding"))
	if c.diff {
		c.note("would fix %s", total)
	} else {
		c.note("fixed %s", total)
	}
}

// listRemaining analyses again, because the fixes have moved the lines that findings and their
// messages refer to.
func (c *command) listRemaining(ctx context.Context, before *outcome) {
	after, err := c.analyze(ctx)
	if err != nil {
		c.fail(err)
		return
	}
	if len(before.problems) == 0 {
		c.fail(after.problems...)
	}
	c.hideKnown(after)
	c.list(after)
}

// draftFixes merges those of the fixes that fit together and leave the module compiling.
func (c *command) draftFixes(ctx context.Context, result *outcome) *draft {
	fixable := slices.DeleteFunc(result.entries(), func(e report.Entry) bool { return e.Fix == nil })
	files := newDraft()
	for _, e := range c.compiling(ctx, result.loaded.NewRechecker(), nil, fixable) {
		if err := files.add(e.Patch); err != nil {
			c.note("%s: fix skipped: %v", e.Place(c.dir), err)
		}
	}
	return files
}

// compiling returns accepted, followed by those of the candidates that break nothing.
// It tries all at once, and then by halves, so that one bad fix costs few checks and holds back no other.
func (c *command) compiling(ctx context.Context, checker *load.Rechecker, accepted, candidates []report.Entry) []report.Entry {
	all := slices.Concat(accepted, candidates)
	files := edit.Draft{}
	for _, e := range all {
		_ = files.Add(e.Patch) // draftFixes skips the same fixes, and says why
	}
	err := checker.Check(ctx, files.Texts())
	switch {
	case err == nil:
		return all
	case len(candidates) == 1:
		c.fail(fmt.Errorf("%s: fix not applied, as the result would not compile: %w", candidates[0].Place(c.dir), err))
		return accepted
	}
	half := len(candidates) / 2
	accepted = c.compiling(ctx, checker, accepted, candidates[:half])
	return c.compiling(ctx, checker, accepted, candidates[half:])
}
