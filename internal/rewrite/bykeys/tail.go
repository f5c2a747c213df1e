package bykeys

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// returnsRowsAsTheyAre reports whether the tail is no more than return dogs, nil.
func (f *reading) returnsRowsAsTheyAre() bool {
	value := f.tail.value
	isRow := value.ofQuery || f.rowVar() != nil && (value.named == f.rowVar() || value.expr != nil && f.Var(value.expr) == f.rowVar())
	return isRow && len(f.tail.Steps) == 0 && f.tail.err.State == outcome.Zero && types.Identical(f.rowsType(), f.batch.Value)
}

func (f *reading) tailUsesRow() bool { return f.tail.value.ofQuery || f.tailMentions(f.rowVar()) }

// tailMentions reports whether the code that is written for the tail names a variable.
func (f *reading) tailMentions(v *types.Var) bool {
	if v == nil {
		return false
	}
	for _, stmt := range f.tail.Steps {
		isBare := func(result *ast.ReturnStmt) bool { return len(result.Results) == 0 }
		if f.Mentions(stmt, v) || v.Kind() == types.ResultVar && v != f.found && slices.ContainsFunc(returnsIn(stmt), isBare) {
			return true
		}
	}
	names := func(r result) bool { return !r.ofQuery && (r.named == v || r.expr != nil && f.Mentions(r.expr, v)) }
	if end, _ := f.tail.End.(*ast.ReturnStmt); len(end.Results) == 1 && !f.tail.err.ofQuery {
		return f.Mentions(end, v)
	}
	return !f.isKnownBool(f.tail.value) && names(f.tail.value) || f.tail.err.State != outcome.Zero && names(f.tail.err)
}

// isKnownBool finds the has of return has, err.
func (f *reading) isKnownBool(r result) bool {
	return r.State != outcome.Unknown && types.Identical(f.batch.Value, types.Typ[types.Bool])
}

// tail spells the original's statements for one row, and the storing of its result under the key.
func (w *functionWriter) tail(key string) string {
	f := w.f
	var code strings.Builder
	needsKey := f.field == nil && f.tailMentions(f.param) && key != w.key
	if needsKey || f.tailMayChange(key) {
		fmt.Fprintf(&code, "%s := %s\n", w.key, key)
		key = w.key
	}
	if row := f.rowVar(); row != nil && f.query.Shape == One && !w.AtLeast("go1.22") && f.takesAddress(row) && !w.declaresRow {
		fmt.Fprintf(&code, "%[1]s := %[1]s\n", row.Name())
	}
	var steps strings.Builder
	for _, stmt := range f.tail.Steps {
		steps.WriteString(w.rewritten(stmt, func(result *ast.ReturnStmt) string {
			value, _, err := f.resultsOf(result, f.within(result))
			return w.answer(result, key, value, err, "continue\n")
		}))
	}
	end, _ := f.tail.End.(*ast.ReturnStmt)
	rest := steps.String() + w.answer(end, key, f.tail.value, f.tail.err, "")
	variables := w.tailVariables(rest)
	if assigned, ok := strings.CutPrefix(rest, w.Err+" = "); ok && variables == "var "+w.Err+" error\n" && !edit.Uses(strings.SplitN(assigned, "\n", 2)[0], w.Err) {
		variables, rest = "", w.Err+" := "+assigned
	}
	return code.String() + variables + rest
}

// tailMayChange reports whether the tail's steps do anything with a row but use other fields than that of key.
func (f *reading) tailMayChange(key string) bool {
	for _, stmt := range f.tail.Steps {
		for n := range ast.Preorder(stmt) {
			id, ok := n.(*ast.Ident)
			if !ok || !slices.Contains(f.perRow(), f.Var(id)) || !edit.Uses(key, id.Name) {
				continue
			}
			field, ok := f.Parent(id).(*ast.SelectorExpr)
			if !ok || f.Var(field.Sel) == nil || f.Var(field.Sel).Embedded() || strings.Contains(key, "."+field.Sel.Name) {
				return true
			}
		}
	}
	return false
}

func (f *reading) takesAddress(v *types.Var) bool {
	return slices.ContainsFunc(f.Uses(v), func(use *ast.Ident) bool {
		return !plan.Encloses(f.query.Outcome, use) && use.Pos() > f.stmt.Pos() && f.IsAddressed(use)
	})
}

// tailVariables declares those that the original declares before its tail, and that each row needs afresh.
func (w *functionWriter) tailVariables(tail string) string {
	f := w.f
	var code strings.Builder
	declared := append(slices.Clip(f.dests), f.value)
	for _, v := range slices.Concat([]*types.Var{f.found, f.err}, slices.Collect(f.fn.Signature().Results().Variables())) {
		if slices.Contains(declared, v) || !f.tailMentions(v) || !edit.Uses(tail, v.Name()) {
			continue
		}
		if declared = append(declared, v); v == f.found {
			code.WriteString(v.Name() + " := true\n")
		} else {
			fmt.Fprintf(&code, "var %s %s\n", v.Name(), w.Type(v.Type()))
		}
	}
	for _, stmt := range f.blank {
		if names, _ := declaredIn(stmt); !f.Mentions(stmt, append(slices.Clip(f.dests), f.value, f.found)...) && f.tailMentions(f.Var(names[0])) {
			code.WriteString(w.Text(stmt) + "\n") // sets a named result
		}
	}
	return code.String()
}

// answer spells what takes the place of a return in the tail.
func (w *functionWriter) answer(stmt *ast.ReturnStmt, key string, value, err result, then string) string {
	entry := w.found + "[" + key + "]"
	switch err.State {
	case outcome.Zero:
		return entry + " = " + w.spell(value) + "\n" + then
	case outcome.Set:
		return "return nil, " + w.spell(err) + "\n"
	}
	if len(stmt.Results) == 1 { // return convert(row)
		return fmt.Sprintf("%[1]s, %[2]s := %[3]s\nif %[2]s != nil {\nreturn nil, %[2]s\n}\n%[4]s = %[1]s\n%[5]s",
			w.Name("converted"), w.Err, w.Text(stmt.Results[0]), entry, then)
	}
	test := w.spell(err) + " != nil {\nreturn nil, " + w.spell(err)
	if err.expr != nil && w.f.Var(err.expr) == nil {
		test = fmt.Sprintf("%[1]s := %s; %[1]s != nil {\nreturn nil, %[1]s", w.Err, w.spell(err))
	}
	return "if " + test + "\n}\n" + entry + " = " + w.spell(value) + "\n" + then
}

func (w *functionWriter) spell(r result) string {
	switch {
	case r.named != nil && !w.isBool(r):
		return r.named.Name()
	case w.isBool(r):
		return fmt.Sprint(r.State == outcome.Set)
	case r.ofQuery:
		return w.Row
	}
	return w.Text(r.expr)
}

func (w *functionWriter) isBool(r result) bool {
	switch {
	case !w.f.isKnownBool(r):
		return false
	case r.named != nil:
		return !plan.IsError(r.named.Type())
	}
	return r.expr == nil || !plan.IsError(w.f.Info.TypeOf(r.expr))
}

func (w *functionWriter) failing(stmt *ast.ReturnStmt) string {
	if len(stmt.Results) == 0 {
		return "return nil, " + w.f.errorResult().Name()
	}
	return "return nil, " + w.Text(stmt.Results[len(stmt.Results)-1])
}

// rewritten spells a statement with other code for each of its returns.
func (w *functionWriter) rewritten(stmt ast.Stmt, replace func(*ast.ReturnStmt) string) string {
	var parts []edit.Part
	for _, result := range returnsIn(stmt) {
		parts = append(parts, edit.Part{From: result.Pos(), To: result.End(), Code: strings.TrimSuffix(replace(result), "\n")})
	}
	return w.Substitute(stmt.Pos(), stmt.End(), parts...) + "\n"
}

// fail spells what the original does when its query fails, for the error in Err. What speaks of one
// key or one row cannot be said of a batch, so the error is then returned as it is.
func (w *functionWriter) fail() string {
	f := w.f
	failure, plain := f.failure, "return nil, "+w.Err+"\n"
	if failure.err.ofQuery || !plan.IsError(f.typeOfErr()) {
		return w.failWithHolder()
	}
	ofOneKey := f.ofOneKey()
	if failure.err.expr != nil && f.Mentions(failure.err.expr, ofOneKey...) {
		return plain
	}
	steps := failure.Steps
	if last := len(steps) - 1; last == 0 && failure.err.named != nil && f.onlySets(steps[last], failure.err.named) != nil {
		failure = &ending{err: result{expr: f.onlySets(steps[last], failure.err.named)}} // err = wrap(err); return
		if steps = nil; f.Mentions(failure.err.expr, ofOneKey...) {
			return plain
		}
	}
	if slices.ContainsFunc(steps, func(stmt ast.Stmt) bool { return f.Mentions(stmt, ofOneKey...) }) {
		return plain
	}
	var code strings.Builder
	if named := f.errorResult(); named != f.err && named.Name() != "" && slices.ContainsFunc(steps, func(stmt ast.Stmt) bool { return f.Mentions(stmt, named) }) {
		return plain // it is not declared here
	}
	for _, stmt := range steps {
		code.WriteString(w.rewritten(stmt, w.failing))
	}
	return code.String() + "return nil, " + w.spell(failure.err) + "\n"
}

// onlySets returns the right side of v = value, or nil.
func (f *reading) onlySets(stmt ast.Stmt, v *types.Var) ast.Expr {
	if assign, ok := stmt.(*ast.AssignStmt); ok && assign.Tok == token.ASSIGN && len(assign.Lhs) == 1 && f.Var(assign.Lhs[0]) == v {
		return assign.Rhs[0]
	}
	return nil
}

// ofOneKey lists the variables that the many-keys form lacks where its query fails.
func (f *reading) ofOneKey() []*types.Var {
	vars := append(f.perRow(), f.param)
	for _, stmt := range slices.Concat(f.perKey, f.query.Own) {
		vars = append(vars, f.setBy(stmt)...)
	}
	return slices.DeleteFunc(vars, func(v *types.Var) bool { return v == f.err })
}

func (f *reading) typeOfErr() types.Type {
	if f.err == nil {
		return f.errorResult().Type()
	}
	return f.err.Type()
}

// failWithHolder puts the error in place of result.Error.
func (w *functionWriter) failWithHolder() string {
	f, err := w.f, w.f.failure.err
	if err.ofQuery || err.expr == nil || len(f.failure.Steps) > 0 || f.Mentions(err.expr, f.ofOneKey()...) {
		return "return nil, " + w.Err + "\n"
	}
	var parts []edit.Part
	for _, use := range f.Uses(f.err) {
		if field, ok := f.Parent(use).(*ast.SelectorExpr); ok && plan.Encloses(err.expr, use) {
			parts = append(parts, edit.Part{From: field.Pos(), To: field.End(), Code: w.Err})
		}
	}
	return "return nil, " + w.Substitute(err.expr.Pos(), err.expr.End(), parts...) + "\n"
}
