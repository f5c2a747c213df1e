package bunfix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// statements are those that a read of a field replaces: the destination's declaration, the query,
// and the test of its error.
type statements struct {
	first ast.Stmt
	check *ast.IfStmt
	err   *types.Var
}

func (r *relationRead) readStatements() bool {
	assign, ok := r.Parent(r.Call).(*ast.AssignStmt)
	declaration, value := r.declaredJustBefore()
	// An empty list that is not nil would become nil.
	isZero := r.byPK || r.PointsToZero(r.Dest) && (value == nil || !r.IsList())
	if !ok || len(assign.Lhs) != 1 || declaration == nil || !isZero || len(r.Uses(r.DestVar())) < 2 || !plan.DeclaresOne(declaration) {
		return false
	}
	check, _ := r.Parent(assign).(*ast.IfStmt)
	if _, after, _ := r.Siblings(assign); len(after) > 0 {
		if check, _ = after[0].(*ast.IfStmt); check != nil && check.Init != nil {
			return false
		}
	}
	r.code = statements{first: declaration, check: check, err: r.Var(assign.Lhs[0])}
	if check == nil || check.Else != nil || r.code.err == nil || types.ExprString(check.Cond) != r.code.err.Name()+" != nil" {
		return false
	}
	if slices.ContainsFunc(r.Uses(r.code.err), r.readsStaleError) {
		return false
	}
	return r.IsList() || r.reportsPlainly()
}

// readsStaleError reports whether a use of the error variable may see a value that the query has
// overwritten: any but one in an if statement that comes straight after an assignment to it.
func (r *relationRead) readsStaleError(use *ast.Ident) bool {
	sets := func(stmt ast.Stmt) bool {
		assign, ok := stmt.(*ast.AssignStmt)
		return ok && r.Var(assign.Lhs[len(assign.Lhs)-1]) == r.code.err
	}
	for n := ast.Node(use); n != nil; n = r.Parent(n) {
		if branch, ok := n.(*ast.IfStmt); ok {
			if before, _, _ := r.Siblings(branch); sets(branch.Init) || len(before) > 0 && sets(before[len(before)-1]) {
				return false
			}
		}
	}
	return !plan.Is[*ast.AssignStmt](r.Parent(use)) || !ormfix.IsSet(r.Index, use)
}

// reportsPlainly reports whether the test's body can stay for a missing row: it leaves the loop,
// does not tell errors apart, and does not look at the destination.
func (r *relationRead) reportsPlainly() bool {
	for n := range ast.Preorder(r.code.check.Body) {
		id, _ := n.(*ast.Ident)
		if plan.Is[*ast.IfStmt](n) || plan.Is[*ast.SwitchStmt](n) || id != nil && (r.Var(id) == r.DestVar() || r.Var(id) == r.code.err && ormfix.IsSet(r.Index, id)) {
			return false
		}
	}
	return r.ErrorEndsLoop(r.Call, "") == nil
}

// removes reports whether the rewrite takes away an identifier.
func (r *relationRead) removes(id *ast.Ident) bool {
	end := r.code.check.End()
	if !r.IsList() && r.Var(id) != r.code.err {
		end = r.code.check.Body.Pos()
	}
	kept := plan.Within(r.holder, id.Pos()) || r.Var(id) == r.DestVar() ||
		slices.ContainsFunc(r.options, func(link ormfix.Link) bool { return link.Lparen < id.Pos() && id.Pos() < link.Rparen })
	return r.code.first.Pos() <= id.Pos() && id.Pos() < end && !kept
}

// leavesUnused reports whether the rewrites would leave a variable undeclared, or one or an import unused.
func leavesUnused(site *plan.Site, reads []*relationRead) bool {
	removed := func(id *ast.Ident) bool {
		return slices.ContainsFunc(reads, func(r *relationRead) bool { return r.removes(id) })
	}
	for n := range ast.Preorder(site.Func) {
		id, ok := n.(*ast.Ident)
		if !ok || !removed(id) {
			continue
		}
		obj := site.Info.ObjectOf(id)
		left := slices.DeleteFunc(slices.Clone(site.Uses(obj)), removed)
		v, _ := obj.(*types.Var)
		_, isImport := obj.(*types.PkgName)
		_, isLabel := obj.(*types.Label)
		switch {
		case site.Info.Defs[id] != nil && len(left) > 0:
			return true
		case site.Info.Defs[id] != nil || v != nil && removedDefinition(site, v, removed):
		case isImport: // another fix may remove what is in a loop
			if !slices.ContainsFunc(left, func(use *ast.Ident) bool { return !inLoop(site, use) }) {
				return true
			}
		case isLabel || v != nil && v.Kind() == types.LocalVar:
			if !slices.ContainsFunc(left, func(use *ast.Ident) bool {
				return !plan.Is[*ast.AssignStmt](site.Parent(use)) || !ormfix.IsSet(site.Index, use)
			}) {
				return true
			}
		}
	}
	return false
}

func removedDefinition(site *plan.Site, v *types.Var, removed func(*ast.Ident) bool) bool {
	for n := range ast.Preorder(site.Func) {
		if id, ok := n.(*ast.Ident); ok && id.Pos() == v.Pos() {
			return removed(id)
		}
	}
	return false
}

func inLoop(site *plan.Site, n ast.Node) bool {
	for n != nil && !plan.Is[*ast.RangeStmt](n) && !plan.Is[*ast.ForStmt](n) {
		n = site.Parent(n)
	}
	return n != nil
}

// rewrite reads the field in place of the statements. For one row, their test becomes one for nil.
func (r *relationRead) rewrite(fix *edit.Fix) {
	from, check := r.code.first.Pos(), r.code.check
	newline := "\n" + ormfix.Indent(r.Site, fix, from)
	comments := func(to token.Pos) string { return strings.ReplaceAll(fix.Comments(from, to), "\n", newline) }
	name, field := r.DestVar().Name(), fix.Text(r.holder)+"."+r.relation.Var.Name()
	if r.IsList() {
		fix.Replace(from, check.End(), comments(check.End())+name+" := "+field)
		return
	}
	fix.Replace(from, check.Body.Pos(), comments(check.Body.Pos())+"if "+field+" == nil ")
	for _, use := range r.Uses(r.code.err) {
		if plan.Within(check.Body, use.Pos()) {
			missing := fix.Import("database/sql") + "ErrNoRows"
			fix.NeedAt(use.Pos(), missing)
			fix.Replace(use.Pos(), use.End(), missing)
		}
	}
	if plan.AddressOf(r.Dest) != nil {
		field = "*" + field
	}
	fix.Replace(check.End(), check.End(), newline+name+" := "+field)
}
