package prefetch

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A helperCall is the call of a helper whose preloader runs ahead of the loop:
//
//	owners := preloadCard(db, dogs)
//	for _, d := range dogs {
//		c, err := cardWith(db, d, owners)
type helperCall struct {
	*preloader
	site  *plan.Site
	plan  *plan.Plan
	needs []*load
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
			h = &helperCall{preloader: p, site: site.After(lookupsOf(earlier))}
			if refused = h.planAt(params, args, earlier); refused == nil {
				return h, nil
			}
		}
		refusal = cmp.Or(refusal, refused.Within(site.Call))
	}
	return nil, refusal
}

func (h *helperCall) planAt(params []*types.Var, args []ast.Expr, earlier []*load) (refusal *guard.Refusal) {
	site := h.site
	q := plan.Query{Isolates: true, AnyError: true, Many: h.many, Swallowed: h.swallowed, MayPanic: h.mayPanic,
		Preloads: h.inputs, Settings: h.settings, Harmless: h.harmless, Assumes: h.assumes, NotPostgres: h.notPostgres}
	for i, param := range params {
		if param == h.element {
			q.Key = args[i]
		} else if slices.Contains(h.fixed, param) {
			q.Fixed = append(q.Fixed, args[i])
		}
	}
	if !types.AssignableTo(site.Info.TypeOf(q.Key), h.element.Type()) && !h.takesAddress(q.Key) || types.IsInterface(h.element.Type()) {
		return noPreloader.Refuse("helper-element-converted", q.Key)
	}
	if h.asks && site.AnyErrorEndsLoop(site.Call) != nil {
		return missCosts.Refuse("helper-asks-and-loop-goes-on", site.Call)
	}
	if h.rejects && site.AnyErrorEndsLoop(site.Call) != nil {
		q.Assumes = append(slices.Clip(q.Assumes), seldomRejects(site.Call))
	}
	q.OtherTables = h.module.WritesOnlyOthers(h.module.Open(site.Pkg), outermost(site), h.tables)
	if h.plan, refusal = plan.New(site, q); refusal == nil {
		h.needs = neededBy(h.plan, earlier)
	}
	return refusal
}

// takesAddress finds dogs[i].Load(), where Load has a pointer for its receiver.
func (h *helperCall) takesAddress(arg ast.Expr) bool {
	return types.Identical(types.NewPointer(h.site.Info.TypeOf(arg)), h.element.Type())
}

func (h *helperCall) summary() *summary {
	return &summary{plan: h.plan, title: "Load with " + h.loaderName + " before the loop", tables: h.tables, mocks: h.mocks, harmless: h.harmless,
		asks: h.asks, rejects: h.rejects}
}

func (h *helperCall) write(fix *edit.Fix, holder string) (code string, loaded variable) {
	includeNeeded(fix, h.needs)
	change := h.declare()
	if change == nil {
		fix.Fail()
		return "", variable{typ: func(*edit.Fix) string { return "" }}
	}
	fix.Include(change)
	loaded = h.loaded
	loaded.name = fix.Local(h.callerName, edit.Unexported(strings.TrimPrefix(edit.Exported(h.loaderName), "Preload"))+"Loaded")
	list, code := h.collect(fix)
	h.passRows(fix, h.site.Call, holder+loaded.name)
	call, usable := h.loaderCall(fix, list), usability(h.plan, h.needs, list)
	if len(usable) == 0 {
		return code + loaded.name + " := " + call + "\n", loaded
	}
	return code + fmt.Sprintf("var %s %s\nif %s {\n%[1]s = %[4]s\n}\n", loaded.name, loaded.typ(fix), strings.Join(usable, " && "), call), loaded
}

// collect spells the slice of what the helper is given.
func (h *helperCall) collect(fix *edit.Fix) (list, code string) {
	p := h.plan
	if h.takesAddress(p.Key) {
		p.TakeAddress(fix.AtLeast("go1.22"))
	}
	p.KeyType = h.element.Type()
	p.KeysAreList = p.KeysAreList && types.AssignableTo(p.ListType(), types.NewSlice(h.element.Type()))
	return emit.CollectKeys(p, fix, fix.Local(h.listName, edit.Singular(h.listName)+"Batch"))
}

func (h *helperCall) loaderCall(fix *edit.Fix, list string) string {
	function, args := h.loaderName, h.plan.FixedCode
	qualified, _ := h.site.Call.Fun.(*ast.SelectorExpr)
	switch {
	case h.isMethod():
		function, args = args[0]+"."+function, args[1:]
	case qualified != nil && h.site.Info.Selections[qualified] == nil:
		function = fix.Text(qualified.X) + "." + function
	case h.fn.Pkg() != h.site.Pkg.Types:
		function = fix.Qualifier(h.fn.Pkg()) + function
	}
	return function + "(" + strings.Join(append(slices.Clip(args), list), ", ") + ")"
}

// passRows turns card(db, d) into cardWith(db, d, owners).
func (p *preloader) passRows(fix *edit.Fix, call *ast.CallExpr, rows string) {
	name := ast.Node(call.Fun)
	if selection, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selection.Sel
	}
	if p.withName != p.fn.Name() {
		fix.Replace(name.Pos(), name.End(), p.withName)
	}
	if len(call.Args) == 0 {
		fix.Replace(call.Rparen, call.Rparen, rows)
		return
	}
	end := call.Args[len(call.Args)-1].End()
	fix.Replace(end, end, ", "+rows)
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
			return p.declare()
		}
	}
	return nil
}
