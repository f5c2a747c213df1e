package prefetch

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A lookup spells what takes the place of a read. In its general form it sets all that the read did, and
// leaves the checks that follow as they are:
//
//	owner, ok := owners[d.OwnerID]
//	var err error
//	if batchErr != nil {
//		owner, err = s.Find(ctx, d.OwnerID)
//	} else if !ok {
//		err = store.ErrNotFound
//	}
//
// Where it can, checks.go does without the error.
type lookup struct {
	*load
	fix      *edit.Fix
	unloaded string // the condition under which the map is not loaded

	// The code for each result, or "" for one that is dropped.
	valueCode, foundCode, errCode string

	declaresValue, declaresFound, declaresErr bool
	merged                                    ast.Stmt // the var owner Owner that the lookup makes unnecessary
	declared                                  []string
	removedChecks                             []ast.Stmt
}

func (l *load) lookUp(fix *edit.Fix, unloaded string) {
	w := &lookup{load: l, fix: fix, unloaded: unloaded}
	w.nameResults()
	fix.NeedAt(l.holder.Pos(), "error", "nil")
	code, last := w.withChecks()
	if !strings.Contains(code, l.rows) {
		fix.Fail() // the loop looks at nothing that it reads
	}
	first := l.stmts[0]
	var declarations strings.Builder
	for _, stmt := range l.stmts {
		if stmt != l.holder && stmt != w.merged && !slices.Contains(l.own, stmt) {
			declarations.WriteString(fix.Text(stmt) + "\n")
		}
	}
	if w.merged != nil && !slices.Contains(l.stmts, w.merged) {
		fix.Delete(w.merged)
	}
	if l.check() != nil && slices.ContainsFunc(w.declared, w.wouldClash) {
		code = "{\n" + code + "}\n" // the variables of an if end with it
	}
	l.replacedStmts = append(slices.Clone(l.stmts), w.removedChecks...)
	l.leavesErrorUndeclared = w.declaresErr && !slices.Contains(w.declared, w.errCode) && l.check() == nil
	l.newCode = declarations.String() + code
	fix.Restate(first, last, l.newCode)
	if !w.keepsOriginal() {
		w.removeSpent(code, first, last)
	}
}

func (l *load) keepsOriginal() bool { return l.fallsBack || l.asks }

// nameResults gives variables to results that the source does not assign.
func (w *lookup) nameResults() {
	text := func(t target) string {
		if t.expr == nil {
			return ""
		}
		return w.fix.Text(t.expr)
	}
	w.valueCode, w.foundCode, w.errCode = text(w.value), text(w.found), text(w.err)
	w.declaresValue, w.declaresFound, w.declaresErr = w.value.isNew, w.found.isNew, w.err.isNew
	if w.isOperand() {
		for _, role := range w.Query.Gives {
			switch role {
			case bykeys.GivesValue:
				w.valueCode, w.declaresValue = w.nameEntry(w.fix), true
			case bykeys.GivesFound:
				w.foundCode, w.declaresFound = w.fix.Local("found", "exists"), true
			default:
				w.errCode, w.declaresErr = w.fix.Local("err", "loadErr"), true
			}
		}
	}
	if w.Blank != nil && plan.DeclaresOne(w.Blank) && w.isNeverRead(w.Places[0]) {
		read, load := *w.Read, *w.load
		read.Places, read.IsBlank, load.Read = nil, false, &read
		w.load, w.merged = &load, w.Blank
	} else if w.mergesDeclaration() {
		w.valueCode, w.declaresValue, w.merged = w.fix.Text(w.Places[0].Expr), true, w.Blank
	}
}

// isNeverRead finds a variable that only the query mentions, as when just a row's presence matters.
func (l *load) isNeverRead(place bykeys.Place) bool {
	v := l.site.Var(place.Expr)
	if v == nil || v.Kind() != types.LocalVar || l.keepsOriginal() {
		return false
	}
	return !slices.ContainsFunc(l.site.Uses(v), func(use *ast.Ident) bool {
		isOwn := slices.ContainsFunc(l.own, func(stmt ast.Stmt) bool { return plan.Encloses(stmt, use) })
		return !isOwn && !plan.Encloses(l.Query.Outcome, use)
	})
}

// isOperand reports whether the results are part of something else, as in show(find(id)).
func (l *load) isOperand() bool { return l.assign == nil && !l.isDropped() }

func (l *load) isDropped() bool {
	stmt, ok := l.holder.(*ast.ExprStmt)
	return ok && ast.Unparen(stmt.X) == l.Query.Outcome
}

// mergesDeclaration reports whether the lookup can itself declare the variable that the query fills.
func (w *lookup) mergesDeclaration() bool {
	if w.Blank == nil || w.Places[0].Target || !plan.DeclaresOne(w.Blank) || !plan.Within(w.Blank, w.resultVar().Pos()) || w.Query.Into != nil && w.fallsBack {
		return false
	}
	// The original must find the variable as it was, and a block must not end it.
	isNil := plan.Is[*ast.DeclStmt](w.Blank) || !isList(w.Value)
	if !isNil && w.keepsOriginal() {
		return false
	}
	return w.check() == nil || !w.wouldClash(w.foundCode) && (!w.wouldClash(w.errCode) || w.declaresNoError())
}

// declaresNoError reports whether the lookup takes one of the forms of checks.go that have no variable for the error.
func (l *load) declaresNoError() bool {
	c := l.readChecks()
	if l.asks {
		return l.onlyMatterOnMiss(c)
	}
	return l.canDoWithoutError(c) || l.keepsOwnCheck(c)
}

// wouldClash reports whether declaring a name of the if's in the list around it would change another variable.
func (w *lookup) wouldClash(name string) bool {
	isOwn := w.declaresErr && name == w.errCode || w.declaresFound && name == w.foundCode || w.value.isNew && name == w.valueCode
	if !isOwn {
		return false
	}
	visible := w.site.Visible(name, w.holder.Pos()-1)
	if visible != nil && visible.Parent() == w.site.Pkg.Types.Scope().Innermost(w.holder.Pos()-1) {
		return true
	}
	// Another fix of the same list may declare it too, and a later statement may mean an outer one.
	before, _, _ := w.site.Siblings(w.holder)
	for _, stmt := range slices.Concat(before, w.rest[1:]) {
		if edit.Uses(w.fix.Text(stmt), name) || visible != nil && hasBareReturn(stmt) {
			return true
		}
	}
	return false
}

func hasBareReturn(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		if exit, ok := n.(*ast.ReturnStmt); ok && len(exit.Results) == 0 {
			return true
		}
	}
	return false
}

// original spells the read as it was, setting variables that are declared already.
func (w *lookup) original() string {
	var code strings.Builder
	for _, stmt := range w.stmts {
		switch {
		case stmt == w.holder && w.Query.Into == nil:
			code.WriteString(w.originalOutcome() + "\n")
		case w.Query.Into == nil && slices.Contains(w.own, stmt) && slices.Contains(w.site.DeclaredBy(stmt), w.err.variable):
			code.WriteString(w.withoutDeclaringError(stmt))
		case stmt == w.holder || slices.Contains(w.own, stmt):
			code.WriteString(w.fix.Text(stmt) + "\n")
		}
	}
	return code.String()
}

// withoutDeclaringError keeps rows, err := ... from hiding the error that the lookup has declared.
func (w *lookup) withoutDeclaringError(stmt ast.Stmt) (code string) {
	for _, v := range w.site.DeclaredBy(stmt) {
		if v != w.err.variable {
			code += "var " + v.Name() + " " + w.fix.Type(v.Type()) + "\n"
		}
	}
	return code + strings.Replace(w.fix.Text(stmt), ":=", "=", 1) + "\n"
}

func (w *lookup) originalOutcome() string {
	if w.isDropped() {
		return w.fix.Text(w.Query.Outcome)
	}
	var places []string
	for _, role := range w.Query.Gives {
		place := map[bykeys.Role]string{bykeys.GivesValue: w.valueCode, bykeys.GivesFound: w.foundCode, bykeys.GivesError: w.errCode}[role]
		places = append(places, cmp.Or(place, "_"))
	}
	return strings.Join(places, ", ") + " = " + w.fix.Text(w.Query.Outcome)
}

// missError spells what sets the error for a key without a row, or gives "" if nothing needs to.
func (w *lookup) missError() string {
	if w.asks || w.errCode == "" || !w.mayMiss() || !w.Miss.IsError() {
		return ""
	}
	if w.inHolder {
		return w.errCode + ".Error = " + w.spellMiss() + "\n"
	}
	return w.errCode + " = " + w.spellMiss() + "\n"
}

func (w *lookup) spellMiss() string {
	key := w.key()
	if w.plan.KeyByPointer || plan.Is[*ast.BinaryExpr](w.Query.Key) || plan.Is[*ast.StarExpr](w.Query.Key) || plan.Is[*ast.UnaryExpr](w.Query.Key) {
		key = "(" + key + ")"
	}
	return w.Miss.Spell(w.fix, key, w.holder.Pos())
}

// clearError spells what leaves the error nil, as a read that succeeds does.
func (w *lookup) clearError() string {
	switch {
	case w.errCode == "":
		return ""
	case w.declaresErr:
		w.declared = append(w.declared, w.errCode)
		return w.declareError()
	case w.isNilBefore():
		return ""
	}
	return w.errCode + " = nil\n"
}

func (w *lookup) declareError() string {
	if w.inHolder {
		return w.errCode + " := new(" + w.fix.Type(model.Deref(w.err.variable.Type())) + ")\n"
	}
	return "var " + w.errCode + " error\n"
}

// general spells the form that sets the error.
func (w *lookup) general() string {
	onMiss := w.missError()
	if w.fallsBack && !w.asks && !w.declaresValue && !w.declaresFound {
		return w.eitherOr(onMiss)
	}
	code, ok := w.fetch(onMiss != "" || w.asks)
	code += w.clearError()
	switch {
	case w.asks:
		return code + "if !" + ok + " {\n" + w.original() + "}\n"
	case w.fallsBack && onMiss != "":
		return code + fmt.Sprintf("if %s {\n%s} else if !%s {\n%s}\n", w.unloaded, w.original(), ok, onMiss)
	case w.fallsBack:
		return code + fmt.Sprintf("if %s {\n%s}\n", w.unloaded, w.original())
	case onMiss != "":
		return code + "if !" + ok + " {\n" + onMiss + "}\n"
	}
	return code
}

// eitherOr leaves the destinations alone unless the map has been loaded.
func (w *lookup) eitherOr(onMiss string) string {
	declaration, reset := "", ""
	switch {
	case w.Query.Into != nil: // its statements declare the error themselves
		return w.errorAfterCursor() + fmt.Sprintf("if %s {\n%s} else {\n%s}\n", w.unloaded, w.original(), w.fetchOnly())
	case w.declaresErr:
		declaration = w.clearError()
	default:
		reset = w.clearError()
	}
	declared := w.declared
	code, store, ok := w.fetchApart(onMiss != "")
	if w.declared = declared; onMiss != "" && strings.Count(code, "\n") == 1 && store != "" && w.isZeroBefore() {
		return declaration + fmt.Sprintf("if %s {\n%s} else if %s; %s {\n%s} else {\n%s}\n", w.unloaded, w.original(), strings.TrimSpace(code), ok, store+reset, onMiss)
	}
	if code += w.storeIfFound(store, ok); onMiss != "" {
		onMiss = "if !" + ok + " {\n" + onMiss + "}\n"
	}
	return declaration + fmt.Sprintf("if %s {\n%s} else {\n%s}\n", w.unloaded, w.original(), code+reset+onMiss)
}

// isZeroBefore finds if d.Owner == nil { d.Owner, err = find(id) }, where a miss need not set the field.
func (w *lookup) isZeroBefore() bool {
	before, _, _ := w.site.Siblings(w.stmts[0])
	choice, ok := w.site.Parent(w.site.Parent(w.stmts[0])).(*ast.IfStmt)
	if !ok || len(before) > 0 || w.value.expr == nil || choice.Body != w.site.Parent(w.stmts[0]) {
		return w.fillsOnlyIfFound()
	}
	tests := strings.Split(types.ExprString(choice.Cond), " && ")
	return !strings.Contains(types.ExprString(choice.Cond), "||") && slices.Contains(tests, types.ExprString(w.value.expr)+" == nil")
}

func (w *lookup) fetchOnly() string {
	code, _ := w.fetch(false)
	if w.errCode != "" && !w.declaresErr && !w.isNilBefore() {
		code += w.errCode + " = nil\n"
	}
	return code
}

func (w *lookup) errorAfterCursor() string {
	if w.declaresErr && w.isMentionedLater(w.rest) {
		return w.clearError()
	}
	return ""
}

// isNilBefore reports whether the error is nil when the read starts: it has just been checked, or is a helper's untouched result.
func (w *lookup) isNilBefore() bool {
	v := w.err.variable
	if v == nil {
		return false
	}
	for n := ast.Node(w.stmts[0]); n != w.site.Body(); n = w.site.Parent(n) {
		stmt, _ := n.(ast.Stmt)
		before, _, _ := w.site.Siblings(stmt)
		if choice, ok := n.(*ast.IfStmt); ok && n != w.stmts[0] && choice.Init != nil && w.site.Mentions(choice.Init, v) {
			return false
		}
		for _, earlier := range slices.Backward(before) {
			if w.site.Mentions(earlier, v) {
				return w.module.Scenario(w.site.Index).Follow([]ast.Stmt{earlier}).After.ValueOfVar(v).State == outcome.Zero
			}
		}
	}
	return v.Kind() == types.ResultVar && w.site.Body() == w.site.Func.Body
}

// isMentionedLater reports whether some statements need the error to be declared. One that has := does not.
func (w *lookup) isMentionedLater(stmts []ast.Stmt) bool {
	for _, stmt := range stmts {
		if w.site.Mentions(stmt, w.err.variable) {
			assign, ok := stmt.(*ast.AssignStmt)
			return !ok || assign.Tok != token.DEFINE || slices.ContainsFunc(assign.Rhs, func(e ast.Expr) bool { return w.site.Mentions(e, w.err.variable) })
		}
	}
	return false
}
