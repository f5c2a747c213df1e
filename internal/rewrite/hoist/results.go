package hoist

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

// A result is a value that the region leaves behind, and that each iteration gets back.
type result struct {
	name     string
	typ      types.Type
	place    ast.Expr // nil for a variable that the region declares
	operator token.Token
	copied   bool // each iteration needs memory of its own
}

func (r *region) planResults(scan *inert.Scan) *guard.Refusal {
	block := r.Info.Scopes[r.Parent(r.read)]
	for v, id := range r.variables(r.stmts...) {
		if r.Info.Defs[id] == nil || v.Parent() != block {
			continue
		}
		if !r.isDead(v) || !plan.IsErrorType(v.Type()) && len(r.laterUses(v)) > 0 {
			r.results = append(r.results, result{name: v.Name(), typ: v.Type(), operator: token.DEFINE})
			if refusal := r.planCopy(v, scan); refusal != nil {
				return refusal
			}
		} else if later := r.laterUses(v); len(later) > 0 && !r.declaresAgain(later[0]) {
			r.redeclared = append(r.redeclared, v)
		}
	}
	for _, n := range scan.Nodes {
		if spec, ok := n.(*ast.GenDecl); ok && spec.Tok != token.VAR && r.covers(n.Pos()) && r.outlives(spec) {
			return plan.Unnameable.Refuse("once-declaration-outlives", spec)
		}
	}
	for _, place := range scan.Stores {
		if refusal := r.planStore(place, scan); refusal != nil {
			return refusal
		}
	}
	return nil
}

// outlives reports whether a constant or type is used after the region.
func (r *region) outlives(decl *ast.GenDecl) bool {
	for n := range ast.Preorder(decl) {
		if id, ok := n.(*ast.Ident); ok && r.Info.Defs[id] != nil && len(r.laterUses(r.Info.Defs[id])) > 0 {
			return true
		}
	}
	return false
}

// planStore deals with a place that the region sets and does not declare.
func (r *region) planStore(place ast.Expr, scan *inert.Scan) *guard.Refusal {
	v, t, text := r.Var(place), r.Info.TypeOf(place), types.ExprString(place)
	if slices.ContainsFunc(r.results, func(res result) bool { return res.place != nil && types.ExprString(res.place) == text }) {
		return nil
	}
	assign, assigned := r.Parent(place).(*ast.AssignStmt)
	if assigned && assign.Tok == token.DEFINE {
		// Within the new block this declares a variable of the block's own.
		if !r.isDead(v) || !r.isReadOutside(v) || r.firstUse(v) != place {
			return plan.ReusedDest.Refuse("once-variable-redeclared", place)
		}
		return nil
	}
	inLoop := r.isPerPass(v)
	switch {
	case inLoop && plan.IsErrorType(t) && r.isDead(v) && r.setsWhole(r.firstUse(v)):
		return nil
	case inLoop && r.isUntouched(v):
	case !r.setsWhole(place), !isPath(place), v == nil && !plan.IsFlat(t), r.reads(scan, text):
		return plan.ReusedDest.Refuse("once-destination-reused", place)
	}
	r.results = append(r.results, result{name: edit.NameOf(place, "value"), typ: t, place: place, operator: token.ASSIGN})
	if v == nil {
		return nil
	}
	return r.planCopy(v, scan)
}

// reads reports whether the read itself depends on a place.
func (r *region) reads(scan *inert.Scan, place string) bool {
	return slices.ContainsFunc(scan.Inputs, func(in plan.Input) bool {
		text := types.ExprString(in.Expr)
		overlaps := strings.HasPrefix(text+".", place+".") || strings.HasPrefix(place, text+".")
		return overlaps && in.Expr.Pos() < r.Statement(r.Call).End() && !isFilled(r.Site, scan, in.Expr)
	})
}

// planCopy decides whether the latest result may be shared between iterations.
func (r *region) planCopy(v *types.Var, scan *inert.Scan) *guard.Refusal {
	if isCursor(v.Type()) {
		return staysOpen.Refuse("once-rows-stay-open", r.read).Because(v.Name())
	}
	after := r.end()
	if !r.isPerPass(v) {
		after = token.NoPos
	}
	if r.SharingOf(v, after) == plan.OnlyRead {
		return nil
	}
	// A result may point into an input, which a copy would part it from.
	aliases := slices.ContainsFunc(scan.Inputs, func(in plan.Input) bool {
		t := r.Info.TypeOf(in.Expr)
		leads := !plan.IsFlat(t) && !isCursor(t) && !types.IsInterface(t) || plan.Is[*ast.UnaryExpr](r.Parent(in.Expr))
		return in.Deep && leads && !isFilled(r.Site, scan, in.Expr) && scan.Root(in.Expr) != v
	})
	if aliases || r.ownCopy(v.Name(), v.Type()) == "" {
		return shares.Refuse("once-result-shared", r.read).Because(v.Name())
	}
	r.results[len(r.results)-1].copied = true
	return nil
}

// setsWhole reports whether the read leaves nothing of a place's earlier value, if it goes on at all.
func (r *region) setsWhole(place ast.Expr) bool {
	if r.Statement(place) != r.Statement(r.Call) {
		return false
	}
	if assign, ok := r.Parent(place).(*ast.AssignStmt); ok {
		return assign.Tok == token.ASSIGN
	}
	call, ok := r.Parent(r.Parent(place)).(*ast.CallExpr)
	if !ok || !r.failsOut() {
		return false
	}
	fn, _ := typeutil.Callee(r.Info, call).(*types.Func)
	_, isBasic := r.Info.TypeOf(place).Underlying().(*types.Basic)
	if fn == nil || !overwriters.MatchString(fn.FullName()) {
		return false
	}
	return isBasic || fn.Name() == "Scan" && plan.IsFlat(r.Info.TypeOf(place))
}

// overwriters set a plain destination whenever they succeed. An ORM may leave it alone for a NULL.
var overwriters = regexp.MustCompile(`(database/sql|/sqlx|/pgx/v\d)\.Row\)\.Scan$|/sqlx\.\w+\)\.Get(Context)?$`)

// isPath reports whether a place can be spelled again without an effect.
func isPath(place ast.Expr) bool {
	switch place := place.(type) {
	case *ast.SelectorExpr:
		return isPath(place.X)
	case *ast.IndexExpr:
		return isPath(place.X) && isPath(place.Index)
	}
	return plan.Is[*ast.Ident](place)
}

// isUntouched reports whether a variable is declared as zero and not mentioned before the region.
func (r *region) isUntouched(v *types.Var) bool {
	stmt, _ := r.Declaration(v)
	return stmt != nil && isBareDeclaration(r.Site, stmt) && r.Parent(stmt) == r.Parent(r.read) && r.covers(r.Uses(v)[0].Pos())
}

func (r *region) firstUse(v *types.Var) ast.Expr {
	uses := r.Uses(v)
	return uses[slices.IndexFunc(uses, func(use *ast.Ident) bool { return r.covers(use.Pos()) })]
}

func (r *region) laterUses(obj types.Object) []*ast.Ident {
	return slices.DeleteFunc(slices.Clone(r.Uses(obj)), func(use *ast.Ident) bool { return use.Pos() < r.end() })
}

func (r *region) isReadOutside(v *types.Var) bool {
	return slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool { return !r.covers(use.Pos()) && !r.Overwrites(use) })
}

// isDead reports whether nothing reads the value that a variable has at the end of the region.
func (r *region) isDead(v *types.Var) bool {
	later := r.laterUses(v)
	escapes := slices.ContainsFunc(r.Uses(v), func(use *ast.Ident) bool {
		return !r.covers(use.Pos()) && (plan.Is[*ast.UnaryExpr](r.Parent(use)) || r.passes(use, isFuncLit))
	})
	if !r.isPerPass(v) || escapes || len(later) > 0 && !r.isReadOutside(v) {
		return false
	}
	return !slices.ContainsFunc(later, func(use *ast.Ident) bool {
		return !r.isSet(use) && !slices.ContainsFunc(later, func(set *ast.Ident) bool {
			stmt := r.Statement(set)
			return r.isSet(set) && stmt.End() <= use.Pos() && use.Pos() < r.reach(stmt)
		})
	})
}

func (r *region) isSet(use *ast.Ident) bool {
	assign, ok := r.Parent(use).(*ast.AssignStmt)
	return ok && r.Overwrites(use) && (assign.Tok == token.ASSIGN || assign.Tok == token.DEFINE)
}

// reach returns the end of the code that only runs after a statement.
func (r *region) reach(stmt ast.Stmt) token.Pos {
	if check, ok := r.Parent(stmt).(*ast.IfStmt); ok {
		stmt = check
	}
	if _, _, inList := r.Siblings(stmt); inList {
		return r.Parent(stmt).End()
	}
	return stmt.End()
}

func (r *region) declaresAgain(use *ast.Ident) bool {
	assign, ok := r.Parent(use).(*ast.AssignStmt)
	return ok && assign.Tok == token.DEFINE && plan.IsErrorType(r.lastResult(assign))
}

func (r *region) lastResult(assign *ast.AssignStmt) types.Type {
	t := r.Info.TypeOf(assign.Rhs[len(assign.Rhs)-1])
	if tuple, ok := t.(*types.Tuple); ok {
		return tuple.At(tuple.Len() - 1).Type()
	}
	return t
}

// isPerPass reports whether each run of the region has a new copy of a variable.
func (r *region) isPerPass(v *types.Var) bool {
	body := ast.Node(r.read)
	for r.Parent(body) != r.innermost() {
		body = r.Parent(body)
	}
	return holds(body, v)
}

// innermost returns the nearest loop around the read.
func (r *region) innermost() ast.Node {
	n := r.Parent(r.read)
	for !plan.Is[*ast.ForStmt](n) && !plan.Is[*ast.RangeStmt](n) {
		n = r.Parent(n)
	}
	return n
}

// maxCopyLines keeps the copy of a result short enough to read.
const maxCopyLines = 30

// ownCopy spells the lines that give a result its own memory, or returns "" if it cannot.
func (r *region) ownCopy(place string, t types.Type) string {
	shares, ok := unshare.Deep(t, r.Pkg.Types)
	code := shares.Code(place, nil)
	if !ok || strings.Count(code, "\n") > maxCopyLines {
		return ""
	}
	return strings.TrimSuffix(code, "\n")
}
