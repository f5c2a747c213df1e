package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// An Input is a variable, or a path from one, that some code reads.
type Input struct {
	Expr ast.Expr
	Deep bool // all that it leads to may be read too
}

// Steady refuses unless the inputs of a part of the loop's body stay as they are while the rest
// runs. exits are the blocks within that part which count as the rest.
func (s *Site) Steady(inputs []Input, part []ast.Stmt, exits []ast.Stmt) *guard.Refusal {
	r := &reads{}
	seen := map[types.Type]bool{}
	for _, input := range inputs {
		s.readPath(r, input.Expr)
		if input.Deep {
			s.readDeep(r, s.Info.TypeOf(input.Expr), seen)
		}
	}
	for _, stmt := range part {
		r.addTableNames(s.Index, stmt)
	}
	site, loop, body := *s, *s.Loop, *s.Loop.Body
	body.List = slices.Concat(exits, s.around(part))
	site.Loop, loop.Body = &loop, &body
	return site.disturbs(r)
}

// around lists what the loop's body holds besides some statements.
func (s *Site) around(part []ast.Stmt) (rest []ast.Stmt) {
	from, to := part[0].Pos(), part[len(part)-1].End()
	ast.Inspect(s.Loop.Body, func(n ast.Node) bool {
		stmt, isStmt := n.(ast.Stmt)
		switch expr, isExpr := n.(ast.Expr); {
		case n == nil, from <= n.Pos() && n.End() <= to:
		case Within(n, from) && isBranching(n):
			return true
		case isStmt:
			rest = append(rest, stmt)
		case isExpr:
			rest = append(rest, &ast.ExprStmt{X: expr})
		}
		return false
	})
	return rest
}

// isBranching reports whether a statement does nothing beyond what its parts do.
func isBranching(n ast.Node) bool {
	return Is[*ast.BlockStmt](n) || Is[*ast.IfStmt](n) || Is[*ast.SwitchStmt](n) || Is[*ast.CaseClause](n)
}

func (s *Site) readPath(r *reads, path ast.Expr) {
	switch path := ast.Unparen(path).(type) {
	case *ast.Ident:
		if v := s.Var(path); v != nil {
			r.vars = append(r.vars, v)
		}
	case *ast.StarExpr:
		r.targets = append(r.targets, s.Info.TypeOf(path))
		s.readPath(r, path.X)
	case *ast.IndexExpr:
		r.addContents(s.Info.TypeOf(path.X))
		s.readPath(r, path.X)
	case *ast.SelectorExpr:
		sel := s.Info.Selections[path]
		if sel == nil {
			s.readPath(r, path.Sel)
			return
		}
		holder := sel.Recv()
		for _, i := range sel.Index() {
			if pointer, ok := holder.Underlying().(*types.Pointer); ok {
				holder = pointer.Elem()
			}
			if fields, ok := holder.Underlying().(*types.Struct); ok {
				r.fields, holder = append(r.fields, fields.Field(i).Origin()), fields.Field(i).Type()
			}
		}
		s.readPath(r, path.X)
	}
}

func (s *Site) readDeep(r *reads, t types.Type, seen map[types.Type]bool) {
	if named := catalog.Named(t); seen[t] || named != nil && isLibrary(s.Index, named.Obj().Pkg()) && !IsFlat(named) && !underlyingIs[*types.Map](t) {
		return
	}
	seen[t] = true
	r.addContents(t)
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			r.fields = append(r.fields, field.Origin())
			s.readDeep(r, field.Type(), seen)
		}
	case *types.Pointer:
		r.targets = append(r.targets, t.Elem())
		s.readDeep(r, t.Elem(), seen)
	case interface{ Elem() types.Type }:
		s.readDeep(r, t.Elem(), seen)
	}
}
