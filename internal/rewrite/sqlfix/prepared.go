package sqlfix

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

const preparedElsewhere guard.Reason = "the prepared statement cannot be replaced"

// readPreparation takes the handle and the SQL from where the function prepares its statement:
//
//	stmt, err := db.PrepareContext(ctx, query)
//	if err != nil { ... }
//	defer stmt.Close()
func (r *read) readPreparation() *guard.Refusal {
	x, stmt := r.site.Index, r.site.Var(r.handle)
	prepare := x.DefiningAssignment(stmt)
	if prepare == nil || !r.prepares(prepare) {
		return preparedElsewhere.Refuse("sql-prepared-elsewhere", r.handle)
	}
	_, after, _ := x.Siblings(prepare)
	if len(after) < 2 || !r.isCheck(after[0], x.Var(prepare.Lhs[1])) || !defersClose(x, after[1], stmt) || len(x.Uses(stmt)) != 2 {
		return preparedElsewhere.Refuse("sql-prepared-used-otherwise", prepare)
	}
	call, _ := prepare.Rhs[0].(*ast.CallExpr)
	method, _ := call.Fun.(*ast.SelectorExpr)
	r.handle, r.sql = method.X, call.Args[len(call.Args)-1]
	isLater := func(use *ast.Ident) bool { return use.Pos() > after[0].End() }
	if x.Parent(prepare) == r.enclosingList(r.site.Call) {
		r.Own = append(r.Own, prepare, after[0], after[1])
	} else if !slices.ContainsFunc(x.Uses(x.Var(prepare.Lhs[1])), isLater) || x.DefiningAssignment(x.Var(prepare.Lhs[1])) != prepare {
		r.Preparation = []ast.Stmt{prepare, after[0], after[1]} // no later code needs its err
	}
	return preparedElsewhere.RefuseIf("sql-preparing-handle-changes", r.handle, !r.staysTheSame(r.handle, prepare))
}

func (r *read) prepares(assign *ast.AssignStmt) bool {
	call, ok := assign.Rhs[0].(*ast.CallExpr)
	if !ok || len(assign.Lhs) != 2 || !plan.Is[*ast.SelectorExpr](call.Fun) {
		return false
	}
	fn, _ := typeutil.Callee(r.site.Info, call).(*types.Func)
	return fn != nil && fn.Signature().Recv() != nil && catalog.Match(catalog.Callee{Func: fn}).Role == catalog.Prepare
}

// staysTheSame reports whether a variable, or a field of one, means at the query what it did at an earlier statement.
func (r *read) staysTheSame(handle ast.Expr, from ast.Stmt) bool {
	root := r.site.RootOf(handle)
	if root == nil || r.site.Visible(root.Name(), r.site.Call.Pos()) != root {
		return false
	}
	return !slices.ContainsFunc(r.site.Uses(root), func(use *ast.Ident) bool {
		return use.Pos() > from.End() && plan.Encloses(r.site.Func, use) && r.site.MayChangeAt(use)
	})
}
