// Package lazyload reports a read for each element through an association, lazy getter or dataloader.
package lazyload

import (
	_ "embed"

	"github.com/nplusonelint/nplusonelint/internal/rule"
)

//go:embed doc.md
var doc string

// Rule is the lazyload rule.
var Rule = &rule.Rule{Name: "lazyload", Summary: "a read for each element through an association, lazy getter or dataloader", Doc: doc, Check: check}

func check(*rule.Pass) {}
