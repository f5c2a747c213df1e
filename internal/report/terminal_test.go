package report_test

import (
	"go/ast"
	"go/token"
	"io"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/report"
)

const kennel = `func f() {
	for _, dog := range dogs {
		log(dog)
		owner, somethingWithALongName, err := query()
		save(dog)
	}
	for range tags { tag() }
	for range cats { cat() }
	join()
}
`

func kennelReport() *report.Report {
	r := &report.Report{Dir: root}
	file, loops := entry("a.go", kennel, finding.Finding{}), map[string]ast.Node{}
	pos := func(text string) token.Pos { return file.Lines.Pos(strings.Index(kennel, text)) }
	add := func(loop, call string, f finding.Finding) {
		if loop != "" && loops[loop] == nil {
			loops[loop] = &ast.RangeStmt{For: pos(loop)}
		}
		f.Loop, f.Pos, f.End = loops[loop], pos(call), pos(call)+token.Pos(len(call))
		file.Finding = f
		r.Entries = append(r.Entries, file)
	}
	helper := finding.Step{Callee: "query", File: "app/a.go", Line: 4}
	add("for _, dog", "query()", finding.Finding{
		Rule: "loopquery", Message: "query reads the owner of each dog; load them in one query", Element: "dog",
		Impact: finding.High, ImpactReason: "a handler returns it", Fix: &finding.Change{Message: "Batch"},
		Queries: []finding.Query{
			{Chain: []finding.Step{helper, {Callee: "owner"}, {Callee: "sql.DB.Query", File: "d.go", Line: 7}}, SQL: "SELECT 1"},
			{Chain: []finding.Step{helper, {Callee: "sql.DB.Exec", File: "d.go", Line: 9}}, Write: true},
		},
	})
	add("for _, dog", "save(dog)", finding.Finding{
		Rule: "loopwrite", Message: "saves", Refusal: "why", SQL: "UPDATE dogs",
		Chain: []finding.Step{{Callee: "save", File: "app/a.go", Line: 5}},
	})
	add("for range tags", "tag()", finding.Finding{
		Rule: "loopwrite", Message: "tags", Element: "tag", ImpactReason: "only start-up reaches it", Queries: []finding.Query{{Write: true}},
	})
	add("for range cats", "cat()", finding.Finding{Rule: "lazyload", Message: "loads", Impact: finding.Medium})
	add("", "join()", finding.Finding{Rule: "cartesian", Message: "two joins multiply the rows of a list"})
	return r
}

func terminal(r *report.Report, style report.Style) func(io.Writer) error {
	return func(w io.Writer) error { return r.Terminal(w, style) }
}

func TestTerminal(t *testing.T) {
	for width, want := range map[int]string{
		0: `── low impact ──
a.go:7:19: 1 write for each tag (only start-up reaches it)
a.go:9:2: cartesian: two joins multiply the rows of a list

── medium impact ──
a.go:8:19: 1 query for each element
        8: lazyload: loads

── high impact ──
a.go:4:41: 3 queries for each dog
     high: a handler returns it
       2 | for _, dog := range dogs {
         | ...
       4 |     owner, somethingWithALongName, err := query()
         |                                           ^^^^^^^
loopquery: query reads the owner of each dog; load them in one query
    query: owner → sql.DB.Query at d.go:7
      sql: SELECT 1
    write: sql.DB.Exec at d.go:9
      fix: Batch
       5 |     save(dog)
         |     ^^^^^^^^^
loopwrite: saves
      sql: UPDATE dogs
   no fix: why

`,
		34: `── low impact ────────────────────
a.go:7:19: 1 write for each tag
a.go:9:2: cartesian: two joins mu…

── medium impact ─────────────────
a.go:8:19:
           1 query for each element
        8: lazyload: loads

── high impact ───────────────────
a.go:4:41: 3 queries for each dog
     high: a handler returns it
       2 | for _, dog := range do…
         | ...
       4 | …ngName, err := query()
         |                 ^^^^^^^
loopquery: query reads the owner
           of each dog; load them
           in one query
    query: owner → sql.DB.Query at
           d.go:7
      sql: SELECT 1
    write: sql.DB.Exec at d.go:9
      fix: Batch
       5 |     save(dog)
         |     ^^^^^^^^^
loopwrite: saves
      sql: UPDATE dogs
   no fix: why

`,
	} {
		if got := printed(t, terminal(kennelReport(), report.Style{Width: width})); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
		colored := printed(t, terminal(kennelReport(), report.Style{Width: width, Color: true}))
		if colored == want || regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(colored, "") != want {
			t.Errorf("in colour:\n%s", colored)
		}
	}
}

func TestTerminalWithDetailShowsAllInFull(t *testing.T) {
	if got := printed(t, terminal(kennelReport(), report.Style{Detail: true})); strings.Count(got, " ^") != 5 {
		t.Errorf("got\n%s", got)
	}
}

func TestALowLoopKeepsToOneLine(t *testing.T) {
	const want = "\na.go:7:19: 1 write for each tag (only start-up reaches…\n"
	if got := printed(t, terminal(kennelReport(), report.Style{Width: 55})); !strings.Contains(got, want) {
		t.Errorf("got\n%s", got)
	}
}

func TestSourceFitsEveryWindow(t *testing.T) {
	for width := 1; width < 80; width++ {
		for line := range strings.Lines(printed(t, terminal(kennelReport(), report.Style{Width: width, Detail: true}))) {
			if strings.Contains(line, " | ") && utf8.RuneCountInString(line)-1 > max(width, 31) {
				t.Errorf("in %d columns: %q", width, line)
			}
		}
	}
}

func TestDetailListsEveryQuery(t *testing.T) {
	const want = `   impact: high (a handler returns it)
    calls: query at a.go:4
         → owner
         → sql.DB.Query at d.go:7
      sql: SELECT 1
    calls: query at a.go:4
         → sql.DB.Exec at d.go:9
      fix: Batch
`
	if got := printed(t, text(kennelReport(), report.Style{Detail: true})); !strings.Contains(got, want) {
		t.Errorf("got\n%s", got)
	}
}
