package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fixedKennel returns kennel.go before and after -fix.
func fixedKennel(t *testing.T) (before, after string) {
	t.Helper()
	dir := copyKennel(t)
	run(t, dir, binary, "-fix").expect(t, 0)
	before, after = read(t, kennel, "kennel.go"), read(t, dir, "kennel.go")
	if before == after {
		t.Fatal("-fix changed nothing")
	}
	return before, after
}

func TestFix(t *testing.T) {
	dir := copyKennel(t)
	first := run(t, dir, binary, "-fix").expect(t, 0, "fixed 1 of 3 findings")
	run(t, dir, "go", "build", "./...").expect(t, 0)
	remaining := run(t, dir, binary).expect(t, 3).stdout
	if len(findings(remaining)) != 2 || first.stdout != remaining {
		t.Errorf("-fix listed\n%sbut there remain\n%s", first.stdout, remaining)
	}
	fixed := read(t, dir, "kennel.go")
	run(t, dir, binary, "-fix").expect(t, 0, "fixed 0 of 2 findings")
	if read(t, dir, "kennel.go") != fixed {
		t.Error("a second -fix changed the file")
	}
}

func TestDiff(t *testing.T) {
	before, after := fixedKennel(t)
	dir := copyKennel(t)
	diff := run(t, dir, binary, "-fix", "-diff").expect(t, 0, "would fix 1 of 3").stdout
	if read(t, dir, "kennel.go") != before {
		t.Error("-diff wrote the file")
	}
	hunks, ok := strings.CutPrefix(diff, "--- a/kennel.go\n+++ b/kennel.go\n@@")
	if !ok {
		t.Fatalf("not a diff of kennel.go:\n%s", diff)
	}
	for hunk := range strings.SplitSeq(hunks, "\n@@") {
		var removed, added strings.Builder
		_, body, _ := strings.Cut(hunk, "\n")
		for line := range strings.Lines(body) {
			if line[0] != '+' {
				removed.WriteString(line[1:])
			}
			if line[0] != '-' {
				added.WriteString(line[1:])
			}
		}
		before = strings.Replace(before, removed.String(), added.String(), 1)
	}
	if before != after {
		t.Errorf("the diff gives\n%s\nbut -fix gives\n%s", before, after)
	}
}

func TestFixKeepsTheRestOfTheFile(t *testing.T) {
	before, after := fixedKennel(t)
	roughen := func(text string) string {
		return "\ufeff" + strings.NewReplacer("\n", "\r\n", "count * feePerDog", "count  *feePerDog /* é */").Replace(text)
	}
	dir := copyKennel(t)
	write(t, dir, "kennel.go", roughen(before))
	run(t, dir, binary, "-fix").expect(t, 0, "fixed 1 of 3")
	if got := read(t, dir, "kennel.go"); got != roughen(after) {
		t.Errorf("got\n%q\nwant\n%q", got, roughen(after))
	}
}

func TestFixUnderTheGoCommand(t *testing.T) {
	_, want := fixedKennel(t)
	for _, args := range [][]string{
		{"vet", "-vettool=" + binary, "-fix", "./..."},
		{"fix", "-fixtool=" + binary, "./..."},
	} {
		dir := copyKennel(t)
		run(t, dir, "go", args...).expect(t, 0)
		if got := read(t, dir, "kennel.go"); got != want {
			t.Errorf("go %s: got\n%s\nwant\n%s", args[0], got, want)
		}
	}
}

func TestFixKeepsLinkAndMode(t *testing.T) {
	before, after := fixedKennel(t)
	dir, elsewhere := copyKennel(t), t.TempDir()
	link, target := filepath.Join(dir, "kennel.go"), filepath.Join(elsewhere, "target")
	if err := errors.Join(os.WriteFile(target, []byte(before), 0o750), os.Remove(link)); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	old, _ := os.Stat(target)
	run(t, dir, binary, "-fix").expect(t, 0, "fixed 1 of 3")
	if got := read(t, elsewhere, "target"); got != after {
		t.Errorf("the link's target holds\n%s", got)
	}
	if info, _ := os.Stat(target); info.Mode() != old.Mode() {
		t.Errorf("the mode went from %v to %v", old.Mode(), info.Mode())
	}
	if _, err := os.Readlink(link); err != nil {
		t.Errorf("the link is gone: %v", err)
	}
}
