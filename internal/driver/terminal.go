package driver

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// takesEscapes reports whether w is a terminal that understands ANSI sequences.
func takesEscapes(w io.Writer) bool {
	term := os.Getenv("TERM")
	oldConsole := runtime.GOOS == "windows" && term == "" && os.Getenv("WT_SESSION") == ""
	return isTerminal(w) && term != "dumb" && !oldConsole
}

// widthOf returns the columns of a terminal, or 0 if they are not known.
func widthOf(w io.Writer) int {
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 {
		return columns
	}
	if file, ok := w.(*os.File); ok {
		return windowColumns(file)
	}
	return 0
}

// A progress tells how far a long run has come. A short one ends before it says anything.
type progress struct {
	status atomic.Pointer[string]
	done   chan struct{}
	shown  sync.WaitGroup
}

func (c *command) startProgress() *progress {
	p := &progress{done: make(chan struct{})}
	p.set("listing packages")
	switch {
	case takesEscapes(c.stderr):
		p.shown.Go(func() { p.show(c.stderr, time.Tick(time.Second), true) })
	case c.verbose:
		p.shown.Go(func() { p.show(c.stderr, time.Tick(10*time.Second), false) })
	}
	return p
}

func (p *progress) set(status string) { p.status.Store(&status) }

// stop returns once the progress has left the terminal.
func (p *progress) stop() {
	close(p.done)
	p.shown.Wait()
}

// show prints the status at each tick: over the last one, or on a new line.
func (p *progress) show(w io.Writer, ticks <-chan time.Time, inPlace bool) {
	erase := ""
	for {
		select {
		case <-p.done:
			fmt.Fprint(w, erase)
			return
		case <-ticks:
			fmt.Fprintf(w, "%snplusonelint: %s", erase, *p.status.Load())
			if inPlace {
				erase = "\r\x1b[K"
			} else {
				fmt.Fprintln(w)
			}
		}
	}
}
