// Package lazyload reports a read for each element through an association, lazy getter or dataloader.
package lazyload

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

//go:embed doc.md
var doc string

// Rule is the lazyload rule.
var Rule = &rule.Rule{Name: "lazyload", Summary: "a read for each element through an association, lazy getter or dataloader", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	for _, site := range pass.Sites() {
		if site.IsLazy() {
			site.Report(describe(&site))
		}
	}
}

func describe(site *rule.Site) (fault, remedy string) {
	switch relation := site.Query.Relation; {
	case site.Query.Loader == summary.Private:
		return "uses a new dataloader", "build the loader once, before the loop, so that the loads share a batch"
	case site.Query.Loader == summary.Awaited:
		return "waits for a batch of one", "use " + site.Library.Remedies.Read + ", or collect the thunks before calling them"
	case site.Lazy != "":
		field := site.Lazy[strings.LastIndexByte(site.Lazy, '.')+1:]
		return "loads " + field + " lazily", "fill " + field + " for the whole list first, with one query" + rule.Idiom(site.Query)
	case site.WritesAfterList(): // what is loaded with the list may be stale by then
		return "loads " + strings.Replace(relation, catalog.InArgument, "an association", 1), "load it for the whole list in one query, after the writes"
	case relation == catalog.InArgument:
		return "loads an association", strings.ReplaceAll(site.Library.EagerAdvice, `("%s")`, "")
	default:
		return "loads " + relation, fmt.Sprintf(site.Library.EagerAdvice, relation)
	}
}
