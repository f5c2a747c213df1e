package prefetch

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

const noPreloader guard.Reason = "the helper cannot be given its rows"

// A preloader reads, for a list of elements, what a helper reads for one. The helper's body takes the
// map, or a struct of several, as one more parameter, and is not copied. Its other callers keep a wrapper, which passes nil:
//
//	func card(db *sql.DB, d Dog) (Card, error) { return cardWith(db, d, nil) }
//	func cardWith(db *sql.DB, d Dog, owners map[int64]Owner) (Card, error)
//	func preloadCard(db *sql.DB, dogs []Dog) (map[int64]Owner, error)
//
// All this depends on the helper alone, so every loop that calls it shares it.
type preloader struct {
	*Fixer
	preloaderKey
	pkg  *workspace.Package
	decl *ast.FuncDecl

	listName   string
	steps      []step
	calls      []*ast.CallExpr // for each step
	companions []*plan.Site    // see findCompanions
	tree       *tree
	refusal    *guard.Refusal

	fixed       []*types.Var // the receiver and the parameters that the preloader needs
	inputs      plan.Inputs
	settings    []*types.Var
	assumes     []plan.Assumption
	left        []string // the calls that still send a query for each element
	tables      []string
	mocks       []string
	harmless    []ast.Expr
	mayPanic    ast.Node
	swallowed   *guard.Refusal
	asks, many  bool
	rejects     bool
	notPostgres bool

	// These are set when it is declared.
	loaderName, withName string
	spent                []*types.Var // see findSpent
	needsRows            bool         // it has no queries of its own left to fall back on
	param                string       // the helper's new one
	call                 *batchCall
	change               *finding.Change
}

func (f *Fixer) preloaderOf(fn *types.Func, element *types.Var) (*preloader, *guard.Refusal) {
	key := preloaderKey{fn, element}
	if p := f.preloaders[key]; p != nil && p.change == nil {
		return p, cmp.Or(p.refusal, p.checkDeclaration()) // another may have been declared since
	} else if p != nil {
		return p, p.refusal
	}
	p := &preloader{Fixer: f, preloaderKey: key, pkg: f.module.Declaring(fn), notPostgres: true}
	p.decl = p.pkg.FuncOf(p.pkg.BodyOf(fn))
	p.refusal = noPreloader.Refuse("helper-recursive", nil).Because(fn.Name() + " calls itself")
	f.preloaders[key] = p
	p.refusal = cmp.Or(p.checkDeclaration(), p.planSteps())
	return p, p.refusal
}

func (p *preloader) checkDeclaration() *guard.Refusal {
	for key, other := range p.preloaders {
		if key.fn == p.fn && other.change != nil {
			return noPreloader.Refuse("helper-has-other-preloader", p.decl.Name)
		}
	}
	for _, v := range p.variables() {
		if v.Name() == "" || v.Name() == "_" && v.Kind() == types.RecvVar {
			return noPreloader.Refuse("helper-parameter-unnamed", p.decl.Name)
		}
	}
	if p.pkg.Edits.MayHaveVariant(p.decl) {
		return bykeys.OtherBuilds.Refuse("helper-other-builds", p.decl.Name)
	}
	if p.pkg.Edits.NewFix(p.decl) == nil {
		return plan.Uneditable(p.decl.Name)
	}
	return nil
}

// variables lists the receiver and the parameters.
func (p *preloader) variables() []*types.Var {
	vars := slices.Collect(p.fn.Signature().Params().Variables())
	if recv := p.fn.Signature().Recv(); recv != nil {
		return append([]*types.Var{recv}, vars...)
	}
	return vars
}

// planSteps batches the reads that can be, and leaves the rest.
func (p *preloader) planSteps() (first *guard.Refusal) {
	p.listName = p.nameList()
	var loads []*load
	for _, call := range p.pkg.ReadsIn(p.decl.Body) {
		if p.Fixer.fixed[call] != nil || p.isFallback(call) || p.callsItself(call) {
			continue
		}
		site := plan.NewSiteInFunction(p.pkg.Index, p.pkg.Effects, p.element, p.listName, call).ThroughInnerLoops().Following(p.module, nil)
		s, refusal := p.planCall(site, loads)
		if s == nil {
			first, p.left = cmp.Or(first, refusal), append(p.left, calleeName(call))
			continue
		}
		if l, ok := s.(*load); ok {
			loads = append(loads, l)
		}
		p.add(call, s)
	}
	if len(p.steps) == 0 {
		return cmp.Or(first, noPreloader.Refuse("helper-has-no-batch", p.decl.Name))
	}
	if refusal := p.findTree(); refusal != nil {
		return refusal
	}
	if len(p.assumes) > 0 {
		if p.loadsForItself() && !p.hasOneRead() {
			p.assumes = append(p.assumes, plan.Assumption{Clause: plan.ReadsUnreached})
		}
		for _, s := range p.steps {
			s.relax()
			p.assumes = slices.Concat(p.assumes, s.place().plan.Assumes)
		}
	}
	return nil
}

// isFallback finds the call that a lookup makes if its map, which is a parameter, is nil or lacks the key.
func (p *preloader) isFallback(call *ast.CallExpr) bool {
	isMap := func(e ast.Expr) bool {
		root := p.pkg.RootOf(e)
		_, ok := p.pkg.Info.TypeOf(e).Underlying().(*types.Map)
		return ok && root != nil && root.Kind() == types.ParamVar && root != p.element
	}
	for n := ast.Node(call); n != p.decl; n = p.pkg.Parent(n) {
		choice, ok := p.pkg.Parent(n).(*ast.IfStmt)
		if !ok || choice.Init == n || choice.Cond == n {
			continue
		}
		test := choice.Cond
		if not, ok := test.(*ast.UnaryExpr); ok {
			test = not.X
		}
		if comparison, ok := test.(*ast.BinaryExpr); ok && isMap(comparison.X) {
			return true
		}
		if assign := p.pkg.DefiningAssignment(p.pkg.Var(test)); assign != nil && len(assign.Lhs) == 2 && (choice.Body == n) != (test == choice.Cond) {
			if lookup, ok := assign.Rhs[0].(*ast.IndexExpr); ok && isMap(lookup.X) && p.pkg.Info.TypeOf(assign.Lhs[0]) != nil {
				return true
			}
		}
	}
	return false
}

func (p *preloader) add(call *ast.CallExpr, s step) {
	about, at := s.summary(), s.place().plan
	p.steps, p.calls, p.left = append(p.steps, s), append(p.calls, call), slices.Concat(p.left, about.left)
	p.inputs, p.settings = p.inputs.And(at.Inputs()), slices.Concat(p.settings, at.AllSettings())
	p.assumes, p.tables = slices.Concat(p.assumes, at.Assumes), slices.Concat(p.tables, about.tables)
	p.mocks, p.harmless = slices.Concat(p.mocks, about.mocks), slices.Concat(p.harmless, about.harmless)
	p.swallowed, p.many = cmp.Or(p.swallowed, at.Swallowed), p.many || at.Many
	p.rejects, p.mayPanic = p.rejects || about.rejects, cmp.Or(p.mayPanic, at.MayPanic)
	p.asks, p.notPostgres = p.asks || about.asks, p.notPostgres && at.NotPostgres
	p.fixed = slices.DeleteFunc(p.variables(), func(v *types.Var) bool {
		return v == p.element || !slices.Contains(p.fixed, v) && !at.Reads(v)
	})
}

func (p *preloader) isMethod() bool { return len(p.fixed) > 0 && p.fixed[0].Kind() == types.RecvVar }

// passesErrorsOn reports whether any batch that fails would have made the helper return an error.
func (p *preloader) passesErrorsOn() bool {
	return p.swallowed == nil && !slices.ContainsFunc(p.steps, func(s step) bool { return s.place().failure == nil })
}

// wrapperMayFail reports whether the helper's other callers may be given the preloader's error. Of two reads the
// helper might never have made the second, as the first has no row, so only a review fix lets that one fail them.
func (p *preloader) wrapperMayFail() bool {
	return p.loadsForItself() && p.passesErrorsOn() && (p.hasOneRead() || len(p.assumes) > 0)
}

func (p *preloader) hasOneRead() bool {
	h, isHelper := p.steps[0].(*helperCall)
	return len(p.steps) == 1 && (!isHelper || h.helper.hasOneRead())
}

// loadsForItself reports whether the helper has an N+1 of its own, which its other callers are to be rid of too.
func (p *preloader) loadsForItself() bool {
	return p.tree != nil || slices.ContainsFunc(p.steps, func(s step) bool {
		h, isHelper := s.(*helperCall)
		return !s.place().plan.OneKeyEach() || isHelper && h.helper.loadsForItself()
	})
}
