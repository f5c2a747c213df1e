package driver

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/driver/linediff"
	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// printDiff prints the draft for git apply or patch -p1, and counts the fixes that it has printed.
func (c *command) printDiff(d *draft) (fixes int) {
	root := c.dir
	for name := range d.files {
		root = enclosing(root, name)
	}
	if root != c.dir {
		c.note("the diff leaves this directory; apply it in %s", userfile.Relative(c.dir, root))
	}
	for _, g := range d.groups {
		diff, err := d.diff(root, g.names)
		if err == nil {
			_, err = io.WriteString(c.stdout, diff)
		}
		if err != nil {
			c.fail(fmt.Errorf("%s not changed: %w", c.relative(g.names...), err))
			continue
		}
		fixes += g.fixes
	}
	return fixes
}

// diff compares the named files with their originals, under their paths from root.
func (d *draft) diff(root string, names []string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		file, label := d.files[name], filepath.ToSlash(userfile.Relative(root, name))
		before := "a/" + label
		if file.IsNew {
			before = "/dev/null"
		}
		diff, err := linediff.Unified(before, "b/"+label, string(file.Original), string(file.Text()))
		if err != nil {
			return "", err
		}
		all.WriteString(diff)
	}
	return all.String(), nil
}

// enclosing returns dir, or the nearest directory above it, that holds the named file.
// Neither git nor patch accepts a path with "..".
func enclosing(dir, name string) string {
	for !filepath.IsLocal(userfile.Relative(dir, name)) && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
	}
	return dir
}
