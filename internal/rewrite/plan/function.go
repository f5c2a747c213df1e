package plan

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// A function that a loop calls for each element can be planned by itself, once for all its callers:
// its body stands for the loop's, and one parameter for the element.

// NewSiteInFunction locates a call in a function whose parameter, or receiver, varies. list names the
// slice of its values in the code that collects the keys.
func NewSiteInFunction(index *Index, effects Effects, element *types.Var, list string, call *ast.CallExpr) *Site {
	decl := index.FuncOf(call)
	loop := &Loop{Stmt: decl.Body, Anchor: decl.Body, Body: decl.Body, element: element, listName: list}
	return &Site{Index: index, Effects: effects, Func: decl, Loop: loop, Call: call}
}

// IsFunction reports whether the loop is a function that is called for each element.
func (l *Loop) IsFunction() bool { return l.listName != "" }

// HasElement reports whether a variable is the loop's element.
func (l *Loop) HasElement(v *types.Var) bool { return v == l.element }

// declares reports whether each element has its own variable.
func (l *Loop) declares(v *types.Var) bool { return v == l.element || Within(l.Stmt, v.Pos()) }

// Inputs is the memory that the code of a plan reads ahead of its loop.
type Inputs struct {
	reads          []*reads
	mayBeMalformed bool // one of the keys
}

// Inputs returns what a caller of the plan's function must leave alone.
func (p *Plan) Inputs() Inputs {
	all := &reads{}
	for _, r := range append(slices.Clip(p.tested), p.ahead.reads) {
		all.vars = append(all.vars, slices.DeleteFunc(slices.Clone(r.vars), func(v *types.Var) bool { return !isGlobal(v) })...)
		all.fields, all.targets = append(all.fields, r.fields...), append(all.targets, r.targets...)
		all.elements, all.maps = append(all.elements, r.elements...), append(all.maps, r.maps...)
	}
	return Inputs{append(slices.Clip(p.Preloads.reads), all), p.keyMayBeMalformed()}
}

// And returns the inputs of two plans.
func (in Inputs) And(other Inputs) Inputs {
	return Inputs{slices.Concat(in.reads, other.reads), in.mayBeMalformed || other.mayBeMalformed}
}

// Reads reports whether the plan's code mentions a variable.
func (p *Plan) Reads(v *types.Var) bool { return p.ahead.named[v] }

// preloadsStayPut watches the rest of the loop. The helper's own plan has watched the helper.
func preloadsStayPut(p *Plan) *guard.Refusal {
	for _, inputs := range p.Preloads.reads {
		w := p.newWatcher(inputs)
		w.skipped = p.Call
		if refusal := w.watchLoop(); refusal != nil {
			return refusal
		}
	}
	return nil
}

// AllSettings adds to Query.Settings those of the functions that the plan's code calls.
func (p *Plan) AllSettings() []*types.Var { return slices.Concat(p.Settings, p.ahead.settings) }

// settingsStayPut minds the fields and package variables that a many-keys function reads by itself,
// such as the tenant of a store. Only a store into one counts, and not a call that could reach it.
func settingsStayPut(p *Plan) *guard.Refusal {
	if len(p.AllSettings()) == 0 {
		return nil
	}
	settings := &reads{}
	for _, v := range p.AllSettings() {
		if v.IsField() {
			settings.fields = append(settings.fields, v)
		} else {
			settings.vars = append(settings.vars, v)
		}
		if underlyingIs[*types.Map](v.Type()) {
			settings.addContents(v.Type())
		}
	}
	w := p.newWatcher(settings)
	w.skipped, w.storesOnly = p.Call, true
	return w.watchLoop()
}

// setsOwnElement finds c.OwnerID = -1 after the query, which only the same element could see again.
func (w *watcher) setsOwnElement(assign *ast.AssignStmt) bool {
	if !w.Loop.IsFunction() || len(w.inner) > 0 || assign.Pos() < w.Call.End() || !Encloses(w.Loop.Body, assign) {
		return false
	}
	for _, place := range assign.Lhs {
		field, ok := place.(*ast.SelectorExpr)
		if w.stores(place) && (!ok || w.Var(field.X) != w.Loop.element || len(w.Info.Selections[field].Index()) > 1) {
			return false
		}
	}
	w.ownStore = assign
	return true
}

// IsFollowedAnyway reports whether a pointer of FixedPointers needs no test: the function does not compare
// it with nil, and it is embedded in the receiver, or a statement that always runs before the loop selects something on it.
func (p *Plan) IsFollowedAnyway(pointer string) bool {
	isPointer := func(n ast.Node) bool { return Is[ast.Expr](n) && types.ExprString(exprOf(n)) == pointer }
	if contains(p.Func, func(n ast.Node) bool { return isPointer(n) && Is[*ast.BinaryExpr](p.Parent(n)) }) {
		return false
	}
	if p.isEmbeddedInReceiver(pointer) {
		return true
	}
	for n := ast.Node(p.Loop.Anchor); n != nil && n != p.Func; n = p.Parent(n) {
		stmt, _ := n.(ast.Stmt)
		before, _, _ := p.Siblings(stmt)
		for _, earlier := range before {
			if choice, ok := earlier.(*ast.IfStmt); ok {
				earlier = choice.Init
			}
			isSimple := Is[*ast.AssignStmt](earlier) || Is[*ast.ExprStmt](earlier)
			if isSimple && contains(earlier, func(n ast.Node) bool { return p.follows(n, pointer) }) {
				return true
			}
		}
	}
	return false
}

// follows reports whether a node selects a field through a pointer, which may be an embedded one that it does not name.
func (p *Plan) follows(n ast.Node, pointer string) bool {
	selection, ok := n.(*ast.SelectorExpr)
	if !ok || p.Var(selection.Sel) == nil {
		return false
	}
	e := newEvaluator(p.Site)
	e.spell(selection)
	return !e.failed && slices.Contains(e.followed, pointer)
}

// isEmbeddedInReceiver finds the r.Resolver that r.Store goes through.
func (p *Plan) isEmbeddedInReceiver(pointer string) bool {
	if p.Func.Recv == nil {
		return false
	}
	name, field, _ := strings.Cut(pointer, ".")
	receiver := p.receiverOf(p.Func)
	if receiver.Name() != name || !p.trusts(receiver) {
		return false
	}
	member, _, _ := types.LookupFieldOrMethod(receiver.Type(), true, p.Pkg.Types, field)
	v, ok := member.(*types.Var)
	return ok && v.Embedded()
}

func (x *Index) isFollowedAt(pointer ast.Node) bool {
	selection, ok := x.Parent(pointer).(*ast.SelectorExpr)
	return ok && selection.X == pointer && x.Var(selection.Sel) != nil
}

// MayBeSwitchedOff reports whether a condition that is the same for all elements decides whether the query runs.
func (p *Plan) MayBeSwitchedOff() bool { return p.hasSwitch }

// TakeAddress makes the keys the addresses of what they were. Before Go 1.22, a loop has one variable for all elements.
func (p *Plan) TakeAddress(ownVariables bool) {
	if !ownVariables && p.Loop.variable(p.KeyCode) != nil {
		p.addStep(nil, p.KeyCode+" := "+p.KeyCode)
	}
	p.KeyCode, p.KeysAreList = "&"+p.KeyCode, false
}

// ListType returns the type of the loop's list. That of a function is a slice of its element.
func (p *Plan) ListType() types.Type {
	if p.Loop.IsFunction() {
		return types.NewSlice(p.Loop.element.Type())
	}
	return p.Info.TypeOf(p.Loop.List)
}

// Filters reports whether the query runs only for some elements, beyond those that are not nil.
func (p *Plan) Filters() bool {
	isNilTest := func(condition string) bool { return condition == p.Loop.element.Name()+" != nil" }
	return p.widenedBy != nil || len(p.steps) > 0 || len(slices.DeleteFunc(slices.Clone(p.Conditions), isNilTest)) > 0
}
