package sqlfix

import (
	"cmp"
	"go/ast"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

const notBuilt guard.Reason = "the statement is built at run time, and not by sqlx.In or one chain of squirrel's"

// readBuilt follows a statement and its spread arguments back to the call that gives both:
//
//	query, args, err := sqlx.In(text, id, statuses) // or builder.ToSql()
//	if err != nil { ... }
//	query = db.Rebind(query) // may be missing, or in the call
func (r *read) readBuilt() *guard.Refusal {
	built := r.findBuilt()
	if built == nil {
		return notBuilt.Refuse("sql-spread-arguments", r.sql)
	}
	call, _ := built.Rhs[0].(*ast.CallExpr)
	fn := typeutil.StaticCallee(r.site.Info, call)
	if fn == nil || fn.FullName() != sqlxPath+".In" || call.Ellipsis.IsValid() {
		return r.readBuilder(call, built)
	}
	r.sql, r.args, r.isExpanded = call.Args[0], call.Args[1:], true
	return cmp.Or(r.readKey(), r.text.add(r.site, r.sql))
}

func (r *read) findBuilt() *ast.AssignStmt {
	x := r.site.Index
	sql, args := x.Var(r.unwrapRebind(r.sql)), x.Var(r.args[0])
	if len(r.args) != 1 || sql == nil || args == nil || len(x.Uses(args)) != 1 {
		return nil
	}
	built := x.DefiningAssignment(sql)
	_, after, _ := x.Siblings(built)
	if built == nil || len(built.Lhs) != 3 || len(built.Rhs) != 1 || x.Var(built.Lhs[1]) != args || len(after) == 0 || !r.isCheck(after[0], x.Var(built.Lhs[2])) {
		return nil
	}
	r.Own = append(r.Own, built, after[0])
	uses := 1
	if i := slices.IndexFunc(after, func(stmt ast.Stmt) bool { return x.Mentions(stmt, sql) }); i >= 0 && !r.text.isRebound {
		assign, ok := after[i].(*ast.AssignStmt)
		if ok && len(assign.Lhs) == 1 && x.Var(assign.Lhs[0]) == sql && x.Var(r.unwrapRebind(assign.Rhs[0])) == sql {
			r.Own, uses = append(r.Own, assign), 3
		}
	}
	if len(x.Uses(sql)) != uses {
		return nil
	}
	return built
}
