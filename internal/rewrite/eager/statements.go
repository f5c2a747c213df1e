package eager

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// findStatements wants a query that fills a blank destination to stand alone, or to have its error tested at once.
func (r *Read) findStatements() bool {
	if r.Dest == nil {
		return len(edit.CommentsIn(r.Pkg.FileAt(r.Call.Pos()), r.Call.Pos(), r.Call.End())) == 0
	}
	v := r.Var(plan.AddressOf(r.Dest))
	if !r.fillsField() && (v == nil || !r.isBlankUntilRead(v)) {
		return false
	}
	r.first = ormfix.Holder(r.Index, r.Call)
	r.last = r.first
	switch stmt := r.Statement(r.Call).(type) {
	case *ast.ExprStmt:
		return stmt == r.first && withoutError(stmt.X) == r.Call
	case *ast.IfStmt:
		return stmt.Init == nil && r.testedBy(stmt) == r.Call
	case *ast.AssignStmt:
		return len(stmt.Lhs) == 1 && withoutError(stmt.Rhs[0]) == r.Call && r.findTest(r.Var(stmt.Lhs[0]))
	}
	return false
}

func (r *Read) isBlankUntilRead(v *types.Var) bool {
	declaration, _ := r.Declaration(v)
	return declaration != nil && r.Parent(declaration) == r.Parent(ormfix.Holder(r.Index, r.Call)) &&
		bykeys.OnlyDeclares(r.Index, declaration) && plan.Encloses(r.Dest, r.Uses(v)[0])
}

func (r *Read) findTest(err *types.Var) bool {
	test, isOwnIf := r.first.(*ast.IfStmt)
	if err == nil { // it is assigned to _
		return !isOwnIf
	}
	if _, after, _ := r.Siblings(r.first); !isOwnIf && len(after) > 0 {
		if test, _ = after[0].(*ast.IfStmt); test != nil && test.Init != nil {
			return false
		}
	}
	if test == nil || r.Var(r.testedBy(test)) != err {
		return false
	}
	r.last = test
	return !slices.ContainsFunc(r.Uses(err), func(use *ast.Ident) bool { return r.readsStale(err, use) })
}

// testedBy returns e for if e != nil { … } and for if e.Error != nil { … }, or nil.
func (r *Read) testedBy(test *ast.IfStmt) ast.Expr {
	if cond, ok := test.Cond.(*ast.BinaryExpr); ok && cond.Op == token.NEQ && r.Info.Types[cond.Y].IsNil() && test.Else == nil {
		return withoutError(cond.X)
	}
	return nil
}

func withoutError(e ast.Expr) ast.Expr {
	if sel, ok := e.(*ast.SelectorExpr); ok && sel.Sel.Name == "Error" {
		return sel.X
	}
	return e
}

// readsStale reports whether a use of the error variable may see a value that the query has
// overwritten: any but one in an if statement that comes straight after an assignment to it.
func (r *Read) readsStale(err *types.Var, use *ast.Ident) bool {
	sets := func(stmt ast.Stmt) bool {
		assign, ok := stmt.(*ast.AssignStmt)
		return ok && r.Var(assign.Lhs[len(assign.Lhs)-1]) == err
	}
	for n := ast.Node(use); n != nil; n = r.Parent(n) {
		if branch, ok := n.(*ast.IfStmt); ok {
			if before, _, _ := r.Siblings(branch); sets(branch.Init) || len(before) > 0 && sets(before[len(before)-1]) {
				return false
			}
		}
	}
	return !r.Overwrites(use)
}

// replaced returns the code that goes: the read, or the loop around it if that does nothing else.
func (p *fetchPlan) replaced(r *Read) ast.Node {
	if r.Dest == nil {
		return r.Call
	}
	var code ast.Stmt = &ast.BadStmt{From: r.first.Pos(), To: r.last.End()}
	for loop := p.Parent(p.Parent(r.first)); p.onlyFills(loop); loop = p.Parent(p.Parent(loop)) {
		code, _ = loop.(ast.Stmt)
	}
	return code
}

// onlyFills reports whether a loop does no more than read associations into their fields.
func (p *fetchPlan) onlyFills(n ast.Node) bool {
	loop, ok := n.(*ast.RangeStmt)
	if !ok || loop.Tok != token.DEFINE || p.RootOf(loop.X) == nil || len(loop.Body.List) == 0 {
		return false
	}
	return !slices.ContainsFunc(loop.Body.List, func(stmt ast.Stmt) bool {
		fills := func(r *Read) bool { return r.fillsField() && (stmt == r.first || stmt == r.last) }
		return !slices.ContainsFunc(p.reads, fills) && !p.onlyFills(stmt)
	})
}

// leavesUnused reports whether the fix would leave a variable undeclared, or a name unused.
func (p *fetchPlan) leavesUnused() bool {
	for n := range ast.Preorder(p.Func) {
		id, ok := n.(*ast.Ident)
		if !ok || !p.removes(id) {
			continue
		}
		obj := p.Info.ObjectOf(id)
		left := slices.DeleteFunc(slices.Clone(p.Uses(obj)), func(use *ast.Ident) bool { return p.removes(use) })
		if p.Info.Defs[id] != nil && len(left) > 0 || p.Info.Defs[id] == nil && p.needsUse(obj) && !slices.ContainsFunc(left, p.isLastingUse) {
			return true
		}
	}
	return false
}

func (p *fetchPlan) removes(n ast.Node) bool {
	return slices.ContainsFunc(p.reads, func(r *Read) bool {
		isOption := slices.ContainsFunc(r.Options, func(link ormfix.Link) bool { return link.Lparen < n.Pos() && n.Pos() < link.Rparen })
		stays := !r.fillsField() && (plan.Encloses(r.Holder, n) || r.Dest != nil && plan.Encloses(r.Dest, n) && len(r.Uses(r.RootOf(plan.AddressOf(r.Dest)))) > 1)
		return plan.Encloses(p.replaced(r), n) && !isOption && !stays
	})
}

// needsUse reports whether the compiler wants a name to be used that is still declared.
func (p *fetchPlan) needsUse(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.PkgName, *types.Label:
		return true
	case *types.Var:
		return obj.Kind() == types.LocalVar && !p.removes(&ast.Ident{NamePos: obj.Pos()})
	}
	return false
}

// isLastingUse is false for an import in a query in a loop, which another fix may remove.
func (p *fetchPlan) isLastingUse(use *ast.Ident) bool {
	if _, isImport := p.Info.Uses[use].(*types.PkgName); !isImport {
		return !p.Overwrites(use)
	}
	if plan.Encloses(p.Func, use) {
		return true
	}
	for n := ast.Node(use); n != nil; n = p.Parent(n) {
		if plan.Is[*ast.RangeStmt](n) || plan.Is[*ast.ForStmt](n) {
			return false
		}
	}
	return true
}

// replaceReads puts the loaded fields in place of the queries. What goes altogether leaves its comments to the root.
func (p *fetchPlan) replaceReads(fix *edit.Fix) {
	done := token.NoPos
	for _, r := range p.reads {
		field := fix.Text(r.Holder) + r.Loaded
		switch gone, _ := p.replaced(r).(ast.Stmt); {
		case r.Dest == nil:
			fix.Replace(r.Call.Pos(), r.Call.End(), field)
		case !r.fillsField():
			r.assign(fix, field)
		case gone.End() > done:
			fix.Annotate(p.root[0].Pos(), fix.CommentsOn(gone))
			fix.Remove(gone)
			done = gone.End()
		}
	}
}

// assign gives the destination the field's value, in its declaration if that comes just before.
func (r *Read) assign(fix *edit.Fix, field string) {
	v := r.Var(plan.AddressOf(r.Dest))
	first, code := r.first, v.Name()+" = "+field
	before, _, _ := r.Siblings(r.first)
	declaration, _ := r.Declaration(v)
	switch {
	case !types.Identical(r.Field.Type(), v.Type()):
		code = fmt.Sprintf("if %[2]s != nil {\n%[1]s = *%[2]s\n}", v.Name(), field)
	case before[len(before)-1] == declaration && plan.DeclaresOne(declaration) && !r.holdsLastImport(declaration):
		first, code = declaration, v.Name()+" := "+field
	}
	fix.Restate(first, r.last, fix.Comments(first.Pos(), r.last.End())+code)
}

// holdsLastImport reports whether a statement names a package that nothing outside the loops does.
func (r *Read) holdsLastImport(stmt ast.Stmt) bool {
	for n := range ast.Preorder(stmt) {
		id, _ := n.(*ast.Ident)
		if imported, ok := r.Info.Uses[id].(*types.PkgName); ok {
			return !slices.ContainsFunc(r.Uses(imported), func(use *ast.Ident) bool { return !plan.Encloses(r.Func, use) || use.Pos() < r.source.Pos() })
		}
	}
	return false
}
