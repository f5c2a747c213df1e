// Package loopquery reports a read for each element, keyed on the element.
package loopquery

import (
	_ "embed"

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
		remedy, keyed := "load them in one query", " keyed on "
		if len(site.Queries) > 1 {
			remedy, keyed = "batch each", ", the first keyed on "
		}
		if key := site.Key(); key != "" {
			remedy += keyed + key
		} else if len(site.Queries) > 1 {
			remedy += " over the whole list"
		}
		if len(site.Queries) == 1 {
			remedy += rule.Idiom(site.Query)
		}
		site.Report("runs "+site.Count(), remedy)
	}
}
