package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/rules"
)

// The findings of testdata/app.txtar.
const (
	helperRead   = "api/api.go:11 loopquery"
	directWrite  = "store/remove.go:7 loopwrite"
	unsuppressed = "suppressed/suppressed.go:10 loopwrite"
)

func TestOptionsAgreeWithGoVet(t *testing.T) {
	dir := unpack(t, "app")
	for flag, want := range map[string][]string{
		"-tests=false":                 {helperRead, directWrite, unsuppressed},
		"-disable=loopwrite":           {helperRead},
		"-disable=loopquery,loopwrite": nil,
		"-exclude=store/*.go,supp*":    {helperRead},
		"-tags=extra":                  {helperRead, directWrite, "store/tagged.go:9 loopwrite", unsuppressed},
		"-tests": {
			helperRead, "store/external_test.go:7 loopwrite", directWrite, "store/remove_test.go:7 loopwrite", unsuppressed,
		},
	} {
		t.Run(flag, func(t *testing.T) {
			code, vetCode := 3, 1
			if want == nil {
				code, vetCode = 0, 0
			}
			alone := run(t, dir, binary, flag).expect(t, code)
			expectFindings(t, alone.stdout, want...)
			if alone.stderr != "" {
				t.Errorf("standard error: %s", alone.stderr)
			}
			vet := run(t, dir, "go", "vet", "-vettool="+binary, flag, "./...").expect(t, vetCode)
			if got := slices.Sorted(slices.Values(findings(vet.stderr))); !slices.Equal(got, want) {
				t.Errorf("go vet: got %q, want %q\n%s", got, want, vet.stderr)
			}
		})
	}
}

func TestOutputDependsOnlyOnThePackages(t *testing.T) {
	dir := unpack(t, "app", "wired")
	all := run(t, dir, binary).expect(t, 3).stdout
	expectFindings(t, all, helperRead, "service/service.go:7 loopquery", directWrite, unsuppressed)

	packages := []string{"./api", "example.com/app/service", "./store/...", filepath.Join(dir, "suppressed")}
	var oneByOne strings.Builder
	for _, pattern := range packages {
		oneByOne.WriteString(run(t, dir, binary, pattern).expect(t, 3).stdout)
	}
	slices.Reverse(packages)
	for name, got := range map[string]string{
		"one by one": oneByOne.String(),
		"reversed":   run(t, dir, binary, packages...).stdout,
		"-C":         run(t, t.TempDir(), binary, "-C", dir, "./...").stdout,
	} {
		if got != all {
			t.Errorf("%s: got\n%swant\n%s", name, got, all)
		}
	}
}

func TestPathsAreRelative(t *testing.T) {
	dir := filepath.Join(unpack(t, "app"), "api")
	expectFindings(t, run(t, dir, binary).stdout, "api.go:11 loopquery")
	expectFindings(t, run(t, dir, binary, ".", "../store").stdout, "../"+directWrite, "api.go:11 loopquery")
}

func TestWrongUsage(t *testing.T) {
	dir := unpack(t, "app")
	for args, cause := range map[string]string{
		"-bogus":         "-bogus",
		"-disable=bogus": "bogus",
		"-exclude=a[":    "a[",
		"-diff":          "-diff needs -fix",
		"-C absent":      "absent",
		"-C go.mod":      "not a directory",
		"./... -fix":     "-fix must come before",
		"api/api.go":     "is a file",

		"-format=xml":                    "the formats are text, json",
		"-json -format=sarif":            "either",
		"-fix -diff -json":               "prints no findings",
		"-baseline=":                     "name of a file",
		"-write-baseline -v":             "name of a file",
		"-write-baseline=b -fix":         "fix first",
		"-write-baseline=b -baseline=b":  "either",
		"-write-baseline=b -format=json": "prints no findings",
		"explain bogus":                  "loopquery",
		"explain loopquery loopwrite":    "one rule",
		"annotate -fix":                  "-fix",
		"build-gopls":                    "-o",
		"version 2":                      "no arguments",
	} {
		t.Run(args, func(t *testing.T) {
			if r := run(t, dir, binary, strings.Fields(args)...).expect(t, 2, cause); r.stdout != "" {
				t.Errorf("standard output: %s", r.stdout)
			}
		})
	}
	t.Run("go vet", func(t *testing.T) {
		run(t, dir, "go", "vet", "-vettool="+binary, "-disable=bogus", "./...").expect(t, 1, "bogus")
	})
}

func TestBadInput(t *testing.T) {
	dir := unpack(t, "app", "broken")
	r := run(t, dir, binary).expect(t, 1, "example.com/app/broken does not compile: broken/broken.go:3:13")
	expectFindings(t, r.stdout, helperRead, directWrite, unsuppressed)
	if strings.Contains(r.stderr, "second") {
		t.Errorf("more than the first error: %s", r.stderr)
	}
	run(t, dir, binary, "./api").expect(t, 3)
	run(t, dir, binary, "./absent").expect(t, 1, "absent")
	run(t, dir, binary, "./api", "example.com/app/absent/...").expect(t, 1, "absent/... matches no packages")
	run(t, t.TempDir(), binary).expect(t, 1, "module")

	write(t, dir, "go.mod", "nonsense\n")
	run(t, dir, binary).expect(t, 1, "go.mod:1")
}

func TestHelpAndVersion(t *testing.T) {
	help := run(t, ".", binary, "-h").expect(t, 0).stdout
	words := []string{"-fix", "-diff", "-disable", "-tests", "-tags", "-exclude", "-C"}
	for _, rule := range rules.All {
		words = append(words, rule.Name, rule.Summary)
	}
	for _, word := range words {
		if !strings.Contains(help, word) {
			t.Errorf("the help lacks %q", word)
		}
	}
	if got := run(t, ".", binary, "version").expect(t, 0).stdout; !strings.HasPrefix(got, "nplusonelint ") {
		t.Errorf("version: %q", got)
	}
}

func TestReadmeShowsTheRealOutput(t *testing.T) {
	r := run(t, "../..", binary, "-C", "examples/kennel", "./...").expect(t, 3)
	expectFindings(t, r.stdout, "kennel.go:26 loopquery", "kennel.go:39 loopquery", "kennel.go:51 loopwrite")
	if !strings.Contains(read(t, "../..", "README.md"), r.stdout) {
		t.Errorf("README.md should show:\n%s", r.stdout)
	}
}
