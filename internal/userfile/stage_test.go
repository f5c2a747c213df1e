package userfile

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestCommitChangesAllFilesOrNone(t *testing.T) {
	for _, c := range []struct {
		name      string
		meanwhile func(last *Staged) error
		fails     bool
		want      map[string]string
	}{
		{"all", func(*Staged) error { return nil }, false, map[string]string{"a": "new", "b": "new", "c": "new"}},
		{"rename fails", func(last *Staged) error { return os.Remove(last.temp) }, true, map[string]string{"a": "old", "c": "old"}},
		{"edited meanwhile", func(last *Staged) error { return os.WriteFile(last.target, []byte("other"), 0o600) }, true, map[string]string{"a": "old", "c": "other"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			stageOld := func(name string) *Staged {
				must(t, os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o600))
				staged, err := Stage(filepath.Join(dir, name), []byte("old"), []byte("new"))
				must(t, err)
				return staged
			}
			first, last := stageOld("a"), stageOld("c")
			created, err := StageNew(filepath.Join(dir, "b"), []byte("new"))
			must(t, err)
			must(t, c.meanwhile(last))
			if err := Commit(first, created, last); (err != nil) != c.fails {
				t.Errorf("got error %v", err)
			}
			if got := contents(t, dir); !maps.Equal(got, c.want) {
				t.Errorf("the directory holds %v, want %v", got, c.want)
			}
		})
	}
}

func TestANewFileOverwritesNothing(t *testing.T) {
	dir := t.TempDir()
	name := filepath.Join(dir, "a")
	staged, err := StageNew(name, []byte("new"))
	must(t, err)
	must(t, os.WriteFile(name, []byte("other"), 0o600))
	if err := Commit(staged); err == nil || !maps.Equal(contents(t, dir), map[string]string{"a": "other"}) {
		t.Errorf("got error %v, and the directory holds %v", err, contents(t, dir))
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	texts := map[string]string{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		texts[entry.Name()] = string(text)
	}
	return texts
}
