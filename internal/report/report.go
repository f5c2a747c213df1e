// Package report puts findings in order and prints them.
package report

import (
	"bytes"
	"cmp"
	"go/token"
	"path/filepath"
	"unicode/utf16"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/userfile"
)

// A Report is the result of a run.
type Report struct {
	Dir     string // paths are printed relative to it
	Entries []Entry

	Version string
	Rules   []Rule
	Failed  bool // some code could not be analysed, so the entries may be incomplete
}

// A Rule is the help for one kind of finding.
type Rule struct{ Name, Summary, Doc string }

// An Entry is a finding with what is needed to print it.
type Entry struct {
	finding.Finding
	Package     string
	Fingerprint string
	Lines       *token.File
	Source      []byte     // the text of Lines
	Patch       edit.Patch // the Fix, if there is one, in the bytes of its files

	// Paths gives the absolute path for the File of a step, if that is one of the user's files.
	Paths map[string]string
}

// Position returns where the finding starts, with an absolute path.
func (e Entry) Position() token.Position { return e.Lines.Position(e.Pos) }

// Place spells the position as "file:line:col", relative to dir.
func (e Entry) Place(dir string) string {
	position := e.Position()
	position.Filename = userfile.Relative(dir, position.Filename)
	return position.String()
}

// Compare orders entries by their paths from dir and their positions, however they were found.
func Compare(dir string, a, b Entry) int {
	p, q := a.Position(), b.Position()
	return cmp.Or(
		cmp.Compare(userfile.Relative(dir, p.Filename), userfile.Relative(dir, q.Filename)),
		cmp.Compare(p.Line, q.Line),
		cmp.Compare(p.Column, q.Column),
		cmp.Compare(a.Rule, b.Rule),
		cmp.Compare(a.Message, b.Message),
	)
}

func (r *Report) slashPath(name string) string {
	return filepath.ToSlash(userfile.Relative(r.Dir, name))
}

// stepFile names a step's file by its path, or in a dependency by its import path.
func (r *Report) stepFile(e Entry, step finding.Step) string {
	if path, ok := e.Paths[step.File]; ok {
		return userfile.Relative(r.Dir, path)
	}
	return step.File
}

// queries lists what the entry sends. A rule that gives no list has the one query of its chain.
func (e Entry) queries() []finding.Query {
	if len(e.Queries) > 0 {
		return e.Queries
	}
	return []finding.Query{{Chain: e.Chain, SQL: e.SQL}}
}

// because returns the reason for the impact, to follow other text.
func (e Entry) because() string {
	if e.ImpactReason == "" {
		return ""
	}
	return " (" + e.ImpactReason + ")"
}

func (e Entry) end() token.Pos { return max(e.Pos, e.End) }

// around splits the source line at pos.
func (e Entry) around(pos token.Pos) (before, after string) {
	return splitLine(e.Source, e.offset(pos))
}

func (e Entry) offset(pos token.Pos) int { return min(e.Lines.Offset(pos), len(e.Source)) }

func splitLine(text []byte, offset int) (before, after string) {
	head := text[bytes.LastIndexByte(text[:offset], '\n')+1 : offset]
	tail, _, _ := bytes.Cut(text[offset:], []byte("\n"))
	return string(bytes.TrimPrefix(head, []byte("\ufeff"))), string(bytes.TrimSuffix(tail, []byte("\r")))
}

// A region is a range as editors count it: from 1, and columns in UTF-16 code units.
type region struct {
	StartLine   int `json:"startLine"`
	StartColumn int `json:"startColumn,omitempty"`
	EndLine     int `json:"endLine,omitempty"`
	EndColumn   int `json:"endColumn,omitempty"`
}

// region locates the finding. After a //line directive, only the line is known.
func (e Entry) region() region {
	if at := e.Position(); at != e.Lines.PositionFor(e.Pos, false) {
		return region{StartLine: at.Line}
	}
	return regionOf(e.Source, e.offset(e.Pos), e.offset(e.end()))
}

// regionOf locates the bytes of a text from start up to end.
func regionOf(text []byte, start, end int) region {
	locate := func(offset int) (line, column int) {
		before, _ := splitLine(text, offset)
		return 1 + bytes.Count(text[:offset], []byte("\n")), 1 + len(utf16.Encode([]rune(before)))
	}
	var r region
	r.StartLine, r.StartColumn = locate(start)
	r.EndLine, r.EndColumn = locate(end)
	return r
}
