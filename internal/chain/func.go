package chain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"

	"github.com/nplusonelint/nplusonelint/internal/source"
)

// A Func is a top-level declaration, with the function literals in it, indexed for walking upwards.
type Func struct {
	Decl ast.Decl
	Info *types.Info

	parents  map[ast.Node]ast.Node
	mentions map[*types.Var][]*ast.Ident
}

// Parent returns the node that holds n, passing over parentheses. It returns nil for Decl.
func (f *Func) Parent(n ast.Node) ast.Node {
	parent := f.parents[n]
	if _, ok := parent.(*ast.ParenExpr); ok {
		return f.Parent(parent)
	}
	return parent
}

// Mentions returns where a variable is declared and used, in the order of the text.
func (f *Func) Mentions(v *types.Var) []*ast.Ident { return f.mentions[v] }

// Local returns the variable that e names if it is declared in the function, and otherwise nil.
func (f *Func) Local(e ast.Expr) *types.Var {
	id, ok := ast.Unparen(e).(*ast.Ident)
	if !ok {
		return nil
	}
	v, ok := f.Info.ObjectOf(id).(*types.Var)
	if !ok || v.IsField() || v.Pkg() == nil || v.Parent() == v.Pkg().Scope() || !holds(f.Decl, v.Pos()) {
		return nil
	}
	return v
}

// Assigned returns the value that a mention on the left of = or := or in a declaration receives.
// The value is nil if there is none, or it is one of several results.
func (f *Func) Assigned(id *ast.Ident) (value ast.Expr, ok bool) {
	switch parent := f.Parent(id).(type) {
	case *ast.AssignStmt:
		i := slices.IndexFunc(parent.Lhs, func(e ast.Expr) bool { return ast.Unparen(e) == id })
		if i >= 0 && len(parent.Lhs) == len(parent.Rhs) {
			value = parent.Rhs[i]
		}
		return value, i >= 0
	case *ast.ValueSpec:
		i := slices.Index(parent.Names, id)
		if i >= 0 && len(parent.Names) == len(parent.Values) {
			value = parent.Values[i]
		}
		return value, i >= 0
	}
	return nil, false
}

func holds(n ast.Node, pos token.Pos) bool { return n.Pos() <= pos && pos < n.End() }

func index(info *types.Info, decl ast.Decl) *Func {
	f := &Func{Decl: decl, Info: info, parents: map[ast.Node]ast.Node{}, mentions: map[*types.Var][]*ast.Ident{}}
	ast.PreorderStack(decl, nil, func(n ast.Node, stack []ast.Node) bool {
		if len(stack) > 0 {
			f.parents[n] = stack[len(stack)-1]
		}
		if id, ok := n.(*ast.Ident); ok {
			if v, ok := info.ObjectOf(id).(*types.Var); ok {
				f.mentions[v] = append(f.mentions[v], id)
			}
		}
		return true
	})
	return f
}

// Funcs indexes the declarations of a package as they are asked for.
type Funcs struct {
	pkg     *source.Package
	indexed map[ast.Decl]*Func
}

// NewFuncs costs nothing until At is called.
func NewFuncs(pkg *source.Package) *Funcs { return &Funcs{pkg, map[ast.Decl]*Func{}} }

// At returns the declaration that holds a position, or nil.
func (fs *Funcs) At(pos token.Pos) *Func {
	file := fs.pkg.FileAt(pos)
	if file == nil {
		return nil
	}
	i := sort.Search(len(file.Decls), func(i int) bool { return pos < file.Decls[i].End() })
	if i == len(file.Decls) || !holds(file.Decls[i], pos) {
		return nil
	}
	decl := file.Decls[i]
	if fs.indexed[decl] == nil {
		fs.indexed[decl] = index(fs.pkg.Info, decl)
	}
	return fs.indexed[decl]
}
