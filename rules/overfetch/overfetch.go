// Package overfetch reports an association that is loaded and never used.
package overfetch

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the overfetch rule.
var Rule = &rule.Rule{Name: "overfetch", Summary: "an association that is loaded and never used", Doc: doc, Check: check}

func check(*rule.Pass) {}
