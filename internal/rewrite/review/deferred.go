package review

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A write is an Exec with the statement that checks its error.
type write struct {
	*plan.Site
	call    *ast.CallExpr
	known   catalog.Call
	handle  ast.Expr
	context ast.Expr // nil if the call takes none

	first, last ast.Stmt
	err         *types.Var     // nil, like failure, if the call panics
	failure     *ast.BlockStmt // leaves the function
	cuts        []edit.Part    // take the element out of the failure's messages
}

// execOf recognises the Exec of a handle, and returns nil for any other call.
func execOf(site *plan.Site, call *ast.CallExpr) *write {
	fun, _ := call.Fun.(*ast.SelectorExpr)
	fn, _ := typeutil.Callee(site.Info, call).(*types.Func)
	if sel := site.Info.Selections[fun]; fn == nil || sel == nil || sel.Kind() != types.MethodVal {
		return nil
	}
	w := &write{Site: site, call: call, known: catalog.Match(catalog.Callee{Func: fn}), handle: fun.X}
	name := strings.TrimSuffix(strings.TrimPrefix(fn.Name(), "Must"), "Context")
	if name != "Exec" || w.known.SQL < 0 || w.known.SQL >= len(call.Args) ||
		!slices.Contains([]*catalog.Library{catalog.DatabaseSQL, catalog.Sqlx, catalog.Pgx}, w.known.Library) {
		return nil
	}
	if w.known.SQL > 0 {
		w.context = call.Args[0]
	}
	return w
}

// readCheck finds the statements that send the write and leave the function if it fails.
func (w *write) readCheck() *guard.Refusal {
	if refusal := cmp.Or(w.NoGoto(), w.DirectlyInLoop(w.call)); refusal != nil {
		return refusal
	}
	stmt := w.Statement(w.call)
	w.first, w.last = stmt, stmt
	if _, _, inList := w.Siblings(stmt); inList && w.Parent(w.call) == stmt && plan.Is[*ast.ExprStmt](stmt) {
		if strings.HasPrefix(edit.NameOf(w.call.Fun, ""), "Must") {
			return nil
		}
		return plan.CarriesOn.Refuse("write-error-ignored", w.call)
	}
	assign, ok := w.Parent(w.call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 2 || types.ExprString(assign.Lhs[0]) != "_" {
		return usesOutcome.Refuse("write-outcome-used", w.call)
	}
	check, ok := w.Parent(assign).(*ast.IfStmt)
	if _, after, _ := w.Siblings(assign); ok {
		w.first = check
	} else if len(after) > 0 {
		check, ok = after[0].(*ast.IfStmt)
		ok = ok && check.Init == nil
	}
	w.err = w.Var(assign.Lhs[1])
	if _, _, inList := w.Siblings(w.first); !ok || !inList || w.err == nil || check.Else != nil ||
		types.ExprString(check.Cond) != w.err.Name()+" != nil" {
		return plan.CarriesOn.Refuse("write-error-not-checked", w.call)
	}
	if !leavesFunction(w.Site, check.Body) {
		return plan.CarriesOn.Refuse("write-failure-carries-on", check)
	}
	w.last, w.failure = check, check.Body
	return w.cutElement()
}

func leavesFunction(site *plan.Site, block *ast.BlockStmt) bool {
	for n := range ast.Preorder(block) {
		if plan.Is[*ast.BranchStmt](n) {
			return false
		}
	}
	n := len(block.List)
	return n > 0 && (plan.Is[*ast.ReturnStmt](block.List[n-1]) || site.Halts(block.List[n-1]))
}

func (w *write) holds(pos token.Pos) bool { return w.first.Pos() <= pos && pos < w.last.End() }

// nameOfLoop finds, in code that is to follow the loop, a name that ends with it.
func (w *write) nameOfLoop(code ast.Node) *ast.Ident {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		obj := w.Info.Uses[id]
		if obj != nil && obj != w.err && plan.Within(w.Loop.Stmt, obj.Pos()) && (w.failure == nil || !plan.Within(w.failure, obj.Pos())) && !w.isCut(id) {
			return id
		}
	}
	return nil
}

func (w *write) isCut(n ast.Node) bool {
	return slices.ContainsFunc(w.cuts, func(cut edit.Part) bool { return cut.From <= n.Pos() && n.End() <= cut.To })
}

var (
	verb = regexp.MustCompile(`%[-+# 0-9.]*[^-+# 0-9.]`)
	// verbWord is a word that holds one verb, such as id=%d or '%s', with the space before it.
	verbWord = regexp.MustCompile(`^ ?[\w=#'(\[]*%[-+#0-9.]*[a-zA-Z][')\]]*`)
)

// cutElement drops the operands that name the element from the failure's formatted messages.
func (w *write) cutElement() *guard.Refusal {
	for n := range ast.Preorder(w.failure) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !strings.HasSuffix(edit.NameOf(call.Fun, ""), "f") {
			continue
		}
		at := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return plan.Is[*ast.BasicLit](arg) })
		if at < 0 {
			continue
		}
		format, _ := call.Args[at].(*ast.BasicLit)
		verbs := verb.FindAllStringIndex(format.Value, -1)
		if len(verbs) != len(call.Args)-at-1 || strings.Contains(format.Value, "%%") {
			continue
		}
		for i, arg := range call.Args[at+1:] {
			start := max(1, strings.LastIndex(format.Value[:verbs[i][0]], " "))
			size := len(verbWord.FindString(format.Value[start:]))
			if w.nameOfLoop(arg) != nil && start+size >= verbs[i][1] {
				from := format.Pos() + token.Pos(start)
				w.cuts = append(w.cuts, edit.Part{From: from, To: from + token.Pos(size)}, edit.Part{From: call.Args[at+i].End(), To: arg.End()})
			}
		}
	}
	slices.SortFunc(w.cuts, func(a, b edit.Part) int { return cmp.Compare(a.From, b.From) })
	if name := w.nameOfLoop(w.failure); name != nil {
		return plan.NeedsElement.Refuse("write-failure-needs-element", name)
	}
	return nil
}

// checked spells a call, whose results are those of Exec or only an error, with the write's failure.
func (w *write) checked(fix *edit.Fix, call string, withOutcome bool) string {
	if w.failure == nil {
		return call + "\n"
	}
	targets, operator := w.err.Name(), token.ASSIGN
	if withOutcome {
		targets = "_, " + targets
	}
	if plan.Within(w.Loop.Stmt, w.err.Pos()) {
		operator = token.DEFINE
	}
	return "if " + targets + " " + operator.String() + " " + call + "; " + w.err.Name() + " != nil " +
		fix.Substitute(w.failure.Pos(), w.failure.End(), w.cuts...) + "\n"
}

// comments returns those of the write that lie outside its failure.
func (w *write) comments(fix *edit.Fix) string {
	trailing := strings.TrimSpace(fix.Source(w.last.End(), w.last))
	if trailing != "" {
		trailing += "\n"
	}
	if w.failure == nil {
		return trailing
	}
	return fix.Comments(w.call.End(), w.failure.Pos()) + trailing
}

// assumeDeferred states what every fix assumes that sends a loop's writes after it.
func assumeDeferred(fix *edit.Fix, writes gathered) {
	fix.Assume("they may be sent after the loop")
	if writes.mayBeAbandoned() {
		fix.Assume("none need be sent if the loop fails first")
	}
	fix.Assume("one failure may undo other writes")
	if slices.ContainsFunc(writes, func(w *write) bool { return len(w.cuts) > 0 }) {
		fix.Assume("the error need not name the element")
	}
}
