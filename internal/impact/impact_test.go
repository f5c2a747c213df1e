package impact

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/rules"
)

func TestManualHasEverySign(t *testing.T) {
	page, err := os.ReadFile("../../docs/triage.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range signs {
		weight := strings.Replace("+"+strconv.Itoa(s.weight), "+-", "−", 1)
		if row := "| " + weight + " | " + s.reason + " |"; !strings.Contains(string(page), row) {
			t.Errorf("no row %s", row)
		}
	}
}

func TestEveryRuleIsRanked(t *testing.T) {
	inLoops := map[string]bool{"loopquery": true, "lazyload": true, "loopwrite": true, "invariant": true}
	for _, rule := range rules.All {
		if _, isFixed := withoutLoop[rule.Name]; isFixed == inLoops[rule.Name] {
			t.Errorf("%s must be ranked either by its loop or by its name", rule.Name)
		}
	}
}
