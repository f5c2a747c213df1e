// Package rules lists the rules. Each has a folder with its check, its doc and its test.
// Programs that embed the linter use package analyzer, not this one.
package rules

import (
	"github.com/nplusonelint/nplusonelint/internal/rule"
	"github.com/nplusonelint/nplusonelint/rules/cartesian"
	"github.com/nplusonelint/nplusonelint/rules/directive"
	"github.com/nplusonelint/nplusonelint/rules/invariant"
	"github.com/nplusonelint/nplusonelint/rules/joinpage"
	"github.com/nplusonelint/nplusonelint/rules/lazyload"
	"github.com/nplusonelint/nplusonelint/rules/loopquery"
	"github.com/nplusonelint/nplusonelint/rules/loopwrite"
	"github.com/nplusonelint/nplusonelint/rules/overfetch"
	"github.com/nplusonelint/nplusonelint/rules/rowhook"
	"github.com/nplusonelint/nplusonelint/rules/viewload"
)

// All lists the rules in the order of the manual.
var All = []*rule.Rule{
	loopquery.Rule, lazyload.Rule, loopwrite.Rule, invariant.Rule,
	rowhook.Rule, viewload.Rule, joinpage.Rule, cartesian.Rule, overfetch.Rule,
	directive.Rule,
}
