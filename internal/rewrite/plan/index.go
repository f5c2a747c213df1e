package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// An Index answers questions on the syntax of one package.
type Index struct {
	Pkg  *source.Package
	Info *types.Info

	// Review is set if fixes that rest on an assumption are wanted too.
	Review bool

	// Dialect is the database that the user has named, or "".
	Dialect string

	// Drivers holds the import paths of all packages at hand, among which are the database's drivers.
	Drivers []string

	// Naming is worked out when it is first asked for.
	Naming func() Naming

	parents map[ast.Node]ast.Node
	defs    map[types.Object]*ast.Ident
	uses    map[types.Object][]*ast.Ident
	funcs   map[*types.Func]*ast.FuncDecl
	methods map[string][]*ast.FuncDecl
	eager   []*ast.CallExpr // the calls whose rows the parent query will load

	setAgain map[*types.Var]bool // answers of reassigned: a global may have a use in every function
}

// NewIndex walks the package once.
func NewIndex(pkg *source.Package) *Index {
	x := &Index{
		Pkg: pkg, Info: pkg.Info,
		parents: map[ast.Node]ast.Node{},
		defs:    map[types.Object]*ast.Ident{},
		uses:    map[types.Object][]*ast.Ident{},
		funcs:   map[*types.Func]*ast.FuncDecl{},
		methods: map[string][]*ast.FuncDecl{},

		setAgain: map[*types.Var]bool{},
	}
	for _, file := range pkg.Files {
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if len(stack) > 0 {
				x.parents[n] = stack[len(stack)-1]
			}
			x.add(n)
			return true
		})
		x.adoptLiterals(file)
	}
	return x
}

// adoptLiterals gives each outermost function literal in a package variable a declaration, named
// after the variable, so that FuncOf finds one. The file's own tree is not changed.
func (x *Index) adoptLiterals(file *ast.File) {
	variable := ast.NewIdent("_") // a literal may also stand in an array's length
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			return false
		case *ast.ValueSpec:
			variable = n.Names[0]
		case *ast.FuncLit:
			decl := &ast.FuncDecl{Name: &ast.Ident{NamePos: n.Pos(), Name: variable.Name}, Type: n.Type, Body: n.Body}
			x.parents[n.Type], x.parents[n.Body], x.parents[decl] = decl, decl, file
			return false
		}
		return true
	})
}

func (x *Index) add(n ast.Node) {
	switch n := n.(type) {
	case *ast.Ident:
		if obj := x.Info.Defs[n]; obj != nil {
			x.defs[obj] = n
		}
		if obj := x.Info.Uses[n]; obj != nil {
			x.uses[obj] = append(x.uses[obj], n)
		}
	case *ast.FuncDecl:
		if fn, ok := x.Info.Defs[n.Name].(*types.Func); ok && n.Body != nil {
			x.funcs[fn] = n
			if n.Recv != nil {
				x.methods[fn.Name()] = append(x.methods[fn.Name()], n)
			}
		}
	}
}

// Parent returns the node that holds n, looking past parentheses.
func (x *Index) Parent(n ast.Node) ast.Node {
	for n = x.parents[n]; Is[*ast.ParenExpr](n); {
		n = x.parents[n]
	}
	return n
}

// Statement returns the innermost statement that holds n, or nil.
func (x *Index) Statement(n ast.Node) ast.Stmt {
	for n != nil && !Is[ast.Stmt](n) {
		n = x.parents[n]
	}
	stmt, _ := n.(ast.Stmt)
	return stmt
}

// FuncOf returns the declared function that holds n, or nil.
func (x *Index) FuncOf(n ast.Node) *ast.FuncDecl {
	for n != nil && !Is[*ast.FuncDecl](n) {
		n = x.parents[n]
	}
	fn, _ := n.(*ast.FuncDecl)
	return fn
}

// Siblings splits the list that holds a statement. It fails if the statement is in no list.
func (x *Index) Siblings(stmt ast.Stmt) (before, after []ast.Stmt, ok bool) {
	var list []ast.Stmt
	switch parent := x.parents[stmt].(type) {
	case *ast.BlockStmt:
		list = parent.List
	case *ast.CaseClause:
		list = parent.Body
	case *ast.CommClause:
		list = parent.Body
	}
	i := slices.Index(list, stmt)
	if i < 0 {
		return nil, nil, false
	}
	return list[:i], list[i+1:], true
}

// Uses lists the references to an object in source order.
func (x *Index) Uses(obj types.Object) []*ast.Ident { return x.uses[obj] }

// Var returns the variable that an expression names, or nil.
func (x *Index) Var(e ast.Expr) *types.Var {
	id, _ := ast.Unparen(e).(*ast.Ident)
	v, _ := x.Info.ObjectOf(id).(*types.Var)
	return v
}

// Declaration returns the statement that declares a local variable or constant, and its first
// value, which is nil for a zero variable. It returns no statement for a parameter, a range
// variable, or one of several results.
func (x *Index) Declaration(obj types.Object) (stmt ast.Stmt, value ast.Expr) {
	id := x.defs[obj]
	switch parent := x.parents[id].(type) {
	case *ast.AssignStmt:
		if len(parent.Lhs) == len(parent.Rhs) {
			return parent, parent.Rhs[slices.Index(parent.Lhs, ast.Expr(id))]
		}
	case *ast.ValueSpec:
		if len(parent.Values) == 0 {
			return x.Statement(parent), nil
		}
		if stmt := x.Statement(parent); stmt != nil && len(parent.Names) == len(parent.Values) {
			return stmt, parent.Values[slices.Index(parent.Names, id)]
		}
	}
	return nil, nil
}

// OnlyValue returns the value of a local variable that is never set again, or nil.
func (x *Index) OnlyValue(v *types.Var) ast.Expr {
	if _, value := x.Declaration(v); !x.reassigned(v) {
		return value
	}
	return nil
}

func (x *Index) reassigned(v *types.Var) bool {
	if _, ok := x.setAgain[v]; !ok {
		x.setAgain[v] = slices.ContainsFunc(x.uses[v], func(id *ast.Ident) bool { return x.isAssigned(id) || x.isAddressed(id) })
	}
	return x.setAgain[v]
}

// escapes reports whether a pointer may lead to the variable's own memory.
func (x *Index) escapes(v *types.Var) bool {
	return isGlobal(v) || slices.ContainsFunc(x.uses[v], func(id *ast.Ident) bool { return x.isAddressed(id) })
}

func (x *Index) isAssigned(e ast.Expr) bool {
	same := func(other ast.Expr) bool { return ast.Unparen(other) == e }
	switch parent := x.Parent(e).(type) {
	case *ast.AssignStmt:
		return slices.ContainsFunc(parent.Lhs, same)
	case *ast.RangeStmt:
		return same(parent.Key) || same(parent.Value)
	case *ast.IncDecStmt:
		return true
	}
	return false
}

// isAddressed reports whether the address of e, or of a part of it, is taken where it stands.
func (x *Index) isAddressed(e ast.Expr) bool {
	switch parent := x.Parent(e).(type) {
	case *ast.UnaryExpr:
		return parent.Op == token.AND
	case *ast.SliceExpr:
		return underlyingIs[*types.Array](x.Info.TypeOf(e))
	case *ast.IndexExpr:
		return underlyingIs[*types.Array](x.Info.TypeOf(e)) && x.isAddressed(parent)
	case *ast.SelectorExpr:
		sel := x.Info.Selections[parent]
		if sel == nil || underlyingIs[*types.Pointer](sel.Recv()) {
			return false
		}
		if fn, ok := sel.Obj().(*types.Func); ok {
			return underlyingIs[*types.Pointer](fn.Signature().Recv().Type()) && !isGenBuilder(fn)
		}
		return x.isAddressed(parent)
	}
	return false
}

// Builtin returns the name of the built-in function that e calls, or "".
func (x *Index) Builtin(e ast.Expr) string {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
		id, _ := ast.Unparen(call.Fun).(*ast.Ident)
		if builtin, ok := x.Info.Uses[id].(*types.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

// Is reports whether a node has the type T.
func Is[T ast.Node](n ast.Node) bool {
	_, ok := n.(T)
	return ok
}

// AddressOf returns x if e is &x, and otherwise nil.
func AddressOf(e ast.Expr) ast.Expr {
	if unary, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && unary.Op == token.AND {
		return ast.Unparen(unary.X)
	}
	return nil
}

func underlyingIs[T types.Type](t types.Type) bool {
	if t == nil {
		return false
	}
	_, ok := t.Underlying().(T)
	return ok
}

func isGlobal(obj types.Object) bool { return obj.Pkg() != nil && obj.Parent() == obj.Pkg().Scope() }

// Encloses reports whether a node lies in another.
func Encloses(outer, inner ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}

// Within reports whether a position lies in a node.
func Within(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

// contains reports whether any node under root passes the test.
func contains(root ast.Node, test func(ast.Node) bool) bool {
	for n := range ast.Preorder(root) {
		if test(n) {
			return true
		}
	}
	return false
}

// DeclaresOne reports whether a declaration or assignment has just one name on its left.
func DeclaresOne(stmt ast.Stmt) bool {
	names := 0
	for n := range ast.Preorder(stmt) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			names += len(n.Lhs)
		case *ast.ValueSpec:
			names += len(n.Names)
		}
	}
	return names == 1
}

// MethodsNamed counts the package's methods with that name.
func (x *Index) MethodsNamed(name string) int { return len(x.methods[name]) }
