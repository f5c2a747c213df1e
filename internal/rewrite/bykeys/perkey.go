package bykeys

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Before its query, a function may check its key or turn it into another. The many-keys form does so for each:
//
//	keys := make([]string, 0, len(ids))
//	for _, id := range ids {
//		if err := mayRead(ctx, id); err != nil {
//			return nil, err
//		}
//		keys = append(keys, decode(id))
//	}

// isForEachKey reports whether a statement depends on the key, or checks the error of one that does.
func (f *reading) isForEachKey(stmt ast.Stmt) bool {
	for n := range ast.Preorder(stmt) {
		id, ok := n.(*ast.Ident)
		if !ok || f.Var(id) == nil || slices.Contains(f.perRow(), f.Var(id)) {
			continue
		}
		if !plan.IsError(f.Var(id).Type()) && f.site.Varies(id) || f.Var(id) == f.param && f.MayChangeAt(id) {
			return true
		}
	}
	before, _, _ := f.Siblings(stmt)
	follows := len(before) > 0 && slices.Contains(f.perKey, before[len(before)-1])
	return follows && plan.Is[*ast.IfStmt](stmt) && f.Mentions(stmt, f.setBy(before[len(before)-1])...)
}

// setBy lists the variables that a statement declares or changes.
func (f *reading) setBy(stmt ast.Stmt) (vars []*types.Var) {
	for n := range ast.Preorder(stmt) {
		if id, ok := n.(*ast.Ident); ok && f.Var(id) != nil && (f.Info.Defs[id] != nil || f.MayChangeAt(id)) {
			vars = append(vars, f.Var(id))
		}
	}
	return vars
}

// isRecoded reports whether the query's key may differ from the function's.
func (f *reading) isRecoded() bool {
	if f.field != nil && f.Var(f.query.Key) != f.param {
		selection, ok := f.query.Key.(*ast.SelectorExpr)
		return !ok || f.Var(selection.X) != f.param || f.Var(selection.Sel) != f.field
	}
	return f.Var(f.query.Key) != f.param || slices.ContainsFunc(f.perKey, f.setsParam)
}

func (f *reading) setsParam(stmt ast.Stmt) bool { return slices.Contains(f.setBy(stmt), f.param) }

func (f *reading) checkPerKey() *guard.Refusal {
	if f.field != nil && (len(f.perKey) > 0 || f.isRecoded() || f.tailVaries()) {
		return notOneQuery.Refuse("bykeys-field-used-otherwise", f.query.Key)
	}
	for _, stmt := range f.perKey {
		if refusal := f.checkKeyStatement(stmt); refusal != nil {
			return refusal
		}
	}
	// After recoding, a row knows only the key that the database has.
	if f.Var(f.query.Key) != f.param && f.tailVaries() {
		return notOneQuery.Refuse("bykeys-tail-needs-first-key", f.query.Key)
	}
	return nil
}

func (f *reading) tailVaries() bool {
	if f.field == nil {
		return f.tailMentions(f.param)
	}
	return slices.ContainsFunc(f.Uses(f.param), func(use *ast.Ident) bool { return use.Pos() > f.stmt.End() && f.site.Varies(use) })
}

func (f *reading) checkKeyStatement(stmt ast.Stmt) *guard.Refusal {
	if f.Sends(stmt) {
		return notOneQuery.Refuse("bykeys-key-check-queries", stmt) // it would still run for each key
	}
	for _, v := range f.setBy(stmt) {
		isOwn := v == f.param || slices.ContainsFunc(f.perKey, func(other ast.Stmt) bool { return plan.Within(other, v.Pos()) })
		usedLater := v != f.param && (f.tailMentions(v) || slices.ContainsFunc(f.query.Copied, func(n ast.Node) bool { return f.Mentions(n, v) }))
		if !plan.IsError(v.Type()) && (!isOwn || usedLater) {
			return notOneQuery.Refuse("bykeys-key-check-sets-variable", stmt)
		}
	}
	// The head runs first, so the statement must not look at anything that a later one of the head sets.
	for _, later := range f.head {
		changed := slices.DeleteFunc(f.setBy(later), func(v *types.Var) bool { return plan.IsError(v.Type()) })
		if later.Pos() > stmt.Pos() && f.Mentions(stmt, changed...) {
			return notOneQuery.Refuse("bykeys-head-follows-key-check", later)
		}
	}
	for _, exit := range returnsIn(stmt) {
		switch value, _, err := f.resultsOf(exit, f.within(exit)); {
		case f.surelyFails(exit):
			f.batch.Rejections = append(f.batch.Rejections, err.Value)
			if err.Is == nil || err.Is == f.batch.Failure.IsNot {
				f.batch.Failure.IsNot = nil
			}
		case f.isLikeMiss(exit):
			f.batch.Miss.HasValue = f.batch.Miss.HasValue || value.State != outcome.Zero
		default:
			return notOneQuery.Refuse("bykeys-key-check-answers", exit) // as a cache does
		}
	}
	return nil
}

// isLikeMiss finds if id == 0 { return nil, false, nil }, where a key without a row gets the same.
func (f *reading) isLikeMiss(exit *ast.ReturnStmt) bool {
	value, found, err := f.resultsOf(exit, f.within(exit))
	if err.State != outcome.Zero || f.batch.Miss.IsError() {
		return false
	}
	if f.hasFound() {
		return found.State == outcome.Zero
	}
	return value.State == outcome.Zero
}

// prepareKeys spells the loop over the function's keys, after which w.keys are those to read.
func (w *functionWriter) prepareKeys() string {
	f := w.f
	if len(f.perKey) == 0 && !f.isRecoded() {
		return ""
	}
	given, param, key, stmts := w.keys, f.param.Name(), w.Operand(f.query.Key), f.perKey
	if last := len(stmts) - 1; last >= 0 && f.Var(f.query.Key) == f.param && f.onlySets(stmts[last], f.param) != nil {
		key, stmts = w.Text(f.onlySets(stmts[last], f.param)), stmts[:last]
	}
	body, skips := w.declareError(stmts), false
	for _, stmt := range stmts {
		body += w.rewritten(stmt, w.leaveKey)
		skips = skips || slices.ContainsFunc(returnsIn(stmt), func(exit *ast.ReturnStmt) bool { return !f.surelyFails(exit) })
	}
	w.keys = w.nameOr("keys", "sent")
	start, index := fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", w.keys, w.keyType, given), "_"
	if f.isRecoded() {
		w.asked, w.recoded, w.found, w.keepsKeys = given, w.keys, w.Name("byKey"), true
	}
	if f.isRecoded() && skips { // the two lists must stay in step
		w.asked, index = w.Name("asked"), w.Name("i")
		start += fmt.Sprintf("%s := make([]%s, 0, len(%s))\n", w.asked, w.askedType, given)
		body += fmt.Sprintf("%[1]s = append(%[1]s, %s[%s])\n", w.asked, given, index)
	}
	return fmt.Sprintf("%sfor %s, %s := range %s {\n%s%[6]s = append(%[6]s, %s)\n}\n", start, index, param, given, body, w.keys, key)
}

func (w *functionWriter) leaveKey(exit *ast.ReturnStmt) string {
	if w.f.surelyFails(exit) {
		return w.failing(exit)
	}
	return "continue"
}

// finish spells the return, with each result under the key that was asked for.
func (w *functionWriter) finish() string {
	if w.recoded == "" {
		return "return " + w.found + ", nil\n"
	}
	result, i, key := w.Name("result"), w.Name("i"), w.f.param.Name()
	return fmt.Sprintf("%s := make(map[%s]%s, len(%s))\nfor %s, %s := range %s {\n", result, w.askedType, w.valueType, w.found, i, key, w.asked) +
		fmt.Sprintf("if %[1]s, %[2]s := %s[%s[%s]]; %[2]s {\n%[6]s[%s] = %[1]s\n}\n}\nreturn %[6]s, nil\n", w.Name("value"), w.Name("ok"), w.found, w.recoded, i, result, key)
}
