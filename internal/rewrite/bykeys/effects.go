package bykeys

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

const (
	doesMore guard.Reason = "the function does more than read and convert"
	byText   guard.Reason = "the database may match the key differently from Go"
)

// ExactText is what a fix assumes that looks up a string without asking again for a miss.
func ExactText(at ast.Node) plan.Assumption {
	return plan.Assumption{Clause: "the database compares the keys byte for byte", Otherwise: byText.Refuse("bykeys-text-key", at)}
}

// SkipsMiss is what a fix assumes that does not call a function for a key with no row, although that does something then.
func SkipsMiss(function string, at ast.Node) plan.Assumption {
	return plan.Assumption{Clause: "what " + function + " does for a missing row, such as logging, may be left out",
		Otherwise: doesMore.Refuse("bykeys-miss-has-effects", at)}
}

// checkEffects judges the head, which will run once for all keys, and the rest, which will run ahead of the loop.
func (f *reading) checkEffects() *guard.Refusal {
	for _, stmt := range f.head {
		if f.Sends(stmt) {
			return notOneQuery.Refuse("bykeys-head-queries", stmt)
		}
	}
	for _, stmt := range f.tail.Stmts() {
		if shared := f.setsShared(stmt); shared != nil {
			return doesMore.Refuse("bykeys-tail-sets-shared-variable", shared)
		}
		if deferred, ok := stmt.(*ast.DeferStmt); ok {
			return doesMore.Refuse("bykeys-tail-defers", deferred)
		}
	}
	if refusal := f.checkFurtherQueries(); refusal != nil {
		return refusal
	}
	b, name := f.batch, f.fn.Name()
	if acting := f.module.Effect(f.Package, f.decl, slices.Concat(f.head, asStatements(f.query.Copied)), workspace.PreparesHandle); acting != nil {
		b.assume("what "+name+" does before its query may be done once for all keys", doesMore.Refuse("bykeys-head-has-effects", acting))
	}
	if acting := f.effect(slices.Concat(f.perKey, asStatements([]ast.Node{f.query.Key}))); acting != nil {
		b.assume("what "+name+" does with its key may be done ahead of the loop", doesMore.Refuse("bykeys-key-check-has-effects", acting))
	}
	if acting := f.effect(f.tailWithoutQuery()); acting != nil {
		b.assume("what "+name+" does with a row may be done ahead of the loop, once for each key", doesMore.Refuse("bykeys-tail-has-effects", acting))
	}
	b.MayPanic = f.module.MayPanic(f.Package, slices.Concat(f.perKey, f.tailWithoutQuery()))
	b.checksKeys, b.Borrows = len(f.perKey) > 0 || f.isRecoded(), f.borrows()
	b.Settings = f.module.SettingsBesideRows(f.Package, f.decl, f.decl.Body)
	for _, stmt := range slices.Concat(f.head, f.perKey, asStatements(f.query.Copied)) {
		b.Settings = append(b.Settings, f.module.Settings(f.Package, stmt)...)
	}
	if f.query.inner != nil {
		b.include(f.query.inner)
		b.NotPostgres = f.query.inner.NotPostgres
	} else {
		b.take(f.query, f.Info.TypeOf(f.query.Key))
	}
	if f.returnsRowsAsTheyAre() {
		b.shares = f.query.Shares
	}
	return nil
}

// checkFurtherQueries lets the tail read more, once the rows of the batch are closed.
func (f *reading) checkFurtherQueries() *guard.Refusal {
	f.tailQueries = slices.ContainsFunc(f.tailWithoutQuery(), func(stmt ast.Stmt) bool { return f.Sends(stmt) })
	if !f.tailQueries {
		return nil
	}
	f.batch.Tables = append(f.batch.Tables, workspace.AnyTable)
	f.batch.Partial = true
	f.batch.assume("the further queries of "+f.fn.Name()+" may still run for each key", doesMore.Refuse("bykeys-tail-queries", f.tail.End))
	return notOneQuery.RefuseIf("bykeys-second-query", f.stmt, f.query.inner == nil && f.rowVar() == nil)
}

func asStatements(code []ast.Node) (stmts []ast.Stmt) {
	for _, n := range code {
		switch n := n.(type) {
		case ast.Stmt:
			stmts = append(stmts, n)
		case ast.Expr:
			stmts = append(stmts, &ast.ExprStmt{X: n})
		}
	}
	return stmts
}

func (f *reading) effect(stmts []ast.Stmt) ast.Node {
	return f.module.Effect(f.Package, f.decl, stmts, nil)
}

// tailWithoutQuery leaves the query out of return convert(&row), scan(&row), and of return dogs, rows.Err().
func (f *reading) tailWithoutQuery() []ast.Stmt {
	if f.tail.End != f.stmt && !slices.Contains(f.query.Nils, f.tail.err.expr) {
		return f.tail.Stmts()
	}
	if f.tail.value.expr == nil {
		return f.tail.Steps
	}
	return append(slices.Clip(f.tail.Steps), &ast.ExprStmt{X: f.tail.value.expr})
}

// setsShared finds a change to a parameter or a variable of the head, which the next row would see.
func (f *reading) setsShared(stmt ast.Stmt) ast.Node {
	for n := range ast.Preorder(stmt) {
		id, ok := n.(*ast.Ident)
		if !ok || f.Var(id) == nil || !f.MayChangeAt(id) || plan.Encloses(f.query.Outcome, id) {
			continue
		}
		v := f.Var(id)
		isOwn := v.Pos() >= f.stmt.Pos() || v.Kind() == types.ResultVar || v == f.err || slices.Contains(f.perRow(), v)
		if plan.Within(f.decl, v.Pos()) && !isOwn {
			return id
		}
	}
	return nil
}
