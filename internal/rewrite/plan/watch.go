package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// A watcher looks through the loop's body, and the functions of the package that it reaches, for
// anything that could make a read before the loop differ from one inside it. Functions of other
// packages are judged by what they are handed.
type watcher struct {
	*Site
	reads   *reads
	drains  bool      // the loop's cursor is read to its end first
	horizon token.Pos // code past it cannot run before the loop does

	lent    map[*types.Var]bool // pointer parameters whose targets the caller has cleared
	entered map[ast.Node]bool
	printed map[ast.Node]bool // entered, if only while printing
	visits  int
	refusal *guard.Refusal

	printing bool // the code is a method that another package may call, and that may lock what it prints
	ending   bool // the loop ends after the code

	// Unseen code is handed a fresh value; the loop may link such a value to what is read.
	handsFresh, links bool
}

const maxVisits = 1000

func (s *Site) disturbs(r *reads) *guard.Refusal {
	w := &watcher{Site: s, reads: r, lent: map[*types.Var]bool{}, entered: map[ast.Node]bool{}, printed: map[ast.Node]bool{}}
	w.drains = s.Loop.cursor != nil && s.Loop.cursor.Row != ""
	for n := ast.Node(s.Loop.Stmt); n != s.Func; n = s.Parent(n) {
		if Is[*ast.ForStmt](n) || Is[*ast.RangeStmt](n) {
			w.horizon = n.End()
		} else if Is[*ast.FuncLit](n) {
			w.horizon = s.Func.End()
		}
	}
	w.watch(s.Loop.Body)
	if loop, ok := s.Loop.Stmt.(*ast.ForStmt); ok && s.Loop.List == nil && loop.Post != nil {
		w.watch(loop.Post)
	}
	w.refuseIf(Changes.Refuse("fresh-value-linked", nil), w.handsFresh && w.links)
	return w.refusal
}

func (w *watcher) refuseIf(refusal *guard.Refusal, condition bool) {
	if condition && w.refusal == nil && (!w.printing || !refusal.Is(Synchronises)) {
		w.refusal = refusal
	}
}

func (w *watcher) watch(body ast.Node) {
	w.visits++
	w.refuseIf(Changes.Refuse("too-much-to-watch", nil), w.visits > maxVisits)
	for n := range ast.Preorder(body) {
		if w.refusal != nil {
			return
		}
		if slices.ContainsFunc(w.replays, func(r *replay) bool { return r.call == n || r.append != nil && Within(r.append, n.Pos()) }) {
			continue
		}
		switch n := n.(type) {
		case *ast.AssignStmt:
			w.refuseIf(Changes.Refuse("input-assigned", n), slices.ContainsFunc(n.Lhs, w.stores) && !w.limitsOwnTime(n))
			w.noteLinks(n)
		case *ast.IncDecStmt:
			w.refuseIf(Changes.Refuse("input-incremented", n), w.stores(n.X))
		case *ast.RangeStmt:
			w.refuseIf(Changes.Refuse("input-set-by-range", n), n.Key != nil && w.stores(n.Key) || n.Value != nil && w.stores(n.Value))
			w.refuseIf(Synchronises.Refuse("loop-synchronises", n), underlyingIs[*types.Chan](w.Info.TypeOf(n.X)))
			w.run(n.X)
		case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
			w.refuseIf(Synchronises.Refuse("loop-synchronises", n), true)
		case *ast.UnaryExpr:
			w.refuseIf(Synchronises.Refuse("loop-synchronises", n), n.Op == token.ARROW)
		case *ast.CallExpr:
			switch {
			case w.drains && w.Loop.cursor.owns(n):
			case !w.ending && w.isLastAct(n):
				w.lastCall(n)
			default:
				w.call(n)
			}
		}
	}
}

func (w *watcher) enter(body *ast.BlockStmt) {
	if !w.entered[body] && (!w.printing || !w.printed[body]) {
		w.entered[body], w.printed[body] = !w.printing, true
		// What is lent to one call says nothing of another.
		lent := w.lent
		w.lent = map[*types.Var]bool{}
		w.watch(body)
		w.lent = lent
	}
}

// run watches a function value that may be called.
func (w *watcher) run(e ast.Expr) {
	e = ast.Unparen(e)
	if !underlyingIs[*types.Signature](w.Info.TypeOf(e)) || Is[*ast.FuncLit](e) || w.isOwnCancel(w.Var(e)) {
		return // a literal is watched where it stands
	}
	if v := w.Var(e); v != nil {
		if literal, ok := w.OnlyValue(v).(*ast.FuncLit); ok {
			w.enter(literal.Body)
			return
		}
	}
	if fn, ok := typeutil.Callee(w.Info, &ast.CallExpr{Fun: e}).(*types.Func); ok && catalog.ConvertsRow(fn) {
		return
	}
	id, _ := e.(*ast.Ident)
	if fn, ok := w.Info.Uses[id].(*types.Func); ok && w.funcs[fn] != nil && fn.Signature().TypeParams() == nil {
		w.enter(w.funcs[fn].Body)
		return
	}
	w.refuseIf(Changes.Refuse("function-value-may-change-input", e), true)
}

func (w *watcher) call(call *ast.CallExpr) {
	if w.Info.Types[call.Fun].IsType() {
		return
	}
	if w.loaderBehind(call) != nil {
		// It stands for a query, and gives each destination a value of its own.
		w.refuseIf(Changes.Refuse("lookup-fills-input", call), slices.ContainsFunc(call.Args, w.fills))
		return
	}
	switch callee := typeutil.Callee(w.Info, call).(type) {
	case *types.Builtin:
		w.links = w.links || callee.Name() == "copy" && w.reaches(w.Info.TypeOf(call.Args[1]))
		if callee.Name() == "append" && w.drains && len(w.reads.elements) == 0 {
			return // no slice of the application holds the drained rows
		}
		if slices.Contains([]string{"append", "copy", "clear", "delete"}, callee.Name()) {
			w.refuseIf(Changes.Refuse("builtin-changes-input", call), !w.isPrivate(call.Args[0]) && w.reads.inContents(w.Info.TypeOf(call.Args[0])))
		}
	case *types.Func:
		if !w.callBuilder(call, callee.Origin()) {
			w.callFunc(call, callee.Origin())
		}
	default:
		w.run(call.Fun)
	}
}

func (w *watcher) callFunc(call *ast.CallExpr, fn *types.Func) {
	w.refuseIf(Synchronises.Refuse("loop-synchronises", call), synchronises(fn))
	sig := fn.Signature()
	fun, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if sel := w.Info.Selections[fun]; sel != nil && sel.Kind() == types.MethodExpr {
		w.refuseIf(Changes.Refuse("method-expression", call), true) // its arguments do not line up with its parameters
		return
	}
	if decl := w.funcs[fn]; decl != nil {
		w.enterWith(decl.Body, sig, call.Args)
		if sig.TypeParams() == nil && sig.RecvTypeParams() == nil {
			return // in generic code, types do not show what a store may hit
		}
	}
	var receiver ast.Expr
	if fun != nil && sig.Recv() != nil {
		receiver = fun.X
		if types.IsInterface(sig.Recv().Type()) {
			w.enterImplementations(fn)
		}
		if underlyingIs[*types.Pointer](sig.Recv().Type()) && !underlyingIs[*types.Pointer](w.Info.TypeOf(receiver)) {
			w.refuseIf(Changes.Refuse("method-changes-input", call), w.stores(receiver))
		}
	}
	w.refuseIf(UsesHandle.Refuse("acts-on-handle", call), receiver != nil && w.actsOnHandle(fn, receiver))
	for _, arg := range call.Args {
		w.run(arg)
	}
	w.enterPrinters(fn, call.Args)
	if onlyReads(fn) {
		return
	}
	foreign := !isLibrary(w.Index, fn.Pkg())
	w.refuseIf(Changes.Refuse("foreign-variable-may-change", call), foreign && slices.ContainsFunc(w.reads.vars, func(v *types.Var) bool {
		return isGlobal(v) && v.Pkg() != w.Pkg.Types
	}))
	w.refuseIf(Changes.Refuse("receiver-reaches-input", call), receiver != nil && w.exposes(receiver, false))
	args := call.Args
	if known := catalog.Match(catalog.Callee{Func: fn}); known.Role == catalog.Query && known.SQL >= 0 {
		args = args[:min(known.SQL, len(args))] // the rest are the statement's parameters
	}
	for _, arg := range args {
		switch {
		case slices.Contains(w.harmless, arg):
		case scansInto(fn, arg):
			w.refuseIf(Changes.Refuse("scan-fills-input", call), w.scanChanges(fn, arg))
		default:
			w.refuseIf(Changes.Refuse("argument-reaches-input", call), w.exposes(arg, catalog.Owner(pathOf(fn)) == nil))
		}
	}
}

func (w *watcher) enterImplementations(method *types.Func) {
	for _, decl := range w.methods[method.Name()] {
		if types.Identical(w.Info.Defs[decl.Name].Type(), method.Type()) {
			w.enter(decl.Body)
		}
	}
}

// enterWith watches a function, knowing which of its parameters point to harmless places.
func (w *watcher) enterWith(body *ast.BlockStmt, sig *types.Signature, args []ast.Expr) {
	lent := map[*types.Var]bool{}
	for i, arg := range args {
		if i >= sig.Params().Len() {
			break
		}
		param, target := sig.Params().At(i), AddressOf(arg)
		if underlyingIs[*types.Pointer](param.Type()) && !w.reassigned(param) &&
			(target != nil && !w.stores(target) || w.isPrivate(arg)) {
			lent[param] = true
		}
	}
	if len(lent) == 0 {
		w.enter(body)
		return
	}
	lent, w.lent = w.lent, lent
	w.watch(body)
	w.lent = lent
}

// exposes reports whether an argument lets unseen code change what is read.
func (w *watcher) exposes(arg ast.Expr, distrustAny bool) bool {
	t := w.Info.TypeOf(arg)
	if iface, ok := t.Underlying().(*types.Interface); ok {
		return distrustAny && iface.NumMethods() == 0
	}
	target := AddressOf(arg)
	if target != nil && w.stores(target) {
		return true
	}
	if w.PointsToZero(arg) {
		return false
	}
	if inner, ok := t.Underlying().(interface{ Elem() types.Type }); ok && (target != nil || w.isPrivate(arg)) {
		t = inner.Elem()
	}
	if !w.reaches(t) {
		return false
	}
	fresh := w.isFresh(arg, map[types.Object]bool{})
	w.handsFresh = w.handsFresh || fresh
	return !fresh
}

// actsOnHandle finds calls such as Commit, or Close on a cursor that was open before the loop:
// the batch would meet the connection in another state than the query did.
func (w *watcher) actsOnHandle(fn *types.Func, receiver ast.Expr) bool {
	if catalog.Owner(pathOf(fn)) == nil && !catalog.IsHandle(w.Info.TypeOf(receiver)) {
		return false
	}
	switch fn.Name() {
	case "Rollback":
		return !w.ending
	case "Commit", "Exec", "ExecContext", "MustExec", "MustExecContext":
		return true
	case "Close", "Next", "NextResultSet":
		v := w.Var(receiver)
		return v == nil || !w.declares(v) || v.Kind() != types.LocalVar
	}
	return false
}

func synchronises(fn *types.Func) bool {
	locks := strings.HasSuffix(fn.Name(), "Lock") || strings.HasSuffix(fn.Name(), "LockContext") || fn.Name() == "Flock"
	return locks || pathOf(fn) == "sync" || strings.HasPrefix(pathOf(fn), "golang.org/x/sync/") || fullName(fn) == "time.Sleep"
}

// onlyReads knows the standard functions that are commonly handed a whole element.
func onlyReads(fn *types.Func) bool {
	name := strings.ToLower(fn.Name())
	switch pathOf(fn) {
	case "fmt", "log", "log/slog", "strings":
		return !strings.Contains(name, "scan") && !strings.Contains(name, "append") && !strings.Contains(name, "read")
	case "encoding/json":
		return strings.HasPrefix(name, "marshal") || name == "encode"
	case "slices":
		return strings.HasPrefix(name, "contains") || strings.HasPrefix(name, "index")
	}
	return false
}

func pathOf(obj types.Object) string {
	if obj.Pkg() == nil {
		return ""
	}
	return obj.Pkg().Path()
}
