// Package linediff compares two texts by lines. Unlike the search in udiff, which gives up after
// a hundred lines, it always finds the fewest lines to delete and insert.
package linediff

import (
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// Unified returns the diff from one text to another, or "" if they are equal.
func Unified(beforeLabel, afterLabel, before, after string) (string, error) {
	a, b := newSide(before), newSide(after)
	keepCommon(a, b)
	a.tidy(b)
	b.tidy(a)
	return udiff.ToUnified(beforeLabel, afterLabel, before, edits(a, b), udiff.DefaultContextLines)
}

// A side is one of the texts. The lines that both sides keep are the same, in the same order.
type side struct {
	lines []string
	kept  []bool
}

func newSide(text string) side {
	lines := slices.Collect(strings.Lines(text))
	return side{lines, make([]bool, len(lines))}
}

// runEnd returns the first kept line from start on, or the number of lines.
func (s side) runEnd(start int) int {
	for start < len(s.lines) && !s.kept[start] {
		start++
	}
	return start
}

func edits(a, b side) (list []udiff.Edit) {
	offset := 0
	for i, j := 0, 0; i <= len(a.lines); i, j = a.runEnd(i)+1, b.runEnd(j)+1 {
		deleted, inserted := strings.Join(a.lines[i:a.runEnd(i)], ""), strings.Join(b.lines[j:b.runEnd(j)], "")
		if deleted != "" || inserted != "" {
			list = append(list, udiff.Edit{Start: offset, End: offset + len(deleted), New: inserted})
		}
		offset += len(deleted)
		if next := a.runEnd(i); next < len(a.lines) {
			offset += len(a.lines[next])
		}
	}
	return list
}

// A run is the changed lines from start up to end, which come after a number of kept lines.
type run struct{ start, end, keptBefore int }

// tidy moves each run of changed lines to where it reads best. A run can move while the line that
// it leaves equals the line that it takes: a new function may begin with the "}" of the one before.
func (s side) tidy(other side) {
	changesAfter := map[int]bool{} // by number of kept lines
	for i, kept := 0, 0; i < len(other.lines); i, kept = other.runEnd(i)+1, kept+1 {
		changesAfter[kept] = !other.kept[i]
	}
	// Best is beside the lines that it replaces, and next best at the outermost statement.
	cost := func(r run) int {
		if changesAfter[r.keptBefore] {
			return -1
		}
		return indentOf(s.lines[r.start:r.end])
	}
	for r := (run{}); r.start < len(s.lines); r = (run{start: r.end + 1, keptBefore: r.keptBefore + 1}) {
		if r.end = s.runEnd(r.start); r.end == r.start {
			continue
		}
		var best run
		for size := 0; size != r.end-r.start; { // again if it has joined another run
			size = r.end - r.start
			for s.moveUp(&r) {
			}
			for best = r; s.moveDown(&r); {
				if cost(r) <= cost(best) {
					best = r
				}
			}
		}
		for r != best {
			s.moveUp(&r)
		}
	}
}

func (s side) moveUp(r *run) bool {
	if r.start == 0 || s.lines[r.start-1] != s.lines[r.end-1] {
		return false
	}
	*r = run{r.start - 1, r.end - 1, r.keptBefore - 1}
	s.kept[r.start], s.kept[r.end] = false, true
	for r.start > 0 && !s.kept[r.start-1] {
		r.start--
	}
	return true
}

func (s side) moveDown(r *run) bool {
	if r.end == len(s.lines) || s.lines[r.start] != s.lines[r.end] {
		return false
	}
	s.kept[r.start], s.kept[r.end] = true, false
	*r = run{r.start + 1, s.runEnd(r.end), r.keptBefore + 1}
	return true
}

// indentOf measures the first line that is not blank.
func indentOf(lines []string) int {
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			return len(line) - len(strings.TrimLeft(line, " \t"))
		}
	}
	return 0
}
