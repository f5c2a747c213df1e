package rules_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/nplusonelint/nplusonelint/rules"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

const page = "../docs/rules.md"

const preface = `# Rules

<!-- Generated from rules/*/doc.md by: go test ./rules -update -->

` + "`nplusonelint explain RULE` prints a section of this page. `-disable=RULE` turns a rule off." + `

| Rule | Finds |
|---|---|
`

func manual() string {
	var text strings.Builder
	text.WriteString(preface)
	for _, rule := range rules.All {
		fmt.Fprintf(&text, "| [`%[1]s`](#%[1]s) | %[2]s |\n", rule.Name, rule.Summary)
	}
	for _, rule := range rules.All {
		text.WriteString("\n")
		inCode := false
		for line := range strings.Lines(rule.Doc) {
			inCode = inCode != strings.HasPrefix(line, "```")
			if !inCode && strings.HasPrefix(line, "#") {
				text.WriteString("#")
			}
			text.WriteString(line)
		}
	}
	return text.String()
}

func TestManualIsCurrent(t *testing.T) {
	if *update {
		if err := os.WriteFile(page, []byte(manual()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	if string(got) != manual() {
		t.Error("docs/rules.md is stale; run: go test ./rules -update")
	}
}

func TestDocsOpenWithTheRuleName(t *testing.T) {
	for _, rule := range rules.All {
		if fields := strings.Fields(rule.Doc); len(fields) < 3 || fields[0] != "#" || fields[1] != rule.Name {
			t.Errorf("the doc of %s needs that name as its heading, and a text", rule.Name)
		}
	}
}
