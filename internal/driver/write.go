package driver

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// holdInterrupts lets work finish whatever signal comes, and reports whether one did.
// At any other time a signal ends the process at once, as nothing is being written.
func holdInterrupts(work func()) (interrupted bool) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	work()
	signal.Stop(signals)
	return len(signals) > 0
}

// emit writes the files, or with -diff prints their changes. It counts the fixes that succeed.
func (c *command) emit(d *draft) (fixes int, interrupted bool) {
	if c.diff {
		return c.printDiff(d), false
	}
	if interrupted = holdInterrupts(func() { fixes = c.write(d) }); interrupted {
		c.fail(errors.New("interrupted, after the files were written"))
	}
	return fixes, interrupted
}

// write stages every file before it changes any. A file that fails takes only its own group with it.
func (c *command) write(d *draft) (fixes int) {
	staged := make([][]*userfile.Staged, len(d.groups))
	for i, g := range d.groups {
		staged[i] = c.stage(d.files, g)
	}
	for i, g := range d.groups {
		if staged[i] == nil {
			continue
		}
		if err := userfile.Commit(staged[i]...); err != nil {
			c.fail(fmt.Errorf("%s not changed: %w", c.relative(g.names...), err))
			continue
		}
		fixes += g.fixes
	}
	return fixes
}

// stage stages all the files of a group. If one fails, it reports that and returns nil.
func (c *command) stage(files edit.Draft, g group) (staged []*userfile.Staged) {
	for i, name := range g.names {
		next, err := stageFile(name, files[name])
		if err == nil {
			staged = append(staged, next)
			continue
		}
		c.fail(fmt.Errorf("%s not changed: %w", c.relative(name), errors.Join(err, userfile.Discard(staged...))))
		if others := slices.Concat(g.names[:i], g.names[i+1:]); len(others) > 0 {
			c.note("%s not changed either, as that would leave half a fix", c.relative(others...))
		}
		return nil
	}
	return staged
}

func stageFile(name string, file edit.File) (*userfile.Staged, error) {
	if file.IsNew {
		return userfile.StageNew(name, file.Text())
	}
	return userfile.Stage(name, file.Original, file.Text())
}

// relative lists files as the user knows them.
func (c *command) relative(names ...string) string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = userfile.Relative(c.dir, name)
	}
	return strings.Join(paths, ", ")
}
