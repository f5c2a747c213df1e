// Package userfile names and replaces the files of the user.
package userfile

import (
	"bytes"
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
