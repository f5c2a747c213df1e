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
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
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
		return plan.CarriesOn.Refuse("review-read-check-1", nil)
	}
	assign, ok := w.Parent(w.call).(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 2 || types.ExprString(assign.Lhs[0]) != "_" {
		return usesOutcome.Refuse("review-read-check-2", nil)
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
		types.ExprString(check.Cond) != w.err.Name()+" != nil" || !w.leavesFunction(check.Body) {
		return plan.CarriesOn.Refuse("review-read-check-3", nil)
	}
	w.last, w.failure = check, check.Body
	return w.cutElement()
}

func (w *write) leavesFunction(block *ast.BlockStmt) bool {
	for n := range ast.Preorder(block) {
		if plan.Is[*ast.BranchStmt](n) {
			return false
		}
	}
	n := len(block.List)
	return n > 0 && (plan.Is[*ast.ReturnStmt](block.List[n-1]) || w.Halts(block.List[n-1]))
}

func (w *write) holds(pos token.Pos) bool { return w.first.Pos() <= pos && pos < w.last.End() }

// mentionsLoop reports whether code that is to follow the loop names something that ends with it.
func (w *write) mentionsLoop(code ast.Node) bool {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		obj := w.Info.Uses[id]
		if obj != nil && obj != w.err && plan.Within(w.Loop.Stmt, obj.Pos()) && (w.failure == nil || !plan.Within(w.failure, obj.Pos())) && !w.isCut(id) {
			return true
		}
	}
	return false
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
			if w.mentionsLoop(arg) && start+size >= verbs[i][1] {
				from := format.Pos() + token.Pos(start)
				w.cuts = append(w.cuts, edit.Part{From: from, To: from + token.Pos(size)}, edit.Part{From: call.Args[at+i].End(), To: arg.End()})
			}
		}
	}
	slices.SortFunc(w.cuts, func(a, b edit.Part) int { return cmp.Compare(a.From, b.From) })
	if w.mentionsLoop(w.failure) {
		return plan.NeedsElement.Refuse("review-cut-element-1", nil)
	}
	return nil
}

// judgeRest refuses unless the loop can run to its end before its writes are sent. moved is the code,
// besides the failures, that is then evaluated after the loop. It returns what else the loop sets.
func judgeRest(writes []*write, moved []ast.Expr) ([]ast.Expr, *guard.Refusal) {
	w := writes[0]
	isWrite := func(call *ast.CallExpr) bool {
		return slices.ContainsFunc(writes, func(w *write) bool { return w.call == call })
	}
	inWrite := func(n ast.Node) bool {
		return slices.ContainsFunc(writes, func(w *write) bool { return w.holds(n.Pos()) })
	}
	scan := &inert.Scan{
		Index: w.Index,
		Trusts: func(fn *types.Func) bool {
			return inert.IsLogging(fn) || makesValue.MatchString(fn.FullName()) || fn.Name() == "Rebind" ||
				slices.ContainsFunc(writes, func(w *write) bool { return typeutil.Callee(w.Info, w.call) == fn })
		},
		Skips: func(branch []ast.Stmt, helper *types.Func) bool { return helper == nil && inWrite(branch[0]) },
	}
	if loop, ok := w.Loop.Stmt.(*ast.ForStmt); ok && loop.Cond == nil || !scan.Statements([]ast.Stmt{w.repeated()}) {
		return nil, doesMore.Refuse("review-judge-rest-1", nil)
	}
	for _, n := range scan.Nodes {
		switch n := n.(type) {
		case *ast.CallExpr:
			if execOf(w.Site, n) != nil && !isWrite(n) {
				return nil, doesMore.Refuse("review-judge-rest-2", nil)
			}
		case *ast.BranchStmt:
			if n.Label != nil && !w.Continues(n) {
				return nil, plan.StopsEarly.Refuse("review-judge-rest-3", nil)
			}
		case *ast.ReturnStmt:
			last := len(n.Results) - 1
			if plan.Within(w.Loop.Stmt, n.Pos()) && (last < 0 || !plan.IsErrorType(w.Info.TypeOf(n.Results[last])) || !plan.Is[*ast.IfStmt](w.Parent(w.Parent(n)))) {
				return nil, plan.StopsEarly.Refuse("review-judge-rest-4", nil)
			}
		}
	}
	stores := slices.DeleteFunc(scan.Stores, func(place ast.Expr) bool { return inWrite(place) })
	for _, place := range stores {
		root := scan.Root(place)
		isRead := slices.ContainsFunc(w.Uses(root), func(use *ast.Ident) bool {
			inMoved := slices.ContainsFunc(moved, func(e ast.Expr) bool { return e != nil && plan.Within(e, use.Pos()) })
			return root != w.err && (inMoved || w.failure != nil && plan.Within(w.failure, use.Pos()))
		})
		if root == nil || isRead || root != w.err && root.Kind() == types.ResultVar && w.returnsBare() {
			return nil, doesMore.Refuse("review-judge-rest-5", nil)
		}
	}
	if slices.ContainsFunc(moved, func(e ast.Expr) bool { return e != nil && w.mentionsLoop(e) }) {
		return nil, plan.Changes.Refuse("review-judge-rest-6", nil)
	}
	return stores, keepsVariables(writes, inWrite)
}

// repeated returns the part of the loop that runs between the writes. A list is evaluated before the first.
func (w *write) repeated() ast.Stmt {
	if loop, ok := w.Loop.Stmt.(*ast.RangeStmt); ok && loop.Tok != token.ASSIGN && plan.Is[*ast.CallExpr](loop.X) {
		switch w.Info.TypeOf(loop.X).Underlying().(type) {
		case *types.Slice, *types.Map:
			return loop.Body
		}
	}
	return w.Loop.Stmt
}

// makesValue matches the functions that only make up a value for a write.
var makesValue = regexp.MustCompile(`^(time\.Now|math/rand(/v2)?\.\w+|\(?\*?[\w./]+/uuid(/v\d)?\..*)$`)

func (w *write) returnsBare() bool {
	if w.failure == nil {
		return false
	}
	ret, ok := w.failure.List[len(w.failure.List)-1].(*ast.ReturnStmt)
	return ok && len(ret.Results) == 0
}

// keepsVariables refuses if a variable of the loop would be left unused or undeclared.
func keepsVariables(writes []*write, inWrite func(ast.Node) bool) *guard.Refusal {
	site := writes[0].Site
	for n := range ast.Preorder(site.Loop.Stmt) {
		id, _ := n.(*ast.Ident)
		v, ok := site.Info.Defs[id].(*types.Var)
		if !ok || id.Name == "_" || v.Kind() != types.LocalVar {
			continue
		}
		stays := func(use *ast.Ident) bool {
			inArguments := slices.ContainsFunc(writes, func(w *write) bool { return plan.Within(w.call, use.Pos()) })
			return inArguments || !inWrite(use)
		}
		reads := func(use *ast.Ident) bool { return stays(use) && !site.Overwrites(use) }
		if inWrite(id) && slices.ContainsFunc(site.Uses(v), stays) {
			return usesOutcome.Refuse("review-keeps-variables-1", nil)
		} else if !inWrite(id) && !slices.ContainsFunc(site.Uses(v), reads) {
			return plan.NeedsElement.Refuse("review-keeps-variables-2", nil)
		}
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

// assumption ends the title of a fix that sends a loop's writes after it.
func (w *write) assumption() string {
	clause := ", assuming that they may be sent after the loop and fail together"
	if len(w.cuts) > 0 {
		clause += ", with an error that names no element"
	}
	return clause
}
