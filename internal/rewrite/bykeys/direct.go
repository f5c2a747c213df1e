package bykeys

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// An extraction gives a query that is written in a loop or a helper a many-keys function of its own.
// The variables that the query mentions become its parameters, under the same names, so the source can be repeated as it is.
type extraction struct {
	*Read
	pkg    *workspace.Package
	module *Module
	site   *plan.Site

	head     []ast.Stmt   // declares what the iteration makes for the query, such as db := s.conn(ctx)
	params   []*types.Var // in the order of their declarations
	receiver *types.Var   // set if the function is a method, like the one that holds the query
	whole    *types.Var   // the one variable that is filled, or nil

	constructor ast.Expr // that gives whole its first value, unless that is blank
}

func (m *Module) extract(site *plan.Site, q *Query) (*Read, *guard.Refusal) {
	x := &extraction{Read: &Read{Query: q}, pkg: m.Open(site.Pkg), module: m, site: site}
	x.Batch = &Batch{Key: model.Deref(site.Info.TypeOf(q.Key)), Miss: Miss{Err: zero}, shares: q.Shares}
	x.Failure = outcome.Value{State: outcome.Set, IsNot: q.Missing.Is}
	if len(q.Nils) > 0 {
		return nil, notOneQuery.Refuse("direct-cursor-asked-later", q.Nils[0])
	}
	if q.miss != nil {
		x.Miss = *q.miss
	} else if q.Shape == One && q.Missing.State == outcome.Set {
		x.Miss.Err = q.Missing
	}
	for _, step := range []func() *guard.Refusal{x.readPlaces, x.findParameters, x.checkEffects, x.prepare} {
		if refusal := step(); refusal != nil {
			return nil, refusal
		}
	}
	return x.Read, nil
}

func (x *extraction) readPlaces() *guard.Refusal {
	q, info := x.Query, x.site.Info
	if q.ChangesOnMiss {
		return plan.ReusedDest.Refuse("direct-miss-changes-destination", q.Dests[0])
	}
	if len(q.places()) == 0 {
		x.Value = info.TypeOf(q.Outcome)
		if results, ok := x.Value.(*types.Tuple); ok {
			x.Value = results.At(0).Type()
		}
		return nil
	}
	if x.findBlank() {
		return nil
	}
	if x.fillsOneTarget() {
		x.Places, x.Value = []Place{{q.Dests[0], true}}, model.Deref(info.TypeOf(q.Dests[0]))
		return nil
	}
	refusal := x.readColumns()
	if refusal != nil && x.findConstructed() {
		return nil
	}
	return refusal
}

// readColumns gives each destination a field in the map's value, or if there is one, all of it.
func (x *extraction) readColumns() *guard.Refusal {
	q, info := x.Query, x.site.Info
	var fields []*types.Var
	names := edit.Names{}
	for _, dest := range q.places() {
		target := WithoutArray(x.site.Index, dest)
		place := cmp.Or(q.Into, plan.AddressOf(target))
		isList := q.Shape == List && (q.Appends || q.Replaces && plan.Is[*ast.SelectorExpr](place))
		if place == nil || x.site.RootOf(place) == nil || !isList && (!q.FillsWhole || q.Shape == List) {
			return plan.ReusedDest.Refuse("direct-destination-not-blank", dest)
		}
		if v := x.site.Var(place); (target != dest || ReadsItsTarget(info.TypeOf(place))) && (v == nil || !x.site.IsZeroAt(v, dest)) {
			return plan.ReusedDest.Refuse("direct-scanner-not-blank", dest)
		}
		x.Places, x.Fields = append(x.Places, Place{Expr: place}), append(x.Fields, names.Take(edit.Unexported(edit.NameOf(place, "value"))))
		fields = append(fields, types.NewField(0, x.site.Pkg.Types, x.Fields[len(fields)], info.TypeOf(place), false))
	}
	if x.Value = types.NewStruct(fields, nil); len(fields) == 1 {
		x.Value, x.Fields = fields[0].Type(), nil
	}
	return nil
}

// WithoutArray returns the &tags of pq.Array(&tags), and any other argument as it is.
func WithoutArray(x *plan.Index, dest ast.Expr) ast.Expr {
	if call, ok := dest.(*ast.CallExpr); ok {
		if fn := typeutil.StaticCallee(x.Info, call); fn != nil && fn.FullName() == "github.com/lib/pq.Array" {
			return call.Args[0]
		}
	}
	return dest
}

// fillsOneTarget reports whether the one destination is a pointer variable, all of whose target the query sets.
func (x *extraction) fillsOneTarget() bool {
	q := x.Query
	if !q.FillsWhole || q.Shape != One || len(q.Dests) != 1 {
		return false
	}
	v := x.site.Var(q.Dests[0])
	return v != nil && isPointer(v.Type()) && !ReadsItsTarget(v.Type())
}

// ReadsItsTarget finds a sql.Scanner of the application's, which may add to what it holds, or leave it for NULL.
func ReadsItsTarget(t types.Type) bool {
	return plan.HasMethod(t, "Scan") && !strings.HasPrefix(plan.TypeName(t), "database/sql.Null")
}

// onlyVariable returns the one that all destinations lie in, or nil, and the last statement before the query's that mentions it, or nil.
func (x *extraction) onlyVariable() (*types.Var, ast.Stmt) {
	site, q := x.site, x.Query
	v := rootOfDestination(site.Index, q.places()[0])
	for _, dest := range q.places() {
		isPointerToPointer := v != nil && isPointer(v.Type()) && site.Var(plan.AddressOf(dest)) == v
		if v == nil || rootOfDestination(site.Index, dest) != v || !q.FillsWhole && !isWhole(site.Index, dest) || isPointerToPointer {
			return nil, nil
		}
	}
	holder := site.Statement(q.Outcome)
	if _, _, inList := site.Siblings(holder); !inList {
		holder = site.Statement(site.Parent(holder))
	}
	for _, own := range q.Own {
		if q.Into != nil && plan.Encloses(own, q.Into) {
			holder = own // the list may be declared once the cursor is open
		}
	}
	before, _, _ := site.Siblings(holder)
	for _, stmt := range slices.Backward(before) {
		if !slices.Contains(q.Own, stmt) && site.Mentions(stmt, v) {
			return v, stmt
		}
	}
	return v, nil
}

// findBlank reports whether the query fills one variable, which is blank each time it runs.
func (x *extraction) findBlank() bool {
	v, stmt := x.onlyVariable()
	names, values := declaredIn(stmt)
	switch i := slices.IndexFunc(names, func(name ast.Expr) bool { return x.site.Var(name) == v }); {
	case v == nil:
	case stmt == nil:
		x.IsBlank = !isPointer(v.Type()) && x.site.IsZeroAt(v, x.Query.places()[0])
	case i >= 0 && len(values) == 0:
		x.IsBlank = !isPointer(v.Type())
	case i >= 0 && len(values) == len(names):
		x.IsBlank = isBlank(x.site.Index, values[i])
	}
	if x.IsBlank {
		x.Blank = stmt
		x.fillWhole(v)
	}
	return x.IsBlank
}

// findConstructed reports whether the query fills owner := NewOwner(). Each row of the batch then starts so too.
func (x *extraction) findConstructed() bool {
	v, stmt := x.onlyVariable()
	declaration, value := x.site.Declaration(v)
	if stmt == nil || stmt != declaration || !x.Query.KeepsDefaults || x.Query.Shape != One || !x.module.isNew(x.site.Index, value) {
		return false
	}
	for n := range ast.Preorder(value) {
		if id, ok := n.(*ast.Ident); ok && x.site.Var(id) != nil && !x.site.Var(id).IsField() {
			x.Borrows = x.Borrows || !plan.IsFlat(x.site.Var(id).Type())
		}
	}
	x.constructor, x.Query.Copied, x.Fields = value, append(x.Query.Copied, value), nil
	x.fillWhole(v)
	return true
}

// isNew finds a literal, its address, or the call of a function that only returns one of these.
func (m *Module) isNew(x *plan.Index, value ast.Expr) bool {
	isLiteral := func(e ast.Expr) bool { return plan.Is[*ast.CompositeLit](cmp.Or(plan.AddressOf(e), e)) }
	call, ok := value.(*ast.CallExpr)
	if !ok {
		return value != nil && isLiteral(value)
	}
	fn := typeutil.StaticCallee(x.Info, call)
	if fn == nil || m.Declaring(fn) == nil {
		return false
	}
	return !slices.ContainsFunc(returnsIn(m.Declaring(fn).BodyOf(fn)), func(exit *ast.ReturnStmt) bool { return len(exit.Results) != 1 || !isLiteral(exit.Results[0]) })
}

func (x *extraction) fillWhole(v *types.Var) {
	x.whole, x.Places, x.Value = v, []Place{{x.mentionIn(x.Query.places()[0], v), isPointer(v.Type())}}, model.Deref(v.Type())
}

func (x *extraction) findParameters() *guard.Refusal {
	for _, code := range x.Query.Copied {
		if refusal := x.addNames(code); refusal != nil {
			return refusal
		}
	}
	slices.SortFunc(x.head, func(a, b ast.Stmt) int { return cmp.Compare(a.Pos(), b.Pos()) })
	slices.SortStableFunc(x.params, func(a, b *types.Var) int { return cmp.Compare(a.Pos(), b.Pos()) })
	for _, v := range append([]*types.Var{x.receiver}, x.params...) {
		if v != nil {
			first := slices.IndexFunc(x.copied(), func(code ast.Node) bool { return x.site.Mentions(code, v) })
			x.Fixed = append(x.Fixed, x.mentionIn(x.copied()[first], v))
		}
	}
	return nil
}

func (x *extraction) copied() []ast.Node {
	code := slices.Clone(x.Query.Copied)
	for _, stmt := range x.head {
		code = append(code, stmt)
	}
	return code
}

// mentionIn returns the first mention of a variable in some code, which must have one.
func (x *extraction) mentionIn(code ast.Node, v *types.Var) ast.Expr {
	uses := x.site.Uses(v)
	return uses[slices.IndexFunc(uses, func(use *ast.Ident) bool { return plan.Encloses(code, use) })]
}

// addNames finds a place for each name of the function around the query that some code mentions.
func (x *extraction) addNames(code ast.Node) *guard.Refusal {
	for n := range ast.Preorder(code) {
		id, _ := n.(*ast.Ident)
		obj := x.site.Info.Uses[id]
		v, isVar := obj.(*types.Var)
		isDeclaredInQuery := obj != nil && slices.ContainsFunc(x.Query.Copied, func(other ast.Node) bool { return plan.Within(other, obj.Pos()) })
		if obj == nil || !plan.Within(x.site.Func, obj.Pos()) || isVar && v.IsField() || isDeclaredInQuery || slices.Contains(x.params, v) || x.isFetchs(obj) {
			continue
		}
		var refusal *guard.Refusal
		switch {
		case isVar && x.site.Varies(id):
			return plan.SeveralKeys.Refuse("direct-other-variable-varies", id)
		case isVar && v.Kind() == types.RecvVar:
			x.receiver = v
		case isVar && !plan.Within(x.site.Loop.Body, v.Pos()) && !x.standsForGenTable(v):
			x.params = append(x.params, v)
		default:
			refusal = x.addDeclaration(id, obj)
		}
		if refusal != nil {
			return refusal
		}
	}
	return nil
}

// isFetchs reports whether a name is declared by the query's own statements, as those of a row are.
func (x *extraction) isFetchs(obj types.Object) bool {
	return slices.ContainsFunc(x.Query.Own, func(stmt ast.Stmt) bool { return plan.Within(stmt, obj.Pos()) })
}

func (x *extraction) addDeclaration(use *ast.Ident, obj types.Object) *guard.Refusal {
	stmt, value := x.site.Declaration(obj)
	v, isVar := obj.(*types.Var)
	isSetAgain := isVar && slices.ContainsFunc(x.site.Uses(v), x.site.MayChangeAt)
	if value == nil || isSetAgain || !plan.DeclaresOne(stmt) {
		return plan.NotAhead.Refuse("direct-name-not-repeatable", use)
	}
	if slices.Contains(x.head, stmt) {
		return nil
	}
	x.head = append(x.head, stmt)
	return x.addNames(value)
}

// checkEffects refuses an argument such as time.Now(), which the batch would work out once for many keys.
func (x *extraction) checkEffects() *guard.Refusal {
	if acting := x.module.Effect(x.pkg, x.site.Func, asStatements(x.copied()), workspace.PreparesHandle); acting != nil {
		return plan.NotAhead.Refuse("direct-argument-has-effects", acting)
	}
	for _, code := range x.copied() {
		x.Settings = append(x.Settings, x.module.Settings(x.pkg, code)...)
	}
	x.take(x.Query, x.Key)
	x.Spent, x.Repeated = x.head, x.copied()
	return nil
}
