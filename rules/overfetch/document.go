package overfetch

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A document is a file with its text.
type document struct {
	file   *ast.File
	tokens *token.File
	text   []byte
}

// open returns nil if the file at pos is generated, or its text is not what was parsed.
func open(pkg *source.Package, pos token.Pos) *document {
	file, tokens := pkg.FileAt(pos), pkg.Fset.File(pos)
	if file == nil || ast.IsGenerated(file) {
		return nil
	}
	text, err := pkg.ReadFile(tokens.Name())
	if err != nil || len(text) != tokens.Size() {
		return nil
	}
	return &document{file, tokens, text}
}

func (d *document) line(pos token.Pos) int { return d.tokens.PositionFor(pos, false).Line }

// lines returns the edit that deletes the lines of two positions and those between.
func (d *document) lines(from, to token.Pos) analysis.TextEdit {
	end := d.tokens.Pos(len(d.text))
	if next := d.line(to) + 1; next <= d.tokens.LineCount() {
		end = d.tokens.LineStart(next)
	}
	return analysis.TextEdit{Pos: d.tokens.LineStart(d.line(from)), End: end}
}

// standsAlone reports whether a node shares its lines with a line comment at most.
func (d *document) standsAlone(n ast.Node) bool {
	whole := d.lines(n.Pos(), n.End())
	after := bytes.TrimSpace(d.between(n.End(), whole.End))
	return len(bytes.TrimSpace(d.between(whole.Pos, n.Pos()))) == 0 && (len(after) == 0 || bytes.HasPrefix(after, []byte("//")))
}

func (d *document) between(from, to token.Pos) []byte {
	return d.text[d.tokens.Offset(from):d.tokens.Offset(to)]
}

func (d *document) hasComment(from, to token.Pos) bool {
	return slices.ContainsFunc(d.file.Comments, func(group *ast.CommentGroup) bool { return from <= group.Pos() && group.Pos() < to })
}

func (d *document) withoutImport(info *types.Info, name *types.PkgName) (analysis.TextEdit, bool) {
	for _, spec := range d.file.Imports {
		if info.PkgNameOf(spec) == name {
			return d.lines(spec.Pos(), spec.End()), d.standsAlone(spec)
		}
	}
	return analysis.TextEdit{}, false
}

// formatted widens an edit by what gofmt would change after it, in a file that is formatted.
// It fails if the result does not parse.
func (d *document) formatted(edit analysis.TextEdit) (analysis.TextEdit, bool) {
	edited := slices.Concat(d.text[:d.tokens.Offset(edit.Pos)], edit.NewText, d.text[d.tokens.Offset(edit.End):])
	want, err := format.Source(edited)
	if err != nil || bytes.Equal(want, edited) {
		return edit, err == nil
	}
	if before, err := format.Source(d.text); err != nil || !bytes.Equal(before, d.text) {
		return edit, true
	}
	head, tail, shorter := 0, 0, min(len(want), len(d.text))
	for head < shorter && want[head] == d.text[head] {
		head++
	}
	for head+tail < shorter && want[len(want)-1-tail] == d.text[len(d.text)-1-tail] {
		tail++
	}
	return analysis.TextEdit{Pos: d.tokens.Pos(head), End: d.tokens.Pos(len(d.text) - tail), NewText: want[head : len(want)-tail]}, true
}
