// Package edit merges fixes into the text of files, leaving every other byte as it was.
package edit

import (
	"bytes"
	"cmp"
	"errors"
	"go/token"
	"slices"
	"sort"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// An Edit replaces the bytes from Start up to End.
type Edit struct {
	Start, End int
	Text       string
}

func (e Edit) overlaps(other Edit) bool { return e.Start < other.End && other.Start < e.End }

// Resolve turns positions in file into offsets.
func Resolve(file *token.File, textEdits []analysis.TextEdit) ([]Edit, error) {
	edits := make([]Edit, len(textEdits))
	for i, t := range textEdits {
		start, end := int(t.Pos)-file.Base(), int(cmp.Or(t.End, t.Pos))-file.Base()
		if start < 0 || end < start || file.Size() < end {
			return nil, errors.New("an edit lies outside the file")
		}
		edits[i] = Edit{start, end, string(t.NewText)}
		if slices.ContainsFunc(edits[:i], edits[i].overlaps) {
			return nil, errors.New("its edits overlap")
		}
	}
	return edits, nil
}

// A File is a text and the fixes that have been merged for it.
type File struct {
	Original []byte
	IsNew    bool // the file does not exist yet

	edits []Edit
}

// With returns f with the edits of one more fix. An edit that an earlier fix has made too,
// such as an added import, is made once.
func (f File) With(fix []Edit) (File, error) {
	merged := slices.Clone(f.edits)
	for _, e := range fix {
		e.Start, e.End = f.beforeCR(e.Start), f.beforeCR(e.End)
		near := touching(f.edits, e)
		if slices.Contains(near, e) {
			continue
		}
		if slices.ContainsFunc(near, e.overlaps) {
			return File{}, errors.New("it overlaps an earlier fix")
		}
		// After its equals, so that insertions at one place keep their order.
		at := sort.Search(len(merged), func(i int) bool {
			return cmp.Or(cmp.Compare(merged[i].Start, e.Start), cmp.Compare(merged[i].End, e.End)) > 0
		})
		merged = slices.Insert(merged, at, e)
	}
	return File{f.Original, f.IsNew, merged}, nil
}

// touching returns those of the sorted edits that meet e, if only at an end.
func touching(edits []Edit, e Edit) []Edit {
	edits = edits[sort.Search(len(edits), func(i int) bool { return edits[i].End >= e.Start }):]
	return edits[:sort.Search(len(edits), func(i int) bool { return edits[i].Start > e.End })]
}

// beforeCR moves an offset out of the middle of a CRLF.
func (f File) beforeCR(offset int) int {
	if offset > 0 && bytes.HasPrefix(f.Original[offset-1:], []byte("\r\n")) {
		return offset - 1
	}
	return offset
}

// Text returns the edited text. New lines end as the file's first line does, and sorted
// imports stay sorted.
func (f File) Text() []byte {
	lineEnds := userfile.LineEnds(f.Original)
	var text []byte
	copied := 0
	for _, e := range f.edits {
		text = append(text, f.Original[copied:e.Start]...)
		text = append(text, lineEnds.Replace(e.Text)...)
		copied = e.End
	}
	text = append(text, f.Original[copied:]...)
	sortImports(f.Original, text)
	return text
}
