package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// binary is the command under test, built once.
var binary string

func TestMain(m *testing.M) {
	code, err := buildAndRun(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		code = 1
	}
	os.Exit(code)
}

func buildAndRun(m *testing.M) (code int, err error) {
	dir, err := os.MkdirTemp("", "nplusonelint")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	binary = filepath.Join(dir, "nplusonelint.exe") // the suffix is harmless outside Windows
	if output, err := exec.CommandContext(context.Background(), "go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		return 0, fmt.Errorf("go build: %w\n%s", err, output)
	}
	return m.Run(), nil
}

// unpack writes archives from testdata into one new directory.
func unpack(t *testing.T, names ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range names {
		archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
		if err != nil {
			t.Fatal(err)
		}
		files, err := txtar.FS(archive)
		if err != nil {
			t.Fatal(err)
		}
		if err := os.CopyFS(dir, files); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

const kennel = "../../examples/kennel"

func copyKennel(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(kennel)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

type result struct {
	stdout, stderr string
	code           int
}

func run(t *testing.T, dir, program string, args ...string) result {
	t.Helper()
	return runWith(t, nil, dir, program, args...)
}

// runWith is run with more environment variables.
func runWith(t *testing.T, env []string, dir, program string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = slices.Concat(cmd.Environ(), []string{"GOWORK=off", "GOPROXY=off"}, env)
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// expect checks the exit code, and that standard error holds each phrase.
func (r result) expect(t *testing.T, code int, phrases ...string) result {
	t.Helper()
	if r.code != code {
		t.Errorf("exit code %d, want %d\n%s%s", r.code, code, r.stdout, r.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(filepath.ToSlash(r.stderr), phrase) {
			t.Errorf("standard error lacks %q:\n%s", phrase, r.stderr)
		}
	}
	return r
}

var findingLine = regexp.MustCompile(`(?m)^(?:\./)?(\S+?:\d+)(?::\d+)?: (\w+): \S`)

// findings shortens each finding in the output to "file:line rule".
func findings(output string) []string {
	var short []string
	for _, match := range findingLine.FindAllStringSubmatch(filepath.ToSlash(output), -1) {
		short = append(short, match[1]+" "+match[2])
	}
	return short
}

func expectFindings(t *testing.T, output string, want ...string) {
	t.Helper()
	if got := findings(output); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q\n%s", got, want, output)
	}
}
