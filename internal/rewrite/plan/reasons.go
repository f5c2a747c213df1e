package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

const (
	foreignHelper Refusal = "the helper is in another package"
	dynamicCall   Refusal = "the call goes through an interface or a function value"
	genericHelper Refusal = "the helper is generic or variadic"
	otherLibrary  Refusal = "the library has no fixes"
	sharedRow     Refusal = "the cursor is scanned into a variable that outlives the iteration"
)

var withEmitters = []*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx, catalog.GORM, catalog.Ent, catalog.Bun, catalog.Xorm}

// Explain puts the cause in place of a refusal that only names its consequence.
func (s *Site) Explain(refusal Refusal) Refusal {
	switch {
	case refusal == NoEmitter:
		return s.kindOfCall()
	case refusal == NoKey && s.scansIntoOuter():
		return sharedRow
	}
	return refusal
}

func (s *Site) kindOfCall() Refusal {
	fn, ok := typeutil.Callee(s.Info, s.Call).(*types.Func)
	if !ok {
		return dynamicCall
	}
	sig, known := fn.Origin().Signature(), catalog.Match(catalog.Callee{Func: fn})
	switch {
	case known.Role.Sends() && !slices.Contains(withEmitters, known.Library):
		return otherLibrary
	case known.Role.Sends() || isLibrary(s.Index, fn.Pkg()):
		return NoEmitter
	case sig.Recv() != nil && types.IsInterface(sig.Recv().Type()):
		return dynamicCall
	case fn.Pkg() != s.Pkg.Types:
		return foreignHelper
	case sig.Variadic() || sig.TypeParams() != nil || sig.RecvTypeParams() != nil:
		return genericHelper
	}
	return NoEmitter
}

// scansIntoOuter reports whether a cursor that cannot be drained fills a variable from before the loop.
func (s *Site) scansIntoOuter() bool {
	return s.Loop.cursor == nil && contains(s.Loop.Body, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		if !ok || s.Var(id) == nil || !isRows(s.Var(id).Type()) || Within(s.Loop.Body, s.Var(id).Pos()) {
			return false
		}
		_, scan := s.methodCalledOn(id)
		return scan != nil && slices.ContainsFunc(scan.Args, func(dest ast.Expr) bool { return !s.Varies(dest) })
	})
}
