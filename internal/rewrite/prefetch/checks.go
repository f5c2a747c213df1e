package prefetch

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
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// Once the batch's error has been checked ahead of the loop, the read either has a row or it has none.
// The checks on its error then come to a test of ok:
//
//	if errors.Is(err, sql.ErrNoRows) {   →   if !ok {
//		continue                                 continue
//	} else if err != nil {                   }
//		return err
//	}

// checks are the statements after the read that only look at how it went.
type checks struct {
	stmts     []ast.Stmt
	hit, miss *outcome.Path // miss is nil if every key has a result
}

func (l *load) readChecks() checks {
	var c checks
	for _, stmt := range l.rest {
		_, onHit := l.hit().Decide(stmt)
		_, onMiss := l.miss().Decide(stmt)
		onMiss = onMiss || plan.Is[*ast.ExprStmt](stmt) && l.miss().Follow([]ast.Stmt{stmt}).End == stmt // must(err)
		if !onHit || l.mayMiss() && !onMiss || !l.testsError(stmt) {
			break
		}
		c.stmts = append(c.stmts, stmt)
	}
	if c.hit = l.hit().Follow(c.stmts); l.mayMiss() && l.Miss.IsError() || len(c.hit.Stmts()) > 0 && l.mayMiss() {
		c.miss = l.miss().Follow(c.stmts)
	} else if l.mayMiss() && len(l.miss().Follow(c.stmts).Stmts()) > 0 {
		c.miss = l.miss().Follow(c.stmts)
	}
	return c
}

func (l *load) testsError(stmt ast.Stmt) bool {
	if choice, ok := stmt.(*ast.IfStmt); ok {
		return l.site.Mentions(choice.Cond, l.err.variable)
	}
	return l.site.Mentions(stmt, l.err.variable)
}

// canDoWithoutError reports whether the checks can be spelled without a variable for the error.
func (l *load) canDoWithoutError(c checks) bool {
	if l.fallsBack || l.check() != nil && len(c.stmts) == 0 {
		return false
	}
	if l.mentionsError(c.hit) > 0 || declaresAnything(c.hit) && c.miss == nil {
		return false
	}
	if c.miss != nil && l.Miss.IsError() && (l.setsError(c.miss) || c.miss.End == nil && l.isErrorNeededLater(c)) {
		return false
	}
	if c.miss != nil && slices.ContainsFunc(c.miss.Steps, l.choosesByError) {
		return false // it would read errors.Is(sql.ErrNoRows, sql.ErrNoRows)
	}
	if c.miss != nil && !l.Miss.IsError() && l.mentionsError(c.miss) > 0 {
		return false
	}
	return !l.strandsName(c)
}

func (l *load) choosesByError(stmt ast.Stmt) bool {
	return (plan.Is[*ast.IfStmt](stmt) || plan.Is[*ast.SwitchStmt](stmt)) && l.testsError(stmt)
}

// dropsError reports whether the error for a missing row is never looked at.
func (l *load) dropsError() bool {
	c := l.readChecks()
	return l.canDoWithoutError(c) && (c.miss == nil || l.mentionsError(c.miss) == 0)
}

func (l *load) mentionsError(path *outcome.Path) (n int) {
	for _, stmt := range path.Stmts() {
		for inner := range ast.Preorder(stmt) {
			if reads(l.site.Index, inner, l.err.variable) {
				n++
			}
		}
	}
	return n
}

// setsError also counts a bare return, for which the error must be in its variable.
func (l *load) setsError(path *outcome.Path) bool {
	return slices.ContainsFunc(path.Stmts(), func(stmt ast.Stmt) bool {
		isResult := l.err.variable.Kind() == types.ResultVar
		return isResult && hasBareReturn(stmt) || slices.ContainsFunc(l.site.Uses(l.err.variable), func(use *ast.Ident) bool {
			return plan.Encloses(stmt, use) && l.site.MayChangeAt(use)
		})
	}) || !l.err.isNew && l.isErrorNeededLater(l.readChecks())
}

func (l *load) isErrorNeededLater(c checks) bool {
	from := l.stmts[0].Pos()
	if !l.err.isNew {
		from = l.plan.Loop.Anchor.Pos()
	}
	return l.isReadStale(l.err.variable, from, l.replaced(c))
}

func (l *load) replaced(c checks) []ast.Stmt {
	stmts := slices.Clone(l.stmts)
	for _, stmt := range c.stmts {
		if stmt.Pos().IsValid() {
			stmts = append(stmts, stmt)
		}
	}
	return stmts
}

func declaresAnything(path *outcome.Path) bool {
	return slices.ContainsFunc(path.Steps, func(stmt ast.Stmt) bool {
		assign, ok := stmt.(*ast.AssignStmt)
		return ok && assign.Tok == token.DEFINE || plan.Is[*ast.DeclStmt](stmt)
	})
}

// strandsName reports whether the checks that would go hold the last use of an import or a variable.
// A use in another loop does not count, as the fix of that one may take it away.
func (l *load) strandsName(c checks) bool {
	kept := c.hit.Stmts()
	if !l.site.Loop.IsFunction() {
		kept = slices.Concat(kept, l.failure.path.Stmts())
	}
	if c.miss != nil {
		kept = append(kept, c.miss.Stmts()...)
	}
	for _, stmt := range c.stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			obj := l.site.Info.Uses[id]
			if mustBeUsed(obj) && (obj != l.err.variable || !l.err.isNew) && !l.staysInUse(obj, l.replaced(c), kept) {
				return true
			}
		}
	}
	return false
}

func mustBeUsed(obj types.Object) bool {
	v, isVar := obj.(*types.Var)
	_, isImport := obj.(*types.PkgName)
	return isImport || isVar && v.Kind() == types.LocalVar
}

func (l *load) staysInUse(obj types.Object, removed, kept []ast.Stmt) bool {
	holds := func(stmts []ast.Stmt, n ast.Node) bool {
		return slices.ContainsFunc(stmts, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
	}
	if slices.ContainsFunc(removed, func(stmt ast.Stmt) bool { return plan.Within(stmt, obj.Pos()) }) && obj != l.found.variable && obj != l.value.variable {
		return true // it goes too
	}
	if obj == l.found.variable || obj == l.err.variable && l.failure.reusesError() && l.site.Visible(obj.Name(), l.plan.Loop.Anchor.Pos()) == obj {
		return true
	}
	return slices.ContainsFunc(l.site.Uses(obj), func(use *ast.Ident) bool {
		switch {
		case slices.ContainsFunc(l.earlier, func(other *load) bool { return other.replaces(use) }):
			return false
		case l.site.Overwrites(use), l.failure.isReworded(use) && !l.isKeptOnMiss(use):
			return false
		case obj == l.err.variable:
			return !holds(removed, use)
		case holds(kept, use), plan.Encloses(l.Query.Key, use):
			return true
		}
		_, isImport := obj.(*types.PkgName)
		return !holds(removed, use) && (!isImport || !isInErrorCheck(l.site.Index, use))
	})
}

func (l *load) isKeptOnMiss(n ast.Node) bool {
	miss := l.readChecks().miss
	return miss != nil && slices.ContainsFunc(miss.Stmts(), func(stmt ast.Stmt) bool { return plan.Encloses(stmt, n) })
}

// isInErrorCheck reports whether a node lies in an if or a switch on an error, within a loop.
func isInErrorCheck(x *plan.Index, n ast.Node) bool {
	inCheck := false
	for ; n != nil; n = x.Parent(n) {
		switch n := n.(type) {
		case *ast.IfStmt:
			inCheck = inCheck || hasError(x, n.Cond)
		case *ast.SwitchStmt:
			inCheck = inCheck || hasError(x, n)
		case *ast.ForStmt, *ast.RangeStmt:
			if inCheck {
				return true
			}
		}
	}
	return false
}

func hasError(x *plan.Index, code ast.Node) bool {
	for n := range ast.Preorder(code) {
		if id, ok := n.(*ast.Ident); ok && x.Var(id) != nil && plan.IsError(x.Var(id).Type()) {
			return true
		}
	}
	return false
}

// withChecks spells the lookup, and returns the last statement that it replaces.
func (w *lookup) withChecks() (code string, last ast.Stmt) {
	if w.err.variable != nil {
		c := w.readChecks()
		replaced := w.replaced(c)
		switch {
		case w.asks && w.onlyMatterOnMiss(c):
			w.removedChecks = replaced
			return w.askingWithChecks(c), replaced[len(replaced)-1]
		case w.fallsBack && !w.mayMiss() && w.setsOuterVariables() && w.onlyMatterOnMiss(c):
			w.removedChecks = replaced
			code, _ := w.fetch(false)
			return "if " + w.unloaded + " {\n" + w.originalWithChecks(c) + "} else {\n" + code + "}\n", replaced[len(replaced)-1]
		case !w.asks && w.canDoWithoutError(c):
			w.removedChecks = replaced
			return w.withoutError(c), replaced[len(replaced)-1]
		case w.keepsOwnCheck(c):
			return w.besideOriginal(c), w.last()
		}
	}
	code = w.general()
	switch {
	case w.check() != nil:
		code += w.checkText(w.rest[0])
	case w.isOperand():
		results := slices.DeleteFunc([]string{w.resultCode(), w.foundCode, w.errCode}, func(code string) bool { return code == "" })
		code += w.fix.Substitute(w.holder.Pos(), w.holder.End(), edit.Part{From: w.Query.Outcome.Pos(), To: w.Query.Outcome.End(), Code: strings.Join(results, ", ")}) + "\n"
	}
	return code, w.last()
}

func (w *lookup) resultCode() string {
	if len(w.Places) > 0 {
		return ""
	}
	return w.valueCode
}

// checkText spells a check, which may be the read's own if without its initialiser.
func (w *lookup) checkText(stmt ast.Stmt) string {
	if stmt.Pos().IsValid() {
		return w.fix.Text(stmt) + "\n"
	}
	return "if " + w.fix.Substitute(w.check().Cond.Pos(), w.check().End()) + "\n"
}

func (l *load) onlyMatterOnMiss(c checks) bool {
	return len(c.stmts) > 0 && len(c.hit.Stmts()) == 0 && !l.isErrorNeededLater(c)
}

// askingWithChecks moves the checks to the only call that is left.
func (w *lookup) askingWithChecks(c checks) string {
	code, store, ok := w.fetchApart(true)
	if store != "" && strings.Count(code, "\n") == 1 {
		w.declared = nil
		return fmt.Sprintf("if %s; %s {\n%s} else {\n%s}\n", strings.TrimSpace(code), ok, store, w.originalWithChecks(c)) + w.keepErrorDeclared(c)
	}
	return code + w.storeIfFound(store, ok) + "if !" + ok + " {\n" + w.originalWithChecks(c) + "}\n" + w.keepErrorDeclared(c)
}

func (w *lookup) setsOuterVariables() bool {
	return !w.declaresValue && !w.declaresFound && !w.declaresErr && w.Query.Into == nil
}

func (w *lookup) originalWithChecks(c checks) (code string) {
	if w.check() != nil && len(c.stmts) == 1 && len(w.own) == 0 && w.value.expr == nil && w.found.expr == nil {
		return w.fix.Text(w.holder) + "\n"
	}
	// The error of the batch is at hand unless its call is under a condition.
	isDeclared := w.failure != nil && w.failure.reusesError() && len(w.usability("")) == 0
	if w.declaresErr && !isDeclared {
		code = w.declareError()
	}
	code += w.original()
	for _, stmt := range c.stmts {
		code += w.checkText(stmt)
	}
	return code
}

// keepsOwnCheck reports whether the read is an if that can stay as it is, for when the map is nil.
func (l *load) keepsOwnCheck(c checks) bool {
	if !l.fallsBack || l.asks || l.check() == nil || len(c.stmts) != 1 || len(c.hit.Stmts()) > 0 {
		return false
	}
	declaresOnlyError := l.err.isNew && l.value.expr == nil && l.found.expr == nil
	return declaresOnlyError && (c.miss == nil || l.Miss.IsError() && !l.setsError(c.miss))
}

func (w *lookup) besideOriginal(c checks) string {
	onMiss := ""
	if c.miss != nil {
		onMiss = w.pathText(c.miss)
	}
	var original strings.Builder
	for _, stmt := range w.stmts {
		if stmt == w.holder || slices.Contains(w.own, stmt) {
			original.WriteString(w.fix.Text(stmt) + "\n")
		}
	}
	unloaded := "if " + w.unloaded + " {\n" + original.String()
	isMerged := w.declaresValue
	code, ok := w.fetch(onMiss != "")
	switch {
	case isMerged && onMiss == "":
		return code + unloaded + "}\n"
	case isMerged:
		return code + unloaded + "} else if !" + ok + " {\n" + onMiss + "}\n"
	case onMiss != "":
		code += "if !" + ok + " {\n" + onMiss + "}\n"
	}
	w.declared = nil
	return unloaded + "} else {\n" + code + "}\n"
}

func (w *lookup) keepErrorDeclared(c checks) string {
	if w.declaresErr && w.isMentionedLater(w.rest[len(c.stmts):]) {
		return w.clearError()
	}
	return ""
}

func (w *lookup) withoutError(c checks) string {
	onHit, onMiss := w.pathText(c.hit), ""
	if c.miss != nil {
		onMiss = w.pathText(c.miss)
	}
	tests := c.miss != nil && onHit+onMiss != ""
	if w.declaresFound && !tests && !slices.ContainsFunc(w.rest[len(c.stmts):], func(stmt ast.Stmt) bool { return w.site.Mentions(stmt, w.found.variable) }) {
		w.foundCode, w.declaresFound = "", false
	}
	if tests && len(w.Places) > 0 && c.miss.End != nil && !w.isErrorNeededLater(c) {
		code, store, ok := w.fetchApart(true)
		return code + "if !" + ok + " {\n" + onMiss + "}\n" + store + onHit + w.keepErrorDeclared(c)
	}
	code, ok := w.fetch(tests)
	if !w.declaresErr && w.isErrorNeededLater(c) {
		code += w.clearError()
	}
	switch {
	case !tests:
		code += onHit
	case onHit == "":
		code += "if !" + ok + " {\n" + onMiss + "}\n"
	case onMiss == "":
		code += "if " + ok + " {\n" + onHit + "}\n"
	default:
		code += "if " + ok + " {\n" + onHit + "} else {\n" + onMiss + "}\n"
	}
	return code + w.keepErrorDeclared(c)
}

// pathText spells statements with the error for a missing row in place of its variable.
func (w *lookup) pathText(path *outcome.Path) string {
	var code strings.Builder
	for _, stmt := range path.Stmts() {
		var parts []edit.Part
		for _, use := range w.site.Uses(w.err.variable) {
			if plan.Encloses(stmt, use) && !w.site.Overwrites(use) {
				parts = append(parts, edit.Part{From: use.Pos(), To: w.errorAt(use).End(), Code: w.spellMiss()})
			}
		}
		code.WriteString(w.fix.CommentsAbove(stmt) + w.fix.Substitute(stmt.Pos(), stmt.End(), parts...) + "\n")
	}
	return code.String()
}

// removeSpent deletes the declarations that only the query needed.
func (w *lookup) removeSpent(code string, first, last ast.Stmt) {
	gone := []ast.Node{&ast.BadStmt{From: first.Pos(), To: last.End()}}
	for _, stmt := range w.Query.Preparation {
		gone = append(gone, stmt)
		w.fix.Delete(stmt)
	}
	for i := 0; i < len(gone); i++ {
		for _, stmt := range w.site.Declarations(w.site.Func, gone[i].Pos(), gone[i].End()) {
			obj := w.site.NameDeclaredBy(stmt)
			isUsed := edit.Uses(code, obj.Name()) || slices.ContainsFunc(w.plan.FixedCode, func(arg string) bool { return edit.Uses(arg, obj.Name()) }) ||
				slices.ContainsFunc(w.site.Uses(obj), func(use *ast.Ident) bool {
					return !slices.ContainsFunc(gone, func(n ast.Node) bool { return plan.Encloses(n, use) })
				})
			isGone := slices.ContainsFunc(gone, func(n ast.Node) bool { return plan.Encloses(n, stmt) })
			if !isUsed && !isGone && stmt != w.merged && w.isRemovable(stmt) {
				gone = append(gone, stmt)
				w.fix.Delete(stmt)
			}
		}
	}
}

// isRemovable reports whether a declaration has no effects. Those that the many-keys function repeats have none.
func (w *lookup) isRemovable(stmt ast.Stmt) bool {
	return slices.Contains(w.Spent, stmt) || w.module.Effect(w.pkg, w.site.Func, []ast.Stmt{stmt}, workspace.PreparesHandle) == nil
}
