package bykeys

import (
	"go/ast"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Read is a query or a call for one key, with the function that does the same for many.
type Read struct {
	*Batch
	Query *Query

	// Original names the function that is called, and is "" for a library's query.
	Original string

	// Fixed is what the many-keys function is given besides the keys.
	Fixed []ast.Expr

	// Places are where a library's query puts the map's value. There are several if that is a struct with Fields.
	Places []Place
	Fields []string

	// RowType names that struct, once the function is declared.
	RowType string

	// Repeated is the source of a library's query that the many-keys function has too.
	Repeated []ast.Node

	// Spent declares variables that the query needs, and that the many-keys function has for itself.
	Spent []ast.Stmt

	// IsBlank is set if the query fills one variable, which is empty until then. Blank declares it, if that is in the same list.
	IsBlank bool
	Blank   ast.Stmt

	spell func(fix *edit.Fix, fixed []string, keys string) string
}

// A Place is a variable or a field, or if Target is set, what that points to.
type Place struct {
	ast.Expr
	Target bool
}

// Call spells that of the many-keys function, with code for each of Fixed.
func (r *Read) Call(fix *edit.Fix, fixed []string, keys string) string {
	return r.spell(fix, fixed, keys)
}

// ReadAt returns neither a read nor a refusal if the site's call is no query of a known library, and
// no call of the module's own code that is given something of the element.
func (m *Module) ReadAt(site *plan.Site) (*Read, *guard.Refusal) {
	q, refusal := m.queryAt(site)
	if refusal != nil {
		return nil, refusal
	}
	if q == nil {
		q, refusal = m.layerAt(site, nil)
	}
	if q == nil {
		return nil, refusal
	}
	if q.next == nil {
		return m.extract(site, q)
	}
	c, batch := q.next, q.inner
	if !types.Identical(site.Info.TypeOf(c.keyExpr), batch.Key) {
		return nil, plan.KeyType.Refuse("bykeys-key-converted", c.keyExpr)
	}
	return &Read{Batch: batch, Query: q, Original: c.fn.Name(), Fixed: c.fixed(), spell: c.spell}, nil
}
