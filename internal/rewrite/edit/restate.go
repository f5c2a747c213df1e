package edit

import (
	"cmp"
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
	return f.format(cmp.Or(line[:len(line)-len(strings.TrimLeft(line, "\t"))], "\t") + code) // a function may be on one line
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

// AddMethod puts lines after a method of an interface.
func (f *Fix) AddMethod(after *ast.Field, code string) {
	end := f.lineEnd(after.End())
	if rest := strings.TrimSpace(f.between(after.End(), end)); rest != "" && !strings.HasPrefix(rest, "//") {
		f.Replace(after.End(), after.End(), "; "+code[strings.LastIndex(code, "\n")+1:]) // the interface is on one line
		return
	}
	indent := f.between(f.lineStart(after.Pos()), after.Pos())
	var lines strings.Builder
	for line := range strings.SplitSeq(code, "\n") {
		lines.WriteString(strings.TrimRight("\n"+indent+line, "\t"))
	}
	f.Replace(end, end, lines.String())
}

// SplitFunction returns the text that, put after the opening brace of the fix's function, ends it with a new
// body and starts another declaration, which keeps the old one.
func (f *Fix) SplitFunction(body, header string) string {
	code := f.format("func _() {\n" + body + "}\n\n" + header + " {\n}\n")
	return strings.TrimSuffix(strings.TrimPrefix(code, "func _() {"), "\n}\n")
}

// OpenBody gives the statements of a function that is written on one line a line of their own.
func (f *Fix) OpenBody() {
	body := f.fn.Body
	if len(body.List) > 0 && f.line(body.Lbrace) == f.line(body.Rbrace) {
		f.Replace(body.Lbrace+1, body.List[0].Pos(), "\n\t")
		f.Replace(body.List[len(body.List)-1].End(), body.Rbrace, "\n")
	}
}
