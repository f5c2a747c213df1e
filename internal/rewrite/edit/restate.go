package edit

import (
	"go/ast"
	"go/token"
	"strings"
)

// Source returns the text from a position to the end of a statement, with the comment on its last line.
func (f *Fix) Source(from token.Pos, last ast.Stmt) string {
	return f.between(from, f.endWithComment(last))
}

// Restate puts formatted statements in place of the Source from first to last.
func (f *Fix) Restate(first, last ast.Stmt, code string) {
	f.Replace(first.Pos(), f.endWithComment(last), strings.TrimSpace(f.formatBeside(first, code)))
}

// Follow puts statements after a statement.
func (f *Fix) Follow(stmt ast.Stmt, code string) {
	end := f.endWithComment(stmt)
	f.Replace(end, end, "\n"+strings.TrimRight(f.formatBeside(stmt, code), "\n"))
}

func (f *Fix) formatBeside(stmt ast.Stmt, code string) string {
	line := f.between(f.lineStart(stmt.Pos()), stmt.Pos())
	return f.format(line[:len(line)-len(strings.TrimLeft(line, "\t"))] + code)
}

// Substitute returns the text between two positions with some parts, given in order, replaced.
func (f *Fix) Substitute(from, to token.Pos, parts ...Part) string {
	var text strings.Builder
	for _, part := range parts {
		text.WriteString(f.between(from, part.From) + part.Code)
		from = part.To
	}
	return text.String() + f.between(from, to)
}

// A Part is new code for the text between two positions.
type Part struct {
	From, To token.Pos
	Code     string
}

func (f *Fix) endWithComment(stmt ast.Stmt) token.Pos {
	end := f.lineEnd(stmt.End())
	if strings.HasPrefix(strings.TrimSpace(f.between(stmt.End(), end)), "//") {
		return end
	}
	return stmt.End()
}
