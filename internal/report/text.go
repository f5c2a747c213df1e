package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// Text writes a line for each entry, "file:line:col: rule: message", and any detail indented below it.
func (r *Report) Text(w io.Writer, style Style) error {
	buffered := bufio.NewWriter(w)
	for _, e := range r.Entries {
		fmt.Fprintf(buffered, "%s: %s: %s\n", Plain(e.Place(r.Dir)), e.Rule, Plain(e.Message))
		if style.Detail {
			r.detail(buffered, e, style)
		}
	}
	return buffered.Flush()
}

func (r *Report) detail(w io.Writer, e Entry, style Style) {
	(&excerpt{w: w, style: style}).show(e)
	style.field(w, "impact:", normal, e.Impact.String()+e.because())
	for _, query := range e.queries() {
		label := "calls:"
		for _, step := range query.Chain {
			style.field(w, label, normal, r.placed(e, step))
			label = "→"
		}
		showSQL(w, query, style)
	}
	showFix(w, e, style)
	fmt.Fprintln(w)
}

// placed names a step and where it is called.
func (r *Report) placed(e Entry, step finding.Step) string {
	if step.File == "" {
		return step.Callee
	}
	return fmt.Sprintf("%s at %s:%d", step.Callee, r.stepFile(e, step), step.Line)
}

func showSQL(w io.Writer, query finding.Query, style Style) {
	if query.SQL != "" {
		style.field(w, "sql:", normal, strings.Join(strings.Fields(query.SQL), " "))
	}
}

func showFix(w io.Writer, e Entry, style Style) {
	if e.Fix != nil {
		style.field(w, "fix:", green, e.Fix.Message)
	} else if e.Refusal != "" {
		style.field(w, "no fix:", normal, e.Refusal)
	}
}
