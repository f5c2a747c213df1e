package edit

import (
	"errors"
	"go/token"
	"maps"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// A Patch is a change in terms of bytes: one part for each of its files, in the order of their names.
type Patch []Part

// A Part is what a patch does to one file.
type Part struct {
	Name     string // absolute
	IsNew    bool   // the file does not exist yet, and the one edit inserts all its text
	Original []byte
	Edits    []Edit
}

// NewPatch resolves the positions of a change. readFile gives the text that a file was parsed from.
func NewPatch(fset *token.FileSet, change *finding.Change, readFile func(name string) ([]byte, error)) (Patch, error) {
	byFile := map[*token.File][]analysis.TextEdit{}
	for _, e := range change.Edits {
		file := fset.File(e.Pos)
		if file == nil {
			return nil, errors.New("an edit lies in no file")
		}
		byFile[file] = append(byFile[file], e)
	}
	parts := map[string]Part{}
	for file, textEdits := range byFile {
		original, err := readFile(file.Name())
		if err != nil {
			return nil, err
		}
		edits, err := Resolve(file, textEdits)
		if err != nil {
			return nil, err
		}
		parts[file.Name()] = Part{Name: file.Name(), Original: original, Edits: edits}
	}
	for _, file := range change.NewFiles {
		parts[file.Name] = Part{Name: file.Name, IsNew: true, Edits: []Edit{{Text: string(file.Text)}}}
	}
	if len(parts) < len(byFile)+len(change.NewFiles) {
		return nil, errors.New("it names one file twice")
	}
	var patch Patch
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		patch = append(patch, parts[name])
	}
	return patch, nil
}

// A Draft holds files with the patches merged so far, by name.
type Draft map[string]File

// Add merges a patch into all its files, or, if it fails, into none.
func (d Draft) Add(patch Patch) error {
	merged := Draft{}
	for _, part := range patch {
		file, drafted := d[part.Name]
		if !drafted {
			file = File{Original: part.Original, IsNew: part.IsNew}
		}
		// Two insertions at one place are both made, but a file can have only one package clause.
		if drafted && part.IsNew && !slices.Equal(file.edits, part.Edits) {
			return errors.New("an earlier fix creates the same file with other text")
		}
		file, err := file.With(part.Edits)
		if err != nil {
			return err
		}
		merged[part.Name] = file
	}
	maps.Copy(d, merged)
	return nil
}

// Texts returns the edited text of each file.
func (d Draft) Texts() map[string][]byte {
	texts := make(map[string][]byte, len(d))
	for name, file := range d {
		texts[name] = file.Text()
	}
	return texts
}
