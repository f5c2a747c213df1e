package bykeys

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A call hands a key to a function of the module.
type call struct {
	*ast.CallExpr
	request
	keyExpr  ast.Expr
	receiver ast.Expr // or nil
	habit    int      // see habitOf

	existing *sibling.Sibling // set if the many-keys function is one that was there
}

// callAt returns nil unless the site's call is one of the module's own, and something that it is given varies.
func (m *Module) callAt(site *plan.Site) (*call, *guard.Refusal) {
	fn, ok := typeutil.Callee(site.Info, site.Call).(*types.Func)
	switch {
	case !ok || !site.Varies(site.Call):
		return nil, nil
	case m.hasSource(fn):
		return m.readCall(site, fn)
	}
	return nil, NeedsModule.RefuseIf("bykeys-package-unseen", site.Call, !m.IsWhole && site.IsInModule(fn.Pkg()))
}

func (m *Module) hasSource(fn *types.Func) bool {
	return m.Declaring(fn) != nil || m.Package(fn.Pkg()) != nil && workspace.InterfaceOf(fn) != nil
}

func (m *Module) readCall(site *plan.Site, fn *types.Func) (*call, *guard.Refusal) {
	c := &call{CallExpr: site.Call, request: request{fn: fn}, habit: m.habitOf(fn.Pkg())}
	if method, ok := site.Call.Fun.(*ast.SelectorExpr); ok && site.Info.Selections[method] != nil {
		c.receiver = method.X
	}
	if c.receiver != nil && site.Varies(c.receiver) {
		return nil, Signature.Refuse("bykeys-receiver-varies", c.receiver)
	}
	var refusal *guard.Refusal
	if c.key, refusal = site.KeyAmong(c.Args); refusal != nil {
		return nil, refusal
	}
	c.keyExpr = c.Args[c.key]
	if len(c.Args) != fn.Signature().Params().Len() || fn.Signature().Variadic() && !c.readCondition(site) {
		return nil, Signature.Refuse("bykeys-variadic", site.Call)
	}
	if refusal := c.findField(site); refusal != nil {
		return nil, refusal
	}
	c.name = c.defaultName()
	return c, nil
}

// findField takes the key out of Params{UserID: id, TeamID: team}.
func (c *call) findField(site *plan.Site) *guard.Refusal {
	literal, ok := c.keyExpr.(*ast.CompositeLit)
	if !ok {
		return nil
	}
	i, refusal := site.KeyAmong(literal.Elts)
	if refusal != nil {
		return refusal
	}
	if entry, ok := literal.Elts[i].(*ast.KeyValueExpr); ok && site.Var(entry.Key) != nil && site.Var(entry.Key).IsField() {
		c.field, c.keyExpr = site.Var(entry.Key), entry.Value
	}
	return nil
}

// batchOf returns the many-keys form of what a call runs.
func (m *Module) batchOf(site *plan.Site, c *call) (*Batch, *guard.Refusal) {
	var batch *Batch
	var refusal *guard.Refusal
	if name := m.nameInStores(c.request); name != "" {
		own := c.request
		own.name = name
		if batch, _ = m.named(own); batch != nil {
			c.name = name
		}
	}
	if batch == nil {
		batch, refusal = m.named(c.request)
	}
	if refusal.Is(nameTaken) {
		c.name = c.otherName()
		batch, refusal = m.named(c.request)
	}
	if refusal != nil {
		return nil, refusal.Within(c.CallExpr)
	}
	if c.receiver == nil {
		return batch, nil
	}
	// A type that embeds the method's own may have a member of that name, which would be chosen.
	hidden, _, _ := types.LookupFieldOrMethod(site.Info.TypeOf(c.receiver), true, c.fn.Pkg(), c.name)
	return batch, nameTaken.RefuseIf("bykeys-name-hidden", c.CallExpr, hidden != nil && hidden != memberNamed(c.fn, c.name))
}

func (c *call) gives() []Role {
	if c.fn.Signature().Results().Len() == 3 {
		return []Role{GivesValue, GivesFound, GivesError}
	}
	return []Role{GivesValue, GivesError}
}

// query describes the call as a read.
func (c *call) query(inner *Batch) *Query {
	q := &Query{Shape: Total, Key: c.keyExpr, Outcome: c.CallExpr, Gives: c.gives(), Missing: inner.Miss.Err, Shares: inner.shares,
		inner: inner, next: c, miss: &inner.Miss}
	if slices.Contains(q.Gives, GivesFound) || inner.Miss.IsError() {
		q.Shape = One
	}
	for _, arg := range c.fixed() {
		if arg != c.Args[c.key] {
			q.Copied = append(q.Copied, arg)
		}
	}
	return q
}

// fixed lists the receiver, if there is one, and the arguments that the many-keys form is given as they are.
func (c *call) fixed() []ast.Expr {
	args := slices.Clone(c.Args)
	if c.field == nil {
		args = slices.Delete(args, c.position(), c.key+1)
	}
	if c.receiver != nil {
		return append([]ast.Expr{c.receiver}, args...)
	}
	return args
}

// layerAt is the Leaf for a call that hands the key on to a function of the module. from is the function that does, or nil.
func (m *Module) layerAt(site *plan.Site, from *reading) (*Query, *guard.Refusal) {
	c, refusal := m.callAt(site)
	if c == nil {
		return nil, refusal
	}
	if from != nil && from.field != nil && site.Var(c.keyExpr) == from.param { // the whole struct is passed on
		c.field = from.field
		c.name = c.defaultName()
	}
	inner, refusal := m.batchOf(site, c)
	if refusal != nil {
		return nil, refusal
	}
	return c.query(inner), nil
}
