package hoist

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A mover spells the statements above the loop. They follow an early return if they can stay as they are:
//
//	if len(dogs) == 0 {
//		return nil
//	}
//	limit, err := loadLimit(db)
//
// Otherwise they go into a block, ahead of which their results are declared:
//
//	var limit int
//	if len(dogs) > 0 {
//		var err error
//		limit, err = loadLimit(db)
type mover struct {
	*region
	fix     *edit.Fix
	inBlock bool
	renamed map[types.Object]string
}

func (r *region) move(fix *edit.Fix) string {
	m := &mover{region: r, fix: fix, renamed: map[types.Object]string{}}
	m.rename()
	test, early := strings.Join(r.tests, " && "), m.earlyReturn()
	isSettled := test == "" || m.hasReturnedUnless(test)
	m.inBlock = !isSettled && early == "" || !m.fitsOuterBlock()
	declarations, code := m.statements()
	switch {
	case m.inBlock && test == "":
		code = declarations + "{\n" + code + "}\n"
	case m.inBlock:
		code = declarations + "if " + test + " {\n" + code + "}\n"
	case !isSettled:
		fix.InsertBefore(r.Loop.Anchor, early) // by itself, so that two reads share it
	}
	fix.NeedAt(r.Loop.Anchor.Pos(), "len", "error")
	fix.InsertBefore(r.Loop.Anchor, code)
	for _, fn := range r.assumed {
		fix.Assume(fn.Name() + " only reads the database")
	}
	for _, doubt := range r.doubts {
		fix.Assume(doubt.Clause)
	}
	return "Run the query once, before the loop"
}

// rename gives a result another name if its own means something else in the block around the loop.
func (m *mover) rename() {
	for _, v := range m.results {
		if m.isTaken(v) {
			m.renamed[v] = m.fix.Local("shared"+edit.Exported(v.Name()), "first"+edit.Exported(v.Name()))
		}
	}
}

// isTaken also minds the block's other loops, whose reads may move too.
func (m *mover) isTaken(v *types.Var) bool {
	for n := range ast.Preorder(m.Parent(m.Loop.Anchor)) {
		id, _ := n.(*ast.Ident)
		if other := m.Var(id); id != nil && other != nil && other != v && !other.IsField() && other.Name() == v.Name() {
			return true
		}
	}
	return m.Visible(v.Name(), m.Loop.Anchor.Pos()) != nil
}

// isEmpty negates a test for elements, and gives "" for any other.
func isEmpty(test string) string {
	if length, ok := strings.CutSuffix(test, ") > 0"); ok && strings.HasPrefix(length, "len(") && !strings.Contains(length, " ") {
		return length + ") == 0"
	}
	return ""
}

// earlyReturn spells a test for an empty list, if all that follows the loop is a plain return.
func (m *mover) earlyReturn() string {
	_, after, _ := m.Siblings(m.Loop.Anchor)
	exit := "return"
	switch {
	case len(m.tests) != 1 || isEmpty(m.tests[0]) == "":
		return ""
	case len(after) == 1 && plan.Is[*ast.ReturnStmt](after[0]):
		exit = m.fix.Text(after[0])
	case len(after) > 0 || m.Parent(m.Loop.Anchor) != m.Func.Body:
		return ""
	}
	if strings.ContainsAny(exit, "(\n") {
		return ""
	}
	return "if " + isEmpty(m.tests[0]) + " {\n" + exit + "\n}\n"
}

// hasReturnedUnless finds such a return just before the loop, with at most declarations between.
func (m *mover) hasReturnedUnless(test string) bool {
	before, _, _ := m.Siblings(m.Loop.Anchor)
	for _, stmt := range slices.Backward(before) {
		if check, ok := stmt.(*ast.IfStmt); ok && types.ExprString(check.Cond) == isEmpty(test) && len(check.Body.List) > 0 {
			return check.Else == nil && plan.Is[*ast.ReturnStmt](check.Body.List[len(check.Body.List)-1])
		}
		if !isBareDeclaration(m.Site, stmt) {
			break
		}
	}
	return false
}

// fitsOuterBlock reports whether the names that are no results can be declared in the block around the loop.
func (m *mover) fitsOuterBlock() bool {
	seen := map[*types.Var]bool{}
	for v, id := range m.variables(m.stmts...) {
		isOfBlock := m.declares(v) && v.Parent() == m.Info.Scopes[m.Parent(m.read)] || m.borrowsError(v)
		if seen[v] || !isOfBlock || slices.Contains(m.results, v) {
			continue
		}
		seen[v] = true
		fits := !m.isTaken(v)
		if plan.IsErrorType(v.Type()) { // another fix may declare one there
			fits = m.mayRedeclare(id)
		}
		if !fits {
			return false
		}
	}
	return true
}

// mayRedeclare accepts the err of limit, err := …, if any that it sets or hides in its new place is not needed.
func (m *mover) mayRedeclare(id *ast.Ident) bool {
	assign, ok := m.Parent(id).(*ast.AssignStmt)
	if !ok || assign.Tok != token.DEFINE || !slices.Contains(m.results, m.Var(assign.Lhs[0])) {
		return false
	}
	outer := m.Visible(id.Name, m.Loop.Anchor.Pos())
	if outer == nil {
		scope := m.Pkg.Types.Scope().Innermost(m.Loop.Anchor.Pos() - 1)
		return scope.Lookup(id.Name) == nil
	}
	v, ok := outer.(*types.Var)
	isUsedFromLoopOn := func(use *ast.Ident) bool { return use.Pos() > m.Loop.Anchor.Pos() }
	return ok && plan.IsErrorType(v.Type()) && !m.isReadLater(v) && !slices.ContainsFunc(m.Uses(v), isUsedFromLoopOn)
}

// statements takes the region out of the loop, and spells it. In a block, it cannot declare its results.
func (m *mover) statements() (declarations, code string) {
	if m.isOperand {
		name := m.fix.Local(edit.Unexported(m.subject()), "shared"+edit.Exported(m.subject()))
		m.fix.Replace(m.Call.Pos(), m.Call.End(), name)
		if !m.inBlock {
			return "", name + " := " + m.fix.Text(m.Call) + "\n"
		}
		return m.declare(name, m.Info.TypeOf(m.Call)), name + " = " + m.fix.Text(m.Call) + "\n"
	}
	whole := &ast.BadStmt{From: m.stmts[0].Pos(), To: m.end()}
	if kept := m.leftBehind(); kept != "" {
		m.fix.Restate(whole, whole, kept)
	} else {
		code = m.fix.CommentsAbove(whole)
		m.fix.Remove(whole)
	}
	if !m.inBlock {
		return "", code + m.source(whole.Pos(), whole)
	}
	declarations, body := m.block()
	return declarations, code + body
}

// block spells the statements so that their results outlive them.
func (m *mover) block() (declarations, code string) {
	from, isBorrowed := m.stmts[0].Pos(), map[*types.Var]bool{}
	for v := range m.variables(m.stmts...) {
		if m.borrowsError(v) && !isBorrowed[v] {
			code, isBorrowed[v] = code+m.declare(v.Name(), v.Type()), true
		}
	}
	for _, stmt := range m.stmts {
		assign, isAssign := stmt.(*ast.AssignStmt)
		switch {
		case !slices.ContainsFunc(m.results, func(v *types.Var) bool { return holds(stmt, v) }):
			code += m.source(from, stmt)
		case isBareDeclaration(m.Site, stmt):
			declarations += m.source(from, stmt)
		case isAssign:
			for _, v := range m.DeclaredBy(stmt) {
				if declaration := m.declare(cmp.Or(m.renamed[v], v.Name()), v.Type()); slices.Contains(m.results, v) {
					declarations += declaration
				} else if v.Pos() < assign.TokPos && v.Name() != "_" {
					code += declaration
				}
			}
			code += m.source(from, stmt, edit.Part{From: assign.TokPos, To: assign.TokPos + token.Pos(len(":=")), Code: "="})
		default:
			m.fix.Fail() // var limit, err = load()
		}
		from = m.after(stmt)
	}
	return declarations, code
}

// after returns the end of a statement, with the comment on its last line.
func (m *mover) after(stmt ast.Stmt) token.Pos {
	return stmt.Pos() + token.Pos(len(m.fix.Source(stmt.Pos(), stmt)))
}

func (m *mover) declare(name string, t types.Type) string {
	m.fix.NeedAt(m.Loop.Anchor.Pos(), m.fix.Type(t))
	return "var " + name + " " + m.fix.Type(t) + "\n"
}

// source spells the text from a position to the end of a statement, with its names as they are above the loop.
func (m *mover) source(from token.Pos, last ast.Stmt, parts ...edit.Part) string {
	for v, id := range m.variables(m.stmts...) {
		if name := cmp.Or(m.renamed[v], m.inFirstIteration(id)); name != "" && from <= id.Pos() && id.Pos() < last.End() {
			parts = append(parts, edit.Part{From: id.Pos(), To: id.End(), Code: name})
		}
	}
	slices.SortFunc(parts, func(a, b edit.Part) int { return cmp.Compare(a.From, b.From) })
	return strings.TrimSpace(m.fix.Substitute(from, m.after(last), parts...)) + "\n"
}

// leftBehind declares, in the region's place, what the iteration cannot take from above the loop.
func (m *mover) leftBehind() (kept string) {
	for _, v := range m.DeclaredBy(m.stmts...) {
		value := cmp.Or(m.renamed[v], v.Name())
		switch later, isCopied := m.laterUses(v), slices.Contains(m.copied, v); {
		case isCopied && !plan.IsFlat(v.Type()):
			kept += v.Name() + " := " + m.clone(value) + "\n"
		case isCopied || m.renamed[v] != "":
			kept += v.Name() + " := " + value + "\n"
		case m.inBlock && len(later) > 0 && !slices.Contains(m.results, v) && !m.declaresAgain(later[0]):
			kept += "var " + v.Name() + " error\n"
		}
	}
	return kept
}

func (m *mover) clone(list string) string {
	if m.fix.AtLeast("go1.21") {
		return m.fix.Import("slices") + "Clone(" + list + ")"
	}
	return "append(" + list + "[:0:0], " + list + "...)"
}

func (m *mover) declaresAgain(use *ast.Ident) bool {
	assign, ok := m.Parent(use).(*ast.AssignStmt)
	return ok && assign.Tok == token.DEFINE
}

// subject is the word that a new variable is named after.
func (m *mover) subject() string {
	name := edit.NameOf(m.Call.Fun, "result")
	for _, verb := range []string{"Get", "get", "Load", "load", "Fetch", "fetch", "Find", "find"} {
		name = cmp.Or(strings.TrimPrefix(name, verb), name)
	}
	return name
}
