package bulk

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A function is one that ends in a step, taken apart:
//
//	func (s Store) Add(ctx context.Context, name string) error {
//		db := s.conn(ctx)              // head: runs once
//		toy := Toy{Name: trim(name)}   // runs for each element, which then joins the list
//		return db.Create(&toy).Error   // the step: runs once, for the list
//	}
type function struct {
	*workspace.Package
	bykeys.Plural
	fixer *Fixer
	decl  *ast.FuncDecl
	param *types.Var

	step       *step
	head, each []ast.Stmt
	varying    []*types.Var // that the statements for each element declare or set
	form       *form
}

func (f *Fixer) ofFunction(p bykeys.Plural) (*form, *guard.Refusal) {
	fn := &function{Package: f.module.Declaring(p.Func), Plural: p, fixer: f, param: p.Func.Signature().Params().At(p.Param)}
	if fn.Package == nil {
		return nil, noRewrite(nil)
	}
	fn.decl = fn.FuncOf(fn.BodyOf(p.Func))
	for _, read := range []func() *guard.Refusal{fn.findStep, fn.checkEnd, fn.sortStatements, fn.checkEffects, fn.checkReturns, fn.checkDroppedResults, fn.declare} {
		if refusal := read(); refusal != nil {
			return nil, refusal
		}
	}
	return fn.form, nil
}

func (fn *function) findStep() (refusal *guard.Refusal) {
	calls := sendingCalls(fn.Index, fn.Effects, fn.decl.Body)
	if len(calls) == 0 {
		return noRewrite(nil)
	}
	if len(calls) > 1 {
		return notOneWrite.Refuse("write-function-sends-more", calls[1])
	}
	site := plan.NewSiteInFunction(fn.Index, fn.Effects, fn.param, "list", calls[0]).Following(fn.fixer.module, fn.Field)
	fn.step, refusal = fn.fixer.stepAt(site)
	return refusal
}

// checkEnd wants nothing to follow the step but return nil.
func (fn *function) checkEnd() *guard.Refusal {
	all, s := fn.decl.Body.List, fn.step
	last := slices.Index(all, s.stmts[len(s.stmts)-1])
	if last < 0 {
		return notOneWrite.Refuse("write-is-conditional", s.site.Call)
	}
	if s.exit != nil || s.isBare {
		return nil
	}
	exit, ok := all[min(last+1, len(all)-1)].(*ast.ReturnStmt)
	succeeds := ok && (len(exit.Results) == 0 || fn.Info.Types[errorOf(exit)].IsNil() || s.returnsOutcome(exit))
	return notOneWrite.RefuseIf("write-function-goes-on", all[min(last+1, len(all)-1)], !succeeds)
}

// sortStatements parts those before the step into the head and those for each element.
func (fn *function) sortStatements() *guard.Refusal {
	all := fn.decl.Body.List
	fn.head = slices.DeleteFunc(slices.Clone(all[:slices.Index(all, fn.step.stmts[0])]), func(stmt ast.Stmt) bool { return slices.Contains(fn.step.Own, stmt) })
	for i := slices.IndexFunc(fn.head, fn.isForEach); i >= 0; i = slices.IndexFunc(fn.head, fn.isForEach) {
		stmt := fn.head[i]
		fn.head, fn.each = slices.Delete(fn.head, i, i+1), append(fn.each, stmt)
		for n := range ast.Preorder(stmt) {
			if id, ok := n.(*ast.Ident); ok && fn.isSetAt(id) {
				fn.varying = append(fn.varying, fn.Var(id))
			}
		}
	}
	slices.SortFunc(fn.each, func(a, b ast.Stmt) int { return cmp.Compare(a.Pos(), b.Pos()) })
	for _, stmt := range fn.head {
		assign, ok := stmt.(*ast.AssignStmt)
		if ok && assign.Tok != token.DEFINE && len(fn.each) > 0 && stmt.Pos() > fn.each[0].Pos() {
			return notOneWrite.Refuse("write-head-follows-element", stmt)
		}
	}
	if fn.Field != nil && (len(fn.each) > 0 || !fn.isField(fn.step.Values[0]) || len(fn.step.Values) > 1) {
		return notOneWrite.Refuse("write-field-not-key", fn.step.site.Call)
	}
	return fn.fixer.checkOperands(fn.step, fn.isOfElement)
}

func (fn *function) isField(e ast.Expr) bool {
	member, ok := e.(*ast.SelectorExpr)
	return ok && fn.Var(member.X) == fn.param && fn.Var(member.Sel) == fn.Field
}

func (fn *function) isSetAt(id *ast.Ident) bool {
	v := fn.Var(id)
	return v != nil && !v.IsField() && v.Kind() != types.RecvVar && plan.Within(fn.decl, v.Pos()) && (fn.Info.Defs[id] != nil || fn.MayChangeAt(id))
}

func (fn *function) isOfElement(id *ast.Ident) bool {
	return slices.Contains(fn.varying, fn.Var(id)) || fn.Var(id) == fn.param && fn.step.site.Varies(id)
}

// isForEach also finds id := uuid.New(), of which each row needs its own.
func (fn *function) isForEach(stmt ast.Stmt) bool {
	for n := range ast.Preorder(stmt) {
		id, ok := n.(*ast.Ident)
		if callee, isFunc := fn.Info.Uses[id].(*types.Func); isFunc && purity.Of(callee) == purity.Invents && !isClock(callee) {
			return true
		}
		// A row that is inserted by its address is each element's own, even if it holds nothing of the element.
		if ok && (fn.isOfElement(id) || fn.Info.Defs[id] != nil && fn.step.Fills != nil && fn.Var(id) == fn.RootOf(fn.step.Values[0])) {
			return true
		}
	}
	return false
}

// checkEffects lets the statements for an element set its fields, of which the callers are then told.
func (fn *function) checkEffects() *guard.Refusal {
	module, s := fn.fixer.module, fn.step
	fn.form = &form{Traits: Traits{Verb: s.Verb, Assumes: s.assumptions(), Tables: s.Tables, TakesEmpty: true}}
	if fn.fillsElement() {
		fn.form.Fills = s.Fills
	}
	for n := range ast.Preorder(fn.decl.Body) {
		if deferred, ok := n.(*ast.DeferStmt); ok && (plan.Is[*ast.FuncLit](deferred.Call.Fun) || !slices.Contains(fn.head, ast.Stmt(deferred)) && !slices.Contains(s.Own, ast.Stmt(deferred))) {
			return notOneWrite.Refuse("write-function-defers", deferred)
		}
	}
	if at := module.Effect(fn.Package, fn.decl, fn.head, fn.mayRunOnce); at != nil {
		return notOneWrite.Refuse("write-head-has-effect", at)
	}
	each := slices.Clone(fn.each)
	for _, value := range s.Values {
		each = append(each, &ast.ExprStmt{X: value})
	}
	for _, stmt := range each {
		scan := &inert.Scan{Index: fn.Index, Trusts: fn.fixer.isHarmless, Untouched: fn.fixer.isHarmless, Skips: func([]ast.Stmt, *types.Func) bool { return false }}
		if !scan.Statements([]ast.Stmt{stmt}) {
			return notOneWrite.Refuse("write-function-has-effect", scan.Last())
		}
		for _, place := range scan.Stores {
			if refusal := fn.checkStore(place); refusal != nil {
				return refusal
			}
		}
	}
	return nil
}

// fillsElement reports whether the write sets fields that the caller can see: those of the element, or of a row in it.
func (fn *function) fillsElement() bool {
	s, element := fn.step, fn.param.Type()
	if s.Fills == nil || plan.IsFlat(element) {
		return false
	}
	return !s.Copies && holds(element, s.Fills.Row) || holds(element, s.Fills.Associated...)
}

// checkStore also sees through buf := s.buf, which all elements would share.
func (fn *function) checkStore(place ast.Expr) *guard.Refusal {
	changed := changedBy(fn.Index, fn.decl, place)
	isOutside := func(p path) bool {
		return p.root == nil || p.root != fn.param && p.root.Kind() != types.LocalVar && p.root.Kind() != types.ResultVar
	}
	if changed.overlaps(aliases{{root: fn.param}}) && !plan.IsFlat(fn.param.Type()) {
		own := &Filling{Row: model.Deref(fn.param.Type())}
		fn.form.Fills = own.and(cmp.Or(fn.step.Fills, own))
	}
	return notOneWrite.RefuseIf("write-function-sets-outside", place, len(changed) == 0 || slices.ContainsFunc(changed, isOutside))
}

func (fn *function) mayRunOnce(callee *types.Func) bool {
	switch assumes := &fn.form.Traits.Assumes; {
	case isClock(callee):
		*assumes = append(*assumes, SharedTimestamp)
	case inert.IsLogging(callee):
		*assumes = append(*assumes, "a log line of "+fn.Func.Name()+" may appear once for all")
	case workspace.PreparesHandle(callee):
		*assumes = append(*assumes, fn.fixer.assumedOfPreparing(callee)...)
	default:
		return false
	}
	return true
}

// checkDroppedResults wants the T of a function that returns (T, error) to be left out without a trace.
func (fn *function) checkDroppedResults() *guard.Refusal {
	s, results := fn.step, fn.Func.Signature().Results()
	if results.Len() == 1 || s.Scans {
		return nil
	}
	for n := range ast.Preorder(fn.decl) {
		id, _ := n.(*ast.Ident)
		v, _ := fn.Info.Defs[id].(*types.Var)
		isNeeded := func(use *ast.Ident) bool { return !s.isInDroppedResult(use) }
		isStranded := v != nil && v.Kind() == types.LocalVar && !s.isOutcome(id) && !slices.ContainsFunc(fn.Uses(v), isNeeded)
		isLost := v == results.At(0) && slices.ContainsFunc(fn.Uses(v), isNeeded)
		callee := calleeOf(fn.Index, n)
		acts := callee != nil && s.isInDroppedResult(n) && !inert.IsLibrary(callee) && !purity.Of(callee).IsPure() && !fn.fixer.computes(callee)
		if isStranded || isLost || acts {
			return notOneWrite.Refuse("write-result-needs-work", n)
		}
	}
	return nil
}

// checkReturns wants each return before the end to fail. One that gives nil would do so for all elements.
func (fn *function) checkReturns() *guard.Refusal {
	for n := range ast.Preorder(fn.decl.Body) {
		if exit, ok := n.(*ast.ReturnStmt); ok && exit.Pos() < fn.step.End() && !fn.fails(exit) {
			return notOneWrite.Refuse("write-function-may-succeed", exit)
		}
	}
	return nil
}
