package lint

import (
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/summary"
)

type effects struct {
	program *summary.Program
	pkg     *types.Package
}

func (e effects) MayWrite(from, to token.Pos) string { return e.program.MayWrite(e.pkg, from, to) }
