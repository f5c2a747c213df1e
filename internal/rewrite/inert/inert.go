// Package inert decides whether statements act on nothing but their own variables.
package inert

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Scan walks statements, and the functions of the package that they use.
type Scan struct {
	*plan.Index

	// Trusts says what else than a function without effects may be called.
	Trusts func(fn *types.Func) bool

	// Untouched, if set, names the functions that need no look and store through no argument.
	Untouched func(fn *types.Func) bool

	// Skips names the branches that need no look. helper is nil in the statements themselves.
	Skips func(branch []ast.Stmt, helper *types.Func) bool

	Stores []ast.Expr   // the places that the statements set and do not own
	Inputs []plan.Input // what they and their helpers read and do not own
	Nodes  []ast.Node   // all that was looked at

	entered map[*types.Func]bool
	acts    bool
}

// A frame is the code being walked, which owns the variables that it declares.
type frame struct {
	*Scan
	from, to token.Pos
	helper   *types.Func
}

// Statements reports whether consecutive statements have no effects other than Stores.
func (s *Scan) Statements(list []ast.Stmt) bool {
	s.entered = map[*types.Func]bool{}
	f := frame{Scan: s, from: list[0].Pos(), to: list[len(list)-1].End()}
	for _, stmt := range list {
		ast.Inspect(stmt, f.visit)
	}
	return !s.acts
}

// Function reports whether a function of the package has no effects.
func (s *Scan) Function(fn *types.Func) bool {
	s.entered = map[*types.Func]bool{}
	s.enter(fn)
	return !s.acts
}

// Last returns the node at which the walk ended: the one that acts, if Statements found one.
func (s *Scan) Last() ast.Node { return s.Nodes[len(s.Nodes)-1] }

func (f frame) visit(n ast.Node) bool {
	if n == nil || f.acts || f.skips(n) {
		return false
	}
	f.Nodes = append(f.Nodes, n)
	switch n := n.(type) {
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt, *ast.LabeledStmt, *ast.ChanType:
		f.acts = true
	case *ast.CallExpr:
		f.call(n)
	case *ast.Ident:
		f.name(n)
	}
	if e, ok := n.(ast.Expr); ok && !plan.Is[*ast.ParenExpr](e) && f.Overwrites(e) {
		f.store(e)
	}
	return true
}

func (f frame) skips(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BlockStmt:
		return plan.Is[*ast.IfStmt](f.Parent(n)) && len(n.List) > 0 && f.Skips(n.List, f.helper)
	case ast.Stmt:
		clause, ok := f.Parent(n).(*ast.CaseClause)
		return ok && f.Skips(clause.Body, f.helper)
	}
	return false
}

func (f frame) name(id *ast.Ident) {
	switch obj := f.Info.Uses[id].(type) {
	case *types.Func:
		f.function(obj, id)
	case *types.Var:
		switch obj.Type().Underlying().(type) {
		case *types.Signature, *types.Chan:
			f.acts = true
		}
		if !obj.IsField() && !f.owns(obj) {
			f.input(id)
		}
	}
}

// input notes the longest path that starts at a variable.
func (f frame) input(id *ast.Ident) {
	var path ast.Expr = id
	if qualified, ok := f.Parent(id).(*ast.SelectorExpr); ok && qualified.Sel == id {
		path = qualified
	}
	for {
		parent, _ := f.Parent(path).(ast.Expr)
		if f.holder(parent) != path {
			break
		}
		path = parent
	}
	if assign, ok := f.Parent(path).(*ast.AssignStmt); ok && f.Overwrites(path) && (assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE) {
		return
	}
	f.Inputs = append(f.Inputs, plan.Input{Expr: path, Deep: !f.readElsewhere(path)})
}

// readElsewhere reports whether a value only receives a call, or is handed to a helper whose own
// inputs show what it reads.
func (f frame) readElsewhere(path ast.Expr) bool {
	switch parent := f.Parent(path).(type) {
	case *ast.SelectorExpr:
		return true
	case *ast.CallExpr:
		fn := f.callee(parent)
		return fn != nil && f.BodyOf(fn) != nil
	}
	return false
}

// holder returns the x of x.field, x[i] and *x, or nil.
func (s *Scan) holder(e ast.Expr) ast.Expr {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		if sel := s.Info.Selections[e]; sel != nil && sel.Kind() == types.FieldVal {
			return ast.Unparen(e.X)
		}
	case *ast.IndexExpr:
		return ast.Unparen(e.X)
	case *ast.StarExpr:
		return ast.Unparen(e.X)
	}
	return nil
}

// Root returns the variable at which a path starts, or nil.
func (s *Scan) Root(path ast.Expr) *types.Var {
	for s.holder(path) != nil {
		path = s.holder(path)
	}
	if qualified, ok := path.(*ast.SelectorExpr); ok {
		path = qualified.Sel
	}
	return s.Var(path)
}

func (f frame) owns(v *types.Var) bool {
	inside := f.from <= v.Pos() && v.Pos() < f.to && v.Pkg() == f.Pkg.Types
	return inside || f.helper != nil && v.Kind() == types.ResultVar
}

func (f frame) store(place ast.Expr) {
	switch {
	case f.ownsPlace(place):
	case f.helper == nil:
		f.Stores = append(f.Stores, place)
	default:
		f.acts = true
	}
}

func (f frame) ownsPlace(place ast.Expr) bool {
	holder := f.holder(place)
	if holder == nil {
		id, _ := ast.Unparen(place).(*ast.Ident)
		v := f.Var(place)
		isParam := v != nil && f.helper != nil && v.Kind() == types.ParamVar
		return plan.Is[*ast.CompositeLit](place) || id != nil && id.Name == "_" || isParam || v != nil && f.owns(v)
	}
	switch f.Info.TypeOf(holder).Underlying().(type) {
	case *types.Struct, *types.Array:
		field, _ := ast.Unparen(place).(*ast.SelectorExpr)
		sel := f.Info.Selections[field]
		throughEmbedded := sel != nil && sel.Indirect() && len(sel.Index()) > 1
		return !throughEmbedded && f.ownsPlace(holder)
	}
	return f.ownsTarget(holder)
}

// ownsTarget reports whether a pointer, slice or map leads to memory that the code has allocated.
func (f frame) ownsTarget(e ast.Expr) bool {
	v := f.Var(e)
	if v == nil {
		return f.allocates(e, nil)
	}
	stmt, value := f.Declaration(v)
	if !f.owns(v) || stmt == nil && v.Kind() != types.ResultVar || value != nil && !f.allocates(value, nil) {
		return false
	}
	return !slices.ContainsFunc(f.Uses(v), func(use *ast.Ident) bool {
		assign, ok := f.Parent(use).(*ast.AssignStmt)
		return f.Overwrites(use) && (!ok || len(assign.Lhs) != 1 || !f.allocates(assign.Rhs[0], v))
	})
}

// allocates also accepts an append to self.
func (f frame) allocates(e ast.Expr, self *types.Var) bool {
	if plan.Is[*ast.CompositeLit](e) || plan.Is[*ast.CompositeLit](plan.AddressOf(e)) {
		return true
	}
	call, _ := e.(*ast.CallExpr)
	name := f.builtin(call)
	return name == "make" || name == "new" || name == "append" && self != nil && f.Var(call.Args[0]) == self
}
