package userfile

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A Staged is the new text of a file, which waits beside it for Commit or Discard.
type Staged struct {
	target, temp   string
	isNew          bool
	original, text []byte
}

// Replace puts text in the named file, which must still hold original.
// A reader sees the old text or the new, never a part. The mode and symbolic links are kept.
func Replace(name string, original, text []byte) error {
	staged, err := Stage(name, original, text)
	if err != nil {
		return err
	}
	return Commit(staged)
}

// Stage does all of Replace that can be done without changing the file.
func Stage(name string, original, text []byte) (*Staged, error) {
	target, err := filepath.EvalSymlinks(name)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(target)
	if err != nil {
		return nil, err
	}
	if info.Mode().Perm()&0o222 == 0 { // renaming would get around the protection
		return nil, errors.New("the file is read-only")
	}
	return stage(&Staged{target: target, original: original, text: text}, info)
}

// StageNew prepares a file that does not exist yet. It gets the owner of its directory.
func StageNew(name string, text []byte) (*Staged, error) {
	dir, err := os.Stat(filepath.Dir(name))
	if err != nil {
		return nil, err
	}
	return stage(&Staged{target: name, isNew: true, text: text}, dir)
}

// stage writes the temporary file. model describes the old file, or the directory of a new one.
func stage(s *Staged, model fs.FileInfo) (*Staged, error) {
	if err := s.checkTarget(); err != nil {
		return nil, err
	}
	// The go command ignores a name with a leading dot, should an interruption leave it behind.
	s.temp = filepath.Join(filepath.Dir(s.target), ".nplusonelint-"+rand.Text())
	mode := fs.FileMode(0o600) // until it has the old file's
	if s.isNew {
		mode = 0o666 // less the umask
	}
	temp, err := os.OpenFile(s.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	keepOwner(temp, model)
	_, err = temp.Write(s.text)
	if !s.isNew {
		err = errors.Join(err, temp.Chmod(model.Mode()))
	}
	if err := errors.Join(err, temp.Sync(), temp.Close()); err != nil {
		return nil, errors.Join(err, Discard(s))
	}
	return s, nil
}

// checkTarget fails if a rename would overwrite someone else's work.
func (s *Staged) checkTarget() error {
	if s.isNew {
		return CheckAbsent(s.target)
	}
	current, err := os.ReadFile(s.target)
	if err == nil && !bytes.Equal(current, s.original) {
		return errors.New("the file has changed since it was read")
	}
	return err
}

// CheckAbsent fails unless the name is free for a new file.
func CheckAbsent(name string) error {
	_, err := os.Lstat(name)
	switch {
	case err == nil:
		return fmt.Errorf("%s exists already", filepath.Base(name))
	case errors.Is(err, fs.ErrNotExist):
		return nil
	}
	return err
}

// Commit puts all the files in place. If one fails, it puts back those before it.
func Commit(files ...*Staged) error {
	for i, s := range files {
		err := s.checkTarget() // again, as staging the others took time
		if err == nil {
			err = os.Rename(s.temp, s.target)
		}
		if err != nil {
			return errors.Join(err, Discard(files[i:]...), undo(files[:i]))
		}
	}
	return nil
}

// Discard removes what was staged, and leaves the files as they are.
func Discard(files ...*Staged) error {
	var errs []error
	for _, s := range files {
		errs = append(errs, os.Remove(s.temp))
	}
	return errors.Join(errs...)
}

func undo(committed []*Staged) error {
	var errs []error
	for _, s := range committed {
		var err error
		if s.isNew {
			err = os.Remove(s.target)
		} else {
			err = Replace(s.target, s.text, s.original)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s could not be put back: %w", s.target, err))
		}
	}
	return errors.Join(errs...)
}
