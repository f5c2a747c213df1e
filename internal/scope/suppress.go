package scope

import (
	"go/ast"
	"go/token"

	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// A Suppression is a directive together with the code that it covers.
type Suppression struct {
	directive.Suppression
	Comment *ast.Comment
	Covered []ast.Node // the outermost syntax that starts on its line
	Used    bool       // Suppresses has applied it

	line int
}

// Suppresses reports whether a directive stands on or above the first line of the finding,
// or of any statement or declaration around it.
func (s *Scope) Suppresses(f finding.Finding) bool {
	file := s.pkg.FileAt(f.Pos)
	if file == nil {
		return false
	}
	suppressed := false
	for _, d := range s.Suppressions(file) {
		if d.line == s.line(f.Pos) || d.covers(f.Pos) {
			d.Used, suppressed = true, true
		}
	}
	return suppressed
}

func (d *Suppression) covers(pos token.Pos) bool {
	for _, n := range d.Covered {
		if n.Pos() <= pos && pos < n.End() {
			return true
		}
	}
	return false
}

// Suppressions returns the valid directives of a file.
func (s *Scope) Suppressions(file *ast.File) []*Suppression {
	found, known := s.directives[file]
	if !known {
		found = s.readSuppressions(file)
		s.findCovered(file, found)
		s.directives[file] = found
	}
	return found
}

// line ignores //line directives, which can give many lines one number.
func (s *Scope) line(pos token.Pos) int { return s.pkg.Fset.PositionFor(pos, false).Line }

func (s *Scope) readSuppressions(file *ast.File) (found []*Suppression) {
	var code map[int]bool
	for _, group := range file.Comments {
		for _, comment := range group.List {
			parsed, ok := directive.ParseSuppression(comment.Text)
			if !ok || parsed.LacksReason() {
				continue
			}
			if code == nil {
				code = s.codeLines(file)
			}
			line := s.line(comment.Pos())
			if parsed.WholeFile {
				line = s.line(file.Package)
			} else if !code[line] {
				line = s.line(group.End()) + 1
			}
			found = append(found, &Suppression{Suppression: parsed, Comment: comment, line: line})
		}
	}
	return found
}

func (s *Scope) findCovered(file *ast.File, directives []*Suppression) {
	for _, d := range directives {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n.(type) {
			case nil, *ast.CommentGroup:
				return false
			}
			first := s.line(n.Pos())
			if first == d.line {
				d.Covered = append(d.Covered, n)
			}
			return first < d.line && d.line <= s.line(n.End())
		})
	}
}

// codeLines returns the lines on which some syntax starts or ends: a comment there trails code.
func (s *Scope) codeLines(file *ast.File) map[int]bool {
	lines := map[int]bool{}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.CallExpr:
			lines[s.line(n.Lparen)] = true
		}
		lines[s.line(n.Pos())] = true
		lines[s.line(n.End())] = true
		return true
	})
	return lines
}
