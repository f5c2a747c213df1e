//go:build unix

// Command benchmark compares nplusonelint with the floor: a program that only loads and
// type-checks the same packages.
//
//	go run ./internal/cmd/benchmark [-runs N] [-also 'COMMAND ARGS']... DIR [PATTERN...]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"
)

const module = "github.com/nplusonelint/nplusonelint"

func main() {
	runs := flag.Int("runs", 5, "measured runs of each program, after one that fills the build cache")
	var others []string
	flag.Func("also", "another `command` to measure; the patterns are appended", func(command string) error {
		if others = append(others, command); strings.TrimSpace(command) == "" {
			return errors.New("it is empty")
		}
		return nil
	})
	flag.Parse()
	if flag.NArg() == 0 || *runs < 1 {
		fmt.Fprintln(os.Stderr, "usage: benchmark [-runs N] [-also COMMAND]... DIR [PATTERN...]")
		os.Exit(2)
	}
	patterns := flag.Args()[1:]
	if len(patterns) == 0 {
		patterns = []string{"./..."}
	}
	if err := compare(context.Background(), os.Stdout, flag.Arg(0), patterns, others, *runs); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

// A cost includes the go commands that a program starts. Its memory is that of the largest process.
type cost struct {
	cpu, wall time.Duration
	bytes     int64
}

func compare(ctx context.Context, w io.Writer, dir string, patterns, others []string, runs int) error {
	if _, err := os.Stat(filepath.Join(dir, "go.mod")); err != nil {
		return fmt.Errorf("%s is not the root of a module: %w", dir, err)
	}
	bin, err := os.MkdirTemp("", "benchmark")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(bin) }()
	build := exec.CommandContext(ctx, "go", "build", "-o", bin, module+"/internal/cmd/floor", module+"/cmd/nplusonelint")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building from the checkout in the working directory: %w\n%s", err, out)
	}
	commands := [][]string{{filepath.Join(bin, "floor")}, {filepath.Join(bin, "nplusonelint")}}
	for _, other := range others {
		commands = append(commands, strings.Fields(other))
	}

	// The programs take turns, so that a busy spell falls on all of them.
	costs := make([][]cost, len(commands))
	for range 1 + runs {
		for i, command := range commands {
			c, err := measure(ctx, dir, slices.Concat(command, patterns))
			if err != nil {
				return err
			}
			costs[i] = append(costs[i], c)
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "median of %d\tCPU\twall\tmemory\tCPU/floor\tmemory/floor\n", runs)
	floor := median(costs[0][1:])
	for i, command := range commands {
		c := median(costs[i][1:])
		fmt.Fprintf(table, "%s\t%.2f s\t%.2f s\t%d MB\t%.2f\t%.2f\n", filepath.Base(command[0]),
			c.cpu.Seconds(), c.wall.Seconds(), c.bytes>>20, c.cpu.Seconds()/floor.cpu.Seconds(), float64(c.bytes)/float64(floor.bytes))
	}
	return table.Flush()
}

func measure(ctx context.Context, dir string, args []string) (cost, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	start := time.Now()
	err := cmd.Run()
	state := cmd.ProcessState
	// Linters exit with a code of their own when they find something.
	if name := filepath.Base(args[0]); state == nil || err != nil && (name == "floor" || name == "nplusonelint" && state.ExitCode() != 3) {
		return cost{}, fmt.Errorf("%s: %w\n%s", name, err, &stderr)
	}
	c := cost{cpu: state.UserTime() + state.SystemTime(), wall: time.Since(start)}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		if c.bytes = int64(usage.Maxrss); runtime.GOOS != "darwin" { //nolint:unconvert // 32 bits on some systems
			c.bytes <<= 10
		}
	}
	return c, nil
}

func median(costs []cost) cost {
	return cost{
		cpu:   middle(costs, func(c cost) time.Duration { return c.cpu }),
		wall:  middle(costs, func(c cost) time.Duration { return c.wall }),
		bytes: middle(costs, func(c cost) int64 { return c.bytes }),
	}
}

func middle[T cmp.Ordered](costs []cost, of func(cost) T) T {
	return of(slices.SortedFunc(slices.Values(costs), func(a, b cost) int { return cmp.Compare(of(a), of(b)) })[len(costs)/2])
}
