package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// A check is a condition that keeps the query from running and cannot be tested before the loop.
// The batch runs without it, so it matters what it looks at. The answer of a query is neither the
// key nor the handle.
type check struct {
	*Site
	key     *reads
	keyType types.Type

	testsKey    bool // it may keep from the database a key that would be rejected
	testsHandle bool // it may tell whether there is a database

	args  map[*types.Var][]ast.Expr // of the functions that were looked into
	seen  map[*ast.Ident]bool
	stack []*ast.FuncDecl
	calls int

	inQuery bool // the code is within a function that reads from the database
}

// doWithout notes what the batch needs in order to run although some code does not guard it.
func (p *Plan) doWithout(code ast.Node, look func(*check)) {
	key := newEvaluator(p.Site)
	if p.Key != nil {
		key.spell(p.Key)
	}
	c := &check{Site: p.Site, key: key.reads, keyType: p.KeyType, args: map[*types.Var][]ast.Expr{}, seen: map[*ast.Ident]bool{}}
	look(c)
	p.widenIf(code, c.testsKey)
	for i, arg := range p.Fixed {
		if c.testsHandle && mayBeNilHandle(p.Info.TypeOf(arg)) && !slices.Contains(p.FixedPointers, p.FixedCode[i]) {
			p.FixedPointers = append(slices.Clip(p.FixedPointers), p.FixedCode[i])
		}
	}
	p.switchOffIf(code, c.testsHandle && len(p.FixedPointers) == 0)
}

// exits looks at what decides whether a statement returns, breaks or halts.
func (c *check) exits(stmt ast.Stmt) {
	if contains(stmt, func(n ast.Node) bool { return Is[*ast.ReturnStmt](n) || Is[*ast.BranchStmt](n) || c.halts(n) }) {
		c.conditions(stmt)
	}
	for n := range ast.Preorder(stmt) {
		if call, ok := n.(*ast.CallExpr); ok {
			if decl := c.funcs[typeutil.StaticCallee(c.Info, call)]; decl != nil && contains(decl, c.halts) {
				c.call(call)
			}
		}
	}
}

func (c *check) halts(n ast.Node) bool {
	e, ok := n.(ast.Expr)
	return ok && c.neverReturns(e)
}

func (c *check) conditions(code ast.Node) {
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.IfStmt:
			c.look(n.Cond)
		case *ast.SwitchStmt:
			c.look(n.Tag)
		case *ast.CaseClause:
			c.look(n.List...)
		}
	}
}

// look follows values back to where they come from.
func (c *check) look(exprs ...ast.Expr) {
	for _, e := range exprs {
		if e == nil {
			continue
		}
		ast.Inspect(e, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.CallExpr:
				c.call(n)
				return false
			case *ast.BinaryExpr:
				pointer := c.comparedWithNil(n)
				c.testsHandle = c.testsHandle || pointer != nil && holdsHandle(c.Info.TypeOf(pointer))
			case *ast.SelectorExpr:
				if sel := c.Info.Selections[n]; sel != nil && sel.Kind() == types.FieldVal {
					isSetting := holdsHandle(sel.Recv()) && !mayBeNilHandle(sel.Recv()) && !isGeneratedRow(sel.Recv())
					c.testsHandle = c.testsHandle || isSetting
				}
			case *ast.Ident:
				c.variable(n)
			}
			return true
		})
	}
}

func (c *check) variable(id *ast.Ident) {
	v := c.Var(id)
	if v == nil || c.seen[id] {
		return
	}
	c.seen[id] = true
	isKey := slices.Contains(c.key.vars, v) && (len(c.key.fields) == 0 || types.Identical(v.Type(), c.keyType))
	c.testsKey = c.testsKey || isKey || slices.Contains(c.key.fields, v.Origin())
	c.testsHandle = c.testsHandle || isGlobal(v) && !isError(v.Type()) && underlyingIs[*types.Basic](v.Type())
	c.look(c.args[v]...)
	if v.IsField() || isGlobal(v) {
		return
	}
	for _, source := range c.sourcesOf(v) {
		if source.Pos() < id.Pos() && (Within(c.Loop.Body, source.Pos()) || !Within(c.Func, source.Pos())) {
			c.look(source)
		}
	}
}

func (c *check) call(call *ast.CallExpr) {
	fn, _ := typeutil.Callee(c.Info, call).(*types.Func)
	inputs := call.Args
	if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && c.Info.Selections[method] != nil {
		inputs = append([]ast.Expr{method.X}, inputs...)
	}
	h, atHand := c.Helper(call)
	switch {
	case len(inputs) == 1 && isError(c.Info.TypeOf(inputs[0])): // IsNotFound(err) says no more than err
		c.look(inputs...)
	case c.makesError(call), fn != nil && !mayValidate(fn):
	case c.Builtin(call) != "", c.Info.Types[call.Fun].IsType(), fn != nil && isLibrary(c.Index, fn.Pkg()):
		c.look(inputs...)
	case atHand && c.calls < maxVisits:
		_, reads := c.Effects.Hazards(call.Pos(), call.End())[hazard.Reads]
		wasInQuery := c.inQuery
		c.inQuery = c.inQuery || reads
		c.enter(h)
		c.inQuery = wasInQuery
	default:
		c.unseen(call, inputs)
	}
}

// mayValidate is false for the calls of a data layer, and for those that only write values out.
func mayValidate(fn *types.Func) bool {
	return catalog.Owner(pathOf(fn)) == nil && catalog.Match(catalog.Callee{Func: fn}).Role == catalog.None &&
		!slices.Contains([]string{"context", "encoding/json", "fmt", "os"}, pathOf(fn))
}

func (c *check) enter(h Helper) {
	if c.calls++; slices.Contains(c.stack, h.Decl) {
		return
	}
	for v, b := range h.bindings {
		c.args[v] = append(c.args[v], b.arg)
		for _, use := range c.uses[v] {
			delete(c.seen, use) // it has a new value
		}
	}
	c.stack = append(c.stack, h.Decl)
	c.conditions(h.Decl.Body)
	for n := range ast.Preorder(h.Decl.Body) {
		if result, ok := n.(*ast.ReturnStmt); ok && len(result.Results) > 0 {
			c.look(result.Results[len(result.Results)-1])
		} else if ok && h.Decl.Type.Results != nil {
			for _, source := range c.sourcesOf(c.lastResult(h.Decl)) {
				c.look(source)
			}
		}
	}
	c.stack = c.stack[:len(c.stack)-1]
}

func (x *Index) lastResult(decl *ast.FuncDecl) *types.Var {
	results := x.Info.Defs[decl.Name].(*types.Func).Signature().Results()
	return results.At(results.Len() - 1)
}

// unseen judges a function by what it is given. One that takes a context or a handle and returns
// a value beside its error is taken for a query.
func (c *check) unseen(call *ast.CallExpr, inputs []ast.Expr) {
	given := func(test func(types.Type) bool) bool {
		return slices.ContainsFunc(inputs, func(e ast.Expr) bool { return test(c.Info.TypeOf(e)) })
	}
	isContext := func(t types.Type) bool { return TypeName(t) == "context.Context" }
	fetches := underlyingIs[*types.Tuple](c.Info.TypeOf(call)) && (given(isContext) || given(holdsHandle))
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && types.IsInterface(c.Info.TypeOf(method.X)) && mayBeNilHandle(c.Info.TypeOf(method.X)) {
		return // a handle's own method, which a nil one could not answer
	}
	c.testsHandle = c.testsHandle || given(mayBeNilHandle) || !fetches && (given(holdsHandle) || !c.inQuery && !c.Varies(call))
	if !fetches {
		c.look(inputs...)
		c.testsKey = c.testsKey || given(func(t types.Type) bool { return c.key.inValue(pointee(t)) })
	}
}

// sourcesOf lists the expressions that give a local variable its values. For a range variable
// that is the list, and for one of several results the call.
func (x *Index) sourcesOf(v *types.Var) (sources []ast.Expr) {
	for _, id := range append([]*ast.Ident{x.defs[v]}, x.uses[v]...) {
		switch parent := x.Parent(id).(type) {
		case *ast.AssignStmt:
			if i := slices.IndexFunc(parent.Lhs, func(e ast.Expr) bool { return ast.Unparen(e) == id }); i >= 0 {
				sources = append(sources, parent.Rhs[min(i, len(parent.Rhs)-1)])
			}
		case *ast.ValueSpec:
			if i := slices.Index(parent.Names, id); i >= 0 && len(parent.Values) > 0 {
				sources = append(sources, parent.Values[min(i, len(parent.Values)-1)])
			}
		case *ast.RangeStmt:
			if ast.Unparen(parent.X) != id {
				sources = append(sources, parent.X)
			}
		}
	}
	return sources
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func mayBeNilHandle(t types.Type) bool {
	isPointer := underlyingIs[*types.Pointer](t)
	isEntClient := isPointer && HasMethod(t, "Use") && HasMethod(t, "Intercept")
	return isEntClient || (isPointer || types.IsInterface(t)) && catalog.IsHandle(t)
}

// isGeneratedRow knows ent's entities, which hold their client.
func isGeneratedRow(t types.Type) bool { return HasMethod(t, "Unwrap") && HasMethod(t, "Update") }

// holdsHandle reports whether a value is a handle, or a struct with one among its fields.
func holdsHandle(t types.Type) bool {
	fields, ok := pointee(t).Underlying().(*types.Struct)
	return mayBeNilHandle(t) || ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return mayBeNilHandle(f.Type()) })
}
