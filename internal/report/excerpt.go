package report

import (
	"fmt"
	"go/token"
	"io"
	"strconv"
	"strings"
)

// An excerpt shows the source of the findings of one loop.
type excerpt struct {
	w      io.Writer
	style  Style
	indent string // is left out of every line
	begun  bool   // the line of the loop has had its turn
}

// loopStart returns where the entry's loop starts, if that is above it in its file, or else the entry.
func (e Entry) loopStart() token.Pos {
	if e.Loop != nil && e.Lines.Base() <= int(e.Loop.Pos()) && e.Loop.Pos() < e.Pos {
		return e.Loop.Pos()
	}
	return e.Pos
}

// show prints the first line of the loop, and that of the finding with its range underlined.
func (x *excerpt) show(e Entry) {
	line := e.Position().Line
	if top := e.Lines.Position(e.loopStart()).Line; !x.begun && top < line {
		before, after := e.around(e.loopStart())
		x.row(strconv.Itoa(top), cut(x.displayed(before+after), x.style.room(margin)))
		if line > top+1 {
			x.row("", "...")
		}
	}
	x.begun = true
	before, after := e.around(e.Pos)
	marked := after[:min(len(after), int(e.end()-e.Pos))]
	text, start := x.displayed(before+after), columns(x.displayed(before))
	width := max(1, columns(x.displayed(before+marked))-start)
	if room := x.style.room(margin); room > 0 {
		// The start of the line gives way, so that at least half of the room is left for the finding.
		if excess := start + min(width, room/2) - room; excess > 0 {
			text, start = "…"+string([]rune(text)[excess+1:]), start-excess
		}
		text, width = cut(text, room), min(width, room-start)
	}
	x.row(strconv.Itoa(line), text)
	x.row("", strings.Repeat(" ", start)+x.style.paint(yellow, strings.Repeat("^", width)))
}

func (x *excerpt) row(label, text string) {
	fmt.Fprintf(x.w, "%s %s\n", x.style.paint(faint, fmt.Sprintf("%*s |", margin-3, label)), text)
}

func (x *excerpt) displayed(source string) string {
	return Plain(strings.ReplaceAll(strings.TrimPrefix(source, x.indent), "\t", "    "))
}
