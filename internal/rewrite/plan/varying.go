package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Following returns a site that tells which of the iteration's variables depend on the element, and that
// looks into the other packages of the module. If field is not nil, only that field of the element varies.
func (s *Site) Following(neighbours Neighbours, field *types.Var) *Site {
	site := *s
	site.neighbours, site.keyField, site.varying = neighbours, field, map[*types.Var]bool{}
	for known := -1; known < len(site.varying); {
		known = len(site.varying)
		site.spreadVarying()
	}
	return &site
}

// spreadVarying marks what is set from a value that varies, or under a condition that does.
func (s *Site) spreadVarying() {
	for n := range ast.Preorder(s.Loop.Body) {
		id, ok := n.(*ast.Ident)
		if !ok || s.Var(id) == nil || !s.Loop.declares(s.Var(id)) && s.Var(id).Kind() != types.ResultVar {
			continue
		}
		if (s.Info.Defs[id] != nil || s.MayChangeAt(id) || s.isFilledAt(id)) && (s.Loop.hasNoElement() || s.dependsOnElement(id)) {
			s.varying[s.Var(id)] = true
		}
	}
}

// isFilledAt finds a pointer, slice or map that is handed on, or whose method is called for its effect.
func (s *Site) isFilledAt(id *ast.Ident) bool {
	t := s.Info.TypeOf(id)
	if IsFlat(t) || types.IsInterface(t) {
		return false
	}
	if call, ok := s.Parent(id).(*ast.CallExpr); ok {
		return slices.Contains(call.Args, ast.Expr(id)) && !holdsHandle(t)
	}
	return Is[*ast.ExprStmt](s.Statement(id)) && s.Statement(id).Pos() == id.Pos()
}

func (s *Site) dependsOnElement(id *ast.Ident) bool {
	stmt := s.Statement(id)
	if Is[*ast.RangeStmt](stmt) || Is[*ast.ForStmt](s.Parent(stmt)) || s.mentionsVarying(stmt) {
		return true
	}
	// What encloses the declaration too decides only whether there is such a variable.
	for n := s.Parent(stmt); n != nil && !Within(n, s.Var(id).Pos()) && n != s.Loop.Body; n = s.Parent(n) {
		switch n := n.(type) {
		case *ast.IfStmt:
			if s.mentionsVarying(n.Cond) {
				return true
			}
		case *ast.CaseClause:
			if s.mentionsVarying(s.Parent(s.Parent(n))) {
				return true
			}
		case *ast.ForStmt, *ast.RangeStmt, *ast.FuncLit:
			return true
		}
	}
	return false
}

func (s *Site) mentionsVarying(code ast.Node) bool {
	return contains(code, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := s.Info.Uses[id].(*types.Var)
		switch {
		case !ok || v.IsField(), s.isOnlySet(id):
			return false
		case v == s.Loop.element && s.keyField != nil:
			selection, isField := s.Parent(id).(*ast.SelectorExpr)
			return !isField || s.Var(selection.Sel) == s.keyField || s.Var(selection.Sel) == nil
		}
		isHeader := s.Loop.declares(v) && !Within(s.Loop.Body, v.Pos())
		return isHeader || s.varying[v] || s.Loop.cursor.carries(v)
	})
}

// isOnlySet finds the left side of = and :=, where a variable's old value does not matter.
func (x *Index) isOnlySet(id *ast.Ident) bool {
	assign, ok := x.Parent(id).(*ast.AssignStmt)
	return ok && x.isAssigned(id) && (assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE)
}

// MayChangeAt reports whether a mention of a variable sets it or a part of it, or takes such an address.
func (x *Index) MayChangeAt(id *ast.Ident) bool {
	if x.Var(id) == nil || x.Var(id).IsField() {
		return false
	}
	for place := ast.Expr(id); ; {
		if x.isAssigned(place) || x.isAddressed(place) {
			return true
		}
		switch parent := x.Parent(place).(type) {
		case *ast.SelectorExpr:
			if x.Var(parent.Sel) == nil {
				return false
			}
			place = parent
		case *ast.IndexExpr:
			if ast.Unparen(parent.X) != place {
				return false
			}
			place = parent
		case *ast.StarExpr:
			place = parent
		default:
			return false
		}
	}
}

// IsAddressed reports whether the address of a variable, or of a part of it, is taken where it is mentioned.
func (x *Index) IsAddressed(id *ast.Ident) bool { return x.isAddressed(id) }

// RootOf returns the variable at which a path such as a.b[i].c starts, or nil.
func (x *Index) RootOf(path ast.Expr) *types.Var {
	switch path := ast.Unparen(path).(type) {
	case *ast.SelectorExpr:
		if x.Info.Selections[path] == nil {
			return x.Var(path.Sel)
		}
		return x.RootOf(path.X)
	case *ast.IndexExpr:
		return x.RootOf(path.X)
	case *ast.StarExpr:
		return x.RootOf(path.X)
	}
	return x.Var(path)
}

// Mentions reports whether some code names one of the variables.
func (x *Index) Mentions(code ast.Node, vars ...*types.Var) bool {
	return contains(code, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		return ok && x.Var(id) != nil && slices.Contains(vars, x.Var(id))
	})
}

// IsError reports whether values of a type are errors.
func IsError(t types.Type) bool { return isError(t) }

// RunsFirstIn returns the statement of a block that always makes a call, and does nothing before it, or nil.
func (x *Index) RunsFirstIn(call *ast.CallExpr) ast.Stmt { return x.runsFirstIn(call) }

// Visible returns what a name means at a position, or nil.
func (x *Index) Visible(name string, pos token.Pos) types.Object {
	scope := x.Pkg.Types.Scope().Innermost(pos)
	if scope == nil {
		return nil
	}
	_, obj := scope.LookupParent(name, pos)
	return obj
}

// Declarations lists the statements of a function that declare, each by itself, a name which is used between two positions.
func (x *Index) Declarations(fn *ast.FuncDecl, from, to token.Pos) (stmts []ast.Stmt) {
	for n := range ast.Preorder(fn) {
		id, ok := n.(*ast.Ident)
		if !ok || id.Pos() < from || to <= id.Pos() || x.Info.Uses[id] == nil || !Within(fn, x.Info.Uses[id].Pos()) {
			continue
		}
		stmt, _ := x.Declaration(x.Info.Uses[id])
		if _, _, inList := x.Siblings(stmt); inList && DeclaresOne(stmt) && !slices.Contains(stmts, stmt) {
			stmts = append(stmts, stmt)
		}
	}
	return stmts
}

// NameDeclaredBy returns the first name that a statement declares.
func (x *Index) NameDeclaredBy(stmt ast.Stmt) types.Object {
	for n := range ast.Preorder(stmt) {
		if id, ok := n.(*ast.Ident); ok && x.Info.Defs[id] != nil {
			return x.Info.Defs[id]
		}
	}
	return nil
}

// DefiningAssignment returns the := that declares a variable, or nil.
func (x *Index) DefiningAssignment(v *types.Var) *ast.AssignStmt {
	assign, _ := x.Parent(x.defs[v]).(*ast.AssignStmt)
	return assign
}
