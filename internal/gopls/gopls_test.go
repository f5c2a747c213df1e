package gopls

import (
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/modfile"
)

// The real build, which needs the network, is tested in hosttest.

func TestWrongUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	const theirs = "module example.com/other\n"
	if err := os.WriteFile("go.mod", []byte(theirs), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, cause := range map[string]string{
		"":                        "-o FILE is required",
		"-o gopls -bogus":         "-bogus",
		"-o gopls ./...":          `unexpected argument "./..."`,
		"-o gopls -disable=bogus": `unknown rule "bogus"`,
		"-o .":                    "is a directory",
		"-o go.mod":               "exists and is not a gopls",
		"-o absent/gopls":         "cannot write in",
		"-o gopls":                "-source DIR is needed",
		"-o gopls -source absent": "not the root of a checkout",
		"-o gopls -source .":      `holds the module "example.com/other"`,
	} {
		err := Build(t.Context(), strings.Fields(args), io.Discard)
		if !errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want wrong usage with %q", args, err, cause)
		}
	}
	if left, _ := filepath.Glob("*"); !slices.Equal(left, []string{"go.mod"}) {
		t.Errorf("the directory now holds %q", left)
	}
}

func TestHelp(t *testing.T) {
	var help strings.Builder
	if err := Build(t.Context(), []string{"-h"}, &help); !errors.Is(err, flag.ErrHelp) {
		t.Errorf("got %v", err)
	}
	for _, word := range []string{goplsVersion, "-o file", "-source dir", "-batch-size"} {
		if !strings.Contains(help.String(), word) {
			t.Errorf("the help lacks %q:\n%s", word, &help)
		}
	}
}

func TestFailuresAreExplained(t *testing.T) {
	for name, test := range map[string]struct {
		env   map[string]string
		wants []string
	}{
		"no go command": {map[string]string{"PATH": t.TempDir()}, []string{"needs the go command"}},
		"offline": {
			map[string]string{"GOPROXY": "off", "GOMODCACHE": t.TempDir()},
			[]string{"could not fetch the modules", "disabled by GOPROXY=off"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			t.Setenv("TMPDIR", dir)
			for key, value := range test.env {
				t.Setenv(key, value)
			}
			err := Build(t.Context(), []string{"-o", filepath.Join(dir, "gopls"), "-source", "../.."}, io.Discard)
			for _, want := range test.wants {
				if err == nil || errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want a failure with %q", err, want)
				}
			}
			if left, _ := os.ReadDir(dir); len(left) > 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}

func TestInstalledVersion(t *testing.T) {
	for name, running := range map[string]debug.Module{
		"archive":        {Path: ownModule, Version: "(devel)"},
		"git checkout":   {Path: ownModule, Version: "v0.0.0-20260102030405-0123456789ab"},
		"replaced tool":  {Path: ownModule, Version: "v1.2.3", Replace: &debug.Module{Path: "../fork"}},
		"another module": {Path: "example.com/other", Version: "v1.2.3", Sum: "h1:x"},
	} {
		if from, err := installed(running); err == nil {
			t.Errorf("%s: would fetch %s", name, from)
		}
	}
	from, err := installed(debug.Module{Path: ownModule, Version: "v1.2.3", Sum: "h1:x"})
	if err != nil {
		t.Fatal(err)
	}
	file := parse(t, from)
	if got := file.Require[1].Mod.String(); got != ownModule+"@v1.2.3" || len(file.Replace) != 1 {
		t.Errorf("go.mod should fetch v1.2.3:\n%s", goMod(from))
	}
}

func TestSourcePathIsQuoted(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "my (own) checkout")
	if got := parse(t, origin{version: "v0.0.0", dir: dir}).Replace[1].New.Path; got != dir {
		t.Errorf("got %q, want %q", got, dir)
	}
}

func parse(t *testing.T, from origin) *modfile.File {
	t.Helper()
	file, err := modfile.Parse("go.mod", goMod(from), nil)
	if err != nil {
		t.Fatal(err)
	}
	return file
}
