package edit

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// Comments returns the comments between two positions, each ending its line.
func (f *Fix) Comments(from, to token.Pos) string {
	var text strings.Builder
	for _, comment := range f.commentsBetween(from, to) {
		text.WriteString(comment.Text + "\n")
	}
	return text.String()
}

func (f *Fix) commentsBetween(from, to token.Pos) (comments []*ast.Comment) {
	for _, group := range CommentsIn(f.file, from, to) {
		for _, comment := range group.List {
			if from <= comment.Pos() && comment.End() <= to {
				comments = append(comments, comment)
			}
		}
	}
	return comments
}

// CommentsOn returns the comments directly above a statement, inside it and on its last line.
func (f *Fix) CommentsOn(stmt ast.Stmt) string {
	return f.Comments(f.startWithComment(stmt), f.endWithComment(stmt))
}

// Remove is Delete for a statement with its CommentsOn, which the caller puts elsewhere.
func (f *Fix) Remove(stmt ast.Stmt) {
	f.Delete(&ast.BadStmt{From: f.startWithComment(stmt), To: f.endWithComment(stmt)})
}

func (f *Fix) startWithComment(stmt ast.Stmt) token.Pos {
	at := stmt.Pos()
	for _, group := range CommentsIn(f.file, f.lines.LineStart(max(1, f.line(at)-1)), at) {
		if f.line(group.End()) == f.line(at)-1 && f.startsLine(group.Pos()) && f.startsLine(at) {
			return group.Pos()
		}
	}
	return at
}

// Annotate puts comments above the innermost statement that holds pos and starts a line.
func (f *Fix) Annotate(pos token.Pos, comments string) {
	if comments == "" {
		return
	}
	var holder ast.Stmt
	ast.Inspect(f.file, func(n ast.Node) bool {
		holds := n != nil && n.Pos() <= pos && pos < n.End()
		if stmt, ok := n.(ast.Stmt); ok && holds && f.startsLine(stmt.Pos()) {
			holder = stmt
		}
		return holds
	})
	if holder == nil {
		f.Fail()
		return
	}
	// Comments are indented only if they stand above a statement.
	code := f.formatBeside(holder, comments+"return")
	f.Replace(f.lineStart(holder.Pos()), f.lineStart(holder.Pos()), code[:strings.LastIndex(code, "\n")+1])
}

// keepComments puts back, above its statement, each comment that the edits would drop.
func (f *Fix) keepComments() {
	var added []byte
	for _, e := range f.edits {
		added = append(added, e.NewText...)
	}
	// Formatting may change the spaces in a comment.
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	unclaimed := squeeze(string(added))
	seen := map[*ast.Comment]bool{} // an edit may be repeated
	for i, e := range f.edits {
		var lines strings.Builder
		for _, comment := range f.commentsBetween(e.Pos, e.End) {
			if seen[comment] {
				continue
			}
			seen[comment] = true
			before, after, found := strings.Cut(unclaimed, squeeze(comment.Text))
			if unclaimed = before + after; !found {
				lines.WriteString(comment.Text + "\n")
			}
		}
		lost := lines.String()
		if lost == "" {
			continue
		}
		old := f.between(e.Pos, e.End)
		code := e.Pos + token.Pos(len(old)-len(strings.TrimLeft(old, " \t\n")))
		if start := f.lineStart(code); start > e.Pos && len(e.NewText) == 0 {
			f.edits[i].Pos = start // keep the blank line above
		}
		f.Annotate(code, lost)
	}
}

// alignComments moves the comments at the ends of lines to where gofmt wants them after the edits,
// which must be in order. It leaves alone those that another fix moves, so that both apply.
func (f *Fix) alignComments() {
	var trailing []*ast.Comment
	for _, c := range f.commentsBetween(f.fn.Pos(), f.fn.End()) {
		if !f.startsLine(c.Pos()) && strings.HasPrefix(c.Text, "//") && !f.pkg.aligned[c] &&
			!slices.ContainsFunc(f.edits, func(e analysis.TextEdit) bool { return e.Pos < c.End() && c.Pos() <= e.End }) {
			trailing = append(trailing, c)
		}
	}
	if len(trailing) == 0 {
		return
	}
	original := []byte(f.Text(f.fn))
	was, _ := format.Source(original)
	edited := f.editedUpTo(f.fn.End())
	is, _ := format.Source([]byte(edited))
	lines := strings.Split(string(is), "\n")
	if !bytes.Equal(was, original) || len(lines) != strings.Count(edited, "\n")+1 {
		return
	}
	var moves []analysis.TextEdit
	for _, c := range trailing {
		head := f.editedUpTo(c.Pos())
		wanted, ok := strings.CutSuffix(lines[strings.Count(head, "\n")], c.Text)
		gap, wantedGap := trailingSpaces(f.between(f.lineStart(c.Pos()), c.Pos())), trailingSpaces(wanted)
		if ok && gap != wantedGap && wantedGap > 0 {
			moves = append(moves, analysis.TextEdit{Pos: c.Pos() - token.Pos(gap), End: c.Pos(), NewText: bytes.Repeat([]byte(" "), wantedGap)})
			f.pkg.aligned[c] = true
		}
	}
	if edits, ok := ordered(append(moves, f.edits...)); ok {
		f.edits = edits
	}
}

// editedUpTo returns the function's text as far as a position, with the edits made.
func (f *Fix) editedUpTo(end token.Pos) string {
	var parts []Part
	for _, e := range f.edits {
		if f.fn.Pos() <= e.Pos && e.End < end {
			parts = append(parts, Part{e.Pos, e.End, string(e.NewText)})
		}
	}
	return f.Substitute(f.fn.Pos(), end, parts...)
}

func trailingSpaces(text string) int { return len(text) - len(strings.TrimRight(text, " ")) }

// CommentsAbove returns the comments on the lines directly above a statement.
func (f *Fix) CommentsAbove(stmt ast.Stmt) string {
	return f.Comments(f.startWithComment(stmt), stmt.Pos())
}
