package hosttest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"golang.org/x/tools/txtar"
)

const module = "github.com/nplusonelint/nplusonelint"

// The findings of testdata/shop.txtar.
const (
	acrossPackages = "api/api.go:11 loopquery"
	reviewFix      = "coupons/coupons.go:9 loopquery"
	safeFix        = "coupons/coupons.go:21 loopquery"
	declaredQuery  = "kv/kv.go:9 loopquery" // only with -queries
	firstFix       = "orders/orders.go:10 loopquery"
	secondFix      = "orders/orders.go:21 loopquery"
	loopWrite      = "store/store.go:12 loopwrite"
)

var shopFindings = []string{acrossPackages, reviewFix, safeFix, firstFix, secondFix, loopWrite}

var (
	root         string // of the checkout
	nplusonelint string // the command, built from the work tree
)

func TestMain(m *testing.M) {
	if err := setUp(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
}

func setUp() (err error) {
	if root, err = filepath.Abs(".."); err != nil {
		return err
	}
	if err := os.Setenv("GOWORK", "off"); err != nil {
		return err
	}
	nplusonelint, err = toolPath(context.Background(), ".", "nplusonelint")
	return err
}

// toolPath builds a tool of the module in dir. The program stays in the build cache.
func toolPath(ctx context.Context, dir, name string) (string, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "go", "tool", "-n", name)
	cmd.Dir, cmd.Stderr = dir, &stderr
	path, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", name, err, &stderr)
	}
	return strings.TrimSpace(string(path)), nil
}

// A project is a directory in which a test acts as a user.
type project struct {
	t   *testing.T
	dir string
}

func newShop(t *testing.T) project {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/shop.txtar")
	check(t, err)
	files, err := txtar.FS(archive)
	check(t, err)
	dir, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	check(t, os.CopyFS(dir, files))
	return project{t, dir}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// run returns all that a program prints, and ends the test unless it exits with the code.
func (p project) run(code int, program string, args ...string) string {
	p.t.Helper()
	cmd := exec.CommandContext(p.t.Context(), program, args...)
	cmd.Dir = p.dir
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState == nil || cmd.ProcessState.ExitCode() != code {
		p.t.Fatalf("%s: %v, want exit code %d\n%s", cmd, err, code, output)
	}
	return string(output)
}

func (p project) read(name string) string {
	p.t.Helper()
	text, err := os.ReadFile(filepath.Join(p.dir, name))
	check(p.t, err)
	return string(text)
}

func (p project) write(name, text string) {
	p.t.Helper()
	check(p.t, os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o600))
}

func (p project) replace(name, old, replacement string) {
	p.t.Helper()
	text := p.read(name)
	expectText(p.t, text, old)
	p.write(name, strings.Replace(text, old, replacement, 1))
}

func (p project) readYAML(name string, into any) {
	p.t.Helper()
	check(p.t, yaml.Unmarshal([]byte(p.read(name)), into))
}

func expectText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
}

var issueLine = regexp.MustCompile(`(?m)^(?:\./)?(\S+\.go:\d+):\d+: ([^\s:]+)`)

// expectFindings compares every line that has a position, as "file:line rule", in any order.
func expectFindings(t *testing.T, output string, want ...string) {
	t.Helper()
	var got []string
	for _, match := range issueLine.FindAllStringSubmatch(filepath.ToSlash(output), -1) {
		got = append(got, match[1]+" "+match[2])
	}
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Errorf("got %q, want %q\n%s", got, want, output)
	}
}

// expectSameFixes checks that the project's files are those that the standalone -fix gives.
func (p project) expectSameFixes(flags ...string) {
	p.t.Helper()
	want := newShop(p.t)
	want.run(0, nplusonelint, append(flags, "-fix")...)
	for _, name := range []string{"orders/orders.go", "coupons/coupons.go", "api/suppressed.go"} {
		if got := p.read(name); got != want.read(name) {
			p.t.Errorf("%s: got\n%s\nbut nplusonelint -fix gives\n%s", name, got, want.read(name))
		}
	}
	p.run(0, "go", "build", "./...")
}

// expectOnlyUnfixable checks the findings that the safe fixes leave: the review fix, the write, and any others given.
func (p project) expectOnlyUnfixable(output string, others ...string) {
	p.t.Helper()
	review := fmt.Sprintf("coupons/coupons.go:%d loopquery", lineOf(p.read("coupons/coupons.go"), "SELECT amount"))
	write := fmt.Sprintf("store/store.go:%d loopwrite", lineOf(p.read("store/store.go"), "DELETE"))
	expectFindings(p.t, output, append(others, review, write)...)
}

func lineOf(text, phrase string) int {
	before, _, _ := strings.Cut(text, phrase)
	return 1 + strings.Count(before, "\n")
}
