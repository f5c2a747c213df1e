package report_test

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/token"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/nplusonelint/nplusonelint/internal/driver/edit"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

var root = filepath.FromSlash("/work/app")

// entry places a finding on the first "query()" of a file.
func entry(name, text string, f finding.Finding) report.Entry {
	lines := token.NewFileSet().AddFile(filepath.Join(root, name), -1, len(text))
	lines.SetLinesForContent([]byte(text))
	f.Pos = lines.Pos(strings.Index(text, "query()"))
	f.End = f.Pos + token.Pos(len("query()"))
	return report.Entry{Finding: f, Lines: lines, Source: []byte(text), Paths: map[string]string{"app/a.go": lines.Name()}}
}

func printed(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func text(r *report.Report, style report.Style) func(io.Writer) error {
	return func(w io.Writer) error { return r.Text(w, style) }
}

func TestTextIsSortedAndRelative(t *testing.T) {
	r := &report.Report{Dir: root, Entries: []report.Entry{
		entry("b.go", strings.Repeat("\n", 9)+"query()", finding.Finding{Rule: "loopwrite", Message: "fourth"}),
		entry("b.go", strings.Repeat("\n", 9)+"query()", finding.Finding{Rule: "loopquery", Message: "third"}),
		entry("b.go", strings.Repeat("\n", 8)+"  query()", finding.Finding{Rule: "loopquery", Message: "second"}),
		entry("../lib/a.go", strings.Repeat("\n", 10)+"query()", finding.Finding{Rule: "loopquery", Message: "first"}),
	}}
	slices.SortFunc(r.Entries, func(a, b report.Entry) int { return report.Compare(root, a, b) })
	want := filepath.FromSlash(`../lib/a.go:11:1: loopquery: first
b.go:9:3: loopquery: second
b.go:10:1: loopquery: third
b.go:10:1: loopwrite: fourth
`)
	if got := printed(t, text(r, report.Style{})); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestDetail(t *testing.T) {
	r := &report.Report{Dir: root, Entries: []report.Entry{entry("a.go", "\r\n\té = query() // c\r\n", finding.Finding{
		Rule: "loopquery", Message: "m", SQL: "SELECT 1\n\tFROM t", Refusal: "why",
		Chain: []finding.Step{{Callee: "query", File: "app/a.go", Line: 2}, {Callee: "sql.DB.Query", File: "dep/d.go", Line: 7}},
	})}}
	const want = `a.go:2:7: loopquery: m
       2 |     é = query() // c
         |         ^^^^^^^
   impact: low
    calls: query at a.go:2
         → sql.DB.Query at dep/d.go:7
      sql: SELECT 1 FROM t
   no fix: why

`
	if got := printed(t, text(r, report.Style{Detail: true})); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestGitHub(t *testing.T) {
	r := &report.Report{Dir: root, Entries: []report.Entry{entry("a,b%.go", "\ufeff😀 query()", finding.Finding{
		Rule: "loopquery", Message: "LIKE '%0A'", Impact: finding.High, ImpactReason: "paged, returned",
	})}}
	const want = "::error file=a%2Cb%25.go,line=1,col=4,endColumn=11,title=nplusonelint loopquery%3A high impact (paged%2C returned)::a,b%25.go:1:9: loopquery: LIKE '%250A'\n"
	if got := printed(t, r.GitHub); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestImpactIsTheLevel(t *testing.T) {
	for impact, want := range map[finding.Impact]struct{ sarif, github string }{
		finding.High: {"error", "error"}, finding.Medium: {"warning", "warning"}, finding.Low: {"note", "notice"},
	} {
		e := entry("a.go", "query()", finding.Finding{Rule: "lazyload", Impact: impact, ImpactReason: "why"})
		r := &report.Report{Dir: root, Entries: []report.Entry{e}, Rules: []report.Rule{{Name: "lazyload"}}}
		if got := printed(t, r.GitHub); !strings.HasPrefix(got, "::"+want.github+" ") {
			t.Errorf("%s: got %s", impact, got)
		}
		log := strings.Join(strings.Fields(printed(t, r.SARIF)), "")
		for _, part := range []string{
			`"level":"` + want.sarif + `"`,
			`"properties":{"impact":"` + impact.String() + `","impactReason":"why"}`,
			`"helpUri":"` + finding.RuleURL("lazyload") + `"`,
		} {
			if !strings.Contains(log, part) {
				t.Errorf("%s is not in\n%s", part, log)
			}
		}
	}
}

func TestTextStaysTextInEveryFormat(t *testing.T) {
	const odd = "::debug::a\x1b[2J\r\n::debug::b ##[group]\u009b\u202e\x7f\U000e0001"
	e := entry(odd+".go", "query() // "+odd+"\xff", finding.Finding{
		Rule: "loopquery", Message: odd, ImpactReason: odd, Element: odd, SQL: odd, Chain: []finding.Step{{Callee: odd, File: "app/a.go", Line: 1}},
	})
	e.Fix, e.Loop = &finding.Change{Message: odd}, &ast.RangeStmt{For: e.Pos}
	e.Patch = edit.Patch{{Name: e.Lines.Name(), Original: e.Source, Edits: []edit.Edit{{Text: odd}}}}
	r := &report.Report{Dir: root, Entries: []report.Entry{e}}
	for name, write := range map[string]func(io.Writer) error{
		"text": text(r, report.Style{Detail: true}), "json": r.JSON, "vet": r.VetJSON, "sarif": r.SARIF, "github": r.GitHub,
		"terminal": terminal(r, report.Style{}), "narrow terminal": terminal(r, report.Style{Detail: true, Width: 1}),
	} {
		for line := range strings.Lines(printed(t, write)) {
			line = strings.TrimSpace(line)
			if strings.HasPrefix(line, "::debug") || strings.Contains(line, "##[") || strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsGraphic(r) }) {
				t.Errorf("%s: %q", name, line)
			}
		}
	}
	var decoded struct{ Findings []struct{ File, SQL string } }
	if err := json.Unmarshal([]byte(printed(t, r.JSON)), &decoded); err != nil || decoded.Findings[0].SQL != odd || decoded.Findings[0].File != odd+".go" {
		t.Errorf("JSON reads back as %q, %v", decoded, err)
	}
}

func TestSARIFEscapesItsOwnSyntax(t *testing.T) {
	r := &report.Report{Dir: root, Entries: []report.Entry{entry("a b#.go", "query()", finding.Finding{Message: "T{0} fns[i](x)"})}}
	got := printed(t, r.SARIF)
	for _, want := range []string{`"uri": "a%20b%23.go"`, `"text": "T{{0}} fns[i\\](x)"`} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in\n%s", want, got)
		}
	}
}

func TestAFixNamesEachOfItsFiles(t *testing.T) {
	e := entry("a.go", "query()", finding.Finding{Fix: &finding.Change{Message: "Batch"}})
	created, other := filepath.Join(root, "store", "new.go"), filepath.Join(root, "store", "old.go")
	e.Patch = edit.Patch{
		{Name: e.Lines.Name(), Original: e.Source, Edits: []edit.Edit{{Start: 0, End: 5, Text: "A"}}},
		{Name: created, IsNew: true, Edits: []edit.Edit{{Text: "B"}}},
		{Name: other, Original: []byte("\n😀x\n"), Edits: []edit.Edit{{Start: 5, End: 7, Text: "C"}}},
	}
	r := &report.Report{Dir: root, Entries: []report.Entry{e}}
	const (
		edits = `"edits":[{"filename":%q,"start":0,"end":5,"new":"A"},{"filename":%q,"start":0,"end":0,"new":"B","create":true},` +
			`{"filename":%q,"start":5,"end":7,"new":"C"}]`
		change = `{"artifactLocation":{"uri":%q,"uriBaseId":"%%SRCROOT%%"},"replacements":[{"deletedRegion":` +
			`{"startLine":%d,"startColumn":%d,"endLine":%d,"endColumn":%d},"insertedContent":{"text":%q}}]}`
	)
	for _, c := range []struct {
		write func(io.Writer) error
		want  string
	}{
		{r.JSON, fmt.Sprintf(edits, "a.go", "store/new.go", "store/old.go")},
		{r.VetJSON, fmt.Sprintf(edits, e.Lines.Name(), created, other)},
		{r.SARIF, fmt.Sprintf(change+","+change+","+change, "a.go", 1, 1, 1, 6, "A", "store/new.go", 1, 1, 1, 1, "B", "store/old.go", 2, 3, 3, 1, "C")},
	} {
		if got := strings.Join(strings.Fields(printed(t, c.write)), ""); !strings.Contains(got, c.want) {
			t.Errorf("%s is not in\n%s", c.want, got)
		}
	}
}
