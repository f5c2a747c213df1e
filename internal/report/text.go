package report

import (
	"bufio"
	"fmt"
	"go/token"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Style says how much Text prints, and how.
type Style struct{ Detail, Color bool }

// Select Graphic Rendition codes.
const (
	bold   = "1"
	faint  = "2"
	green  = "32"
	yellow = "33"
)

func (s Style) paint(code, text string) string {
	if !s.Color {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Text writes a line for each entry, "file:line:col: rule: message", and any detail indented below it.
func (r *Report) Text(w io.Writer, style Style) error {
	buffered := bufio.NewWriter(w)
	for _, e := range r.Entries {
		fmt.Fprintf(buffered, "%s: %s: %s\n", style.paint(bold, Plain(e.Place(r.Dir))), style.paint(yellow, e.Rule), Plain(e.Message))
		if style.Detail {
			excerpt(buffered, e, style)
			r.explain(buffered, e, style)
			fmt.Fprintln(buffered)
		}
	}
	return buffered.Flush()
}

// excerpt shows the first line of the loop, and that of the finding with its range underlined.
func excerpt(w io.Writer, e Entry, style Style) {
	show := func(label, text string) {
		fmt.Fprintf(w, "%s %s\n", style.paint(faint, fmt.Sprintf("%8s |", label)), text)
	}
	showLine := func(pos token.Pos) {
		before, after := e.around(pos)
		show(strconv.Itoa(e.Lines.Position(pos).Line), displayed(before+after))
	}
	if e.Loop != nil && e.Lines.Base() <= int(e.Loop.Pos()) && e.Loop.Pos() < e.Pos {
		if gap := e.Position().Line - e.Lines.Position(e.Loop.Pos()).Line; gap > 0 {
			if showLine(e.Loop.Pos()); gap > 1 {
				show("", "...")
			}
		}
	}
	showLine(e.Pos)
	before, after := e.around(e.Pos)
	marked := after[:min(len(after), int(e.end()-e.Pos))]
	width := func(text string) int { return utf8.RuneCountInString(displayed(text)) }
	show("", strings.Repeat(" ", width(before))+style.paint(yellow, strings.Repeat("^", max(1, width(marked)))))
}

func displayed(source string) string { return Plain(strings.ReplaceAll(source, "\t", "    ")) }

func (r *Report) explain(w io.Writer, e Entry, style Style) {
	show := func(label, text string) {
		fmt.Fprintf(w, "%s %s\n", style.paint(faint, fmt.Sprintf("%10s", label)), text)
	}
	label := "calls:"
	for _, step := range e.Chain {
		text := step.Callee
		if step.File != "" {
			text += fmt.Sprintf(" at %s:%d", r.stepFile(e, step), step.Line)
		}
		show(label, Plain(text))
		label = "→"
	}
	if e.SQL != "" {
		show("sql:", Plain(strings.Join(strings.Fields(e.SQL), " ")))
	}
	if e.Fix != nil {
		show("fix:", style.paint(green, Plain(e.Fix.Message)))
	} else if e.Refusal != "" {
		show("no fix:", Plain(e.Refusal))
	}
}
