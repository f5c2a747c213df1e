package hoist

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A region is the consecutive statements that need to run only once.
type region struct {
	*plan.Site
	mayAssume bool

	read  ast.Stmt // the one that holds the call
	stmts []ast.Stmt

	// isOperand is set if only the call moves, and a new variable takes its place in the statement.
	isOperand bool

	results []*types.Var // declared here and needed by the rest of the loop
	copied  []*types.Var // of those, what each iteration needs a copy of
	tests   []string     // all hold if the loop reaches the read
	needs   []*types.Var // of the function, by the read and the tests

	assumed []*types.Func // only to read
	doubts  []plan.Assumption
}

func newRegion(site *plan.Site, mayAssume bool) (*region, *guard.Refusal) {
	if site.Loop.IsCallback() {
		return nil, plan.Nested.Refuse("once-in-callback", site.Loop.Stmt)
	}
	r := &region{Site: site, mayAssume: mayAssume}
	doubts, disturbed := site.Undisturbed()
	if refusal := cmp.Or(site.NoGoto(), r.locate(), r.loopEnds(), disturbed); refusal != nil {
		return nil, refusal
	}
	r.doubts = doubts
	r.grow()
	scan, refusal := r.judge(r.stmts)
	if refusal != nil {
		return nil, refusal
	}
	if refusal := cmp.Or(r.checkExits(), r.checkNames(), r.findResults(scan), r.findTests(scan)); refusal != nil {
		return nil, refusal
	}
	if len(r.doubts) > 0 && !mayAssume {
		return nil, r.doubts[0].Otherwise
	}
	return r, nil
}

// grow takes in the neighbours of the read that belong to it.
func (r *region) grow() {
	if r.isOperand = r.isWithinExpression(); r.isOperand {
		r.stmts = []ast.Stmt{&ast.ExprStmt{X: r.Call}}
		return
	}
	r.stmts = []ast.Stmt{r.read}
	before, after, _ := r.Siblings(r.read)
	for i := len(before) - 1; i >= 0 && r.feeds(before[i]) && r.admits(append([]ast.Stmt{before[i]}, r.stmts...)); i-- {
		r.stmts = append([]ast.Stmt{before[i]}, r.stmts...)
	}
	for i, stmt := range after {
		if isBareDeclaration(r.Site, stmt) {
			continue // it comes along if a later statement does
		}
		longer := slices.Concat(r.stmts[:slices.Index(r.stmts, r.read)+1], after[:i+1])
		if !r.completes(stmt) || !r.admits(longer) {
			break
		}
		r.stmts = longer
	}
}

// locate finds the statement of a block that always evaluates the call.
func (r *region) locate() *guard.Refusal {
	for n := ast.Node(r.Call); n != r.Loop.Body; n = r.Parent(n) {
		stmt, isStmt := n.(ast.Stmt)
		if _, _, inList := r.Siblings(stmt); r.read == nil && isStmt && inList && !plan.Is[*ast.CaseClause](n) {
			r.read = stmt
		}
		switch parent := r.Parent(n).(type) {
		case nil, *ast.FuncLit, *ast.GoStmt, *ast.DeferStmt, *ast.SelectStmt:
			return plan.Nested.Refuse("once-in-closure", parent)
		case *ast.ForStmt, *ast.CaseClause:
			if r.read == nil {
				return plan.Nested.Refuse("once-in-header", parent)
			}
		case *ast.IfStmt:
			if r.read == nil && n != parent.Init && (n == parent.Else || parent.Init != nil) {
				return plan.Nested.Refuse("once-in-later-condition", parent)
			}
		case *ast.BinaryExpr:
			if (parent.Op == token.LAND || parent.Op == token.LOR) && n != ast.Unparen(parent.X) {
				return plan.Nested.Refuse("once-short-circuited", parent)
			}
		}
	}
	return nil
}

// isWithinExpression reports whether the call is a helper whose one value is used within a larger statement.
func (r *region) isWithinExpression() bool {
	t := r.Info.TypeOf(r.Call)
	_, isTuple := t.(*types.Tuple)
	switch parent := r.Parent(r.Call).(type) {
	case *ast.ExprStmt, *ast.ValueSpec:
		return false
	case *ast.AssignStmt:
		if parent == r.read && parent.Tok == token.DEFINE && len(parent.Rhs) == 1 {
			return false
		}
	}
	return !isTuple && !plan.IsErrorType(t) && !inert.IsLibraryType(t)
}

func (r *region) admits(stmts []ast.Stmt) bool {
	scan, refusal := r.judge(stmts)
	return refusal == nil && !slices.ContainsFunc(scan.Stores, func(place ast.Expr) bool {
		return place.Pos() > r.read.End() && !holds(r.Loop.Body, r.Var(place)) && !plan.IsErrorType(r.Info.TypeOf(place))
	})
}

// feeds reports whether a statement declares a variable that only the region needs or fills.
func (r *region) feeds(stmt ast.Stmt) bool {
	for v := range r.variables(stmt) {
		if holds(stmt, v) && slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool { return r.covers(use.Pos()) }) {
			return r.isLocal(stmt)
		}
	}
	return false
}

// completes reports whether a statement checks the region's error or goes on with its rows.
func (r *region) completes(stmt ast.Stmt) bool {
	for v, use := range r.variables(stmt) {
		pending := plan.IsErrorType(v.Type()) && r.isReadLater(v) || isCursor(v.Type()) && r.covers(v.Pos())
		if pending && !holds(stmt, v) && !r.Overwrites(use) && r.mentions(v) {
			return r.isLocal(stmt)
		}
	}
	return false
}

// isLocal reports whether a statement sends no query, which would be a finding with a fix of its own.
func (r *region) isLocal(stmt ast.Stmt) bool {
	scan := r.newScan(nil)
	scan.Statements([]ast.Stmt{stmt})
	return !slices.ContainsFunc(scan.Nodes, func(n ast.Node) bool {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			return false
		}
		fn, ok := typeutil.Callee(r.Info, call).(*types.Func)
		return ok && (catalog.Match(catalog.Callee{Func: fn}).Role.Sends() || slices.Contains(r.assumed, fn))
	})
}

// isCursor reports whether a value is a library's rows, row, builder or outcome.
func isCursor(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Interface:
		return inert.IsLibraryType(t) && !plan.IsFlat(catalog.Named(t))
	}
	return false
}

// isBareDeclaration recognises the destination that is declared between a query and its scan.
func isBareDeclaration(site *plan.Site, stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok && !plan.Is[*ast.DeclStmt](stmt) || ok && assign.Tok != token.DEFINE {
		return false
	}
	for n := range ast.Preorder(stmt) {
		id, _ := n.(*ast.Ident)
		switch site.Info.Uses[id].(type) {
		case *types.Var, *types.Func:
			return false
		}
	}
	return true
}

// variables yields each mention of a variable in some code.
func (r *region) variables(code ...ast.Stmt) func(func(*types.Var, *ast.Ident) bool) {
	return func(yield func(*types.Var, *ast.Ident) bool) {
		for _, stmt := range code {
			for n := range ast.Preorder(stmt) {
				if id, ok := n.(*ast.Ident); ok && r.Var(id) != nil && !r.Var(id).IsField() && !yield(r.Var(id), id) {
					return
				}
			}
		}
	}
}

func (r *region) mentions(v *types.Var) bool {
	return r.covers(v.Pos()) || slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool { return r.covers(use.Pos()) })
}

func (r *region) end() token.Pos { return r.stmts[len(r.stmts)-1].End() }

func (r *region) covers(pos token.Pos) bool { return r.stmts[0].Pos() <= pos && pos < r.end() }

// declares reports whether a name is the region's own.
func (r *region) declares(obj types.Object) bool {
	return obj != nil && obj.Pkg() == r.Pkg.Types && r.covers(obj.Pos())
}

func holds(n ast.Node, v *types.Var) bool { return v != nil && n.Pos() <= v.Pos() && v.Pos() < n.End() }
