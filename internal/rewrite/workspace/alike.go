package workspace

import (
	"go/ast"
	"go/constant"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// ReadAlike reports whether nothing in the source at hand tells against calling many in place of one for each
// key: the same types declare both, many only reads, has no query in a loop and makes up no rows, and their
// filters have the same words.
func (w *Workspace) ReadAlike(one, many *types.Func) bool {
	if !slices.Equal(w.declarers(one), w.declarers(many)) {
		return false // a decorator of one alone would be bypassed
	}
	single, batch := w.filtersOf(one), w.filtersOf(many)
	return !batch.doesMore && !batch.seen[one] && maps.Equal(single.words, batch.words)
}

// declarers names the types with a method behind fn that reaches the database.
func (w *Workspace) declarers(fn *types.Func) (names []string) {
	for _, body := range w.Bodies(fn) {
		if recv := body.Func.Signature().Recv(); recv != nil && w.Declaring(body.Func).Sends(body.BodyOf(body.Func)) {
			names = append(names, plan.TypeName(catalog.Named(recv.Type())))
		}
	}
	slices.Sort(names)
	return names
}

// filters are what a function, and those through which it queries, say about the rows that they want.
type filters struct {
	*Workspace
	words    map[string]bool // columns, constants, and steps such as Limit
	seen     map[*types.Func]bool
	doesMore bool
}

func (w *Workspace) filtersOf(fn *types.Func) *filters {
	f := &filters{Workspace: w, words: map[string]bool{}, seen: map[*types.Func]bool{}}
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

var (
	sqlWord      = regexp.MustCompile(`[a-z_][a-z0-9_]*`)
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
		if pkg.Sends(code) {
			f.addBody(pkg, code)
			f.doesMore = f.doesMore || fillsMissingKeys(pkg, body.Func, code)
		}
	}
}

func (f *filters) addBody(pkg *Package, body *ast.BlockStmt) {
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.RangeStmt:
			f.doesMore = f.doesMore || pkg.Sends(n.Body) && !mentionsChunks(n.X)
		case *ast.CallExpr:
			f.addCall(pkg, n)
		case ast.Expr:
			if text := constantText(pkg, n); strings.Contains(text, "where ") {
				f.addText(text)
			}
		}
	}
}

// fillsMissingKeys finds a function that gives its map an entry for each key that it was asked for, row or not:
//
//	for _, id := range ids { if users[id] == nil { users[id] = &User{Name: "deleted"} } }
func fillsMissingKeys(pkg *Package, fn *types.Func, body *ast.BlockStmt) bool {
	results := fn.Signature().Results()
	if results.Len() == 0 {
		return false
	}
	for n := range ast.Preorder(body) {
		loop, ok := n.(*ast.RangeStmt)
		if !ok {
			continue
		}
		list := pkg.Var(loop.X)
		if list != nil && list.Kind() == types.ParamVar && setsEntry(pkg, loop.Body, results.At(0).Type()) {
			return true
		}
	}
	return false
}

func setsEntry(pkg *Package, body *ast.BlockStmt, mapType types.Type) bool {
	if _, isMap := mapType.Underlying().(*types.Map); !isMap {
		return false
	}
	for n := range ast.Preorder(body) {
		if assign, ok := n.(*ast.AssignStmt); ok {
			if entry, ok := assign.Lhs[0].(*ast.IndexExpr); ok && types.Identical(pkg.Info.TypeOf(entry.X), mapType) {
				return true
			}
		}
	}
	return false
}

func mentionsChunks(list ast.Expr) bool {
	return strings.Contains(strings.ToLower(types.ExprString(list)), "chunk")
}

func (f *filters) addCall(pkg *Package, call *ast.CallExpr) {
	fn, ok := typeutil.Callee(pkg.Info, call).(*types.Func)
	switch {
	case !ok || fn.Pkg() == nil:
	case catalog.Owner(fn.Pkg().Path()) == nil:
		if pkg.Sends(call) {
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

func (f *filters) addCondition(pkg *Package, arg ast.Expr) {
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

func constantText(pkg *Package, e ast.Expr) string {
	if value := pkg.Info.Types[e].Value; value != nil && value.Kind() == constant.String {
		return strings.ToLower(constant.StringVal(value))
	}
	return ""
}

func (f *filters) addText(text string) {
	for _, word := range sqlWord.FindAllString(besideFilter.ReplaceAllString(text, ""), -1) {
		f.words[word] = true
	}
}
