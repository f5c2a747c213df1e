package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A Helper is a call of a function or method of the package, on the way from a loop to a query.
type Helper struct {
	Call *ast.CallExpr
	Decl *ast.FuncDecl

	bindings map[*types.Var]binding
}

// A binding is what a parameter or receiver is given.
type binding struct {
	arg      ast.Expr
	embedded []int // the fields of arg that lead to the receiver of a promoted method
}

// Helper returns the function of the package that a call runs. It fails for one whose parameters
// do not stand one for one for the arguments.
func (x *Index) Helper(call *ast.CallExpr) (Helper, bool) {
	fn := typeutil.StaticCallee(x.Info, call)
	if fn == nil || x.funcs[fn] == nil {
		return Helper{}, false
	}
	sig := fn.Signature()
	if sig.Variadic() || sig.TypeParams() != nil || sig.RecvTypeParams() != nil || sig.Params().Len() != len(call.Args) {
		return Helper{}, false
	}
	h := Helper{Call: call, Decl: x.funcs[fn], bindings: map[*types.Var]binding{}}
	for i, arg := range call.Args {
		h.bindings[sig.Params().At(i)] = binding{arg: arg}
	}
	if fun, ok := call.Fun.(*ast.SelectorExpr); ok && sig.Recv() != nil {
		sel := x.Info.Selections[fun]
		path := sel.Index()
		h.bindings[sig.Recv()] = binding{fun.X, path[:len(path)-1]}
		return h, sel.Kind() == types.MethodVal
	}
	return h, Is[*ast.Ident](call.Fun)
}

// Enter returns the site of a call in the body of the helper that s.Call runs.
func (s *Site) Enter(h Helper, call *ast.CallExpr) *Site {
	entered := *s
	entered.Helpers, entered.Call = append(slices.Clip(s.Helpers), h), call
	entered.inner = slices.Concat(s.inner, s.loopsBetween(h.Decl.Body, call))
	return &entered
}

// InHelper returns the site as an emitter should see it: with the last helper as its function, and
// Body as its loop. Varies, PointsToZero and the guards still know the whole path.
func (s *Site) InHelper() *Site {
	if len(s.Helpers)+len(s.inner) == 0 {
		return s
	}
	view, body := *s, s.Body()
	view.Func, view.Loop, view.whole = s.functions()[len(s.Helpers)], &Loop{Stmt: body, Anchor: body, Body: body}, s
	return &view
}

// actual undoes InHelper.
func (s *Site) actual() *Site {
	if s.whole == nil {
		return s
	}
	actual := *s
	actual.Func, actual.Loop, actual.whole = s.whole.Func, s.whole.Loop, nil
	return &actual
}

// Body returns the code that holds the call and runs once for each element: the body of the last
// helper or of the innermost loop, whichever is nearer.
func (s *Site) Body() *ast.BlockStmt {
	if n := len(s.Helpers); n > 0 && !Encloses(s.Helpers[n-1].Decl, s.innermost().Body) {
		return s.Helpers[n-1].Decl.Body
	}
	return s.innermost().Body
}

// caller returns the site of the call of the last helper, or nil.
func (s *Site) caller() *Site {
	last := len(s.Helpers) - 1
	if last < 0 {
		return nil
	}
	caller := *s
	caller.Helpers, caller.Call = s.Helpers[:last], s.Helpers[last].Call
	caller.inner = slices.DeleteFunc(slices.Clone(s.inner), func(l *Loop) bool { return Encloses(s.Helpers[last].Decl, l.Body) })
	return &caller
}

func (s *Site) loops() []*Loop { return append([]*Loop{s.Loop}, s.inner...) }

func (s *Site) innermost() *Loop { return s.loops()[len(s.inner)] }

// alone returns a site that knows of one loop, and of nothing between that and the call.
func (s *Site) alone(loop *Loop) *Site {
	return &Site{Index: s.Index, Effects: s.Effects, Func: s.FuncOf(loop.Body), Loop: loop, Call: s.Call, harmless: s.harmless}
}

// outward returns the same call as the next loop around s.Loop sees it, or nil.
func (s *Site) outward() *Site {
	if s.Loop.IsCallback() {
		return nil // the conditions on a query are not followed into an inner callback
	}
	if s.Loop.List == nil {
		return nil // its elements are not known ahead of the outer loop
	}
	n := s.Parent(s.Loop.Stmt)
	for n != nil && !Is[*ast.FuncLit](n) && !Is[*ast.ForStmt](n) && !Is[*ast.RangeStmt](n) {
		n = s.Parent(n)
	}
	if Is[*ast.FuncLit](n) {
		n = s.Parent(n)
	}
	outer := *s
	if outer.Loop, outer.inner = s.readLoop(n), s.loops(); outer.Loop == nil || !Encloses(outer.Loop.Body, s.Loop.Stmt) {
		return nil
	}
	if s.varying != nil {
		return outer.Following(s.neighbours, nil)
	}
	return &outer
}

// Outer lists the call as each loop around s.Loop sees it. An emitter must be given InHelper of one.
func (s *Site) Outer() (sites []*Site) {
	for outer := s.outward(); outer != nil; outer = outer.outward() {
		sites = append(sites, outer)
	}
	return sites
}

// ThroughInnerLoops returns a site that knows of the loops over lists between s.Loop and the call.
// An emitter must be given InHelper of it.
func (s *Site) ThroughInnerLoops() *Site {
	site := *s
	site.inner = s.loopsBetween(s.Loop.Body, s.Call)
	return &site
}

// loopsBetween lists the loops of a body that hold a call, outermost first. It lists none if
// anything else on the way could repeat or put off the call.
func (x *Index) loopsBetween(body *ast.BlockStmt, call *ast.CallExpr) (loops []*Loop) {
	for n := ast.Node(call); n != body; n = x.Parent(n) {
		switch n.(type) {
		case nil, *ast.FuncLit, *ast.GoStmt, *ast.DeferStmt, *ast.SelectStmt:
			return nil
		case *ast.ForStmt, *ast.RangeStmt:
			if loop := x.readLoop(n); loop.List == nil {
				return nil
			} else if Encloses(loop.Body, call) {
				loops = slices.Insert(loops, 0, loop)
			}
		}
	}
	return loops
}

func (s *Site) bindingOf(v *types.Var) (binding, bool) {
	for _, h := range s.Helpers {
		if b, ok := h.bindings[v]; ok {
			return b, true
		}
	}
	return binding{}, false
}

// isForeignLocal reports whether a function other than the loop's declares an object.
func (s *Site) isForeignLocal(obj types.Object) bool {
	return obj.Pkg() == s.Pkg.Types && !isGlobal(obj) && !Within(s.Func, obj.Pos())
}

// Varies reports whether an expression depends on a variable that the loop declares or scans into.
// A helper's variable varies unless it is known to hold something that does not.
func (s *Site) Varies(e ast.Expr) bool {
	if s.varying != nil {
		return s.mentionsVarying(e)
	}
	s = s.actual()
	steady := map[*types.Var]bool{}
	var varies func(ast.Node) bool
	varies = func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := s.Info.Uses[id].(*types.Var)
		if !ok || v.IsField() || steady[v] {
			return false
		}
		if !s.isForeignLocal(v) {
			return Within(s.Loop.Stmt, v.Pos()) || s.Loop.cursor.carries(v)
		}
		steady[v] = true
		if b, ok := s.bindingOf(v); ok {
			return contains(b.arg, varies)
		}
		value := s.OnlyValue(v)
		return value == nil || s.allocates(value) || contains(value, varies) ||
			slices.ContainsFunc(s.uses[v], func(use *ast.Ident) bool { return s.isChanged(use) })
	}
	return contains(e, varies)
}
