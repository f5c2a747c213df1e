package edit

import (
	"bytes"
	"cmp"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// An importLine is a line that holds one import, and at most a comment beside it.
type importLine struct {
	path, name string
	start, end int
}

// byPath is the order of gofmt.
func byPath(a, b importLine) int {
	return cmp.Or(cmp.Compare(a.path, b.path), cmp.Compare(a.name, b.name))
}

// sortImports orders, in place, each group of imports whose old members were in order. A fix cannot
// do that itself: it does not know which other fixes will add an import at the same spot.
func sortImports(original, text []byte) {
	old := map[[2]string]bool{}
	for _, line := range slices.Concat(importGroups(original)...) {
		old[[2]string{line.path, line.name}] = true
	}
	for _, group := range importGroups(text) {
		kept := slices.DeleteFunc(slices.Clone(group), func(line importLine) bool { return !old[[2]string{line.path, line.name}] })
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
		name := string(bytes.TrimSpace(text[from:lines.Offset(spec.Path.Pos())]))
		line := importLine{strings.Trim(spec.Path.Value, "\"`"), name, bytes.LastIndexByte(text[:from], '\n') + 1, to + len(rest) + 1}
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
