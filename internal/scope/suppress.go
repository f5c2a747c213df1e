package scope

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

const linterName = "nplusonelint"

// Suppresses reports whether a directive stands on or above the first line of the finding,
// or of any statement or declaration around it.
func (s *Scope) Suppresses(f finding.Finding) bool {
	file := s.pkg.FileAt(f.Pos)
	if file == nil {
		return false
	}
	silenced, known := s.silenced[file]
	if !known {
		silenced = s.silencedLines(file)
		s.silenced[file] = silenced
	}
	if len(silenced) == 0 {
		return false
	}
	suppressed := silenced[s.line(f.Pos)]
	ast.Inspect(file, func(n ast.Node) bool {
		if suppressed || n == nil || f.Pos < n.Pos() || n.End() <= f.Pos {
			return false
		}
		suppressed = silenced[s.line(n.Pos())]
		return true
	})
	return suppressed
}

// line ignores //line directives, which can give many lines one number.
func (s *Scope) line(pos token.Pos) int { return s.pkg.Fset.PositionFor(pos, false).Line }

// silencedLines returns the lines of code to which a directive applies.
func (s *Scope) silencedLines(file *ast.File) map[int]bool {
	var code map[int]bool
	silenced := map[int]bool{}
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if ignores(comment.Text, "//lint:file-ignore") {
				silenced[s.line(file.Package)] = true
			}
			if !isNolint(comment.Text) && !ignores(comment.Text, "//lint:ignore") {
				continue
			}
			if code == nil {
				code = s.codeLines(file)
			}
			if line := s.line(comment.Pos()); code[line] {
				silenced[line] = true
			} else {
				silenced[s.line(group.End())+1] = true
			}
		}
	}
	return silenced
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

// isNolint reads golangci-lint's directive, which without a list names every linter.
func isNolint(comment string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(comment, "/ "), "nolint")
	if !ok {
		return false
	}
	list, hasList := strings.CutPrefix(rest, ":")
	if !hasList {
		return rest == "" || rest[0] == ' '
	}
	list, _, _ = strings.Cut(list, "//")
	for item := range strings.SplitSeq(strings.ToLower(list), ",") {
		words := strings.Fields(item)
		if len(words) > 0 && (words[0] == linterName || words[0] == "all") {
			return true
		}
		if len(words) > 1 { // the rest is an explanation
			break
		}
	}
	return false
}

// ignores reads one of staticcheck's directives, which need a list of checks and a reason.
func ignores(comment, directive string) bool {
	if !strings.HasPrefix(comment, directive) {
		return false
	}
	words := strings.Fields(comment)
	return len(words) > 2 && words[0] == directive && slices.Contains(strings.Split(words[1], ","), linterName)
}
