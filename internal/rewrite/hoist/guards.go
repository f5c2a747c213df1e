package hoist

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// judge refuses unless a second run of the statements would do nothing but compute the same values.
// A branch that leaves them may do anything, as it runs at most once.
func (r *region) judge(stmts []ast.Stmt) (*inert.Scan, *guard.Refusal) {
	var exits []ast.Stmt
	scan := r.newScan(&exits)
	trusts := scan.Trusts
	opaque := false
	scan.Trusts = func(fn *types.Func) bool {
		trusted := trusts(fn)
		opaque = opaque || !trusted && r.isOpaque(fn)
		return trusted
	}
	if !scan.Statements(stmts) {
		if opaque {
			return nil, unseen.Refuse("once-helper-unseen", scan.Last())
		}
		return nil, hasEffects.Refuse("once-does-more", scan.Last())
	}
	if refusal := r.Volatility(stmts[0].Pos(), stmts[len(stmts)-1].End(), unstable.Refuse("once-volatile", nil)); refusal != nil {
		return nil, refusal
	}
	for _, n := range scan.Nodes {
		if refusal := r.judgeNode(n, stmts); refusal != nil {
			return nil, refusal
		}
	}
	inputs := slices.DeleteFunc(slices.Clone(scan.Inputs), func(in plan.Input) bool {
		return in.Expr.End() <= stmts[len(stmts)-1].End() && r.isResult(scan, in.Expr)
	})
	// A helper may read what the statements set.
	exits = append(exits, &ast.AssignStmt{Lhs: scan.Stores, Tok: token.ASSIGN, Rhs: scan.Stores})
	for _, in := range inputs {
		if r.isChain(in.Expr) {
			return nil, sharedPart.Refuse("once-shared-chain", in.Expr)
		}
		if t := r.Info.TypeOf(in.Expr); isClause(t) {
			return nil, unstable.Refuse("once-clause-from-outside", in.Expr)
		}
	}
	return scan, r.Steady(inputs, stmts, exits)
}

// isResult reports whether a mention belongs to a place that the statements set, which findResults judges.
func (r *region) isResult(scan *inert.Scan, mention ast.Expr) bool {
	return isFilled(r.Site, scan, mention) || slices.ContainsFunc(scan.Stores, func(place ast.Expr) bool {
		isIndex := place.Pos() < mention.Pos() && mention.End() < place.End()
		return isIndex || r.Var(place) != nil && r.Var(place) == scan.Root(mention) && r.Statement(place).Pos() <= mention.Pos()
	})
}

// isFilled reports whether a place is mentioned only as a destination.
func isFilled(site *plan.Site, scan *inert.Scan, place ast.Expr) bool {
	return slices.Contains(scan.Stores, place) && plan.Is[*ast.UnaryExpr](site.Parent(place))
}

func (r *region) newScan(exits *[]ast.Stmt) *inert.Scan {
	return &inert.Scan{
		Index: r.Index,
		Trusts: func(fn *types.Func) bool {
			if inert.IsLibrary(fn) || isSqlc(fn) {
				return true
			}
			if r.mayAssume && r.isOpaque(fn) {
				r.assumed = append(r.assumed, fn)
				return true
			}
			return false
		},
		Skips: func(branch []ast.Stmt, helper *types.Func) bool {
			last := branch[len(branch)-1]
			if helper != nil {
				return r.Halts(last) || helper == r.callee() && r.returnsError(last) && r.AnyErrorEndsLoop(r.Call) == nil
			}
			leaves := r.leaves(branch)
			if leaves && exits != nil {
				*exits = append(*exits, branch...)
			}
			return leaves
		},
	}
}

func (r *region) callee() *types.Func {
	if fn, ok := typeutil.Callee(r.Info, r.Call).(*types.Func); ok {
		return fn.Origin()
	}
	return nil
}

// isOpaque reports whether a function is one of the application's whose source is not at hand, and
// is named like a read or is the reported one.
func (r *region) isOpaque(fn *types.Func) bool {
	ours := fn.Pkg() != nil && (fn.Pkg() == r.Pkg.Types || r.Pkg.Module != "" && strings.HasPrefix(fn.Pkg().Path()+"/", r.Pkg.Module+"/"))
	return fn == r.callee() || ours && readNames.MatchString(fn.Name())
}

var readNames = regexp.MustCompile(`^(Get|Find|List|Count|Load|Fetch)`)

// isSqlc recognises a method of sqlc's Queries by the type's fields and its WithTx.
func isSqlc(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	if recv == nil {
		return false
	}
	named := catalog.Named(recv.Type())
	if named == nil || named.Obj().Name() != "Queries" || !plan.HasMethod(named, "WithTx") {
		return false
	}
	db, _, _ := types.LookupFieldOrMethod(named, true, fn.Pkg(), "db")
	return db != nil && plan.TypeName(db.Type()) == fn.Pkg().Path()+".DBTX"
}

// leaves reports whether a branch always goes somewhere other than the statement after the region.
func (r *region) leaves(branch []ast.Stmt) bool {
	last := branch[len(branch)-1]
	return r.Halts(last) || r.isExit(last)
}

func isFuncLit(n ast.Node) bool { return plan.Is[*ast.FuncLit](n) }

var hookNames = []string{"AfterFind", "AfterLoad", "AfterSet", "BeforeSet", "AfterScanRow", "BeforeScanRow", "AfterSelect", "BeforeSelect"}

func (r *region) judgeNode(n ast.Node, stmts []ast.Stmt) *guard.Refusal {
	e, ok := n.(ast.Expr)
	if !ok {
		if plan.Is[*ast.DeferStmt](n) && n.Pos() >= stmts[0].Pos() && n.End() <= stmts[len(stmts)-1].End() && !closes(n) {
			return hasEffects.Refuse("once-defers", n)
		}
		return nil
	}
	if call, ok := e.(*ast.CallExpr); ok && r.preloadsHooked(call) {
		return plan.Hooks.Refuse("once-preload-hooks", n)
	}
	model := r.Info.Types[e].Type
	for depth := 0; depth < 3 && model != nil; depth++ {
		if hasHook(model) {
			return plan.Hooks.Refuse("once-hooks", n)
		}
		list, ok := model.Underlying().(interface{ Elem() types.Type })
		if !ok {
			break
		}
		model = list.Elem()
	}
	return nil
}

func hasHook(model types.Type) bool {
	return slices.ContainsFunc(hookNames, func(name string) bool { return plan.HasMethod(model, name) })
}

// preloadsHooked reports whether a call loads associations, in a statement whose model leads to one with a hook.
func (r *region) preloadsHooked(call *ast.CallExpr) bool {
	fn, ok := typeutil.Callee(r.Info, call).(*types.Func)
	if !ok || !slices.Contains([]string{"Preload", "Joins", "InnerJoins", "Relation"}, fn.Name()) {
		return false
	}
	for n := range ast.Preorder(r.Statement(call)) {
		e, ok := n.(ast.Expr)
		if t := r.Info.Types[e].Type; ok && t != nil && !inert.IsLibraryType(t) && catalog.Holds(t, hasHook) {
			return true
		}
	}
	return false
}

// closes reports whether a deferred call only closes something, so that once is enough.
func closes(deferred ast.Node) bool {
	for n := range ast.Preorder(deferred) {
		if call, ok := n.(*ast.CallExpr); ok && !isFuncLit(call.Fun) && !strings.HasSuffix(types.ExprString(call.Fun), ".Close") {
			return false
		}
	}
	return true
}

// isClause reports whether a value is a library's piece of a statement, such as GORM's clause.Expr,
// whose SQL is written elsewhere.
func isClause(t types.Type) bool {
	if list, ok := t.(*types.Slice); ok {
		t = list.Elem()
	}
	named := catalog.Named(t)
	if !inert.IsLibraryType(t) || catalog.IsHandle(t) {
		return false
	}
	library := catalog.Owner(named.Obj().Pkg().Path())
	return library != catalog.DatabaseSQL && library != catalog.Pgx && library.SpeaksSQL()
}

// isChain reports whether a value is a builder or cursor, which each use may alter.
func (r *region) isChain(e ast.Expr) bool {
	t := r.Info.TypeOf(e)
	named := catalog.Named(t)
	if named == nil || plan.IsFlat(named) {
		return false
	}
	if name := named.Obj().Name(); isCursor(t) && (!catalog.IsHandle(t) || strings.HasSuffix(name, "Query")) ||
		strings.HasSuffix(name, "Query") && plan.HasMethod(t, "AllX") {
		return true
	}
	v := r.Var(e)
	if v == nil || !isCursor(t) {
		return false
	}
	values := []ast.Expr{}
	if _, value := r.Declaration(v); value != nil {
		values = append(values, value)
	}
	for _, use := range r.Uses(v) {
		if r.addsToSession(use) {
			return true
		}
		if assign, ok := r.Parent(use).(*ast.AssignStmt); ok && r.Overwrites(use) && len(assign.Lhs) == 1 {
			values = append(values, assign.Rhs[0])
		}
	}
	return slices.ContainsFunc(values, func(value ast.Expr) bool {
		call, ok := value.(*ast.CallExpr)
		if !ok {
			return false
		}
		fn, ok := typeutil.Callee(r.Info, call).(*types.Func)
		return ok && inert.IsLibrary(fn) && !rootNames.MatchString(fn.Name())
	})
}

// addsToSession finds xorm's session.Where(...) as a statement. Only the next query has that condition.
func (r *region) addsToSession(use *ast.Ident) bool {
	stmt, ok := r.Statement(use).(*ast.ExprStmt)
	return ok && stmt.Pos() == use.Pos() && strings.HasSuffix(r.Info.TypeOf(stmt.X).String(), "xorm.Session")
}

var rootNames = regexp.MustCompile(`^(New|Must|Open|Begin|Session$|WithContext$|Context$|Debug$|Unsafe$|Stmt)`)
