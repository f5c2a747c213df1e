// Package viewload reports a query for each item while rendering.
package viewload

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the viewload rule.
var Rule = &rule.Rule{Name: "viewload", Summary: "a query for each item while rendering", Doc: doc, Check: check}

func check(*rule.Pass) {}
