package bykeys

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A Miss is what the original returns for a key that the map lacks. If it has a result for "found", that is false.
type Miss struct {
	Err outcome.Value

	// HasValue is set if the first result need not be zero, as that of return &owner, err is not.
	HasValue bool

	// Acts is set if the original also does something, such as logging, that only it can do.
	Acts bool

	code  *errorCode
	blank types.Object // see Blank
}

// An errorCode is an expression without effects that makes the error of the key: ErrNotExist{ID: id}.
type errorCode struct {
	*workspace.Package
	expr ast.Expr
	key  *types.Var

	err   *types.Var // the error of the next layer, or nil
	inner Miss
}

// IsError reports whether a miss is one.
func (m Miss) IsError() bool { return m.Err.State == outcome.Set }

// Blank returns the miss with &ent.NotFoundError{} for its error. That lacks a word of the message, but passes the same tests.
func (m Miss) Blank() (Miss, bool) {
	if test, ok := m.Err.Is.(*types.Func); ok {
		m.blank = test.Pkg().Scope().Lookup("NotFoundError")
	}
	return m, m.blank != nil
}

// CanSpell reports whether code in a package can make the error by itself.
func (m Miss) CanSpell(in *edit.Package) bool {
	if sentinel := m.Err.Sentinel(); sentinel != nil {
		return in.CanRefer(sentinel)
	}
	if m.blank != nil {
		return in.CanRefer(m.blank)
	}
	if m.code == nil {
		return false
	}
	for _, id := range m.code.names() {
		switch obj := m.code.Info.Uses[id]; {
		case obj == m.code.key:
		case obj == m.code.err && m.code.err != nil:
			if !m.code.inner.CanSpell(in) {
				return false
			}
		case isLocal(obj) || !in.CanRefer(obj):
			return false
		}
	}
	return true
}

func isLocal(obj types.Object) bool {
	return obj.Pkg() != nil && obj.Parent() != nil && obj.Parent() != obj.Pkg().Scope()
}

// names lists the identifiers, but for those of packages.
func (c *errorCode) names() (names []*ast.Ident) {
	for n := range ast.Preorder(c.expr) {
		id, _ := n.(*ast.Ident)
		if _, isPackage := c.Info.Uses[id].(*types.PkgName); c.Info.Uses[id] != nil && !isPackage {
			names = append(names, id)
		}
	}
	return names
}

// Spell gives the error for a key, which must be an operand, at a place in the fix's function.
func (m Miss) Spell(fix *edit.Fix, key string, at token.Pos) string {
	qualified := func(obj types.Object) string {
		name := fix.Qualified(obj)
		first, _, _ := strings.Cut(name, ".")
		fix.NeedAt(at, first)
		return name
	}
	if sentinel := m.Err.Sentinel(); sentinel != nil {
		return qualified(sentinel)
	}
	if m.blank != nil {
		return "&" + qualified(m.blank) + "{}"
	}
	c := m.code
	var code strings.Builder
	text, copied := c.Edits.TextOf(c.expr), c.expr.Pos()
	for _, id := range c.names() {
		from, name := id.Pos(), id.Name
		switch obj := c.Info.Uses[id]; {
		case obj == c.key:
			name = key
		case obj == c.err && c.err != nil:
			name = c.inner.Spell(fix, key, at)
		case obj.Pkg() != nil && obj.Parent() == obj.Pkg().Scope():
			if selection, ok := c.Parent(id).(*ast.SelectorExpr); ok && selection.Sel == id {
				from = selection.Pos()
			}
			name = qualified(obj)
		}
		code.WriteString(text[copied-c.expr.Pos():from-c.expr.Pos()] + name)
		copied = id.End()
	}
	return code.String() + text[copied-c.expr.Pos():]
}
