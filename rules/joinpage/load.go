package joinpage

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/joins"
)

// A load is a local list that holds all the rows of a query.
type load struct {
	*chain.Func
	call *ast.CallExpr
	list *types.Var
	end  token.Pos // of the code that fills the list
}

// loadOf finds the list that a read fills: its destination, its result, or what a loop over its cursor builds.
func loadOf(read *joins.Read) *load {
	f := read.Func
	if read.Dest != nil {
		address, ok := ast.Unparen(read.Dest).(*ast.UnaryExpr)
		if !ok {
			return nil
		}
		return newLoad(f, read.Call, f.Local(address.X), read.Call.End())
	}
	result := resultOf(f, read.Call)
	if l := newLoad(f, read.Call, result, read.Call.End()); l != nil || result == nil {
		return l
	}
	for _, id := range f.Mentions(result) {
		if id.Pos() < read.Call.End() {
			continue
		}
		if _, assigned := f.Assigned(id); assigned {
			break
		}
		if loop, ok := f.Parent(f.Parent(f.Parent(id))).(*ast.ForStmt); ok && loop.Cond == f.Parent(f.Parent(id)) {
			return newLoad(f, read.Call, builtIn(read, loop.Body), loop.End())
		}
		if collect, ok := f.Parent(id).(*ast.CallExpr); ok && isCollectRows(f.Info, collect) {
			return newLoad(f, read.Call, resultOf(f, collect), collect.End())
		}
	}
	return nil
}

func newLoad(f *chain.Func, call *ast.CallExpr, list *types.Var, end token.Pos) *load {
	if list == nil || !isList(list.Type()) {
		return nil
	}
	return &load{f, call, list, end}
}

func isList(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && !types.Identical(list.Elem().Underlying(), types.Typ[types.Byte])
}

func isCollectRows(info *types.Info, call *ast.CallExpr) bool {
	fn := typeutil.StaticCallee(info, call)
	return fn != nil && fn.Name() == "CollectRows" && catalog.Owner(fn.Pkg().Path()) == catalog.Pgx
}

// resultOf returns the local variable that takes a call's first result, or nil.
func resultOf(f *chain.Func, call *ast.CallExpr) *types.Var {
	switch parent := f.Parent(call).(type) {
	case *ast.AssignStmt:
		if len(parent.Rhs) == 1 {
			return f.Local(parent.Lhs[0])
		}
	case *ast.ValueSpec:
		if len(parent.Values) == 1 {
			return f.Local(parent.Names[0])
		}
	}
	return nil
}

// builtIn returns the one list to which a cursor's loop adds every row, or every parent of a join.
// A loop that may pass over a row filters in Go, which no LIMIT can replace.
func builtIn(read *joins.Read, body *ast.BlockStmt) (list *types.Var) {
	f, q := read.Func, read.Query()
	groups := q != nil && slices.ContainsFunc(q.Joined, q.Gathers)
	for node := range ast.Preorder(body) {
		if _, jumps := node.(*ast.BranchStmt); jumps && !groups {
			return nil
		}
		v := f.Local(joins.Appended(f.Info, node))
		if v == nil || v.Pos() > body.Pos() {
			continue
		}
		if list != nil || !groups && f.Parent(f.Parent(node)) != body {
			return nil
		}
		list = v
	}
	return list
}

// later returns the mentions of the list once it is filled.
func (l *load) later() []*ast.Ident {
	mentions := l.Mentions(l.list)
	first, _ := slices.BinarySearchFunc(mentions, l.end, func(id *ast.Ident, end token.Pos) int { return int(id.Pos() - end) })
	return mentions[first:]
}

// isReturned reports whether the function does nothing with the list but return it.
func (l *load) isReturned() bool {
	later := l.later()
	return len(later) > 0 && !slices.ContainsFunc(later, func(id *ast.Ident) bool { return !returns(l.Func, id) })
}

// returns reports whether e is the first result of the declared function itself.
func returns(f *chain.Func, e ast.Expr) bool {
	stmt, ok := f.Parent(e).(*ast.ReturnStmt)
	if !ok || ast.Unparen(stmt.Results[0]) != e {
		return false
	}
	for node := ast.Node(stmt); node != nil; node = f.Parent(node) {
		if _, isLiteral := node.(*ast.FuncLit); isLiteral {
			return false
		}
	}
	return true
}
