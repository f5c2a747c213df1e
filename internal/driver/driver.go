// Package driver is the standalone command: it loads a whole module, links the summaries of its
// packages, reports findings and applies fixes.
package driver

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"runtime/debug"

	"github.com/nplusonelint/nplusonelint/internal/baseline"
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
	args           []string // as given
	stdout, stderr io.Writer
	known          *baseline.File // that -baseline or -write-baseline names, or nil
	failed         bool
}

// Run carries out a command line, given without the program's name, and returns the exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := &command{args: args, stdout: stdout, stderr: stderr}
	if len(args) > 0 {
		switch args[0] {
		case "version":
			return c.printVersion(args[1:])
		case "explain":
			return c.explain(args[1:])
		case "annotate":
			return c.annotate(ctx, args[1:])
		case "build-gopls":
			return c.buildGopls(ctx, args[1:])
		}
	}
	if err := c.parse(args); err != nil {
		return c.usage(err)
	}
	return c.lint(ctx)
}

func (c *command) lint(ctx context.Context) int {
	if err := c.readBaseline(); err != nil {
		return c.abort(err)
	}
	result, err := c.analyze(ctx)
	if err != nil {
		return c.abort(err)
	}
	c.fail(result.problems...)
	c.warn(result)
	switch {
	case c.writeBaseline != "":
		c.saveBaseline(result)
	case c.places != nil: // what is asked for by name is fixed, whatever the baseline holds
		if err := c.keepNamed(result); err != nil {
			return c.abort(err)
		}
		c.fixNamed(ctx, result)
	case c.fix:
		c.hideKnown(result)
		c.applyFixes(ctx, result)
	default:
		compared := c.hideKnown(result)
		c.list(result)
		c.conclude(result, compared)
		if !c.failed && !c.vetJSON && len(result.entries()) > 0 {
			return exitFindings
		}
	}
	return c.exitCode()
}

func (c *command) exitCode() int {
	if c.failed {
		return exitFailure
	}
	return exitClean
}

// usage answers a request for help, or a command line that makes no sense.
func (c *command) usage(err error) int {
	if errors.Is(err, flag.ErrHelp) {
		printUsage(c.stdout)
		return exitClean
	}
	c.note("%v", err)
	fmt.Fprintln(c.stderr, "Run 'nplusonelint -h' for usage.")
	return exitUsage
}

func (c *command) note(format string, args ...any) {
	fmt.Fprintf(c.stderr, "nplusonelint: %s\n", report.Plain(fmt.Sprintf(format, args...)))
}

// fail reports errors after which the run can go on.
func (c *command) fail(errs ...error) {
	for _, err := range errs {
		c.note("%v", err)
		c.failed = true
	}
}

// abort reports an error that ends the run.
func (c *command) abort(err error) int {
	c.fail(err)
	return exitFailure
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
