// Package loopwrite reports an insert, update or delete for each element.
package loopwrite

import (
	_ "embed"
	"fmt"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the loopwrite rule.
var Rule = &rule.Rule{Name: "loopwrite", Summary: "an insert, update or delete for each element", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	for _, site := range pass.Sites() {
		if site.Query.Write {
			site.Report(fmt.Sprintf("%s runs one write for %s: %s; send them together%s%s",
				site.Subject(), site.Each(), site.Path(), rule.Advice(site.Library.WriteAdvice), site.Warning()))
		}
	}
}
