package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
)

const holdsMore guard.Reason = "the batch would hold rows that the loop lets go"

// keepsItsRows wants a loop that already holds what the batch will. An export writes each key's
// rows out and forgets them, so with a batch its memory would grow with the whole table.
func keepsItsRows(p *Plan) *guard.Refusal {
	if t := traceRows(p); (p.Many || t.holdsBlob()) && t.streams() {
		p.assume("the rows of all keys fit in memory together", holdsMore.Refuse("rows-are-streamed", t.streamedBy))
	}
	if t := traceCursor(p); t.streams() {
		p.assume("all rows of the loop's cursor fit in memory together", holdsMore.Refuse("cursor-is-streamed", t.streamedBy))
	}
	return nil
}

// A rowTrace follows the rows of one key through the loop.
type rowTrace struct {
	*Plan
	holders map[*types.Var]bool    // of rows, or of something made from one
	results map[*ast.CallExpr]bool // that give such a thing

	kept       bool     // something that outlives the iteration holds them
	streamedBy ast.Node // hands them to a call, or reads them one by one
}

func traceRows(p *Plan) *rowTrace {
	t := &rowTrace{Plan: p, holders: map[*types.Var]bool{}, results: map[*ast.CallExpr]bool{p.Call: true, p.Finish: true}}
	for n := range ast.Preorder(p.Statement(p.Call)) {
		if call, ok := n.(*ast.CallExpr); ok && Encloses(p.Finish, call) {
			t.fillArguments(call)
		}
	}
	t.spread()
	return t
}

// traceCursor follows the rows that the loop itself walks, if the fix reads them all first.
func traceCursor(p *Plan) *rowTrace {
	t := &rowTrace{Plan: p, holders: map[*types.Var]bool{}, results: map[*ast.CallExpr]bool{}}
	if p.Cursor == nil {
		return t
	}
	for _, v := range p.Cursor.Carried {
		if !isNumber(v.Type()) { // a list of keys is small
			t.holders[v] = true
		}
	}
	t.spread()
	return t
}

func (t *rowTrace) streams() bool { return !t.kept && t.streamedBy != nil }

// holdsBlob reports whether one row may be large by itself, as a file's content is.
func (t *rowTrace) holdsBlob() bool {
	for v := range t.holders {
		if types.Identical(v.Type().Underlying(), types.NewSlice(types.Typ[types.Byte])) {
			return true
		}
	}
	return false
}

func (t *rowTrace) spread() {
	for known := -1; known < len(t.holders)+len(t.results); {
		known = len(t.holders) + len(t.results)
		for n := range ast.Preorder(t.Loop.Body) {
			t.follow(n)
		}
	}
}

func (t *rowTrace) follow(n ast.Node) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, lhs := range n.Lhs {
			if t.carries(n.Rhs[min(i, len(n.Rhs)-1)]) && !t.keepsFew(n, lhs) {
				t.store(lhs)
			}
		}
	case *ast.ValueSpec:
		if slices.ContainsFunc(n.Values, t.carries) {
			for _, name := range n.Names {
				t.store(name)
			}
		}
	case *ast.RangeStmt:
		if t.carries(n.X) && n.Value != nil {
			t.store(n.Value)
		}
	case *ast.ReturnStmt:
		t.followReturn(n)
	case *ast.CallExpr:
		t.followCall(n)
	}
}

// keepsFew finds the stores to an outer variable that leave most rows behind: last = row.Name, and
// the append of a row that has passed a test.
func (t *rowTrace) keepsFew(assign *ast.AssignStmt, place ast.Expr) bool {
	v := t.rootOf(place)
	if v == nil || !Within(t.Loop.Body, assign.Pos()) || Within(t.Loop.Body, v.Pos()) {
		return false
	}
	overwrites := assign.Tok == token.ASSIGN && t.Var(place) != nil && !slices.ContainsFunc(t.Uses(v), func(use *ast.Ident) bool {
		return Within(t.Loop.Body, use.Pos()) && !t.isAssigned(use)
	})
	return overwrites || t.isForChosenRows(assign)
}

func (t *rowTrace) isForChosenRows(stmt ast.Stmt) bool {
	body := t.repeatedWith(stmt)
	test, ok := t.Parent(t.Parent(stmt)).(*ast.IfStmt)
	return ok && body != t.Loop.Body && test.Else == nil && Encloses(body, test) && t.carries(test.Cond)
}

func (t *rowTrace) followReturn(stmt *ast.ReturnStmt) {
	givesRows := slices.ContainsFunc(stmt.Results, func(e ast.Expr) bool { return !isError(t.Info.TypeOf(e)) && t.carries(e) })
	if givesRows && (t.Loop.IsCallback() || t.Loop.IsFunction()) {
		t.kept = true // as lo.Map does
	}
}

func (t *rowTrace) followCall(call *ast.CallExpr) {
	if t.Builtin(call) != "" || t.Info.Types[call.Fun].IsType() || Encloses(t.Finish, call) {
		return
	}
	var receiver ast.Expr
	if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && t.Info.Selections[method] != nil {
		receiver = method.X
	}
	if t.readsCursor(receiver) || slices.ContainsFunc(call.Args, t.readsCursor) {
		t.fillArguments(call)
		if slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return !isNumber(pointee(t.Info.TypeOf(arg))) }) {
			t.streamedBy = call
		}
		return
	}
	if fn, ok := typeutil.Callee(t.Info, call).(*types.Func); ok && catalog.Owner(pathOf(fn)) != nil {
		if t.carries(call) {
			t.fillArguments(call) // a further query, whose key comes from a row
		}
		return
	}
	if !slices.ContainsFunc(call.Args, t.carries) {
		return
	}
	t.streamedBy = call
	if receiver != nil && gathers(t.Info.TypeOf(receiver)) {
		t.store(receiver)
	}
	if len(call.Args) > 0 && gathers(t.Info.TypeOf(call.Args[0])) {
		t.store(call.Args[0]) // fmt.Fprint(&text, row)
	}
}

func (t *rowTrace) readsCursor(e ast.Expr) bool {
	return e != nil && isRows(t.Info.TypeOf(e)) && t.carries(e)
}

// gathers knows the writers that keep what they are given.
func gathers(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && slices.Contains([]string{"strings.Builder", "bytes.Buffer"}, TypeName(named))
}

// fillArguments takes the pointers among the arguments of a query or a scan for its destinations.
func (t *rowTrace) fillArguments(call *ast.CallExpr) {
	for _, arg := range call.Args {
		if target := AddressOf(arg); target != nil {
			t.hold(target)
		} else if v := t.Var(arg); v != nil && underlyingIs[*types.Pointer](v.Type()) && !catalog.IsHandle(v.Type()) {
			t.hold(arg)
		}
	}
}

// carries reports whether a value is made of rows. A length is not.
func (t *rowTrace) carries(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.CallExpr:
			found = found || t.results[n]
			return t.lengthOf(n) == nil
		case *ast.Ident:
			found = found || t.holders[t.Var(n)]
		}
		return !found
	})
	return found
}

// store notes that a place is given rows. A total or an error takes no more room for more of them.
func (t *rowTrace) store(place ast.Expr) {
	if typ := t.Info.TypeOf(place); typ != nil && !isError(typ) && (!isNumber(typ) || Is[*ast.IndexExpr](place) || t.isRangeValue(place)) {
		t.hold(place)
	}
}

func (t *rowTrace) isRangeValue(place ast.Expr) bool { return Is[*ast.RangeStmt](t.Parent(place)) }

func (t *rowTrace) hold(place ast.Expr) {
	v := t.rootOf(place)
	if v == nil {
		return
	}
	t.holders[v] = true
	t.kept = t.kept || !Within(t.Loop.Body, v.Pos()) || t.leadsOut(v, place)
}

// leadsOut finds owner.Dogs = dogs, where owner := &owners[i] points out of the iteration.
func (t *rowTrace) leadsOut(v *types.Var, place ast.Expr) bool {
	value := t.OnlyValue(v)
	return t.Var(place) == nil && value != nil && !t.allocates(value) && underlyingIs[*types.Pointer](v.Type())
}

// rootOf returns the variable at which a path such as &owners[i].Dogs starts, or nil.
func (x *Index) rootOf(path ast.Expr) *types.Var {
	switch path := ast.Unparen(path).(type) {
	case *ast.SelectorExpr:
		if x.Info.Selections[path] == nil {
			return x.Var(path.Sel)
		}
		return x.rootOf(path.X)
	case *ast.IndexExpr:
		return x.rootOf(path.X)
	case *ast.StarExpr:
		return x.rootOf(path.X)
	case *ast.UnaryExpr:
		return x.rootOf(path.X)
	}
	return x.Var(path)
}

func isNumber(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&(types.IsNumeric|types.IsBoolean) != 0
}
