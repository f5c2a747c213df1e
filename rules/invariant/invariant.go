// Package invariant reports the same read repeated in every iteration.
package invariant

import (
	_ "embed"
	"go/ast"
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
	written := map[ast.Node]tables{}
	for _, site := range sites {
		if site.Query.Write {
			if written[site.Around()] == nil {
				written[site.Around()] = tables{}
			}
			for _, table := range tablesOf(site.Query.SQL) {
				written[site.Around()][table] = true
			}
		}
	}
	for _, site := range sites {
		if site.Query.Write || site.Varies || site.IsLazy() || changesByItself.MatchString(site.Query.SQL) {
			continue
		}
		if written[site.Around()].overlap(tablesOf(site.Query.SQL)) {
			continue // the write is the loop's finding
		}
		if len(site.Queries) > 1 {
			site.Report("runs the same queries", "run them once before the loop")
		} else {
			site.Report("runs the same query", "run it once before the loop")
		}
	}
}

// changesByItself matches reads that are repeated because each gives another answer.
var changesByItself = regexp.MustCompile(
	`(?i)\b(nextval|lastval|currval|last_insert_\w+|changes|row_count|rand|random|\w*uuid\w*|clock_timestamp)\s*\(|\bskip\s+locked\b`)

// tables is a set of names, in which sqltext.Hole stands for any.
type tables map[string]bool

func (t tables) overlap(names []string) bool {
	return len(t) > 0 && slices.ContainsFunc(names, func(name string) bool { return t[name] || t[sqltext.Hole] || name == sqltext.Hole })
}

func tablesOf(sql string) []string {
	if names := sqltext.Tables(sql); len(names) > 0 {
		return names
	}
	return []string{sqltext.Hole}
}
