package driver

import (
	"context"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

// A fix is one finding's rewrite, in byte offsets.
type fix struct {
	at    report.Entry
	file  string
	edits []edit.Edit
}

// A draft holds the files of one package with the fixes merged so far, by file name.
type draft map[string]edit.File

// applyFixes writes or prints the fixes, and says what is left.
func (c *command) applyFixes(ctx context.Context, result *outcome) {
	fixed := 0
	for _, pkg := range result.packages {
		files := c.draftFixes(ctx, pkg)
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if err := c.emit(name, files[name]); err != nil {
				c.fail(fmt.Errorf("%s not fixed: %w", report.Relative(c.dir, name), err))
				continue
			}
			fixed += files[name].Fixes()
		}
	}
	total := fmt.Sprintf("%d of %d findings", fixed, len(result.findings))
	if len(result.findings) == 1 {
		total = fmt.Sprintf("%d of 1 finding", fixed)
	}
	switch {
	case c.diff:
		c.note("would fix %s", total)
		return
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
	after, err := analyze(ctx, &c.settings)
	if err != nil {
		c.fail(err)
		return
	}
	if len(before.problems) == 0 {
		c.fail(after.problems...)
	}
	c.list(after)
}

func (c *command) emit(name string, file edit.File) error {
	if !c.diff {
		return file.Write(name)
	}
	label := filepath.ToSlash(report.Relative(c.dir, name))
	_, err := io.WriteString(c.stdout, udiff.Unified("a/"+label, "b/"+label, string(file.Original), string(file.Text())))
	return err
}

// draftFixes merges those of a package's fixes that fit together and leave it compiling.
func (c *command) draftFixes(ctx context.Context, pkg checkedPackage) draft {
	fixes := c.collectFixes(pkg)
	files := draft{}
	var merged []fix
	for _, f := range fixes {
		next, err := files.with(pkg, f)
		if err != nil {
			c.note("%s: fix skipped: %v", f.at.Position, err)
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
		next, err := files.with(pkg, f)
		if err == nil {
			err = next.check(ctx, pkg)
		}
		if err != nil {
			c.fail(fmt.Errorf("%s: fix not applied, as the result would not compile: %w", f.at.Position, err))
			continue
		}
		files = next
	}
	return files
}

// collectFixes returns a package's fixes in the order of their findings.
func (c *command) collectFixes(pkg checkedPackage) []fix {
	var fixes []fix
	for _, entry := range report.Locate(pkg.Fset, c.dir, pkg.findings) {
		if entry.Fix == nil {
			continue
		}
		file := pkg.Fset.File(entry.Pos)
		if !pkg.Editable(file.Name()) {
			c.note("%s: fix skipped: the file belongs to a dependency or uses cgo", entry.Position)
			continue
		}
		edits, err := edit.Resolve(file, entry.Fix.TextEdits)
		if err != nil {
			c.fail(fmt.Errorf("%s: fix not applied: %w", entry.Position, err))
			continue
		}
		fixes = append(fixes, fix{entry, file.Name(), edits})
	}
	return fixes
}

// with returns a copy of d that has one more fix.
func (d draft) with(pkg checkedPackage, f fix) (draft, error) {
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
