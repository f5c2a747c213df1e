package userfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReplace(t *testing.T) {
	for _, c := range []struct {
		name, onDisk  string
		mode          os.FileMode
		want, refusal string
	}{
		{"keeps link and mode", "old", 0o640, "new", ""},
		{"changed", "other", 0o644, "other", "changed since"},
		{"read-only", "old", 0o444, "old", "read-only"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link.go")
			if err := os.WriteFile(target, []byte(c.onDisk), c.mode); err != nil {
				t.Fatal(err)
			}
			before, _ := os.Stat(target)
			if err := os.Symlink(target, link); err != nil {
				t.Skip("no symbolic links here:", err)
			}
			err := Replace(link, []byte("old"), []byte("new"))
			if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("got error %v, want %q", err, c.refusal)
			}
			if text, _ := os.ReadFile(target); string(text) != c.want {
				t.Errorf("the file holds %q, want %q", text, c.want)
			}
			if after, _ := os.Stat(target); after.Mode() != before.Mode() {
				t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
			}
			if _, err := os.Readlink(link); err != nil {
				t.Errorf("the link is gone: %v", err)
			}
			if entries, _ := os.ReadDir(dir); len(entries) != 2 {
				t.Errorf("files were left behind: %v", entries)
			}
		})
	}
}
