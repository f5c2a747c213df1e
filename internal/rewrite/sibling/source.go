package sibling

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Source is what the bodies behind a sibling show about how it may be called.
type Source struct {
	TakesAny  bool // number of keys: it sends them in chunks, or as an array
	TakesNone bool // an empty list is neither an error nor "no filter"
	NilOnFail bool // it returns no result beside an error
}

// Read returns false if anything in the source at hand tells against calling the sibling in place of the callee for
// each key. The same types must declare both, their filters must have the same words, and the sibling must only read,
// with no query in a loop and no made-up rows.
func (s *Sibling) Read(w *workspace.Workspace) (Source, bool) {
	if !slices.Equal(declarers(w, s.Callee), declarers(w, s.Func)) {
		return Source{}, false // a decorator of one alone would be bypassed
	}
	single, batch := s.filtersOf(w, s.Callee, nil), s.filtersOf(w, s.Func, s.Filter)
	source := Source{TakesAny: batch.takesAny, TakesNone: batch.leavesIfEmpty || !batch.needsKeys && len(w.Bodies(s.Func)) > 0, NilOnFail: isNilOnFail(w, s.Func)}
	return source, !batch.doesMore && !batch.seen[s.Callee] && maps.Equal(single.words, batch.words) && batch.usesKeys == (s.Filter != nil)
}

// declarers names the types with a method behind fn that reaches the database.
func declarers(w *workspace.Workspace, fn *types.Func) (names []string) {
	for _, body := range w.Bodies(fn) {
		if recv := body.Func.Signature().Recv(); recv != nil && w.Declaring(body.Func).Sends(body.BodyOf(body.Func)) {
			names = append(names, plan.TypeName(catalog.Named(recv.Type())))
		}
	}
	slices.Sort(names)
	return names
}

func isNilOnFail(w *workspace.Workspace, fn *types.Func) bool {
	for _, body := range w.Bodies(fn) {
		isNil := func(e ast.Expr) bool { return body.Info.Types[e].IsNil() }
		for n := range ast.Preorder(body.BodyOf(body.Func)) {
			if exit, ok := n.(*ast.ReturnStmt); ok && !slices.ContainsFunc(exit.Results, isNil) {
				return false
			}
		}
	}
	return len(w.Bodies(fn)) > 0
}

// filters are what a function, and those through which it queries, say about the rows that they want.
type filters struct {
	*workspace.Workspace
	row   *types.Named
	words map[string]bool // columns, constants, steps such as Limit, and the fields of a row that are set afterwards
	seen  map[*types.Func]bool

	doesMore, takesAny       bool
	leavesIfEmpty, needsKeys bool

	keys     *types.Var // the one field of a filter struct that is set, or nil
	filter   types.Type // that struct
	usesKeys bool
}

func (s *Sibling) filtersOf(w *workspace.Workspace, fn *types.Func, keys *types.Var) *filters {
	f := &filters{Workspace: w, row: s.Row(), words: map[string]bool{}, seen: map[*types.Func]bool{}, keys: keys}
	for param := range fn.Signature().Params().Variables() {
		if keys != nil && slices.Contains(fieldsOf(param.Type()), keys) {
			f.filter = model.Deref(param.Type())
		}
	}
	f.addFunction(fn)
	for _, word := range saysNothing {
		delete(f.words, word)
	}
	return f
}

// saysNothing lists the words by which a query for one key and one for many differ anyway.
var saysNothing = strings.Fields("and any as asc by id in order select unnest where")

// narrowingSteps are those of ORMs and builders that change the rows without naming a column.
var narrowingSteps = []string{"Limit", "Offset", "Unscoped", "Scopes", "Or", "Not", "Distinct", "Preload"}

// failOnEmpty lists the functions that make an error, or IN (), of an empty list.
var failOnEmpty = []string{"sqlx.In", "bun.In", "bun.List", "strings.Join", "strings.Repeat"}

var (
	reorders     = regexp.MustCompile(`^(Sort|Compact|Delete|Slice|Stable)(Stable)?(Func)?$|^(Ints|Strings|Reverse)$`)
	sqlWord      = regexp.MustCompile(`[a-z_][a-z0-9_]*`)
	narrowing    = regexp.MustCompile(`where |^\s*(and|limit|offset) |limit [?$%\d]|= ?\?|any\(`)
	besideFilter = regexp.MustCompile(`(?s)^.*\bwhere\b|\blimit 1\b`)
)

func (f *filters) addFunction(fn *types.Func) {
	if f.seen[fn] {
		return
	}
	f.seen[fn] = true
	for _, body := range f.Bodies(fn) {
		pkg, code := f.Declaring(body.Func), body.BodyOf(body.Func)
		if _, writes := pkg.Effects.Hazards(code.Pos(), code.End())[hazard.Writes]; writes {
			f.doesMore = true
		}
		if pkg.Sends(code) || workspace.InterfaceOf(fn) == nil { // a double says nothing
			f.addCode(pkg, code)
		}
	}
}

func (f *filters) addCode(pkg *workspace.Package, code ast.Node) {
	ast.Inspect(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.IfStmt:
			return f.addIf(pkg, n)
		case *ast.RangeStmt:
			f.takesAny = f.takesAny || mentionsChunks(n.X)
			f.doesMore = f.doesMore || pkg.Sends(n.Body) && !mentionsChunks(n.X) || fillsMissingKeys(pkg, n)
		case *ast.AssignStmt:
			f.addAssignment(pkg, n)
		case *ast.CallExpr:
			f.addCall(pkg, n)
		case *ast.SliceExpr: // a page that is cut out in Go
			f.doesMore = f.doesMore || f.isRows(pkg.Info.TypeOf(n))
		case ast.Expr:
			if f.addUseOfFilter(pkg, n); narrowing.MatchString(constantText(pkg, n)) {
				f.addText(constantText(pkg, n))
			}
		}
		return true
	})
}

// addIf reports whether all of the statement may run.
func (f *filters) addIf(pkg *workspace.Package, choice *ast.IfStmt) bool {
	if choice.Init == nil && f.isOff(pkg, choice.Cond) {
		if choice.Else != nil {
			f.addCode(pkg, choice.Else)
		}
		return false
	}
	for n := range ast.Preorder(choice.Cond) {
		test, ok := n.(*ast.BinaryExpr)
		if !ok || !isParameterList(pkg, measured(pkg, test.X)) {
			continue
		}
		body := choice.Body.List
		leaves := test == choice.Cond && test.Op == token.EQL && len(body) > 0 && succeeds(pkg, body[len(body)-1])
		f.leavesIfEmpty, f.needsKeys = f.leavesIfEmpty || leaves && isZero(pkg, test.Y) && !pkg.Sends(choice.Body), true
	}
	return true
}

// measured returns the x of len(x), and any other expression as it is.
func measured(pkg *workspace.Package, e ast.Expr) ast.Expr {
	if call, ok := e.(*ast.CallExpr); ok && pkg.Builtin(call) == "len" {
		return call.Args[0]
	}
	return e
}

func isParameterList(pkg *workspace.Package, e ast.Expr) bool {
	v := pkg.Var(e)
	return v != nil && v.Kind() == types.ParamVar && isSlice(v.Type())
}

func isSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

func succeeds(pkg *workspace.Package, stmt ast.Stmt) bool {
	exit, ok := stmt.(*ast.ReturnStmt)
	return ok && (len(exit.Results) == 0 || pkg.Info.Types[exit.Results[len(exit.Results)-1]].IsNil())
}

func (f *filters) isRows(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && f.row != nil && catalog.Named(list.Elem()) == f.row
}

// addAssignment notes user.Roles = ..., which both functions must have.
func (f *filters) addAssignment(pkg *workspace.Package, assign *ast.AssignStmt) {
	for _, place := range assign.Lhs {
		if field, ok := place.(*ast.SelectorExpr); ok && pkg.Info.Selections[field] != nil && f.row != nil && catalog.Named(pkg.Info.TypeOf(field.X)) == f.row {
			f.words["."+field.Sel.Name] = true
		}
	}
}

// fillsMissingKeys finds a loop that gives the result an entry for each key that was asked for, row or not:
//
//	for _, id := range ids { if users[id] == nil { users[id] = &User{Name: "deleted"} } }
func fillsMissingKeys(pkg *workspace.Package, loop *ast.RangeStmt) bool {
	results := pkg.FuncOf(loop).Type.Results
	if results.NumFields() == 0 || !isParameterList(pkg, loop.X) {
		return false
	}
	for n := range ast.Preorder(loop.Body) {
		if assign, ok := n.(*ast.AssignStmt); ok {
			entry, ok := assign.Lhs[0].(*ast.IndexExpr)
			if ok && !isSlice(pkg.Info.TypeOf(entry.X)) && types.Identical(pkg.Info.TypeOf(entry.X), pkg.Info.TypeOf(results.List[0].Type)) {
				return true
			}
		}
	}
	return false
}

func mentionsChunks(list ast.Expr) bool {
	return strings.Contains(strings.ToLower(types.ExprString(list)), "chunk")
}

func (f *filters) addCall(pkg *workspace.Package, call *ast.CallExpr) {
	fn, ok := typeutil.Callee(pkg.Info, call).(*types.Func)
	switch {
	case !ok || fn.Pkg() == nil:
	case slices.Contains([]string{"sort", "slices"}, fn.Pkg().Path()) && reorders.MatchString(fn.Name()):
		f.doesMore = f.doesMore || isParameterList(pkg, call.Args[0]) // the keys may be the loop's own list
	case slices.Contains(failOnEmpty, fn.Pkg().Name()+"."+fn.Name()):
		f.needsKeys = true
	case catalog.Owner(fn.Pkg().Path()) == nil:
		if pkg.Sends(call) || slices.ContainsFunc(operandsOf(call), func(e ast.Expr) bool { return f.shapesQuery(pkg.Info.TypeOf(e)) }) {
			f.addFunction(fn)
		}
	case slices.Contains(narrowingSteps, fn.Name()):
		f.words[fn.Name()] = true
	case slices.Contains([]string{"Where", "And", "In", "NotIn"}, fn.Name()):
		for _, arg := range call.Args {
			f.addCondition(pkg, arg)
		}
	}
}

// shapesQuery reports whether a function that is given a value of the type may add conditions, as paginate(db) does.
func (f *filters) shapesQuery(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && named.Obj().Pkg() != nil && (catalog.Owner(named.Obj().Pkg().Path()) != nil || f.isFilter(t))
}

// operandsOf lists the arguments and the receiver.
func operandsOf(call *ast.CallExpr) []ast.Expr {
	if method, ok := call.Fun.(*ast.SelectorExpr); ok {
		return append(slices.Clip(call.Args), method.X)
	}
	return call.Args
}

func (f *filters) addCondition(pkg *workspace.Package, arg ast.Expr) {
	ast.Inspect(arg, func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		value := pkg.Info.Types[e].Value
		if value != nil && value.Kind() == constant.String {
			f.addText(constantText(pkg, e))
		} else if value != nil {
			f.words[value.String()] = true
		}
		return value == nil
	})
}

func constantText(pkg *workspace.Package, e ast.Expr) string {
	if value := pkg.Info.Types[e].Value; value != nil && value.Kind() == constant.String {
		return strings.ToLower(constant.StringVal(value))
	}
	return ""
}

func (f *filters) addText(text string) {
	f.takesAny = f.takesAny || strings.Contains(text, "any(")
	for _, word := range sqlWord.FindAllString(besideFilter.ReplaceAllString(text, ""), -1) {
		f.words[word] = true
	}
}
