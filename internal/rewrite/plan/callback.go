package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
)

// A walk is how a function calls its callback: before it returns, and at most once for each element.
type walk struct {
	list, callback int  // among its arguments
	element, index int  // among the callback's parameters; -1 for one that it lacks
	stops          bool // it may not reach every element
}

const lo = "github.com/samber/lo"

var knownWalks = []struct {
	path, names string
	walk
}{
	{"slices", "DeleteFunc", walk{0, 1, 0, -1, false}},
	{"slices", "ContainsFunc IndexFunc", walk{0, 1, 0, -1, true}},
	{lo, "Map UniqMap FlatMap FilterMap Filter Reject RejectMap FilterReject ForEach", walk{0, 1, 0, 1, false}},
	{lo, "MapErr FlatMapErr FilterErr RejectErr ForEachWhile", walk{0, 1, 0, 1, true}},
	{lo, "UniqBy GroupBy GroupByMap PartitionBy KeyBy Associate SliceToMap FilterSliceToMap CountBy CountValuesBy SumBy MeanBy", walk{0, 1, 0, -1, false}},
	{lo, "ContainsBy EveryBy SomeBy NoneBy Find FindIndexOf FindLastIndexOf DropWhile DropRightWhile TakeWhile", walk{0, 1, 0, -1, true}},
	{lo, "UniqByErr GroupByErr GroupByMapErr PartitionByErr KeyByErr CountByErr SumByErr FindErr", walk{0, 1, 0, -1, true}},
	{lo, "FindOrElse", walk{0, 2, 0, -1, true}},
	{lo, "Reduce ReduceRight", walk{0, 1, 1, 2, false}},
	{lo, "MapKeys MapValues", walk{0, 1, 0, 1, false}},
	{lo, "PickBy OmitBy MapEntries MapToSlice FilterMapToSlice", walk{0, 1, 1, 0, false}},
}

// IsCallback reports whether the loop is a call that runs a function literal for each element. Its
// Stmt then only wraps that call, and a return goes on to the next element.
func (l *Loop) IsCallback() bool { return l.walk != nil }

// readCallback returns nil unless a call is known to run a literal for the elements of a list, and
// code can go ahead of it.
func (x *Index) readCallback(call *ast.CallExpr) *Loop {
	w, anchor := x.walkOf(call), x.runsFirstIn(call)
	if w == nil || anchor == nil || max(w.list, w.callback) >= len(call.Args) {
		return nil
	}
	literal, ok := ast.Unparen(call.Args[w.callback]).(*ast.FuncLit)
	if !ok {
		return nil
	}
	for i, arg := range call.Args {
		if i != w.list && x.actsBefore(arg, arg.End()) {
			return nil
		}
	}
	sig, _ := x.Info.TypeOf(literal).(*types.Signature)
	param := func(i int) *types.Var {
		if i < 0 || i >= sig.Params().Len() {
			return nil
		}
		return sig.Params().At(i)
	}
	loop := &Loop{Stmt: &ast.ExprStmt{X: call}, Anchor: x.withLabels(anchor), Body: literal.Body, List: call.Args[w.list],
		index: param(w.index), element: param(w.element), walk: w}
	results := slices.Collect(sig.Results().Variables())
	loop.searches = len(results) == 0 || !isError(results[len(results)-1].Type()) || strings.HasSuffix(types.ExprString(call.Fun), "FindErr")
	list, ok := x.Info.TypeOf(loop.List).Underlying().(interface{ Elem() types.Type })
	if !ok || !loop.walksList(x.Info.TypeOf(loop.List)) || loop.element != nil && !types.Identical(list.Elem(), loop.element.Type()) {
		return nil
	}
	x.parents[loop.Stmt] = x.parents[call]
	return loop
}

func (x *Index) walkOf(call *ast.CallExpr) *walk {
	fn := typeutil.StaticCallee(x.Info, call)
	if fn == nil || fn.Signature().Recv() != nil || fn.Signature().Variadic() {
		return nil
	}
	if decl := x.funcs[fn.Origin()]; decl != nil {
		return x.readWalk(decl, slices.Collect(fn.Origin().Signature().Params().Variables()))
	}
	for _, known := range knownWalks {
		if known.path == pathOf(fn) && slices.Contains(strings.Fields(known.names), fn.Name()) {
			return &known.walk
		}
	}
	return nil
}

// runsFirstIn returns the statement of a block that always makes a call, and does nothing before it.
func (x *Index) runsFirstIn(call *ast.CallExpr) ast.Stmt {
	for n := ast.Node(call); ; n = x.Parent(n) {
		switch n := n.(type) {
		case nil, *ast.FuncLit, *ast.ForStmt, *ast.GoStmt, *ast.DeferStmt, *ast.CaseClause, *ast.CommClause:
			return nil
		case *ast.BinaryExpr:
			if (n.Op == token.LAND || n.Op == token.LOR) && Encloses(n.Y, call) {
				return nil
			}
		case *ast.GenDecl:
			if !Encloses(n.Specs[0], call) {
				return nil
			}
		case ast.Stmt:
			if _, _, inList := x.Siblings(x.withLabels(n)); inList && !x.actsBefore(n, call.Pos()) {
				return n
			} else if inList {
				return nil
			}
		}
	}
}

// actsBefore reports whether the part of some code up to a position may have an effect or declare a name.
func (x *Index) actsBefore(code ast.Node, end token.Pos) (acts bool) {
	ast.Inspect(code, func(n ast.Node) bool {
		if n != nil && n.End() <= end {
			switch n := n.(type) {
			case ast.Stmt:
				acts = true
			case *ast.UnaryExpr:
				acts = acts || n.Op == token.ARROW
			case *ast.CallExpr:
				acts = acts || !x.onlyComputes(n)
			}
		}
		return !Is[*ast.FuncLit](n)
	})
	return acts
}

func (x *Index) onlyComputes(call *ast.CallExpr) bool {
	return x.Info.Types[call.Fun].IsType() || slices.Contains([]string{"len", "cap", "make", "new"}, x.Builtin(call))
}

// readWalk understands a function of the package that hands the elements of one parameter to
// another, and does nothing else but build its result.
func (x *Index) readWalk(decl *ast.FuncDecl, params []*types.Var) *walk {
	w := &walk{element: -1, index: -1}
	w.callback = slices.IndexFunc(params, func(v *types.Var) bool { return underlyingIs[*types.Signature](v.Type()) })
	if w.callback < 0 || len(x.uses[params[w.callback]]) != 1 {
		return nil
	}
	use := x.uses[params[w.callback]][0]
	call, ok := x.Parent(use).(*ast.CallExpr)
	if !ok || call.Fun != use {
		return nil
	}
	stmt := x.Parent(x.repeatedWith(call))
	if x.Parent(stmt) != decl.Body {
		return nil
	}
	// The list's type may be a type parameter, so it is judged where the function is called.
	var loop *Loop
	switch stmt := stmt.(type) {
	case *ast.RangeStmt:
		loop = x.readRange(stmt)
	case *ast.ForStmt:
		loop = x.readCount(stmt)
	}
	if loop == nil || !x.alwaysReaches(decl, loop, call) || !x.onlyBuilds(decl, loop, call) {
		return nil
	}
	list := x.Var(loop.List)
	for i, arg := range call.Args {
		if v := x.Var(arg); v != nil && v == loop.index {
			w.index = i
		} else if v != nil && v == loop.element || x.isCurrent(arg, loop) {
			w.element = i
		}
	}
	w.stops = contains(loop.Body, func(n ast.Node) bool {
		branch, ok := n.(*ast.BranchStmt)
		return Is[*ast.ReturnStmt](n) || ok && branch.Tok != token.CONTINUE
	})
	if w.list = slices.Index(params, list); w.list < 0 || loop.counts && !underlyingIs[*types.Slice](list.Type()) && !isSliceParam(list.Type()) {
		return nil
	}
	return w
}

// isSliceParam reports whether a type is a type parameter that is declared as ~[]E.
func isSliceParam(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	if !ok || iface.NumEmbeddeds() != 1 {
		return false
	}
	union, ok := iface.EmbeddedType(0).(*types.Union)
	return ok && union.Len() == 1 && underlyingIs[*types.Slice](union.Term(0).Type())
}

// isCurrent reports whether an expression is a loop's list at the loop's index.
func (x *Index) isCurrent(e ast.Node, loop *Loop) bool {
	entry, ok := e.(*ast.IndexExpr)
	return ok && loop.index != nil && x.Var(entry.X) == x.Var(loop.List) && x.Var(entry.Index) == loop.index
}

// alwaysReaches reports whether each iteration makes a call, and only an empty list keeps the loop from running.
func (x *Index) alwaysReaches(decl *ast.FuncDecl, loop *Loop, call *ast.CallExpr) bool {
	for n := ast.Node(call); n != loop.Body; n = x.Parent(n) {
		operation, ok := x.Parent(n).(*ast.BinaryExpr)
		if Is[*ast.BlockStmt](n) || Is[*ast.IfStmt](n) && x.Parent(n) != loop.Body ||
			ok && (operation.Op == token.LAND || operation.Op == token.LOR) && Encloses(operation.Y, call) {
			return false
		}
	}
	list := types.ExprString(loop.List)
	return !contains(decl.Body, func(n ast.Node) bool {
		if n.End() > call.Pos() || !Is[*ast.ReturnStmt](n) && !Is[*ast.BranchStmt](n) {
			return false
		}
		guard, ok := x.Parent(x.Parent(n)).(*ast.IfStmt)
		return !ok || guard.Else != nil || !slices.Contains([]string{list + " == nil", "len(" + list + ") == 0"}, types.ExprString(guard.Cond))
	})
}

// onlyBuilds reports whether a function, apart from one call, changes nothing but memory of its own.
func (x *Index) onlyBuilds(decl *ast.FuncDecl, loop *Loop, callback *ast.CallExpr) bool {
	isOwn := func(list ast.Expr) bool {
		if entry, ok := list.(*ast.IndexExpr); ok && underlyingIs[*types.Map](x.Info.TypeOf(entry.X)) && x.Builtin(exprOf(x.Parent(list))) == "append" {
			list = entry.X // groups[key] = append(groups[key], element)
		}
		v := x.Var(list)
		stmt, value := x.Declaration(v)
		return v != nil && (v.Kind() == types.ResultVar || stmt != nil && (value == nil || x.allocates(value))) &&
			!slices.ContainsFunc(x.uses[v], func(id *ast.Ident) bool { return x.isAssigned(id) && !x.appendsToItself(id, v) })
	}
	isForeign := func(place ast.Expr) bool {
		if entry, ok := place.(*ast.IndexExpr); ok {
			return !isOwn(entry.X)
		}
		v := x.Var(place)
		return !Is[*ast.Ident](place) || v != nil && (isGlobal(v) || v == x.Var(loop.List) || v == loop.index || v == loop.element)
	}
	return !contains(decl.Body, func(n ast.Node) bool {
		counter, _ := loop.Stmt.(*ast.ForStmt)
		switch n := n.(type) {
		case *ast.AssignStmt:
			return (counter == nil || n != counter.Init) && slices.ContainsFunc(n.Lhs, isForeign)
		case *ast.IncDecStmt:
			return (counter == nil || n != counter.Post) && isForeign(n.X)
		case *ast.UnaryExpr:
			return n.Op == token.AND || n.Op == token.ARROW
		case *ast.CallExpr:
			return n != callback && !x.onlyComputes(n) && (x.Builtin(n) != "append" || !isOwn(n.Args[0]))
		case *ast.BranchStmt:
			return n.Tok == token.GOTO
		case *ast.RangeStmt, *ast.ForStmt:
			return n != loop.Stmt
		case *ast.FuncLit, *ast.GoStmt, *ast.DeferStmt, *ast.SendStmt, *ast.SelectStmt:
			return true
		}
		return false
	})
}

func exprOf(n ast.Node) ast.Expr {
	e, _ := n.(ast.Expr)
	return e
}

// callbackHalts refuses a callback that may answer a failed query by returning, which ends no loop.
func (p *Plan) callbackHalts() *guard.Refusal {
	call := p.Finish
	// A statement that halts on any error leaves no error for a later return to meet.
	end := p.Loop.Body.End()
	stmt := p.Statement(call)
	next, _ := p.Parent(stmt).(*ast.IfStmt)
	if _, after, _ := p.Siblings(stmt); len(after) > 0 {
		next, _ = after[0].(*ast.IfStmt)
	}
	if assign, ok := stmt.(*ast.AssignStmt); ok && next != nil && len(next.Body.List) > 0 && p.Halts(next.Body.List[len(next.Body.List)-1]) &&
		(next.Init == nil || next.Init == stmt) && types.ExprString(next.Cond) == types.ExprString(assign.Lhs[len(assign.Lhs)-1])+" != nil" &&
		isError(p.Info.TypeOf(assign.Lhs[len(assign.Lhs)-1])) {
		end = next.Body.End()
	}
	return CarriesOn.RefuseIf("callback-returns-on-error", p.Loop.Stmt, contains(p.Loop.Body, func(n ast.Node) bool {
		// A deferred call may recover.
		return Is[*ast.DeferStmt](n) || Is[*ast.ReturnStmt](n) && call.Pos() < n.End() && n.Pos() < end
	}))
}
