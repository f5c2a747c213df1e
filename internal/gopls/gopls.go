// Package gopls builds a gopls that has the analyzer inside, since gopls loads no plugins.
package gopls

import (
	"context"
	"debug/buildinfo"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/nplusonelint/nplusonelint/internal/lint"
)

// ErrUsage is wrapped by the errors of a wrong command line.
var ErrUsage = errors.New("wrong usage")

// A request is the command line of build-gopls.
type request struct {
	output  string // absolute after parse
	source  string
	options lint.Options
}

// Build carries out `nplusonelint build-gopls`, given the arguments after its name, and shows its
// progress on stderr. For -h it prints the usage there and returns flag.ErrHelp.
func Build(ctx context.Context, args []string, stderr io.Writer) error {
	var r request
	switch err := r.parse(args); {
	case errors.Is(err, flag.ErrHelp):
		printUsage(stderr)
		return err
	case err != nil:
		return fmt.Errorf("%w: %w", ErrUsage, err)
	}
	from, err := r.origin()
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUsage, err)
	}
	if _, err := exec.LookPath("go"); err != nil {
		return fmt.Errorf("building gopls needs the go command: %w", err)
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM) // to remove the generated module
	defer stop()
	return r.build(ctx, from, stderr)
}

func (r *request) flagSet() *flag.FlagSet {
	flags := flag.NewFlagSet("build-gopls", flag.ContinueOnError)
	flags.StringVar(&r.output, "o", "", "write the program to `file`")
	flags.StringVar(&r.source, "source", "", "take the analyzer from the checkout of nplusonelint in `dir` (default: the installed version)")
	r.options.RegisterFlags(flags)
	return flags
}

func (r *request) parse(args []string) (err error) {
	flags := r.flagSet()
	flags.SetOutput(io.Discard) // the caller prints the error
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if err := r.options.Validate(); err != nil {
		return err
	}
	if r.output == "" {
		return errors.New("-o FILE is required")
	}
	if r.output, err = outputPath(r.output); err != nil {
		return fmt.Errorf("-o: %w", err)
	}
	return nil
}

func (r *request) origin() (origin, error) {
	if r.source != "" {
		return checkout(r.source)
	}
	var running debug.Module
	if info, ok := debug.ReadBuildInfo(); ok {
		running = info.Main
	}
	return installed(running)
}

func printUsage(w io.Writer) {
	fmt.Fprintf(w, `Usage: nplusonelint build-gopls -o FILE [-source DIR] [options]

Builds gopls %s with the analyzer inside. The options are fixed in the program; to change them, build again.

Flags:
`, goplsVersion)
	flags := new(request).flagSet()
	flags.SetOutput(w)
	flags.PrintDefaults()
}

func (r *request) build(ctx context.Context, from origin, stderr io.Writer) (err error) {
	dir, err := os.MkdirTemp("", "nplusonelint-gopls")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := writeModule(dir, from, r.options); err != nil {
		return err
	}
	tool := goCommand{dir: dir, stderr: stderr}

	fmt.Fprintf(stderr, "[1/2] fetching gopls %s and nplusonelint %s\n", goplsVersion, from)
	packages, err := tool.fetch(ctx)
	if err != nil {
		return explain(ctx, err, "could not fetch the modules; those that are not in the module cache need the network (see `go env GOPROXY GOSUMDB`)")
	}
	fmt.Fprintln(stderr, "[2/2] compiling, which takes a minute or two the first time")
	if err := tool.compile(ctx, packages, r.output); err != nil {
		return explain(ctx, err, fmt.Sprintf("could not build gopls; nplusonelint %s must compile against golang.org/x/tools %s", from, toolsVersion))
	}
	fmt.Fprintf(stderr, "wrote %s; set it as your editor's gopls and restart the language server\n", r.output)
	return nil
}

func explain(ctx context.Context, err error, cause string) error {
	if ctx.Err() != nil {
		return fmt.Errorf("building gopls was stopped: %w", context.Cause(ctx))
	}
	return fmt.Errorf("%s\n%w", cause, err)
}

// outputPath refuses, before the long build, a place that the program cannot or must not go to.
func outputPath(name string) (string, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	if info, err := os.Stat(path); err == nil {
		switch {
		case info.IsDir():
			return "", fmt.Errorf("%s is a directory; name a file, such as %s", name, filepath.Join(name, "gopls-nplusonelint"))
		case !isGopls(path):
			return "", fmt.Errorf("%s exists and is not a gopls; remove it, or name another file", name)
		}
	}
	probe, err := os.CreateTemp(filepath.Dir(path), ".gopls")
	if err != nil {
		return "", fmt.Errorf("cannot write in %s: %w", filepath.Dir(path), errors.Unwrap(err))
	}
	return path, errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func isGopls(path string) bool {
	info, err := buildinfo.ReadFile(path)
	return err == nil && strings.HasPrefix(info.Path, goplsModule)
}
