package driver

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

func TestNextStep(t *testing.T) {
	entry := func(impact finding.Impact, fix *finding.Change) report.Entry {
		return report.Entry{Finding: finding.Finding{Rule: "loopquery", Impact: impact, Fix: fix}}
	}
	high, medium := entry(finding.High, nil), entry(finding.Medium, nil)
	fixableHigh, fixableLow := entry(finding.High, &finding.Change{}), entry(finding.Low, &finding.Change{})
	for _, test := range []struct {
		args    string
		entries []report.Entry
		want    string
	}{
		{"", []report.Entry{medium, fixableHigh}, "-impact=high -fix -diff"},
		{"-tags a -exclude=*_mock.go ./api", []report.Entry{fixableLow}, "-tags a '-exclude=*_mock.go' -fix -diff ./api"},
		{"-- ./it's", []report.Entry{fixableLow, high}, `-impact=high -- './it'\''s'`},
		{"./...", []report.Entry{fixableLow, medium}, "-impact=medium -v ./..."},
		{"-v", []report.Entry{medium}, "explain loopquery"},
		{"", []report.Entry{high}, "explain loopquery"},
	} {
		c := &command{args: strings.Fields(test.args)}
		must(t, c.parse(c.args))
		if _, got := c.nextStep(test.entries); got != "nplusonelint "+test.want {
			t.Errorf("after %q: got %q, want %q", test.args, got, test.want)
		}
	}
}

func TestColumnsOverridesTheWindow(t *testing.T) {
	for value, want := range map[string]int{"72": 72, "": 0, "-1": 0, "wide": 0} {
		t.Setenv("COLUMNS", value)
		if got := widthOf(new(strings.Builder)); got != want {
			t.Errorf("COLUMNS=%s: got %d", value, got)
		}
	}
}
