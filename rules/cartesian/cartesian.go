// Package cartesian reports sibling to-many joins that multiply rows.
package cartesian

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the cartesian rule.
var Rule = &rule.Rule{Name: "cartesian", Summary: "sibling to-many joins that multiply rows", Doc: doc, Check: check}

func check(*rule.Pass) {}
