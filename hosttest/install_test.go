package hosttest

import (
	"archive/zip"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestInstall installs the last commit, not the work tree: it is what finds a file that was never added.
func TestInstall(t *testing.T) {
	prefix, err := exec.CommandContext(t.Context(), "git", "-C", root, "rev-parse", "--show-prefix", "HEAD").Output()
	if err != nil || !strings.HasPrefix(string(prefix), "\n") {
		t.Skip("not the root of a git checkout")
	}
	// Both copies go to one path, so that the second is compiled from the build cache.
	source := filepath.Join(t.TempDir(), "nplusonelint")

	t.Run("clone", func(t *testing.T) {
		origin := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(root), "/")}
		project{t, root}.run(0, "git", "clone", "--quiet", origin.String(), source)
		installAndUse(t, source)
	})
	check(t, os.RemoveAll(source))
	t.Run("archive", func(t *testing.T) {
		name := filepath.Join(t.TempDir(), "source.zip")
		project{t, root}.run(0, "git", "archive", "--output", name, "HEAD")
		archive, err := zip.OpenReader(name)
		check(t, err)
		defer archive.Close()
		check(t, os.CopyFS(source, archive))
		installAndUse(t, source)
	})
}

func installAndUse(t *testing.T, source string) {
	t.Helper()
	bin := t.TempDir()
	t.Setenv("GOBIN", bin)
	project{t, source}.run(0, "go", "install", "-buildvcs=auto", "./cmd/nplusonelint")
	check(t, os.RemoveAll(source)) // the program must not need it
	program := filepath.Join(bin, "nplusonelint")

	shop := newShop(t)
	expectFindings(t, shop.run(3, program, "./..."), shopFindings...)
	shop.run(0, program, "-fix", "./...")
	shop.run(0, "go", "build", "./...")
	shop.expectOnlyUnfixable(shop.run(3, program, "./..."))

	// A clone gives the program a version, but not one that could be fetched.
	expectText(t, shop.run(2, program, "build-gopls", "-o", "gopls"), "-source DIR is needed")
}
