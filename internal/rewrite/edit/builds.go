package edit

import (
	"go/token"
	"strings"
)

// IsInEveryBuild reports whether all files of the package can use what is declared at a position.
func (p *Package) IsInEveryBuild(pos token.Pos) bool {
	name := p.source.Fset.File(pos).Name()
	return isInEveryBuild(name) && !strings.HasSuffix(name, "_test.go") && len(constraintsOf(p.source.FileAt(pos))) == 0
}
