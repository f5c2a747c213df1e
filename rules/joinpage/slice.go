package joinpage

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/joins"
	"github.com/nplusonelint/nplusonelint/internal/rule"
)

// checkSlices reports the full loads of which only a slice is used.
func checkSlices(pass *rule.Pass, reads []*joins.Read) {
	loaders := map[types.Object]bool{} // the package's functions that return a full load as it is
	isRead := map[*ast.CallExpr]bool{}
	for _, read := range reads {
		if isRead[read.Call] = true; !read.Whole {
			continue
		}
		l := loadOf(read)
		if decl, ok := read.Func.Decl.(*ast.FuncDecl); ok && (l != nil && l.isReturned() || returns(read.Func, read.Call)) {
			loaders[pass.Info.Defs[decl.Name]] = true
		}
		if page := l.page(); page != nil {
			pass.Report(read.Finding(complaint(pass, page)), nil)
		}
	}
	for _, l := range slicedResults(pass) {
		fn, ok := typeutil.Callee(pass.Info, l.call).(*types.Func)
		if !ok || isRead[l.call] {
			continue
		}
		page := l.page()
		if page == nil {
			continue
		}
		sent := pass.Program.Sends(fn)
		// Another package's function may rank its rows in Go, so a cut from the top is not enough.
		pagesImported := fn.Pkg() != pass.Types && page.Low != nil && len(sent) == 1 && joins.IsWhole(sent[0].Query.SQL)
		if len(sent) == 0 || !loaders[fn] && !pagesImported {
			continue
		}
		pass.Report(finding.Finding{
			Pos: l.call.Pos(), End: l.call.End(), Chain: sent[0].Chain, SQL: sent[0].Query.SQL,
			Message: joins.Subject(l.call) + " " + complaint(pass, page),
		}, nil)
	}
}

func complaint(pass *rule.Pass, page *ast.SliceExpr) string {
	return fmt.Sprintf("loads every row, and only %s (line %d) is used; page in the query with LIMIT and OFFSET, and count with COUNT",
		types.ExprString(page), pass.Fset.Position(page.Pos()).Line)
}

// slicedResults lists the sliced lists of structs that a call has filled. It starts from the slice
// expressions among the typed ones, so that no other function is walked.
func slicedResults(pass *rule.Pass) []*load {
	var loads []*load
	funcs, seen := chain.NewFuncs(pass.Package), map[*types.Var]bool{}
	for expr, typed := range pass.Info.Types {
		slice, ok := expr.(*ast.SliceExpr)
		if !ok || slice.High == nil {
			continue
		}
		if row, _ := joins.RowType(typed.Type); row == nil {
			continue
		}
		f := funcs.At(slice.Pos())
		if f == nil || f.Local(slice.X) == nil || seen[f.Local(slice.X)] {
			continue
		}
		list := f.Local(slice.X)
		seen[list] = true
		if l := filledByCall(f, list); l != nil {
			loads = append(loads, l)
		}
	}
	slices.SortFunc(loads, func(a, b *load) int { return int(a.end - b.end) })
	return loads
}

func filledByCall(f *chain.Func, list *types.Var) *load {
	for _, id := range f.Mentions(list) {
		if stmt, ok := f.Parent(id).(*ast.AssignStmt); ok {
			if call, ok := stmt.Rhs[0].(*ast.CallExpr); ok && resultOf(f, call) == list {
				return newLoad(f, call, list, call.End())
			}
			break
		}
	}
	return nil
}

// page returns the slice expression that cuts a page from the list, if nothing but len sees the rest.
func (l *load) page() *ast.SliceExpr {
	if l == nil {
		return nil
	}
	var cuts []*ast.SliceExpr
	for _, id := range l.later() {
		if _, assigned := l.Assigned(id); assigned {
			continue
		}
		if call, ok := l.Parent(id).(*ast.CallExpr); ok && joins.IsBuiltin(l.Info, call, "len") {
			continue
		}
		cut, ok := l.Parent(id).(*ast.SliceExpr)
		if !ok && slices.ContainsFunc(cuts, l.replacesList) {
			break // from here on the variable is the page
		}
		if !ok || joins.LoopAround(l.Func, cut) != joins.LoopAround(l.Func, l.call) {
			return nil
		}
		cuts = append(cuts, cut)
	}
	return onlyPage(l.Info, cuts)
}

func (l *load) replacesList(cut *ast.SliceExpr) bool {
	stmt, ok := l.Parent(cut).(*ast.AssignStmt)
	return ok && cut.High != nil && l.Local(stmt.Lhs[0]) == l.list
}

// onlyPage returns the first cut with an upper bound, unless the cuts together may use the whole list.
func onlyPage(info *types.Info, cuts []*ast.SliceExpr) (page *ast.SliceExpr) {
	starts := map[string]bool{}
	for _, cut := range cuts {
		if cut.Low != nil {
			starts[types.ExprString(cut.Low)] = true
		}
	}
	for _, cut := range cuts {
		switch {
		case cut.High == nil && cut.Low == nil:
			return nil
		case cut.High == nil || types.ExprString(cut.High) == "0":
		case starts[types.ExprString(cut.High)] || followsLength(info, cut.High):
			return nil
		case page == nil:
			page = cut
		}
	}
	return page
}

// followsLength reports whether a bound is len(list) or a sum or share of it, as in len(list)-1.
func followsLength(info *types.Info, bound ast.Expr) bool {
	switch bound := ast.Unparen(bound).(type) {
	case *ast.BinaryExpr:
		return followsLength(info, bound.X)
	case *ast.CallExpr:
		return joins.IsBuiltin(info, bound, "len")
	}
	return false
}
