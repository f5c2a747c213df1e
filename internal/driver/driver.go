// Package driver is the standalone command: it loads a whole module, links the summaries of its
// packages, reports findings and applies fixes.
package driver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/nplusonelint/nplusonelint/internal/report"
)

// The exit codes are those of go/analysis.
const (
	exitClean    = 0
	exitFailure  = 1
	exitUsage    = 2
	exitFindings = 3
)

// A command is one run.
type command struct {
	settings
	stdout, stderr io.Writer
	failed         bool
}

// Run carries out a command line, given without the program's name, and returns the exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &command{stdout: stdout, stderr: stderr}
	if len(args) == 1 && args[0] == "version" {
		fmt.Fprintln(stdout, "nplusonelint", version(), runtime.Version())
		return exitClean
	}
	switch err := c.parse(args); {
	case errors.Is(err, flag.ErrHelp):
		printUsage(stdout)
		return exitClean
	case err != nil:
		c.note("%v", err)
		fmt.Fprintln(stderr, "Run 'nplusonelint -h' for usage.")
		return exitUsage
	}
	return c.run(ctx)
}

func (c *command) run(ctx context.Context) int {
	result, err := analyze(ctx, &c.settings)
	if err != nil {
		c.fail(err)
		return exitFailure
	}
	c.fail(result.problems...)
	if c.fix {
		c.applyFixes(ctx, result)
	} else {
		c.list(result)
	}
	switch {
	case c.failed:
		return exitFailure
	case !c.fix && len(result.findings) > 0:
		return exitFindings
	}
	return exitClean
}

func (c *command) list(result *outcome) {
	if err := report.Text(c.stdout, report.Locate(result.fset, c.dir, result.findings)); err != nil {
		c.fail(fmt.Errorf("writing findings: %w", err))
	}
}

func (c *command) note(format string, args ...any) {
	fmt.Fprintf(c.stderr, "nplusonelint: %s\n", fmt.Sprintf(format, args...))
}

// fail reports errors after which the run can go on.
func (c *command) fail(errs ...error) {
	for _, err := range errs {
		c.note("%v", err)
		c.failed = true
	}
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
