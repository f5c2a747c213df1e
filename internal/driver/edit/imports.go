package edit

import (
	"bytes"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// An importLine is a line that holds one import, and at most a comment beside it.
type importLine struct {
	path       string
	start, end int
}

func byPath(a, b importLine) int { return strings.Compare(a.path, b.path) }

// sortImports orders, in place, each group of imports whose old members were in order. A fix cannot
// do that itself: it does not know which other fixes will add an import at the same spot.
func sortImports(original, text []byte) {
	old := map[string]bool{}
	for _, line := range slices.Concat(importGroups(original)...) {
		old[line.path] = true
	}
	for _, group := range importGroups(text) {
		kept := slices.DeleteFunc(slices.Clone(group), func(line importLine) bool { return !old[line.path] })
		if !slices.IsSortedFunc(kept, byPath) {
			continue
		}
		var sorted []byte
		for _, line := range slices.SortedStableFunc(slices.Values(group), byPath) {
			sorted = append(sorted, text[line.start:line.end]...)
		}
		copy(text[group[0].start:], sorted)
	}
}

// importGroups lists the runs of import lines that follow one another.
func importGroups(text []byte) (groups [][]importLine) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ImportsOnly|parser.SkipObjectResolution)
	if err != nil {
		return nil
	}
	lines, previousEnd := fset.File(file.FileStart), -1
	for _, spec := range file.Imports {
		from, to := lines.Offset(spec.Pos()), lines.Offset(spec.End())
		rest, _, ended := bytes.Cut(text[to:], []byte("\n"))
		line := importLine{strings.Trim(spec.Path.Value, "\"`"), bytes.LastIndexByte(text[:from], '\n') + 1, to + len(rest) + 1}
		rest, _, _ = bytes.Cut(rest, []byte("//"))
		if !ended || len(bytes.TrimSpace(text[line.start:from]))+len(bytes.TrimSpace(rest)) > 0 {
			continue
		}
		if line.start != previousEnd {
			groups = append(groups, nil)
		}
		groups[len(groups)-1], previousEnd = append(groups[len(groups)-1], line), line.end
	}
	return groups
}
