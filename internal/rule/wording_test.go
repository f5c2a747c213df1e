package rule_test

import (
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

func TestMessages(t *testing.T) { linttest.Run(t, "./messages/...") }

func TestQueriesAndElements(t *testing.T) {
	elements, statements := map[string]bool{}, map[string]bool{}
	for _, f := range linttest.Findings(t, "./messages")[0].Findings {
		elements[f.Element], statements[f.SQL] = true, true
		if f.Queries[0].SQL != f.SQL || f.Queries[0].Chain[0] != f.Chain[0] {
			t.Errorf("%s: the first query is not that of the chain", f.Message)
		}
		if strings.Contains(f.SQL, sqltext.Hole) {
			t.Errorf("%s: NUL in %q", f.Message, f.SQL)
		}
	}
	if !elements["dog"] || !elements["id"] || elements["d"] {
		t.Errorf("elements: %v", elements)
	}
	if !statements["SELECT … FROM dogs WHERE id = ?"] {
		t.Errorf("no statement with an unknown part: %v", statements)
	}
}
