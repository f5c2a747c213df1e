package rewrite_test

import (
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// readOnly stands in for the analysis, and finds no effects.
type readOnly struct{}

func (readOnly) Hazards(_, _ token.Pos) hazard.Places { return nil }

func (readOnly) MayChange(_, _ token.Pos, _ []*types.Var, _ []types.Type) string { return "" }
