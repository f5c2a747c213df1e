// Package report puts findings in order and prints them.
package report

import (
	"bufio"
	"cmp"
	"fmt"
	"go/token"
	"io"
	"path/filepath"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// An Entry is a finding with its position as the user sees it.
type Entry struct {
	finding.Finding
	Position token.Position
}

// Locate places findings relative to dir, in an order that does not depend on how they were found.
func Locate(fset *token.FileSet, dir string, findings []finding.Finding) []Entry {
	entries := make([]Entry, len(findings))
	for i, f := range findings {
		position := fset.Position(f.Pos)
		position.Filename = Relative(dir, position.Filename)
		entries[i] = Entry{f, position}
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(
			cmp.Compare(a.Position.Filename, b.Position.Filename),
			cmp.Compare(a.Position.Line, b.Position.Line),
			cmp.Compare(a.Position.Column, b.Position.Column),
			cmp.Compare(a.Rule, b.Rule),
			cmp.Compare(a.Message, b.Message),
		)
	})
	return entries
}

// Relative returns the path from dir to the named file, or the name if there is no such path.
func Relative(dir, name string) string {
	if relative, err := filepath.Rel(dir, name); err == nil {
		return relative
	}
	return name
}

// Text writes one line for each entry: "file:line:col: rule: message".
func Text(w io.Writer, entries []Entry) error {
	buffered := bufio.NewWriter(w)
	for _, e := range entries {
		fmt.Fprintf(buffered, "%s: %s: %s\n", e.Position, e.Rule, e.Message)
	}
	return buffered.Flush()
}
