// Package userfile names and replaces the files of the user.
package userfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Relative returns the path from dir to the named file, or the name if there is no such path.
func Relative(dir, name string) string {
	if relative, err := filepath.Rel(dir, name); err == nil {
		return relative
	}
	return name
}

// LineEnds makes lines end as the first line of original does.
func LineEnds(original []byte) *strings.Replacer {
	newline := "\n"
	if first, _, _ := bytes.Cut(original, []byte("\n")); bytes.HasSuffix(first, []byte("\r")) {
		newline = "\r\n"
	}
	return strings.NewReplacer("\r\n", newline, "\n", newline)
}

// Replace puts text in the named file, which must still hold original.
// A reader sees the old text or the new, never a part. The mode and symbolic links are kept.
func Replace(name string, original, text []byte) error {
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
	keepOwner(temp, info)
	err = fill(temp, text, info.Mode())
	if err == nil {
		err = renameOver(target, temp.Name(), original)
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

func renameOver(target, temp string, original []byte) error {
	current, err := os.ReadFile(target)
	if err != nil {
		return err
	}
	if !bytes.Equal(current, original) {
		return errors.New("the file has changed since it was read")
	}
	return os.Rename(temp, target)
}
