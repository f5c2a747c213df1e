package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A watcher looks through the loop's body, and the functions of the package that it reaches, for
// a change to the memory that a read before the loop depends on. Other functions are judged by
// what they are handed, and by the references that the analysis has seen them keep.
type watcher struct {
	*Site
	reads   *reads
	drains  bool      // the loop's cursor is read to its end first
	horizon token.Pos // code past it cannot run before the loop does

	lent     map[*types.Var]bool // pointer parameters whose targets the caller has cleared
	entered  map[ast.Node]bool
	lendings map[ast.Node][]map[*types.Var]bool // with which each body has been watched
	visits   int
	refusal  *guard.Refusal

	ending bool // the loop ends after the code

	skipped    *ast.CallExpr // what it runs has been judged elsewhere
	storesOnly bool          // a call counts only if it is known to store
	ownStore   ast.Stmt      // see setsOwnElement
	lazyField  string        // see disturbsTest
	whileNil   ast.Node

	// Unseen code is handed a fresh value; the loop may link such a value to what is read.
	handsFresh ast.Node
	links      bool
}

const maxVisits = 1000

func (s *Site) disturbs(r *reads) *guard.Refusal {
	w := s.newWatcher(r)
	refusal := w.watchLoop()
	return cmp.Or(refusal, refuseAssignment(w.ownStore))
}

func refuseAssignment(assign ast.Stmt) *guard.Refusal {
	return Changes.RefuseIf("input-assigned", assign, assign != nil)
}

func (s *Site) newWatcher(r *reads) *watcher {
	return &watcher{Site: s, reads: r, lent: map[*types.Var]bool{}, entered: map[ast.Node]bool{}, lendings: map[ast.Node][]map[*types.Var]bool{}}
}

func (w *watcher) watchLoop() *guard.Refusal {
	s := w.Site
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
	w.refuseIf(Changes.Refuse("fresh-value-linked", w.handsFresh), w.handsFresh != nil && w.links)
	return w.refusal
}

func (w *watcher) refuseIf(refusal *guard.Refusal, condition bool) {
	if condition && w.refusal == nil {
		w.refusal = refusal
	}
}

func (w *watcher) watch(body ast.Node) {
	w.visits++
	w.refuseIf(Changes.Refuse("too-much-to-watch", w.Loop.Stmt), w.visits > maxVisits)
	for n := range ast.Preorder(body) {
		if w.refusal != nil {
			return
		}
		if slices.ContainsFunc(w.replays, func(r *replay) bool { return r.holds(n) }) {
			continue
		}
		switch n := n.(type) {
		case *ast.AssignStmt:
			w.refuseIf(refuseAssignment(n), slices.ContainsFunc(n.Lhs, w.stores) && !w.limitsOwnTime(n) && !w.setsOwnElement(n))
			w.noteLinks(n)
		case *ast.IncDecStmt:
			w.refuseIf(Changes.Refuse("input-incremented", n), w.stores(n.X))
		case *ast.RangeStmt:
			w.refuseIf(Changes.Refuse("input-set-by-range", n), n.Key != nil && w.stores(n.Key) || n.Value != nil && w.stores(n.Value))
			w.run(n.X)
		case *ast.CallExpr:
			switch {
			case w.drains && w.Loop.cursor.owns(n), n == w.skipped:
			case w.storesOnly && w.Builtin(n) == "":
				w.askAnalysis(n)
			case !w.ending && w.isLastAct(n):
				w.lastCall(n)
			default:
				w.call(n)
			}
		}
	}
}

func (w *watcher) enter(body *ast.BlockStmt) {
	if !w.entered[body] {
		w.entered[body] = true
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
	if literal, ok := w.OnlyValue(w.Var(e)).(*ast.FuncLit); ok {
		w.enter(literal.Body)
		return
	}
	id, _ := e.(*ast.Ident)
	if fn, ok := w.Info.Uses[id].(*types.Func); ok && w.funcs[fn] != nil && fn.Signature().TypeParams() == nil {
		w.enter(w.funcs[fn].Body)
		return
	}
	if method := w.methodValue(e); method != nil {
		w.refuseIf(Changes.Refuse("method-value-reaches-input", e), w.exposes(method.X, false) || w.takesAddress(method) && w.stores(method.X))
	}
	w.askAnalysis(w.Parent(e))
}

// methodValue returns the x.Method that a function value is, or is a variable for, or nil.
func (w *watcher) methodValue(e ast.Expr) *ast.SelectorExpr {
	method, _ := cmp.Or(w.OnlyValue(w.Var(e)), e).(*ast.SelectorExpr)
	if sel := w.Info.Selections[method]; sel == nil || sel.Kind() != types.MethodVal {
		return nil
	}
	return method
}

// takesAddress reports whether a method has a pointer for its receiver, and is selected on a value.
func (w *watcher) takesAddress(method *ast.SelectorExpr) bool {
	fn, ok := w.Info.Uses[method.Sel].(*types.Func)
	if selection := w.Info.Selections[method]; selection != nil && selection.Indirect() {
		return false // it is promoted from an embedded pointer
	}
	return ok && underlyingIs[*types.Pointer](fn.Signature().Recv().Type()) && !underlyingIs[*types.Pointer](w.Info.TypeOf(method.X))
}

// askAnalysis judges code that runs functions which are not watched, by the references that they keep.
func (w *watcher) askAnalysis(code ast.Node) {
	if w.refusal != nil {
		return
	}
	changer := w.Effects.MayChange(code.Pos(), code.End(), slices.Concat(w.reads.vars, w.reads.fields), w.reads.members())
	w.refuseIf(Changes.Refuse("kept-reference-changes-input", code).Because(changer), changer != "")
}

func (w *watcher) call(call *ast.CallExpr) {
	if w.Info.Types[call.Fun].IsType() {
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
		w.callValue(call)
	}
}

// callValue watches the call of a function value. A literal whose body is watched needs no look at its arguments.
func (w *watcher) callValue(call *ast.CallExpr) {
	w.run(call.Fun)
	if Is[*ast.FuncLit](ast.Unparen(call.Fun)) || Is[*ast.FuncLit](w.OnlyValue(w.Var(call.Fun))) {
		return
	}
	for _, arg := range call.Args {
		w.run(arg)
		w.refuseIf(Changes.Refuse("function-value-reaches-input", call), w.exposes(arg, true))
	}
}

func (w *watcher) callFunc(call *ast.CallExpr, fn *types.Func) {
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
	}
	if w.enterNeighbour(call, fn, receiver) {
		return
	}
	if receiver != nil {
		if types.IsInterface(sig.Recv().Type()) {
			w.enterImplementations(fn)
		}
		w.refuseIf(Changes.Refuse("method-changes-input", call), w.takesAddress(fun) && w.stores(receiver))
	}
	w.refuseIf(UsesHandle.Refuse("acts-on-handle", call), receiver != nil && w.actsOnHandle(fn, receiver))
	for _, arg := range call.Args {
		w.run(arg)
	}
	w.enterPrinters(fn, call.Args)
	w.refuseIf(Changes.Refuse("lender-changes-input", call), !purity.Of(fn).IsPure() && w.usesLender(call))
	if purity.Of(fn).LeavesArguments() {
		return
	}
	foreign := !isLibrary(w.Index, fn.Pkg())
	w.refuseIf(Changes.Refuse("foreign-variable-may-change", call), foreign && slices.ContainsFunc(w.reads.vars, func(v *types.Var) bool {
		return isGlobal(v) && v.Pkg() != w.Pkg.Types && (w.neighbours == nil || !w.neighbours.Sees(v.Pkg()))
	}))
	w.refuseIf(Changes.Refuse("receiver-reaches-input", call), receiver != nil && w.exposes(receiver, false))
	args := call.Args
	if known := catalog.Match(catalog.Callee{Func: fn}); known.Role == catalog.Query && known.SQL >= 0 {
		args = args[:min(known.SQL, len(args))] // the rest are the statement's parameters
	} else if known.Library == catalog.GORM && known.Role == catalog.Read && fn.Name() != "Pluck" && fn.Name() != "FindInBatches" {
		args = args[:min(1, len(args))] // the rest are conditions
	}
	for _, arg := range args {
		switch {
		case slices.Contains(w.harmless, arg):
		case w.mayHoldBoxedInput(arg):
			w.refuseIf(Changes.Refuse("boxed-address-reaches-input", call), true)
		case scansInto(fn, arg):
			w.refuseIf(Changes.Refuse("scan-fills-input", call), w.scanChanges(fn, arg))
		default:
			w.refuseIf(Changes.Refuse("argument-reaches-input", call), w.exposes(arg, catalog.Owner(pathOf(fn)) == nil))
		}
	}
	if foreign || receiver != nil && types.IsInterface(sig.Recv().Type()) || slices.ContainsFunc(args, w.hidesMethods) {
		w.askAnalysis(call)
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
	w.enterLent(body, w.lend(w.Index, sig, args))
}

// lend picks those parameters, of a function in some package.
func (w *watcher) lend(there *Index, sig *types.Signature, args []ast.Expr) map[*types.Var]bool {
	lent := map[*types.Var]bool{}
	for i, arg := range args[:min(len(args), sig.Params().Len())] {
		param, target := sig.Params().At(i), AddressOf(arg)
		if underlyingIs[*types.Pointer](param.Type()) && !there.reassigned(param) &&
			(target != nil && !w.stores(target) || w.isPrivate(arg)) {
			lent[param] = true
		}
	}
	return lent
}

func (w *watcher) enterLent(body *ast.BlockStmt, lent map[*types.Var]bool) {
	if len(lent) == 0 {
		w.enter(body)
		return
	}
	if slices.ContainsFunc(w.lendings[body], func(earlier map[*types.Var]bool) bool { return maps.Equal(earlier, lent) }) {
		return
	}
	w.lendings[body] = append(w.lendings[body], lent)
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
	if fresh {
		w.handsFresh = arg
	}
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
	case "Commit":
		return true
	case "Exec", "ExecContext", "MustExec", "MustExecContext":
		return !w.writesOtherTables // or else it may be a SET or a COMMIT
	case "Close", "Next", "NextResultSet":
		v := w.Var(receiver)
		return v == nil || !w.declares(v) || v.Kind() != types.LocalVar
	}
	return false
}

func pathOf(obj types.Object) string {
	if obj.Pkg() == nil {
		return ""
	}
	return obj.Pkg().Path()
}
