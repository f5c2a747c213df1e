package prefetch

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A helperCall is the call of a helper whose preloader runs ahead of the loop:
//
//	owners, err := preloadCard(db, dogs)
//	...
//	for _, d := range dogs {
//		c, err := cardWith(db, d, owners)
type helperCall struct {
	placed
	helper *preloader
}

// inputs pairs the receiver and the parameters of a function with what a call gives them.
func inputs(x *plan.Index, call *ast.CallExpr, fn *types.Func) (params []*types.Var, args []ast.Expr) {
	params, args = slices.Collect(fn.Signature().Params().Variables()), call.Args
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && x.Info.Selections[method] != nil {
		return append([]*types.Var{fn.Signature().Recv()}, params...), append([]ast.Expr{method.X}, args...)
	}
	return params, args
}

// planHelperCall tries each argument that varies as the element.
func (f *Fixer) planHelperCall(site *plan.Site, earlier []*load) (h *helperCall, refusal *guard.Refusal) {
	fn := typeutil.StaticCallee(site.Info, site.Call)
	if fn == nil || f.module.Declaring(fn) == nil || catalog.Match(catalog.Callee{Func: fn}).Role.Sends() {
		return nil, nil
	}
	params, args := inputs(site.Index, site.Call, fn)
	if len(params) != len(args) || fn.Signature().Variadic() || fn.Signature().TypeParams() != nil || fn.Signature().RecvTypeParams() != nil {
		return nil, noPreloader.Refuse("helper-signature", site.Call)
	}
	for i, arg := range args {
		if !site.Varies(arg) {
			continue
		}
		p, refused := f.preloaderOf(fn, params[i])
		if refused == nil {
			h = &helperCall{helper: p, placed: placed{module: f.module, site: site.After(lookupsOf(earlier)), earlier: earlier}}
			if refused = h.planAt(params, args); refused == nil {
				return h, nil
			}
		}
		refusal = cmp.Or(refusal, refused.Within(site.Call))
	}
	return nil, refusal
}

func (h *helperCall) planAt(params []*types.Var, args []ast.Expr) *guard.Refusal {
	site, p := h.site, h.helper
	q := plan.Query{AnyError: true, Many: p.many, Swallowed: p.swallowed, MayPanic: p.mayPanic,
		Preloads: p.inputs, Settings: p.settings, Harmless: p.harmless, Assumes: p.assumes, NotPostgres: p.notPostgres}
	for i, param := range params {
		if param == p.element {
			q.Key = args[i]
		} else if slices.Contains(p.fixed, param) {
			q.Fixed = append(q.Fixed, args[i])
		}
	}
	if !types.AssignableTo(site.Info.TypeOf(q.Key), p.element.Type()) && !h.takesAddress(q.Key) || types.IsInterface(p.element.Type()) {
		return noPreloader.Refuse("helper-element-converted", q.Key)
	}
	if p.asks && site.AnyErrorEndsLoop(site.Call) != nil {
		return missCosts.Refuse("helper-asks-and-loop-goes-on", site.Call)
	}
	if p.rejects && site.AnyErrorEndsLoop(site.Call) != nil {
		q.Assumes = append(slices.Clip(q.Assumes), seldomRejects(site.Call))
	}
	q.OtherTables = h.module.WritesOnlyOthers(h.module.Open(site.Pkg), outermost(site), p.tables)
	if refusal := h.settleFailure(q, h.pathOnError()); refusal != nil {
		return refusal
	}
	return noPreloader.RefuseIf("helper-needs-rows", site.Call, p.needsRows && h.failure == nil)
}

// pathOnError returns nil unless an error of the preloader is one that the helper would have returned.
func (h *helperCall) pathOnError() *outcome.Path {
	if !h.helper.passesErrorsOn() {
		return nil
	}
	gives := slices.Repeat([]bykeys.Role{bykeys.GivesValue}, h.helper.fn.Signature().Results().Len()-1)
	if h.statement, _ = readStatement(h.site, &bykeys.Query{Outcome: h.site.Call, Gives: append(gives, bykeys.GivesError)}); h.statement == nil {
		return nil
	}
	s := h.module.Scenario(h.site.Index)
	s.Set(h.err.variable, set)
	s.SetExpr(h.site.Call, set)
	return s.Follow(h.following())
}

// takesAddress finds dogs[i].Load(), where Load has a pointer for its receiver.
func (h *helperCall) takesAddress(arg ast.Expr) bool {
	return types.Identical(types.NewPointer(h.site.Info.TypeOf(arg)), h.helper.element.Type())
}

func (h *helperCall) summary() *summary {
	p := h.helper
	return &summary{title: "Load with " + p.loaderName + " before the loop" + stillSent(p.left), left: p.left, tables: p.tables, mocks: p.mocks, harmless: p.harmless,
		asks: p.asks, rejects: p.rejects}
}

func (h *helperCall) relax() { h.plan.AssumeElements() }

func (h *helperCall) prepare(fix *edit.Fix, to caller) *batchCall {
	p, at := h.helper, h.plan
	if change := p.declare(to); change != nil {
		fix.Include(change)
	} else {
		fix.Fail()
		return &batchCall{rowNames: []string{"_"}, keyNames: []string{"_"}, rowsType: func(*edit.Fix) string { return "" }, spell: strings.Clone}
	}
	if h.takesAddress(at.Key) {
		at.TakeAddress(fix.AtLeast("go1.22"))
	}
	at.KeyType = p.element.Type()
	at.KeysAreList = at.KeysAreList && types.AssignableTo(at.ListType(), types.NewSlice(p.element.Type()))
	call := *p.call
	call.keyNames = []string{p.listName, model.Singular(p.listName) + "Batch"}
	if plan.Is[*ast.SelectorExpr](at.Key) { // ownerIDs says more than ids
		call.keyNames = append([]string{edit.Unexported(edit.Plural(h.keyWordOf(at.Key)))}, call.keyNames...)
	}
	if h.site.Loop.IsFunction() && call.isStruct {
		call.rowNames = call.rowNames[1:] // loaded.owner, and not loaded.preloaded
	}
	call.spell = func(list string) string { return h.loaderCall(fix, list) }
	return &call
}

func (h *helperCall) useRows(fix *edit.Fix, rows, _ string) {
	h.helper.passRows(fix, h.site.Call, rows)
	for i, arg := range h.site.Call.Args {
		// The code ahead of the loop has the value of db := s.db, and the helper may no longer take it.
		v := h.site.Var(arg)
		if v == nil || !h.helper.isSpent(i) || len(h.site.Uses(v)) > 1 || !plan.Within(h.plan.Loop.Body, v.Pos()) {
			continue
		}
		if stmt, _ := h.site.Declaration(v); stmt != nil && plan.DeclaresOne(stmt) {
			fix.Delete(stmt)
		} else {
			fix.Fail()
		}
	}
}

func (h *helperCall) loaderCall(fix *edit.Fix, list string) string {
	function, args := h.helper.loaderName, h.plan.FixedCode
	qualified, _ := h.site.Call.Fun.(*ast.SelectorExpr)
	switch home := h.helper.fn.Pkg(); {
	case h.helper.isMethod():
		function, args = args[0]+"."+function, args[1:]
	case qualified != nil && h.site.Info.Selections[qualified] == nil:
		function = fix.Text(qualified.X) + "." + function
	case home != h.site.Pkg.Types:
		function = fix.Qualifier(home) + function
	}
	return function + "(" + strings.Join(append(slices.Clip(args), list), ", ") + ")"
}

// fixedAsHelper answers for a loop within a function that is better fixed as a helper: one that a preloader has
// taken over, or that calls itself for the rows which it has read.
func (f *Fixer) fixedAsHelper(site *plan.Site) *finding.Change {
	if change := f.fixed[site.Call]; change != nil {
		return change
	}
	fn := typeutil.StaticCallee(site.Info, site.Call)
	if fn == nil || site.BodyOf(fn) != site.Func.Body {
		return nil
	}
	params, _ := inputs(site.Index, site.Call, fn)
	for _, param := range params {
		if p, refusal := f.preloaderOf(fn, param); refusal == nil && p.tree != nil {
			return p.declare(caller{checksError: p.passesErrorsOn(), alwaysLoads: p.passesErrorsOn()})
		}
	}
	return nil
}
