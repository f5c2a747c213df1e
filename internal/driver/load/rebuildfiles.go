package load

import (
	"cmp"
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A parsedFile is as much of a file as could be parsed, so that one error hides no others.
type parsedFile struct {
	*ast.File
	faults []fault
}

func (r *Rechecker) parseText(name string, text []byte) parsedFile {
	file, err := parser.ParseFile(r.fset, name, text, parser.SkipObjectResolution)
	parsed := parsedFile{File: file}
	errs, _ := errors.AsType[scanner.ErrorList](err) // given a text, the parser has no other errors
	for _, e := range errs {
		parsed.faults = append(parsed.faults, fault{at: e.Pos, message: e.Msg})
	}
	return parsed
}

func (r *Rechecker) originalFile(name string) parsedFile {
	if _, ok := r.original[name]; !ok {
		text, err := os.ReadFile(cmp.Or(r.overlay.Replace[name], name))
		parsed := r.parseText(name, append([]byte{}, text...)) // for nil, the parser would read the file itself
		if err != nil {
			parsed.faults = []fault{{at: token.Position{Filename: name}, message: err.Error()}}
		}
		r.original[name] = parsed
	}
	return r.original[name]
}

// A fileKind tells which variants of a package hold a file.
type fileKind uint8

const (
	ordinary     fileKind = iota
	internalTest          // in the package itself
	externalTest          // in the package whose name ends in _test
)

func kindOf(name string, file parsedFile, n *node) fileKind {
	switch {
	case !strings.HasSuffix(name, "_test.go"):
		return ordinary
	case file.Name.Name == n.Name+"_test":
		return externalTest
	}
	return internalTest
}

func (l *listing) namesOf(kind fileKind) (names []string) {
	if kind == ordinary {
		return l.sourceFiles()
	}
	bases := l.TestGoFiles
	if kind == externalTest {
		bases = l.XTestGoFiles
	}
	for _, base := range bases {
		names = append(names, filepath.Join(l.Dir, base))
	}
	return names
}

// files returns a package's files of one kind, as the change leaves them.
func (b *rebuild) files(n *node, kind fileKind) (files []parsedFile) {
	names := n.namesOf(kind)
	for _, name := range names {
		file, ok := b.edited[name]
		if !ok {
			file = b.originalFile(name)
		}
		files = append(files, file)
	}
	for _, name := range slices.Sorted(maps.Keys(b.edited)) {
		isAdded := filepath.Dir(name) == n.Dir && !slices.Contains(names, name)
		if isAdded && kindOf(name, b.edited[name], n) == kind {
			files = append(files, b.edited[name])
		}
	}
	return files
}
