// Package invariant reports the same read repeated in every iteration.
package invariant

import (
	_ "embed"
	"fmt"
	"regexp"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

//go:embed doc.md
var doc string

// Rule is the invariant rule.
var Rule = &rule.Rule{Name: "invariant", Summary: "the same read repeated in every iteration", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	sites := pass.Sites()
	for _, site := range sites {
		if site.Query.Write || site.Varies || changesByItself.MatchString(site.Query.SQL) {
			continue
		}
		if slices.ContainsFunc(sites, func(other rule.Site) bool { return site.SharesLoop(&other) && mayAlter(&other, &site) }) {
			continue
		}
		site.Report(fmt.Sprintf("%s runs the same query for %s: %s; run it once before the loop%s",
			site.Subject(), site.Each(), site.Path(), site.Warning()))
	}
}

// changesByItself matches reads that are repeated because each gives another answer.
var changesByItself = regexp.MustCompile(
	`(?i)\b(nextval|lastval|currval|last_insert_\w+|changes|row_count|rand|random|\w*uuid\w*|clock_timestamp)\s*\(|\bskip\s+locked\b`)

// mayAlter reports whether one site writes what the other reads; that write is the loop's finding.
func mayAlter(write, read *rule.Site) bool {
	if !write.Query.Write {
		return false
	}
	written, wanted := sqltext.Tables(write.Query.SQL), sqltext.Tables(read.Query.SQL)
	return len(written) == 0 || len(wanted) == 0 || slices.Contains(wanted, sqltext.Hole) ||
		slices.ContainsFunc(written, func(table string) bool { return table == sqltext.Hole || slices.Contains(wanted, table) })
}
