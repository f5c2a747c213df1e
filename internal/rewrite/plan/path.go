package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// A Helper is a call of a function or method of the package.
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

// Body returns that of the innermost loop around the call.
func (s *Site) Body() *ast.BlockStmt { return s.innermost().Body }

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

// Outer lists the call as each loop around s.Loop sees it.
func (s *Site) Outer() (sites []*Site) {
	for outer := s.outward(); outer != nil; outer = outer.outward() {
		sites = append(sites, outer)
	}
	return sites
}

// ThroughInnerLoops returns a site that knows of the loops over lists between s.Loop and the call.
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

// isForeignLocal reports whether a function other than the loop's declares an object.
func (s *Site) isForeignLocal(obj types.Object) bool {
	return obj.Pkg() == s.Pkg.Types && !isGlobal(obj) && !Within(s.Func, obj.Pos())
}

// Varies reports whether an expression depends on a variable that the loop declares or scans into.
// A site that has come from Following knows those among them that are the same in each iteration.
func (s *Site) Varies(e ast.Expr) bool {
	if s.varying != nil {
		return s.mentionsVarying(e)
	}
	return contains(e, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := s.Info.Uses[id].(*types.Var)
		return ok && !v.IsField() && (Within(s.Loop.Stmt, v.Pos()) || s.Loop.cursor.carries(v))
	})
}
