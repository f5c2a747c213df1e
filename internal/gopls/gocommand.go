package gopls

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// progressStep is the number of compiled packages between two lines of progress.
const progressStep = 50

// A goCommand runs the go command in the generated module.
type goCommand struct {
	dir    string
	stderr io.Writer
}

// fetch downloads what the program needs, and returns its packages.
func (g goCommand) fetch(ctx context.Context) ([]string, error) {
	list, err := g.run(ctx, []string{"list", "-deps"}, func(line string) bool {
		module, ok := strings.CutPrefix(line, "go: downloading ")
		if ok {
			fmt.Fprintln(g.stderr, "      downloading", module)
		}
		return ok
	})
	return strings.Fields(list), err
}

func (g goCommand) compile(ctx context.Context, packages []string, output string) error {
	compiled := 0
	_, err := g.run(ctx, []string{"build", "-v", "-o", output}, func(line string) bool {
		if !slices.Contains(packages, line) {
			return false
		}
		if compiled++; compiled%progressStep == 0 {
			fmt.Fprintf(g.stderr, "      %d of at most %d packages\n", compiled, len(packages))
		}
		return true
	})
	return err
}

// run returns the command's output. The lines of its standard error that showProgress does not
// take become the text of the error.
func (g goCommand) run(ctx context.Context, args []string, showProgress func(line string) bool) (string, error) {
	var messages strings.Builder
	// These flags override a GOFLAGS that was meant for the user's own modules.
	cmd := exec.CommandContext(ctx, "go", slices.Concat(args, []string{"-mod=mod", "-buildvcs=false", "."})...)
	cmd.Dir = g.dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "GO111MODULE=on")
	cmd.Stderr = &lineWriter{handle: func(line string) {
		if !showProgress(line) {
			messages.WriteString("\n\t" + line)
		}
	}}
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // lets it stop its compilers
	cmd.WaitDelay = 5 * time.Second
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w%s", args[0], err, messages.String())
	}
	return string(output), nil
}

// A lineWriter hands over each complete line, without its end.
type lineWriter struct {
	handle  func(line string)
	pending string
}

func (w *lineWriter) Write(data []byte) (int, error) {
	w.pending += string(data)
	for {
		line, rest, complete := strings.Cut(w.pending, "\n")
		if !complete {
			return len(data), nil
		}
		w.handle(line)
		w.pending = rest
	}
}
