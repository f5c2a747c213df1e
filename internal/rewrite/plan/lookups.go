package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// LoaderMark must be in the comment on every loader that a fix declares, and the loader's name must
// start with "load": a later run knows it by these. Changing it hides the loaders of earlier releases.
const LoaderMark = "keys at a time"

// loaderBehind returns the loader of an earlier fix if a call is a lookup in what that loaded, or
// a method of what such a lookup returned.
func (x *Index) loaderBehind(call *ast.CallExpr) *ast.FuncDecl { return x.loaderOf(call.Fun, 0) }

func (x *Index) loaderOf(e ast.Expr, depth int) (loader *ast.FuncDecl) {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		return x.loaderOf(e.X, depth)
	case *ast.SelectorExpr:
		// The rows that a lookup hands out are the application's, and so are their methods.
		if loader = x.loaderOf(e.X, depth); loader != nil && x.isBeside(loader, x.Info.Uses[e.Sel]) {
			return loader
		}
	case *ast.CallExpr:
		if decl := x.funcs[typeutil.StaticCallee(x.Info, e)]; isLoader(decl) {
			return decl
		}
		return x.loaderOf(e.Fun, depth)
	case *ast.Ident:
		if v := x.Var(e); v != nil && depth < maxReplays*2 {
			if source := x.onlySource(v); source != nil {
				return x.loaderOf(source, depth+1)
			}
		}
	}
	return nil
}

// IsLoader reports whether a call runs a loader, or a lookup in what one has loaded.
func (x *Index) IsLoader(call *ast.CallExpr) bool { return x.loaderOf(call, 0) != nil }

func isLoader(decl *ast.FuncDecl) bool {
	return decl != nil && strings.HasPrefix(decl.Name.Name, "load") && strings.Contains(strings.Join(strings.Fields(decl.Doc.Text()), " "), LoaderMark)
}

// isBeside reports whether a method is one of those that are declared with a loader, just above it.
func (x *Index) isBeside(loader *ast.FuncDecl, obj types.Object) bool {
	method, ok := obj.(*types.Func)
	if !ok || x.funcs[method] == nil || method.Signature().Recv() == nil {
		return false
	}
	// Only types and their methods lie between the type and the loader.
	owner, decls := catalog.Named(method.Signature().Recv().Type()).Obj(), x.Pkg.FileAt(loader.Pos()).Decls
	for _, decl := range slices.Backward(decls[:slices.Index(decls, ast.Decl(loader))]) {
		fn, isFunc := decl.(*ast.FuncDecl)
		if Within(decl, owner.Pos()) || isFunc && (fn.Recv == nil || contains(fn, x.callsLoader)) {
			return !isFunc
		}
	}
	return false
}

func (x *Index) callsLoader(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	return ok && isLoader(x.funcs[typeutil.StaticCallee(x.Info, call)])
}

// onlySource returns the one expression that gives a variable a value, or nil. For a parameter,
// it is the argument in the function's only call.
func (x *Index) onlySource(v *types.Var) ast.Expr {
	if x.defs[v] == nil || v.IsField() || isGlobal(v) {
		return nil
	}
	var sources []ast.Expr
	for _, id := range append([]*ast.Ident{x.defs[v]}, x.uses[v]...) {
		switch parent := x.Parent(id).(type) {
		case *ast.AssignStmt:
			if i := slices.Index(parent.Lhs, ast.Expr(id)); i >= 0 {
				sources = append(sources, parent.Rhs[min(i, len(parent.Rhs)-1)])
			}
		case *ast.RangeStmt:
			if parent.X != id {
				sources = append(sources, parent.X)
			}
		case *ast.Field:
			sources = append(sources, x.onlyArgument(v, parent))
		case *ast.UnaryExpr:
			return nil
		}
	}
	if len(sources) != 1 {
		return nil
	}
	return sources[0]
}

func (x *Index) onlyArgument(param *types.Var, field *ast.Field) ast.Expr {
	decl, ok := x.repeatedWith(field).(*ast.FuncDecl)
	if !ok {
		return nil
	}
	h, _ := x.OnlyCall(decl)
	return h.bindings[param].arg
}

// OnlyCall returns the call of a function, if the package mentions the function nowhere else.
func (x *Index) OnlyCall(decl *ast.FuncDecl) (Helper, bool) {
	uses := x.uses[x.Info.Defs[decl.Name]]
	if len(uses) != 1 || decl.Name.IsExported() {
		return Helper{}, false
	}
	n := x.Parent(uses[0])
	if Is[*ast.SelectorExpr](n) {
		n = x.Parent(n)
	}
	if call, ok := n.(*ast.CallExpr); ok {
		if h, ok := x.Helper(call); ok && h.Decl == decl {
			return h, true
		}
	}
	return Helper{}, false
}

// answersFromMemory reports whether a loader's lookups neither panic nor send a query. One that
// reads a key again needs the handle, which it then has to keep.
func (x *Index) answersFromMemory(loader *ast.FuncDecl) bool {
	result := x.Info.TypeOf(loader.Type.Results.List[0].Type)
	if underlyingIs[*types.Signature](result) {
		return !contains(loader.Body.List[len(loader.Body.List)-1], func(n ast.Node) bool {
			id, _ := n.(*ast.Ident)
			obj := x.Info.Uses[id]
			return obj != nil && (obj.Name() == "panic" || Within(loader.Type.Params, obj.Pos()))
		})
	}
	if table, ok := result.Underlying().(*types.Map); ok {
		result = table.Elem()
	}
	if named := catalog.Named(result); named != nil {
		result = named
	}
	fields, ok := result.Underlying().(*types.Struct)
	return ok && !slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool {
		t := field.Type()
		return underlyingIs[*types.Signature](t) || types.IsInterface(t) && !isError(t) || catalog.IsHandle(t)
	})
}

// canRepeat reports whether a call can be made once more, ahead of the loop: it parses, is a lookup, or is a
// helper that only arranges what lookups give, and cannot panic.
func (x *Index) canRepeat(call *ast.CallExpr) bool { return x.parses(call) || x.repeats(call, 0) }

func (x *Index) repeats(call *ast.CallExpr, depth int) bool {
	if loader := x.loaderBehind(call); loader != nil {
		return x.answersFromMemory(loader)
	}
	h, ok := x.Helper(call)
	return ok && depth < maxReplays && !contains(h.Decl.Body, func(n ast.Node) bool { return !x.isHarmless(n, h.Decl, depth) })
}

// isHarmless reports whether a node of a function keeps to the function's own memory, and cannot panic.
func (x *Index) isHarmless(n ast.Node, in *ast.FuncDecl, depth int) bool {
	switch n := n.(type) {
	case *ast.Ident:
		v, ok := x.Info.Uses[n].(*types.Var)
		return !ok || !isGlobal(v) || x.sentinel(n) != nil && !x.reassigned(v)
	case *ast.SelectorExpr:
		sel := x.Info.Selections[n]
		if method, ok := x.Info.Uses[n.Sel].(*types.Func); ok && sel != nil && len(sel.Index()) == 1 &&
			underlyingIs[*types.Pointer](method.Signature().Recv().Type()) {
			return true // the call itself does not follow the pointer
		}
		return sel == nil || !sel.Indirect() || len(sel.Index()) == 1 && x.isNewIn(in, n.X)
	case *ast.IndexExpr:
		return x.loaderOf(n, 0) != nil && underlyingIs[*types.Map](x.Info.TypeOf(n.X))
	case *ast.RangeStmt:
		return x.loaderOf(n.X, 0) != nil && underlyingIs[*types.Slice](x.Info.TypeOf(n.X))
	case *ast.StarExpr:
		return x.Info.Types[n].IsType()
	case *ast.BinaryExpr:
		return !slices.Contains([]token.Token{token.QUO, token.REM, token.SHL, token.SHR}, n.Op)
	case *ast.AssignStmt:
		return n.Tok == token.DEFINE || n.Tok == token.ASSIGN || n.Tok == token.ADD_ASSIGN
	case *ast.UnaryExpr:
		return n.Op != token.ARROW
	case *ast.CallExpr:
		return x.isHarmlessCall(n, in, depth)
	case *ast.SliceExpr, *ast.TypeAssertExpr, *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt, *ast.FuncLit:
		return false
	}
	return true
}

func (x *Index) isHarmlessCall(call *ast.CallExpr, in *ast.FuncDecl, depth int) bool {
	if x.Info.Types[call.Fun].IsType() {
		return isPlain(x.Info.TypeOf(call)) && isPlain(x.Info.TypeOf(call.Args[0]))
	}
	switch x.Builtin(call) {
	case "len", "new":
		return true
	case "make":
		return !slices.ContainsFunc(call.Args[1:], func(size ast.Expr) bool { return x.Info.Types[size].Value == nil && x.lengthOf(size) == nil })
	case "append":
		v := x.Var(call.Args[0])
		return v != nil && !Within(in.Type.Params, v.Pos()) && !slices.ContainsFunc(x.uses[v], func(id *ast.Ident) bool {
			return x.isAssigned(id) && !x.appendsToItself(id, v)
		}) && x.startsBlank(v)
	}
	fn := typeutil.StaticCallee(x.Info, call)
	if fn != nil && (purity.Of(fn) == purity.Total || slices.Contains(formatsErrors, fn.FullName()) || fn.Name() == "IsNotFound") {
		return true
	}
	fillsOthers := slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
		return underlyingIs[*types.Pointer](x.Info.TypeOf(arg)) && AddressOf(arg) == nil && !x.isNewIn(in, arg)
	})
	return (!fillsOthers || x.loaderBehind(call) == nil) && x.repeats(call, depth+1)
}

var formatsErrors = []string{"errors.Is", "errors.New", "fmt.Errorf"}

func (x *Index) startsBlank(v *types.Var) bool {
	stmt, value := x.Declaration(v)
	return v.Kind() == types.ResultVar || stmt != nil && (value == nil || x.isBlankValue(value))
}

// isNewIn reports whether a pointer leads to what the function has just allocated.
func (x *Index) isNewIn(in *ast.FuncDecl, pointer ast.Expr) bool {
	v := x.Var(pointer)
	return v != nil && Within(in.Body, v.Pos()) && (Is[*ast.CompositeLit](AddressOf(x.OnlyValue(v))) || x.isNewOfType(x.OnlyValue(v)))
}
