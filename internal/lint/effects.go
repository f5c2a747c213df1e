package lint

import (
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// effects answers the questions of one package's rewrites.
type effects struct {
	program *summary.Program
	pkg     *types.Package
}

func (e effects) Hazards(from, to token.Pos) hazard.Places { return e.program.Hazards(e.pkg, from, to) }

func (e effects) MayChange(from, to token.Pos, vars []*types.Var, members []types.Type) string {
	var memory []summary.Memory
	for _, v := range vars {
		memory = append(memory, summary.VariableMemory(v))
	}
	for _, t := range members {
		memory = append(memory, summary.MemberMemory(t))
	}
	return e.program.MayChange(e.pkg, from, to, memory)
}
