// Package joinpage reports a page cut from the rows of a to-many join, or from a full load.
package joinpage

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/joins"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the joinpage rule.
var Rule = &rule.Rule{Name: "joinpage", Summary: "a page cut from the rows of a to-many join, or from a full load", Doc: doc, Check: check}

func check(pass *rule.Pass) {
	reads := joins.Reads(pass)
	for _, read := range reads {
		if !read.Whole {
			checkJoin(pass, read)
		}
	}
	checkSlices(pass, reads)
}
