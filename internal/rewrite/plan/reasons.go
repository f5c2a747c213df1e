package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
)

const (
	foreignHelper guard.Reason = "the helper is in another module"
	dynamicCall   guard.Reason = "the call goes through a function value"
	otherLibrary  guard.Reason = "the library has no fixes"
	sharedRow     guard.Reason = "the cursor is scanned into a variable that outlives the iteration"
)

var withLeaves = []*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx, catalog.GORM, catalog.GORMGen, catalog.Ent, catalog.Bun, catalog.Xorm}

// Explain puts the cause in place of a refusal that only names its consequence.
func (s *Site) Explain(refusal *guard.Refusal) *guard.Refusal {
	if refusal.Is(NoKey) && s.scansIntoOuter() {
		return sharedRow.Refuse("cursor-fills-outer-variable", s.Loop.Stmt)
	}
	return refusal
}

// Unsupported says why no rewrite took the call for one of its kind.
func (s *Site) Unsupported() *guard.Refusal {
	fn, ok := typeutil.Callee(s.Info, s.Call).(*types.Func)
	if !ok {
		return dynamicCall.Refuse("call-of-function-value", s.Call)
	}
	known := catalog.Match(catalog.Callee{Func: fn})
	switch {
	case known.Role.Sends() && !slices.Contains(withLeaves, known.Library):
		return otherLibrary.Refuse("library-has-no-fixes", s.Call)
	case known.Role.Sends() || isLibrary(s.Index, fn.Pkg()):
		return NoRewrite.Refuse("library-call-has-no-fix", s.Call)
	case s.Varies(s.Call):
		return foreignHelper.Refuse("helper-in-other-module", s.Call)
	}
	return NoKey.Refuse("call-gets-no-element", s.Call)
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
