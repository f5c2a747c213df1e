package viewload

import (
	"go/ast"
	"go/types"
	"maps"
	"path"
	"slices"
	"text/template/parse"

	"golang.org/x/tools/go/types/typeutil"
)

// A templateSet holds the templates that can call each other.
type templateSet struct {
	defined map[string]definition
	funcs   map[string]ast.Expr
	unknown bool // some of its text cannot be read or parsed
}

// A definition is one named template.
type definition struct {
	tree *parse.Tree
	from templateText
}

// A templateText is the input of one parse.
type templateText struct {
	name, text  string
	left, right string
}

// A template stands for a *template.Template. Its set is nil if nothing is known of it.
type template struct {
	set         *templateSet
	name        string
	left, right string
}

// A templateLoader replays the calls that build a template.
type templateLoader struct {
	*tracer
	parsed map[templateText]map[string]*parse.Tree // nil for a text that does not parse
	files  map[string]string
	shared map[*types.Var]template // package variables and fields
	open   map[*types.Var]template // the variables that are being replayed
	depth  int
}

func newTemplateLoader(t *tracer) *templateLoader {
	return &templateLoader{
		tracer: t,
		parsed: map[templateText]map[string]*parse.Tree{},
		files:  map[string]string{},
		shared: map[*types.Var]template{},
		open:   map[*types.Var]template{},
	}
}

func isTemplateFunc(fn *types.Func) bool {
	return fn.Pkg() != nil && (fn.Pkg().Path() == "text/template" || fn.Pkg().Path() == "html/template")
}

func changesTemplate(method string) bool {
	switch method {
	case "Parse", "ParseFS", "ParseFiles", "ParseGlob", "AddParseTree", "Funcs", "Delims":
		return true
	}
	return false
}

func (l *templateLoader) load(expr ast.Expr) template {
	if expr == nil || l.depth > 4*maxSteps {
		return template{}
	}
	l.depth++
	defer func() { l.depth-- }()
	switch expr := ast.Unparen(expr).(type) {
	case *ast.CallExpr:
		return l.loadCall(expr)
	case *ast.IndexExpr:
		return l.loadElement(expr)
	}
	if variable := l.index().variable(expr); variable != nil {
		return l.loadVariable(variable)
	}
	return template{}
}

// loadElement reads pages["index"].
func (l *templateLoader) loadElement(element *ast.IndexExpr) template {
	key, variable := l.text(element.Index), l.index().variable(element.X)
	if key == "" || variable == nil {
		return template{}
	}
	entries := l.index().stored[variable]
	if values := l.index().assigned[variable]; len(values) == 1 {
		given, _ := l.contents(values[0])
		entries = slices.Concat(entries, given)
	}
	return l.load(l.member(entries, key, l.typeOf(element)).expr)
}

func (l *templateLoader) loadVariable(variable *types.Var) template {
	if t, ok := l.open[variable]; ok {
		return t
	}
	if t, ok := l.shared[variable]; ok {
		return t
	}
	x := l.index()
	l.open[variable] = template{}
	defer delete(l.open, variable)

	// One value starts the template. The others may only carry it on: t, err = t.Parse(text).
	starts := slices.DeleteFunc(slices.Clone(x.assigned[variable]), func(value ast.Expr) bool { return x.chainRoot(value) == variable })
	if fn := x.owners[variable]; fn != nil && len(starts) == 0 {
		starts = l.passed(fn, variable)
	}
	var t template
	if len(starts) == 1 {
		t = l.load(starts[0])
	}
	for _, call := range x.methods[variable] {
		l.open[variable] = t
		if next := l.load(call); next.set == t.set && next.name == t.name {
			t = next
		}
	}
	if variable.IsField() || variable.Parent() == l.Types.Scope() {
		l.shared[variable] = t
	}
	return t
}

// passed returns the argument of a parameter: that of the call being followed, or of the only one.
func (l *templateLoader) passed(fn *types.Func, param *types.Var) []ast.Expr {
	args := l.arguments(param)
	if calls := l.index().callers[fn]; args == nil && len(calls) == 1 {
		l.within(fn, calls[0], func() { args = l.bound[param] })
	}
	return args
}

func (l *templateLoader) loadCall(call *ast.CallExpr) (t template) {
	callee := typeutil.StaticCallee(l.Info, call)
	switch {
	case callee == nil:
		return t
	case !isTemplateFunc(callee):
		l.within(callee.Origin(), call, func() { t = l.load(l.index().result(callee.Origin())) })
		return t
	case callee.Name() == "Must":
		return l.load(call.Args[0])
	case callee.Signature().Recv() == nil:
		t.set = &templateSet{defined: map[string]definition{}, funcs: map[string]ast.Expr{}}
	default:
		t = l.load(receiverOf(l.Info, call))
	}
	if t.set == nil {
		return t
	}
	return l.apply(t, call, callee)
}

func (l *templateLoader) apply(t template, call *ast.CallExpr, callee *types.Func) template {
	first := valueAt(call.Args, 0)
	switch callee.Name() {
	case "New", "Lookup":
		t.name = l.text(first)
	case "Clone":
		t.set = &templateSet{maps.Clone(t.set.defined), maps.Clone(t.set.funcs), t.set.unknown}
	case "Delims":
		t.left, t.right = l.text(first), l.text(valueAt(call.Args, 1))
	case "Funcs":
		entries, _ := l.contents(first)
		for _, e := range entries {
			t.set.funcs[e.key] = e.value
		}
	case "Parse":
		l.parse(t, t.name, l.templateSource(first))
	case "ParseFS":
		files := l.matches(first, l.spread(call, call.Args[1:]))
		if len(files) == 0 {
			t.set.unknown = true
		} else if callee.Signature().Recv() == nil {
			t.name = path.Base(files[0].name)
		}
		for _, file := range files {
			l.parse(t, path.Base(file.name), l.read(file))
		}
	case "Option":
	default:
		t.set.unknown = true
	}
	return t
}

// parse adds the definitions of a text, where "" is one that is not known.
func (l *templateLoader) parse(t template, name, text string) {
	from := templateText{name, text, t.left, t.right}
	trees, done := l.parsed[from]
	if !done && text != "" {
		tree := parse.New(name)
		tree.Mode = parse.SkipFuncCheck
		trees = map[string]*parse.Tree{}
		if _, err := tree.Parse(text, t.left, t.right, trees); err != nil {
			trees = nil
		}
		l.parsed[from] = trees
	}
	t.set.unknown = t.set.unknown || trees == nil
	for name, tree := range trees {
		if _, exists := t.set.defined[name]; !exists || !parse.IsEmptyTree(tree.Root) {
			t.set.defined[name] = definition{tree, from}
		}
	}
}
