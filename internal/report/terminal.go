package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// Terminal writes each loop once. Those with the most impact get the most room, and come last so
// that they stay on screen. With Detail, all are shown in full.
func (r *Report) Terminal(w io.Writer, style Style) error {
	buffered := bufio.NewWriter(w)
	s := screen{r, buffered, style}
	loops := r.loops()
	for i, l := range loops {
		impact := l.worst().Impact
		if i == 0 || impact != loops[i-1].worst().Impact {
			s.section(impact)
		}
		switch {
		case impact == finding.High || style.Detail:
			s.inFull(l)
		case impact == finding.Medium:
			s.inBrief(l)
		default:
			s.inOneLine(l)
			if i+1 < len(loops) && loops[i+1].worst().Impact == impact {
				continue
			}
		}
		fmt.Fprintln(buffered)
	}
	return buffered.Flush()
}

type screen struct {
	*Report
	w io.Writer
	Style
}

func (s screen) section(impact finding.Impact) {
	title := "── " + impact.String() + " impact "
	line := strings.Repeat("─", max(2, min(s.Width, 80)-columns(title)))
	fmt.Fprintln(s.w, s.paint(impactColors[impact], title+line))
}

// inOneLine cuts the reason where the window ends, or drops it if little is left. Place and cost stay whole.
func (s screen) inOneLine(l loop) {
	e := l.worst()
	place, cost := Plain(e.Place(s.Dir)), Plain(l.cost())
	text := Plain(cmp.Or(cost, e.Rule+": "+e.Message) + e.because())
	if room := s.room(columns(place) + len(": ")); cost != "" && room > 0 && room < min(columns(text), columns(cost)+leastRoom) {
		text = cost
	} else {
		text = cut(text, room)
	}
	fmt.Fprintf(s.w, "%s: %s\n", s.paint(bold, place), text)
}

func (s screen) inBrief(l loop) {
	s.heading(l)
	for _, e := range l {
		s.field(s.w, fmt.Sprintf("%d:", e.Position().Line), normal, e.Rule+": "+e.Message)
	}
}

func (s screen) inFull(l loop) {
	s.heading(l)
	before, _ := l[0].around(l[0].loopStart())
	source := excerpt{w: s.w, style: s.Style, indent: before[:len(before)-len(strings.TrimLeft(before, " \t"))]}
	for _, e := range l {
		source.show(e)
		s.field(s.w, e.Rule+":", normal, e.Message)
		for _, query := range e.queries() {
			s.query(e, query)
		}
		showFix(s.w, e, s.Style)
	}
}

// heading has the place of a finding, not that of the loop, since -fix takes it.
func (s screen) heading(l loop) {
	e := l.worst()
	place, cost := Plain(e.Place(s.Dir)), Plain(cmp.Or(l.cost(), e.Rule))
	gap := " "
	if s.Width > 0 && columns(place+": "+cost) > s.Width {
		gap = "\n" + strings.Repeat(" ", margin)
	}
	fmt.Fprintf(s.w, "%s:%s%s\n", s.paint(bold, place), gap, s.paint(impactColors[e.Impact], cost))
	if e.ImpactReason != "" {
		s.field(s.w, e.Impact.String()+":", normal, e.ImpactReason)
	}
}

// query shows the calls below the one in the source, and where the last is made.
func (s screen) query(e Entry, query finding.Query) {
	steps := query.Chain
	if len(steps) > 0 && e.isAt(steps[0]) && (len(steps) > 1 || query.SQL != "") {
		steps = steps[1:]
	}
	if len(steps) > 0 {
		var calls strings.Builder
		for _, step := range steps[:len(steps)-1] {
			calls.WriteString(step.Callee + " → ")
		}
		label := "query:"
		if query.Write {
			label = "write:"
		}
		s.field(s.w, label, normal, calls.String()+s.placed(e, steps[len(steps)-1]))
	}
	showSQL(s.w, query, s.Style)
}

// isAt reports whether the step is on the lines of the finding.
func (e Entry) isAt(step finding.Step) bool {
	start, end := e.Position(), e.Lines.Position(e.end())
	return e.Paths[step.File] == start.Filename && start.Line <= step.Line && step.Line <= end.Line
}
