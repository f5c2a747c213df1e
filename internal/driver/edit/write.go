package edit

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the named file, which must still hold f.Original, with the edited text.
// A reader sees the old text or the new, never a part. The mode and symbolic links are kept.
func (f File) Write(name string) error {
	target, err := filepath.EvalSymlinks(name)
	if err != nil {
		return err
	}
	info, err := os.Stat(target)
	if err != nil {
		return err
	}
	if info.Mode().Perm()&0o222 == 0 { // renaming would get around the protection
		return errors.New("the file is read-only")
	}
	// The go command ignores a name with a leading dot, should an interruption leave it behind.
	temp, err := os.CreateTemp(filepath.Dir(target), ".nplusonelint-*")
	if err != nil {
		return err
	}
	err = fill(temp, f.Text(), info.Mode())
	if err == nil {
		err = f.replace(target, temp.Name())
	}
	if err != nil {
		return errors.Join(err, os.Remove(temp.Name()))
	}
	return nil
}

func fill(file *os.File, text []byte, mode fs.FileMode) error {
	_, err := file.Write(text)
	return errors.Join(err, file.Chmod(mode), file.Sync(), file.Close())
}

func (f File) replace(target, temp string) error {
	current, err := os.ReadFile(target)
	if err != nil {
		return err
	}
	if !bytes.Equal(current, f.Original) {
		return errors.New("the file has changed since it was read")
	}
	return os.Rename(temp, target)
}
