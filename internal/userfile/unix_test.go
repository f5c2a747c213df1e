//go:build unix

package userfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// expectUntouched checks that the file holds "old", and that nothing lies beside it.
func expectUntouched(t *testing.T, name string) {
	t.Helper()
	text, err := os.ReadFile(name)
	must(t, err)
	entries, err := os.ReadDir(filepath.Dir(name))
	must(t, err)
	if string(text) != "old" || len(entries) != 1 {
		t.Errorf("the file holds %q, and the directory %v", text, entries)
	}
}

func TestReadOnlyDirectory(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("no directory is read-only for root")
	}
	dir := t.TempDir()
	name := filepath.Join(dir, "a.go")
	must(t, os.WriteFile(name, []byte("old"), 0o644))
	must(t, os.Chmod(dir, 0o555))
	t.Cleanup(func() { must(t, os.Chmod(dir, 0o755)) })
	if err := Replace(name, []byte("old"), []byte("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v, want a denied permission", err)
	}
	expectUntouched(t, name)
}

// A limit on the size of files stands in for a full disk, and binds root too.
func TestWritingFailsHalfway(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a.go")
	must(t, os.WriteFile(name, []byte("old"), 0o644))
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	err := Replace(name, []byte("old"), make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	if !errors.Is(err, syscall.EFBIG) {
		t.Errorf("got %v, want a file that is too large", err)
	}
	expectUntouched(t, name)
}

func TestRootKeepsTheOwner(t *testing.T) {
	const owner = 4321
	name := filepath.Join(t.TempDir(), "a.go")
	must(t, os.WriteFile(name, []byte("old"), 0o644))
	if err := os.Chown(name, owner, owner); err != nil {
		t.Skip("only root can give a file away:", err)
	}
	must(t, Replace(name, []byte("old"), []byte("new")))
	var stat syscall.Stat_t
	must(t, syscall.Stat(name, &stat))
	if stat.Uid != owner || stat.Gid != owner {
		t.Errorf("the owner is %d:%d", stat.Uid, stat.Gid)
	}
}
