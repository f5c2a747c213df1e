// Package rowhook reports a query that the library runs for each row of a list.
package rowhook

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the rowhook rule.
var Rule = &rule.Rule{Name: "rowhook", Summary: "a query that the library runs for each row of a list", Doc: doc, Check: check}

func check(*rule.Pass) {}
