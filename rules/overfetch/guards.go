package overfetch

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/chain"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/inert"
)

// The reasons why a call is not removed.
const (
	hooksWouldStop guard.Reason = "hooks of the loaded rows would stop running"
	hasEffects     guard.Reason = "an argument of the call may have effects"
	joinMayBeUsed  guard.Reason = "the relation is a join, on which the rest of the query may depend"
	joinMayRepeat  guard.Reason = "the relation is a join that may repeat rows"
	selectsKey     guard.Reason = "the call adds its key to the selected columns"
	sharedBuilder  guard.Reason = "the query's builder is used elsewhere too"
	pathUnclear    guard.Reason = "another call may load a part of the path"
	leavesUnused   guard.Reason = "a variable or an import would be left unused"
	notRemovable   guard.Reason = "the call cannot be taken out of its statement"
	notEditable    guard.Reason = "the file is generated, or has changed since it was read"
)

// refusal returns why the program might act differently without the unused part of a load, or nil.
func (r *remover) refusal(q *query, load *chain.Load) *guard.Refusal {
	unused := load.Path[:q.used[load]+1]
	// The calls below the same association decide together which rows are loaded.
	for _, other := range q.loads {
		if !startsWith(other.Path, unused) {
			continue
		}
		for _, step := range other.Path[len(unused)-1:] {
			if refusal := cmp.Or(r.hookRefusal(q, other, step), q.joinRefusal(other, step)); refusal != nil {
				return refusal.Because(step.Field.Name())
			}
		}
		for _, arg := range other.Args {
			if !q.isInert(arg) {
				return hasEffects.Refuse("overfetch-argument-acts", arg)
			}
		}
	}
	isShortened := len(q.kept(load)) > 0 && !q.isCovered(load)
	addsKeyColumn := q.Library == catalog.Ent && !unused[len(unused)-1].ToMany
	switch {
	case load.Shared:
		return sharedBuilder.Refuse("overfetch-shared-builder", load.CallExpr)
	case q.Open:
		return sharedBuilder.Refuse("overfetch-builder-handed-on", load.CallExpr)
	case !q.ownsBuilder():
		return sharedBuilder.Refuse("overfetch-builder-from-elsewhere", q.Handle)
	case addsKeyColumn && q.choosesColumns(load):
		return selectsKey.Refuse("overfetch-selects-key", load.CallExpr)
	case isShortened && q.mayOverride(load):
		return pathUnclear.Refuse("overfetch-path-overridden", load.CallExpr)
	}
	return nil
}

// hookRefusal objects if code of the user's runs for the rows of a step.
func (r *remover) hookRefusal(q *query, load *chain.Load, step chain.Step) *guard.Refusal {
	switch {
	case q.hasHooks(step.Target):
		return hooksWouldStop.Refuse("overfetch-hooks", load.CallExpr)
	case r.scannerQueries(step.Target):
		return hooksWouldStop.Refuse("overfetch-scanner-queries", load.CallExpr)
	case q.Library == catalog.Ent && r.isIntercepted(step.Target):
		return hooksWouldStop.Refuse("overfetch-intercepted", load.CallExpr)
	}
	return nil
}

// joinRefusal objects if a step is a join that does more than fill its field.
func (q *query) joinRefusal(load *chain.Load, step chain.Step) *guard.Refusal {
	if !q.isJoin(step) {
		return nil
	}
	if _, allKnown := q.fragments(); !allKnown {
		return joinMayBeUsed.Refuse("overfetch-join-may-be-used", load.CallExpr)
	}
	if link := q.namesUnknownColumn(step); link != nil {
		return joinMayBeUsed.Refuse("overfetch-column-of-no-model", link)
	}
	if locks := q.Named("For"); len(locks) > 0 { // it locks the joined rows too
		return joinMayBeUsed.Refuse("overfetch-join-locked", locks[0].CallExpr)
	}
	return joinMayRepeat.RefuseIf("overfetch-join-repeats-rows", load.CallExpr, !keepsRowCount(step))
}

// ownsBuilder reports whether nobody else sees what the chain adds. The builders of bun and ent
// change in place, so the chain must have made its own.
func (q *query) ownsBuilder() bool {
	if q.Library != catalog.Bun && q.Library != catalog.Ent {
		return true
	}
	if len(q.Links) == 0 {
		return false
	}
	return q.Links[0].Is("NewSelect") || strings.HasPrefix(q.Links[0].Name.Name, "Query")
}

// mayOverride reports whether the shortened call could replace the conditions of another for that path.
func (q *query) mayOverride(load *chain.Load) bool {
	needed := load.Path[:q.used[load]]
	return !q.complete || q.Has("Scopes", "Apply") || slices.ContainsFunc(q.loads, func(other *chain.Load) bool {
		return len(other.Path) == len(needed) && startsWith(other.Path, needed)
	})
}

func (q *query) choosesColumns(load *chain.Load) bool {
	if load.Outer == nil {
		return q.Has("Select", "Modify")
	}
	for n := range ast.Preorder(load.Outer.CallExpr) {
		if sel, ok := n.(*ast.SelectorExpr); ok && sel.Sel.Name == "Select" {
			return true
		}
	}
	return false
}

func (r *remover) scannerQueries(row types.Type) bool {
	fields, ok := row.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool {
		obj, _, _ := types.LookupFieldOrMethod(field.Type(), true, nil, "Scan")
		scan, ok := obj.(*types.Func)
		return ok && len(r.Program.Sends(scan)) > 0
	})
}

// isIntercepted looks for the interceptors that this package registers, and for those and the
// privacy policy that an entity's schema declares.
func (r *remover) isIntercepted(entity types.Type) bool {
	named := catalog.Named(entity)
	if named == nil {
		return false
	}
	generated := named.Obj().Pkg()
	for _, pkg := range slices.Concat(generated.Imports(), r.Types.Imports()) {
		if pkg.Path() == generated.Path()+"/"+strings.ToLower(named.Obj().Name()) &&
			(pkg.Scope().Lookup("Interceptors") != nil || pkg.Scope().Lookup("Policy") != nil) {
			return true
		}
	}
	return slices.ContainsFunc(r.usesOf().intercepts, func(pkg *types.Package) bool { return pkg == generated })
}

// isBuilder reports whether a call only adds to a query, or makes a part of one.
func (q *query) isBuilder(call *ast.CallExpr) bool {
	fn, ok := typeutil.Callee(q.Func.Info, call).(*types.Func)
	if !ok || !inert.IsLibrary(fn) || catalog.Match(catalog.Callee{Func: fn}).Role.Sends() {
		return false
	}
	return !slices.Contains([]string{"AddError", "Err", "Clauses", "For", "ForUpdate", "ForShare", "Set", "Begin", "Commit", "Rollback", "Debug"}, fn.Name())
}

// isInert reports whether evaluating an argument, and running it if it is a function, changes
// nothing but the query for the association.
func (q *query) isInert(arg ast.Expr) bool {
	info := q.Func.Info
	isInner := func(e ast.Expr) bool {
		v := q.Func.Local(rootOf(e))
		return v != nil && arg.Pos() <= v.Pos() && v.Pos() < arg.End()
	}
	for n := range ast.Preorder(arg) {
		ok := true
		switch n := n.(type) {
		case *ast.CallExpr:
			sel, _ := ast.Unparen(n.Fun).(*ast.SelectorExpr)
			ok = info.Types[n.Fun].IsType() || q.isBuilder(n) && (info.Selections[sel] == nil || isInner(sel.X))
		case *ast.Ident:
			ok = !q.isForeignFunc(n)
		case *ast.AssignStmt:
			ok = !slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool { return q.Func.Local(e) == nil || !isInner(e) })
		case *ast.ReturnStmt:
			ok = !slices.ContainsFunc(n.Results, func(e ast.Expr) bool { return !info.Types[e].IsNil() && !isInner(e) })
		case *ast.UnaryExpr:
			ok = n.Op != token.ARROW
		case *ast.BlockStmt, *ast.ExprStmt, *ast.IfStmt:
		case ast.Stmt:
			ok = false
		}
		if !ok {
			return false
		}
	}
	return true
}

// isForeignFunc reports whether a name stands for code that is neither written out nor the library's.
func (q *query) isForeignFunc(id *ast.Ident) bool {
	switch obj := q.Func.Info.Uses[id].(type) {
	case *types.Func:
		return !inert.IsLibrary(obj)
	case *types.Var:
		t, _ := chain.RowOf(obj.Type())
		_, isFunc := t.Underlying().(*types.Signature)
		call, isArg := q.Func.Parent(id).(*ast.CallExpr)
		spreadsAny := isArg && call.Ellipsis.IsValid() && types.IsInterface(t)
		return isFunc || spreadsAny
	}
	return false
}

// rootOf returns the q of q.Where(a).Order(b).
func rootOf(e ast.Expr) ast.Expr {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
		if sel, ok := call.Fun.(*ast.SelectorExpr); ok {
			return rootOf(sel.X)
		}
	}
	return e
}
