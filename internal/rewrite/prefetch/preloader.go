package prefetch

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

const noPreloader guard.Reason = "the helper cannot be given its rows"

// A preloader reads, for a list of elements, what a helper reads for one. The helper's body takes the
// map, or a struct of several, as one more parameter, and is not copied. Its other callers keep a wrapper, which passes nil:
//
//	func card(db *sql.DB, d Dog) (Card, error) { return cardWith(db, d, nil) }
//	func cardWith(db *sql.DB, d Dog, owners map[int64]Owner) (Card, error)
//	func preloadCard(db *sql.DB, dogs []Dog) map[int64]Owner
//
// All this depends on the helper alone, so every loop that calls it shares it.
type preloader struct {
	*Fixer
	preloaderKey
	pkg  *workspace.Package
	decl *ast.FuncDecl

	listName string
	steps    []step
	calls    []*ast.CallExpr // for each step
	tree     *tree
	refusal  *guard.Refusal

	fixed       []*types.Var // the receiver and the parameters that the preloader needs
	inputs      plan.Inputs
	settings    []*types.Var
	assumes     []plan.Assumption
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
	loaded               variable // the helper's new parameter
	callerName           string   // for that in a loop
	typeDeclaration      string
	change               *finding.Change
}

func (f *Fixer) preloaderOf(fn *types.Func, element *types.Var) (*preloader, *guard.Refusal) {
	key := preloaderKey{fn, element}
	if p := f.preloaders[key]; p != nil {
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
			first = cmp.Or(first, refusal)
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
	return p.findTree()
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
		if !ok || choice.Body != n {
			continue
		}
		if test, ok := choice.Cond.(*ast.BinaryExpr); ok && test.Op == token.EQL && isMap(test.X) {
			return true
		}
	}
	return false
}

func (p *preloader) add(call *ast.CallExpr, s step) {
	about := s.summary()
	p.steps, p.calls = append(p.steps, s), append(p.calls, call)
	p.inputs, p.settings = p.inputs.And(about.plan.Inputs()), slices.Concat(p.settings, about.plan.AllSettings())
	p.assumes, p.tables = slices.Concat(p.assumes, about.plan.Assumes), slices.Concat(p.tables, about.tables)
	p.mocks, p.harmless = slices.Concat(p.mocks, about.mocks), slices.Concat(p.harmless, about.harmless)
	p.swallowed, p.many = cmp.Or(p.swallowed, about.plan.Swallowed), p.many || about.plan.Many
	p.rejects, p.mayPanic = p.rejects || about.rejects, cmp.Or(p.mayPanic, about.plan.MayPanic)
	p.asks, p.notPostgres = p.asks || about.asks, p.notPostgres && about.plan.NotPostgres
	p.fixed = slices.DeleteFunc(p.variables(), func(v *types.Var) bool {
		return v == p.element || !slices.Contains(p.fixed, v) && !about.plan.Reads(v)
	})
}

func (p *preloader) isMethod() bool { return len(p.fixed) > 0 && p.fixed[0].Kind() == types.RecvVar }

// nameList gives the elements a name that hides nothing of the helper's.
func (p *preloader) nameList() string {
	word := p.element.Name()
	if named := catalog.Named(p.element.Type()); named != nil && (len(word) <= len("id") || word == "data" || word == "in") {
		word = named.Obj().Name()
	}
	names := edit.Names{}
	for n := range ast.Preorder(p.decl) {
		if id, ok := n.(*ast.Ident); ok {
			names[id.Name] = true
		}
	}
	for _, name := range p.pkg.Pkg.Types.Scope().Names() {
		names[name] = true
	}
	if word = edit.Unexported(edit.Plural(edit.Exported(word))); names[word] {
		word = "list"
	}
	return names.Take(word)
}

var leadingVerb = regexp.MustCompile(`^(?i:get|load|find|fill|fetch|build|make|to)([A-Z])`)

// name gives preloadCard for card and buildCard, and PreloadRepositoryOwner for a repository's GetOwner.
func (p *preloader) name() bool {
	subject, owner := edit.Exported(leadingVerb.ReplaceAllString(p.fn.Name(), "$1")), ""
	if recv := p.fn.Signature().Recv(); recv != nil {
		owner = catalog.Named(recv.Type()).Obj().Name()
	}
	if p.element.Kind() == types.RecvVar {
		subject = edit.Exported(owner) + subject
	}
	prefix, loaderOwner := "preload", ""
	if p.fn.Exported() {
		prefix = "Preload"
	}
	if p.isMethod() {
		loaderOwner = owner
	}
	p.loaderName, p.withName = p.claim(loaderOwner, prefix+subject, prefix+"For"+edit.Exported(p.fn.Name())), p.fn.Name()
	if !p.hasOneCaller() {
		p.withName = p.claim(owner, p.fn.Name()+"With", p.fn.Name()+"WithLoaded")
	}
	return p.loaderName != "" && p.withName != ""
}

func (p *preloader) claim(owner string, names ...string) string {
	for _, name := range names {
		if owner != "" {
			if member, _, _ := types.LookupFieldOrMethod(p.fn.Signature().Recv().Type(), true, p.fn.Pkg(), name); member != nil {
				continue
			}
		}
		if p.module.Claim(p.pkg, owner, name) {
			return name
		}
	}
	return ""
}

// hasOneCaller reports whether the helper can just gain parameters: nothing else names it, be it a test or an interface.
func (p *preloader) hasOneCaller() bool {
	if p.fn.Exported() || len(p.pkg.Uses(p.fn)) != 1 || p.pkg.Edits.IsMentionedUnloaded(p.fn.Name()) || p.loadsForItself() {
		return false
	}
	for id, obj := range p.pkg.Info.Defs {
		if method, ok := obj.(*types.Func); ok && id.Name == p.fn.Name() && workspace.InterfaceOf(method) != nil {
			return false
		}
	}
	return true
}

// loadsForItself reports whether the helper has an N+1 of its own, which its other callers are to be rid of too.
func (p *preloader) loadsForItself() bool {
	return p.tree != nil || slices.ContainsFunc(p.steps, func(s step) bool {
		h, isHelper := s.(*helperCall)
		return !s.summary().plan.OneKeyEach() || isHelper && h.loadsForItself()
	})
}

// declare makes the change when the first loop needs it. It returns nil if that cannot be spelled.
func (p *preloader) declare() *finding.Change {
	if p.loaderName != "" {
		return p.change
	}
	isTaken := slices.ContainsFunc(p.calls, func(call *ast.CallExpr) bool { return p.Fixer.fixed[call] != nil })
	if isTaken || p.checkDeclaration() != nil || !p.name() {
		return nil
	}
	fix := p.pkg.Edits.NewFix(p.decl)
	fix.Reserve(p.listName)
	fix.OpenBody()
	body := p.loaderBody(fix)
	params := []string{p.loaded.name + " " + p.loaded.typ(fix)}
	if p.withName == p.fn.Name() {
		p.addParameters(fix, params)
	} else {
		fix.Replace(p.decl.Body.Lbrace+1, p.decl.Body.Lbrace+1, fix.SplitFunction(p.wrapperBody(fix), p.withComment()+p.withHeader(fix, params)))
	}
	fix.Declare(p.loader(fix, body))
	if p.change = fix.Change("Load with " + p.loaderName + regenerate(p.mocks)); p.change != nil && p.loadsForItself() {
		for _, call := range p.calls {
			p.Fixer.fixed[call] = p.change
		}
	}
	return p.change
}

func (p *preloader) loaderBody(fix *edit.Fix) string {
	if p.tree != nil {
		return p.tree.write(fix)
	}
	if len(p.steps) > 1 {
		return p.loadSeveral(fix)
	}
	var code string
	code, p.loaded = p.steps[0].write(fix, "")
	p.callerName = p.loaded.name
	// A helper that only passes its element on needs no variable.
	if call, ok := strings.CutPrefix(code, p.loaded.name+" := "); ok {
		return "return " + call
	}
	return code + "return " + p.loaded.name + "\n"
}

// loadSeveral declares a struct for the maps.
func (p *preloader) loadSeveral(fix *edit.Fix) string {
	subject := strings.TrimPrefix(edit.Exported(p.loaderName), "Preload")
	name := subject + "Rows"
	if !p.fn.Exported() {
		name = edit.Unexported(name)
	}
	name = fix.Global(name, p.loaderName+"Rows")
	rowsType := types.NewNamed(types.NewTypeName(token.NoPos, p.fn.Pkg(), name, nil), nil, nil)
	p.loaded = variable{name: fix.Local("loaded", "preloaded"), isStruct: true, typ: func(fix *edit.Fix) string { return fix.Qualified(rowsType.Obj()) }}
	p.callerName = "preloaded"
	var code, fields, values []string
	for _, s := range p.steps {
		prelude, m := s.write(fix, p.loaded.name+".")
		code, fields, values = append(code, prelude), append(fields, m.name+" "+m.typ(fix)), append(values, m.name+": "+m.name+",\n")
	}
	p.typeDeclaration = fmt.Sprintf("// %s holds what %s has read. In its zero value nothing is loaded.\ntype %[1]s struct {\n%[3]s\n}\n\n", name, p.loaderName, strings.Join(fields, "\n"))
	return strings.Join(code, "\n") + "\nreturn " + name + "{\n" + strings.Join(values, "") + "}\n"
}

func (p *preloader) loader(fix *edit.Fix, body string) string {
	receiver, fixed := "", p.fixed
	if p.isMethod() {
		receiver, fixed = fix.Text(p.decl.Recv)+" ", fixed[1:]
	}
	var params []string
	for _, v := range fixed {
		params = append(params, v.Name()+" "+fix.Type(v.Type()))
	}
	params = append(params, p.listName+" []"+fix.Type(p.element.Type()))
	return p.typeDeclaration + fmt.Sprintf("// %s reads what %s needs for many calls at once.\n// If a query fails, its map is nil and each call reads for itself.\n"+
		"func %s%[1]s(%[4]s) %[5]s {\n%[6]s}\n", p.loaderName, p.withName, receiver, strings.Join(params, ", "), p.loaded.typ(fix), body)
}

func (p *preloader) addParameters(fix *edit.Fix, params []string) {
	list := p.decl.Type.Params
	if len(list.List) == 0 {
		fix.Replace(list.Closing, list.Closing, strings.Join(params, ", "))
		return
	}
	end := list.List[len(list.List)-1].End()
	fix.Replace(end, end, ", "+strings.Join(params, ", "))
}

func (p *preloader) withComment() string {
	return fmt.Sprintf("// %s is %s with the rows from %s.\n", p.withName, p.fn.Name(), p.loaderName)
}

func (p *preloader) withHeader(fix *edit.Fix, more []string) string {
	receiver, results := "", ""
	if p.decl.Recv != nil {
		receiver = fix.Text(p.decl.Recv) + " "
	}
	if p.decl.Type.Results != nil {
		results = " " + fix.Text(p.decl.Type.Results)
	}
	var params []string
	for _, field := range p.decl.Type.Params.List {
		params = append(params, fix.Text(field))
	}
	return fmt.Sprintf("func %s%s(%s)%s", receiver, p.withName, strings.Join(append(params, more...), ", "), results)
}

func (p *preloader) wrapperBody(fix *edit.Fix) string {
	rows := "nil"
	if p.loadsForItself() {
		rows = p.loadOne()
	} else if p.loaded.isStruct {
		rows = p.loaded.typ(fix) + "{}"
	}
	var args []string
	for v := range p.fn.Signature().Params().Variables() {
		args = append(args, p.passOn(v))
	}
	call := p.withName + "(" + strings.Join(append(args, rows), ", ") + ")"
	if recv := p.fn.Signature().Recv(); recv != nil {
		call = recv.Name() + "." + call
	}
	if p.fn.Signature().Results().Len() > 0 {
		call = "return " + call
	}
	return call + "\n"
}

// passOn gives a blank parameter, which the body cannot look at, any value of its type.
func (p *preloader) passOn(v *types.Var) string {
	if v.Name() != "_" {
		return v.Name()
	}
	return "*new(" + p.typeText(v) + ")"
}

func (p *preloader) typeText(v *types.Var) string {
	for _, list := range []*ast.FieldList{p.decl.Recv, p.decl.Type.Params} {
		for i := 0; list != nil && i < len(list.List); i++ {
			if plan.Within(list.List[i], v.Pos()) {
				return p.pkg.Edits.TextOf(list.List[i].Type)
			}
		}
	}
	return ""
}

func (p *preloader) loadOne() string {
	function, fixed := p.loaderName, p.fixed
	if p.isMethod() {
		function, fixed = fixed[0].Name()+"."+function, fixed[1:]
	}
	var args []string
	for _, v := range fixed {
		args = append(args, v.Name())
	}
	return function + "(" + strings.Join(append(args, "[]"+p.typeText(p.element)+"{"+p.element.Name()+"}"), ", ") + ")"
}
