package rewrite_test

import "go/token"

// readOnly stands in for the analysis, and finds no effects.
type readOnly struct{}

func (readOnly) MayWrite(_, _ token.Pos) string { return "" }
