// Package loopquery reports a read for each element, keyed on the element.
package loopquery

import (
	_ "embed"
	"fmt"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the loopquery rule.
var Rule = &rule.Rule{Name: "loopquery", Summary: "a read for each element, keyed on the element", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	for _, site := range pass.Sites() {
		if site.Query.Write || !site.Varies || site.IsLazy() {
			continue
		}
		remedy := "load them in one query"
		if key := site.Key(); key != "" {
			remedy += " keyed on " + key
		}
		site.Report(fmt.Sprintf("%s runs one query for %s: %s; %s%s%s",
			site.Subject(), site.Each(), site.Path(), remedy, rule.Advice(site.Library.ReadAdvice), site.Warning()))
	}
}
