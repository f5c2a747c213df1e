package bykeys

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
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
	if x.findWhole(); x.whole != nil {
		name := x.site.Uses(x.whole)[slices.IndexFunc(x.site.Uses(x.whole), func(use *ast.Ident) bool { return plan.Encloses(q.places()[0], use) })]
		x.Places, x.Value = []Place{{name, isPointer(x.whole.Type())}}, model.Deref(x.whole.Type())
		return nil
	}
	if x.fillsOneTarget() {
		x.Places, x.Value = []Place{{q.Dests[0], true}}, model.Deref(info.TypeOf(q.Dests[0]))
		return nil
	}
	var fields []*types.Var
	names := edit.Names{}
	for _, dest := range q.places() {
		place := cmp.Or(q.Into, plan.AddressOf(dest))
		isList := q.Shape == List && (q.Appends || q.Replaces && plan.Is[*ast.SelectorExpr](place))
		if place == nil || x.site.RootOf(place) == nil || !isList && (!q.FillsWhole || q.Shape == List) || readsItsTarget(info.TypeOf(place)) {
			return plan.ReusedDest.Refuse("direct-destination-not-blank", dest)
		}
		x.Places, x.Fields = append(x.Places, Place{Expr: place}), append(x.Fields, names.Take(edit.Unexported(edit.NameOf(place, "value"))))
		fields = append(fields, types.NewField(0, x.site.Pkg.Types, x.Fields[len(fields)], info.TypeOf(place), false))
	}
	if x.Value = types.NewStruct(fields, nil); len(fields) == 1 {
		x.Value, x.Fields = fields[0].Type(), nil
	}
	return nil
}

// fillsOneTarget reports whether the one destination is a pointer variable, all of whose target the query sets.
func (x *extraction) fillsOneTarget() bool {
	q := x.Query
	if !q.FillsWhole || q.Shape != One || len(q.Dests) != 1 {
		return false
	}
	v := x.site.Var(q.Dests[0])
	return v != nil && isPointer(v.Type()) && !readsItsTarget(v.Type())
}

// readsItsTarget finds a sql.Scanner of the application's, which may add to what it holds, or leave it for NULL.
func readsItsTarget(t types.Type) bool {
	return plan.HasMethod(t, "Scan") && !strings.HasPrefix(plan.TypeName(t), "database/sql.Null")
}

// findWhole looks for one variable that all destinations lie in, and that is blank each time the query runs.
func (x *extraction) findWhole() {
	site, q := x.site, x.Query
	v := rootOfDestination(site.Index, q.places()[0])
	for _, dest := range q.places() {
		isPointerToPointer := v != nil && isPointer(v.Type()) && site.Var(plan.AddressOf(dest)) == v
		if v == nil || rootOfDestination(site.Index, dest) != v || !q.FillsWhole && !isWhole(site.Index, dest) || isPointerToPointer {
			return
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
		if slices.Contains(q.Own, stmt) || !site.Mentions(stmt, v) {
			continue
		}
		names, values := declaredIn(stmt)
		i := slices.IndexFunc(names, func(name ast.Expr) bool { return site.Var(name) == v })
		isSet := i >= 0 && len(values) == len(names) && isBlank(site.Index, values[i])
		if isSet || i >= 0 && len(values) == 0 && !isPointer(v.Type()) {
			x.whole, x.Blank, x.IsBlank = v, stmt, true
		}
		return
	}
	if !isPointer(v.Type()) && site.IsZeroAt(v, q.places()[0]) {
		x.whole, x.IsBlank = v, true
	}
}

// startsEmpty reports whether the list is not nil before the query.
func (x *extraction) startsEmpty() bool {
	names, values := declaredIn(x.Blank)
	i := slices.IndexFunc(names, func(name ast.Expr) bool { return x.site.Var(name) == x.whole })
	return i >= 0 && len(values) > 0 && !x.site.Info.Types[values[i]].IsNil()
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
			x.Fixed = append(x.Fixed, x.mentionOf(v))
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

func (x *extraction) mentionOf(v *types.Var) ast.Expr {
	uses := x.site.Uses(v)
	return uses[slices.IndexFunc(uses, func(use *ast.Ident) bool {
		return slices.ContainsFunc(x.copied(), func(code ast.Node) bool { return plan.Encloses(code, use) })
	})]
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
		case isVar && !plan.Within(x.site.Loop.Body, v.Pos()):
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

// prepare spells the function once to see that it can be. It gets its name when a fix needs it.
func (x *extraction) prepare() *guard.Refusal {
	trial := x.pkg.Edits.NewFix(x.site.Func)
	if trial == nil {
		return plan.Uneditable(x.site.Func.Name)
	}
	if x.site.Func.Type.TypeParams != nil {
		return Signature.Refuse("direct-in-generic-function", x.site.Func.Name)
	}
	shape := x.function(trial, "load", "row")
	if trial.Declare(shape); trial.Failed() {
		return plan.CannotSpell(x.Query.Outcome)
	}
	x.parts = []*part{{finish: func() *finding.Change { return x.declare(x.pkg.Pkg.FileAt(x.site.Func.Pos()), shape) }}}
	x.spell = func(_ *edit.Fix, fixed []string, keys string) string {
		name := x.Name
		if x.receiver != nil {
			name, fixed = fixed[0]+"."+name, fixed[1:]
		}
		return name + "(" + strings.Join(append(slices.Clip(fixed), keys), ", ") + ")"
	}
	return nil
}

// An extracted is a function that has been declared for a direct query.
type extracted struct {
	name   string
	change *finding.Change
}

// A shape is the code of such a function under a neutral name. Within one file, equal code means the same.
type shape struct {
	file *ast.File
	code string
}

func (x *extraction) declare(file *ast.File, code string) *finding.Change {
	if done, ok := x.module.extracted[shape{file, code}]; ok {
		x.Name = done.name
		return done.change
	}
	fix := x.pkg.Edits.NewFix(x.site.Func)
	q := x.Query
	nouns := edit.Plural(x.noun())
	x.Name = fix.Global("load"+nouns+"By"+edit.Plural(q.Column), "load"+nouns+"For"+edit.Exported(x.site.Func.Name.Name))
	rowType, declaration := "", ""
	if x.Fields != nil {
		rowType = fix.Global(edit.Unexported(q.Noun+"Row"), edit.Unexported(x.site.Func.Name.Name+q.Noun))
		declaration = fmt.Sprintf("// %s holds the columns that %s reads.\ntype %[1]s %[3]s\n\n", rowType, x.Name, x.structType(fix))
	}
	comment := fmt.Sprintf("// %s reads the %s for many %s at once.\n", x.Name, Words(nouns), Words(edit.Plural(q.Column)))
	fix.Declare(declaration + comment + x.function(fix, x.Name, rowType))
	x.RowType = rowType
	change := fix.Change("")
	if x.Fields == nil {
		x.module.extracted[shape{file, code}] = extracted{x.Name, change}
	}
	return change
}

// noun gives OwnerName for a query that reads just an owner's name.
func (x *extraction) noun() string {
	q := x.Query
	isOneColumn := len(x.Places) == 1 && q.Shape != Total && isColumn(elementOf(x.Value, q.Shape))
	if !isOneColumn {
		return q.Noun
	}
	column := edit.Exported(edit.Singular(edit.NameOf(x.Places[0].Expr, "")))
	if !edit.IsWord(column) || strings.Contains(column, q.Noun) {
		return q.Noun
	}
	return q.Noun + column
}

func isColumn(t types.Type) bool {
	_, isBasic := model.Deref(t).Underlying().(*types.Basic)
	return isBasic || nullable(t) != nil
}

func (x *extraction) structType(fix *edit.Fix) string {
	var fields strings.Builder
	for i, place := range x.Places {
		fields.WriteString(x.Fields[i] + " " + fix.Type(x.site.Info.TypeOf(place.Expr)) + "\n")
	}
	return "struct {\n" + fields.String() + "}"
}

func (x *extraction) function(fix *edit.Fix, name, rowType string) string {
	q := x.Query
	isMember := func(id *ast.Ident) bool {
		selection, ok := x.site.Parent(id).(*ast.SelectorExpr)
		return ok && selection.Sel == id
	}
	w := newWriter(fix, q, slices.Concat(x.copied(), q.ForEachRow), isMember)
	valueType := rowType
	if x.Fields == nil {
		valueType = fix.Type(x.Value)
	} else {
		x.structType(fix)
	}
	w.keyType, w.keys, w.rows, w.Err = fix.Type(x.Key), w.Name(edit.Unexported(edit.Plural(q.Column))), w.Name("result"), w.Name("err")
	w.Fail, w.keepOne = "return nil, "+w.Err+"\n", w.keepRow
	x.describeRow(w, valueType)

	var params []parameter
	for _, v := range x.params {
		params = append(params, parameter{v.Name(), fix.Type(v.Type())})
	}
	receiver, head := "", ""
	if x.receiver != nil {
		receiver = receiverText(fix, x.site.Func)
	}
	if followsArguments(x.site.Index, x.head) {
		head = unlessEmpty(x.keysName(w))
	}
	for _, stmt := range x.head {
		head += fix.Text(stmt) + "\n"
	}
	body := w.fetchAll(valueType, w.Name(edit.Unexported(q.Column)), x.Key, x.whole != nil && x.startsEmpty(), x.module.batchSize)
	return fmt.Sprintf("func %s%s(%s) (map[%s]%s, error) {\n%s%sreturn %s, nil\n}\n",
		receiver, name, join(append(params, parameter{x.keysName(w), "[]" + w.keyType})), w.keyType, valueType, head, body, w.rows)
}

func (x *extraction) keysName(w *Writer) string {
	return w.Name(edit.Unexported(edit.Plural(x.Query.Column)))
}

// describeRow gives the writer a variable for one row, and the destinations in it.
func (x *extraction) describeRow(w *Writer, valueType string) {
	q := x.Query
	w.Row, w.RowType = w.Name("row"), elementOf(x.Value, q.Shape)
	if x.whole != nil && q.Shape != List {
		w.Row = x.whole.Name()
		w.scope[w.Row] = true
	}
	w.Declarations = "var " + w.Row + " " + valueType + "\n"
	for i, dest := range q.Dests {
		switch {
		case x.Fields != nil:
			w.Dests = append(w.Dests, "&"+w.Row+"."+x.Fields[i])
		case x.whole == nil || x.site.Var(dest) == x.whole:
			w.Dests = append(w.Dests, "&"+w.Row)
		default:
			w.Dests = append(w.Dests, w.Text(dest))
		}
	}
}
