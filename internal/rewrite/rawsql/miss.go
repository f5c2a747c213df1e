package rawsql

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// allocatesOnMiss reports whether a missing row changes the destination: sqlx points the pointer
// fields of the statement's columns at zero values before it looks for a row.
func (b *batch) allocatesOnMiss() bool {
	return b.shape == firstRow && b.byName && !b.keyed.Summary && b.values[0].shares.HasPointer()
}

// A miss follows the code after a read that returned sql.ErrNoRows.
type miss struct {
	*plan.Site
	err *types.Var
}

// dropsOnMiss reports whether the destination is never used, or the first branch that a missing row
// takes jumps away without a look at it.
func (b *batch) dropsOnMiss(site *plan.Site) bool {
	uses := site.Uses(site.Var(rootOf(b.dests[0])))
	if len(uses) == 1 {
		return true
	}
	assign, ok := site.Parent(b.fill).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 {
		return false
	}
	_, after, inList := site.Siblings(assign)
	if !inList {
		after = []ast.Stmt{site.Statement(site.Parent(assign))}
		_, more, _ := site.Siblings(after[0])
		after = append(after, more...)
	}
	for _, stmt := range after {
		body, known := miss{site, site.Var(assign.Lhs[0])}.branch(stmt, assign)
		if !known || body != nil {
			return known && jumps(site, body) && !slices.ContainsFunc(uses, func(use *ast.Ident) bool {
				return body[0].Pos() <= use.Pos() && use.Pos() < body[len(body)-1].End()
			})
		}
	}
	return false
}

func rootOf(dest ast.Expr) ast.Expr {
	switch e := ast.Unparen(dest).(type) {
	case *ast.UnaryExpr:
		return rootOf(e.X)
	case *ast.SelectorExpr:
		return rootOf(e.X)
	}
	return dest
}

// branch returns what an if or switch statement runs. It may have the read as its initialiser.
func (m miss) branch(stmt, read ast.Stmt) (body []ast.Stmt, known bool) {
	switch stmt := stmt.(type) {
	case nil:
		return nil, true
	case *ast.BlockStmt:
		return stmt.List, true
	case *ast.IfStmt:
		switch holds, known := m.holds(stmt.Cond); {
		case !known || stmt.Init != nil && stmt.Init != read:
			return nil, false
		case holds:
			return stmt.Body.List, true
		}
		return m.branch(stmt.Else, read)
	case *ast.SwitchStmt:
		if stmt.Init == nil || stmt.Init == read {
			return m.clause(stmt)
		}
	}
	return nil, false
}

func (m miss) clause(stmt *ast.SwitchStmt) (body []ast.Stmt, known bool) {
	for _, clause := range stmt.Body.List {
		clause, _ := clause.(*ast.CaseClause)
		if clause.List == nil {
			body = clause.Body
		}
		for _, cond := range clause.List {
			if stmt.Tag != nil {
				cond = &ast.BinaryExpr{X: stmt.Tag, Op: token.EQL, Y: cond}
			}
			if holds, known := m.holds(cond); !known {
				return nil, false
			} else if holds {
				return clause.Body, !endsInSwitch(clause.Body)
			}
		}
	}
	return body, !endsInSwitch(body)
}

// endsInSwitch reports whether a clause has a jump that stays in the iteration.
func endsInSwitch(body []ast.Stmt) bool {
	for n := range ast.Preorder(&ast.BlockStmt{List: body}) {
		if branch, ok := n.(*ast.BranchStmt); ok && branch.Tok != token.CONTINUE {
			return true
		}
	}
	return false
}

func (m miss) holds(cond ast.Expr) (holds, known bool) {
	switch cond := ast.Unparen(cond).(type) {
	case *ast.UnaryExpr:
		holds, known = m.holds(cond.X)
		return !holds, known
	case *ast.CallExpr:
		if fn := typeutil.StaticCallee(m.Info, cond); fn != nil && fn.FullName() == "errors.Is" && len(cond.Args) == 2 {
			return m.equals(cond.Args[0], cond.Args[1])
		}
	case *ast.BinaryExpr:
		if cond.Op == token.EQL || cond.Op == token.NEQ {
			holds, known = m.equals(cond.X, cond.Y)
			return holds == (cond.Op == token.EQL), known
		}
		left, leftKnown := m.holds(cond.X)
		right, rightKnown := m.holds(cond.Y)
		return left && right || cond.Op == token.LOR && (left || right), leftKnown && rightKnown
	}
	return false, false
}

func (m miss) equals(err, other ast.Expr) (equal, known bool) {
	sel, _ := other.(*ast.SelectorExpr)
	if sel != nil {
		obj := m.Info.Uses[sel.Sel]
		equal = obj.Name() == "ErrNoRows" && obj.Pkg().Path() == "database/sql"
	}
	return equal, m.err != nil && m.Var(err) == m.err && (equal || m.Info.Types[other].IsNil())
}
