package driver

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/aymanbagabas/go-udiff"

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

// emit writes the files, or with -diff prints their changes. It counts the fixes in those that succeed.
func (c *command) emit(files draft) (fixes int, interrupted bool) {
	each := func(put func(name string) error) {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if err := put(name); err != nil {
				c.fail(fmt.Errorf("%s not changed: %w", userfile.Relative(c.dir, name), err))
			} else {
				fixes += files[name].Fixes()
			}
		}
	}
	if c.diff {
		each(func(name string) error {
			label := filepath.ToSlash(userfile.Relative(c.dir, name))
			_, err := io.WriteString(c.stdout, udiff.Unified("a/"+label, "b/"+label, string(files[name].Original), string(files[name].Text())))
			return err
		})
		return fixes, false
	}
	interrupted = holdInterrupts(func() {
		each(func(name string) error { return userfile.Replace(name, files[name].Original, files[name].Text()) })
	})
	if interrupted {
		c.fail(errors.New("interrupted, after the files were written"))
	}
	return fixes, interrupted
}
