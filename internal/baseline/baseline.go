// Package baseline records the findings that a code base has accepted, so that only new ones fail.
package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// Counts says how many findings there are with each key.
type Counts map[Key]int

// Total counts the findings.
func (c Counts) Total() (total int) {
	for _, count := range c {
		total += count
	}
	return total
}

// loopRules divide the repeated calls among them, so a call may pass from one to another while its fault stays.
var loopRules = []string{"invariant", "lazyload", "loopquery", "loopwrite"}

// Following returns the counts, with each entry that is no longer found under its rule moved to
// the rule that now reports the same call.
func (c Counts) Following(found Counts) Counts {
	moved := maps.Clone(c)
	for _, key := range slices.SortedFunc(maps.Keys(found), compareKeys) {
		if !slices.Contains(loopRules, key.Rule) {
			continue
		}
		former := key
		for _, former.Rule = range loopRules {
			if n := min(found[key]-moved[key], moved[former]-found[former]); n > 0 {
				moved[key] += n
				moved[former] -= n
			}
		}
	}
	return moved
}

func compareKeys(a, b Key) int { return slices.Compare(a.fields(), b.fields()) }

// A File is a baseline as it was read.
type File struct {
	Counts Counts

	name     string
	original []byte
	exists   bool
}

// Read reads a baseline. Its errors do not repeat the file's name.
func Read(name string) (*File, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	counts, err := decode(text)
	if err != nil {
		return nil, err
	}
	return &File{counts, name, text, true}, nil
}

// ReadForUpdate is Read for a file that is to be written, which may be absent or empty.
func ReadForUpdate(name string) (*File, error) {
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return &File{name: name}, nil
	case err != nil:
		return nil, withoutPath(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() == 0:
		return &File{name: name, exists: true}, nil
	}
	return Read(name)
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Write replaces the file's entries, atomically, unless the file has changed since it was read.
func (f *File) Write(counts Counts) error {
	text, err := encode(counts)
	if err != nil {
		return err
	}
	content := []byte(userfile.LineEnds(f.original).Replace(text))
	if f.exists {
		return userfile.Replace(f.name, f.original, content)
	}
	// Creating the file first gives it the mode that the umask asks for.
	created, err := os.OpenFile(f.name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return withoutPath(err)
	}
	if err := errors.Join(created.Close(), userfile.Replace(f.name, f.original, content)); err != nil {
		return errors.Join(err, os.Remove(f.name))
	}
	return nil
}

const version = 1

type document struct {
	Version int     `json:"version"`
	Entries []entry `json:"entries"`
}

type entry struct {
	Key
	Count int `json:"count"`
}

func encode(counts Counts) (string, error) {
	doc := document{version, []entry{}}
	for _, key := range slices.SortedFunc(maps.Keys(counts), compareKeys) {
		doc.Entries = append(doc.Entries, entry{key, counts[key]})
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(doc); err != nil {
		return "", fmt.Errorf("encoding the baseline: %w", err)
	}
	return text.String(), nil
}
