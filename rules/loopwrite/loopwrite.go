// Package loopwrite reports an insert, update or delete for each element.
package loopwrite

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the loopwrite rule.
var Rule = &rule.Rule{Name: "loopwrite", Summary: "an insert, update or delete for each element", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	for _, site := range pass.Sites() {
		if site.Query.Write {
			site.Report("runs "+site.Count(), remedy(&site))
		}
	}
}

// remedy names an idiom only if it serves for all the writes of the call.
func remedy(site *rule.Site) string {
	text, idiom := "send them together", rule.Idiom(site.Query)
	for _, q := range site.Queries {
		switch {
		case !q.Query.Write:
			text = "batch the reads, and send the writes together"
		case rule.Idiom(q.Query) != idiom:
			idiom = ""
		}
	}
	return text + idiom
}
