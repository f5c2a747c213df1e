package driver

import (
	"context"
	"fmt"
	"maps"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/driver/load"
)

// A fix is one finding's rewrite, in byte offsets.
type fix struct {
	at    string // the finding's position
	file  string
	edits []edit.Edit
}

// A draft holds files with the fixes merged so far, by file name.
type draft map[string]edit.File

// applyFixes writes or prints the fixes, and says what is left.
func (c *command) applyFixes(ctx context.Context, result *outcome) {
	// All is drafted first, so that an interrupt finds either nothing written or everything.
	files := draft{}
	for _, pkg := range result.packages {
		maps.Copy(files, c.draftFixes(ctx, pkg))
	}
	fixed, interrupted := c.emit(files)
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

// draftFixes merges those of a package's fixes that fit together and leave it compiling.
func (c *command) draftFixes(ctx context.Context, pkg checkedPackage) draft {
	fixes := c.collectFixes(pkg)
	files := draft{}
	var merged []fix
	for _, f := range fixes {
		next, err := files.with(pkg.Package, f)
		if err != nil {
			c.note("%s: fix skipped: %v", f.at, err)
			continue
		}
		files, merged = next, append(merged, f)
	}
	if len(merged) == 0 || files.check(ctx, pkg) == nil {
		return files
	}

	// One bad fix must not hold back the others.
	files = draft{}
	for _, f := range merged {
		next, err := files.with(pkg.Package, f)
		if err == nil {
			err = next.check(ctx, pkg)
		}
		if err != nil {
			c.fail(fmt.Errorf("%s: fix not applied, as the result would not compile: %w", f.at, err))
			continue
		}
		files = next
	}
	return files
}

// collectFixes returns a package's fixes in the order of their findings.
func (c *command) collectFixes(pkg checkedPackage) []fix {
	var fixes []fix
	for _, f := range pkg.findings {
		if f.Fix == nil {
			continue
		}
		edits, err := edit.Resolve(f.Lines, f.Fix.TextEdits)
		if err != nil {
			c.fail(fmt.Errorf("%s: fix not applied: %w", f.Place(c.dir), err))
			continue
		}
		fixes = append(fixes, fix{f.Place(c.dir), f.Lines.Name(), edits})
	}
	return fixes
}

// with returns a copy of d that has one more fix.
func (d draft) with(pkg *load.Package, f fix) (draft, error) {
	file, ok := d[f.file]
	var err error
	if !ok {
		if file.Original, err = pkg.ReadFile(f.file); err != nil {
			return nil, err
		}
	}
	if file, err = file.With(f.edits); err != nil {
		return nil, err
	}
	next := maps.Clone(d)
	next[f.file] = file
	return next, nil
}

func (d draft) check(ctx context.Context, pkg checkedPackage) error {
	texts := make(map[string][]byte, len(d))
	for name, file := range d {
		texts[name] = file.Text()
	}
	return pkg.CheckWith(ctx, texts)
}
