package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// A Style says how much Text and Terminal print, and how.
type Style struct {
	Detail, Color bool
	Width         int // of the window; with 0, no text is wrapped or cut
}

// Select Graphic Rendition codes.
const (
	normal = ""
	bold   = "1"
	faint  = "2"
	red    = "31"
	green  = "32"
	yellow = "33"
	cyan   = "36"
)

var impactColors = []string{finding.Low: cyan, finding.Medium: yellow, finding.High: red}

func (s Style) paint(code, text string) string {
	if !s.Color || code == normal {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// margin is the width of what stands left of source and detail, with its space.
const margin = 11

// leastRoom keeps text readable in a window that is too narrow for the layout.
const leastRoom = 20

// room returns the columns right of an indent, or 0 if there is no limit.
func (s Style) room(indent int) int {
	if s.Width == 0 {
		return 0
	}
	return max(s.Width-indent, leastRoom)
}

// field prints a label in the margin, and its text in a colour beside it.
func (s Style) field(w io.Writer, label, code, text string) {
	for _, line := range wrap(Plain(text), s.room(margin)) {
		fmt.Fprintf(w, "%s %s\n", s.paint(faint, fmt.Sprintf("%*s", margin-1, label)), s.paint(code, Plain(line)))
		label = ""
	}
}

func columns(text string) int { return utf8.RuneCountInString(text) }

// wrap breaks text only at spaces, so that a path stays whole for the terminal to link.
func wrap(text string, room int) []string {
	if room == 0 {
		return []string{text}
	}
	words := strings.Split(text, " ")
	lines := []string{words[0]}
	for _, word := range words[1:] {
		if last := &lines[len(lines)-1]; columns(*last)+1+columns(word) <= room {
			*last += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// cut ends text with an ellipsis where the room does.
func cut(text string, room int) string {
	if room == 0 || columns(text) <= room {
		return text
	}
	return string([]rune(text)[:room-1]) + "…"
}
