package bykeys

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// prepare spells the function once to see that it can be. It gets its name when a fix needs it.
func (x *extraction) prepare() *guard.Refusal {
	trial := x.pkg.Edits.NewFix(x.site.Func)
	if trial == nil {
		return plan.Uneditable(x.site.Func.Name)
	}
	if x.site.Func.Type.TypeParams != nil {
		return Signature.Refuse("direct-in-generic-function", x.site.Func.Name)
	}
	code := x.function(trial, "load", "row", "row")
	if trial.Declare(code); trial.Failed() {
		return plan.CannotSpell(x.Query.Outcome)
	}
	x.parts = []*part{{finish: func() *finding.Change { return x.declare(x.shapeOf(code)) }}}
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
	name, rowType string
	change        *finding.Change
}

// A shape is such a function under neutral names. Queries with the same shape share one.
type shape struct {
	pkg     *workspace.Package
	file    *ast.File // nil if every build has it
	code    string
	meaning string // of the code's types and imports, which files may name differently
}

func (x *extraction) shapeOf(code string) shape {
	s := shape{pkg: x.pkg, code: code, meaning: x.Key.String() + x.Value.String()}
	if !x.pkg.Edits.IsInEveryBuild(x.site.Func.Pos()) {
		s.file = x.pkg.Pkg.FileAt(x.site.Func.Pos())
	}
	for _, v := range x.params {
		s.meaning += v.Type().String()
	}
	for _, copied := range slices.Concat(x.copied(), x.Query.ForEachRow) {
		for n := range ast.Preorder(copied) {
			if id, ok := n.(*ast.Ident); ok && x.site.Info.Uses[id] != nil && x.site.Info.Uses[id].Pkg() != nil {
				s.meaning += x.site.Info.Uses[id].Pkg().Path()
			}
		}
	}
	return s
}

func (x *extraction) declare(s shape) *finding.Change {
	done, ok := x.module.extracted[s]
	if !ok {
		done = x.write()
		x.module.extracted[s] = done
	}
	x.Name, x.RowType = done.name, done.rowType
	return done.change
}

// write declares the function, unless an earlier run has.
func (x *extraction) write() (done extracted) {
	fix, q, nouns := x.pkg.Edits.NewFix(x.site.Func), x.Query, edit.Plural(x.noun())
	name := "load" + nouns + "By" + edit.Plural(q.Column)
	earlier := x.pkg.Pkg.Types.Scope().Lookup(name)
	if x.receiver != nil {
		earlier, _, _ = types.LookupFieldOrMethod(x.receiver.Type(), true, x.pkg.Pkg.Types, name)
	}
	code := x.function(x.pkg.Edits.NewFix(x.site.Func), name, "", x.rowName())
	if hasCode(x.pkg, earlier, code) && x.pkg.Edits.IsInEveryBuild(earlier.Pos()) {
		return extracted{name: name, change: &finding.Change{}}
	}
	done.name = fix.Global(name, "load"+nouns+"For"+edit.Exported(x.site.Func.Name.Name))
	declaration := ""
	if x.Fields != nil {
		done.rowType = fix.Global(edit.Unexported(q.Noun+"Row"), edit.Unexported(x.site.Func.Name.Name+q.Noun))
		declaration = fmt.Sprintf("// %s holds the columns that %s reads.\ntype %[1]s %[3]s\n\n", done.rowType, done.name, x.structType(fix))
	}
	comment := Comment(fmt.Sprintf("%s loads %s in bulk, keyed by %s.", done.name, Words(nouns), Words(q.Column)))
	fix.Declare(declaration + comment + x.function(fix, done.name, done.rowType, x.rowName()))
	done.change = fix.Change("")
	return done
}

// rowName says what a row is, whatever the callers call it.
func (x *extraction) rowName() string {
	name := edit.Unexported(x.noun())
	switch {
	case x.Query.Shape == Total && strings.HasSuffix(name, "Count"):
		return "count"
	case x.Query.Shape == Total:
		return "total"
	case x.whole == nil, len(name) > maxRowName:
		return "row"
	case x.pkg.Pkg.Types.Scope().Lookup(name) != nil, slices.ContainsFunc(x.site.Drivers, func(imported string) bool { return path.Base(imported) == name }):
		return "row" // it would hide what Fetch may need
	}
	return name
}

// maxRowName is the length beyond which a name makes result[row.ID] = row hard to read.
const maxRowName = 14

// noun gives OwnerName for a query that reads just an owner's name.
func (x *extraction) noun() string {
	q := x.Query
	isOneColumn := len(x.Places) == 1 && q.Shape != Total && isColumn(elementOf(x.Value, q.Shape))
	if !isOneColumn {
		return q.Noun
	}
	column := edit.Exported(model.Singular(cmp.Or(q.Selected, edit.NameOf(x.Places[0].Expr, ""))))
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

func (x *extraction) function(fix *edit.Fix, name, rowType, row string) string {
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
	w.Key = w.nameOr(edit.Unexported(q.Column), "rowKey")
	x.describeRow(w, valueType, row)

	var params []parameter
	for _, v := range x.params {
		params = append(params, parameter{v.Name(), fix.Type(v.Type())})
	}
	receiver, head := "", ""
	if x.receiver != nil {
		receiver = receiverText(fix, x.site.Func)
	}
	keys := w.keys
	if followsArguments(x.site.Index, x.head) || !x.module.needsChunks(q) {
		head = unlessEmpty(keys)
	}
	for _, stmt := range x.head {
		head += fix.Text(stmt) + "\n"
	}
	body := w.fetchAll(x.module, valueType, x.Key, x.givesEmpty())
	return fmt.Sprintf("func %s%s(%s) (map[%s]%s, error) {\n%s%sreturn %s, nil\n}\n",
		receiver, name, join(append(params, parameter{keys, "[]" + w.keyType})), w.keyType, valueType, head, body, w.rows)
}

// givesEmpty reports whether the code after the query may see that a list without rows is not nil.
func (x *extraction) givesEmpty() bool {
	names, values := declaredIn(x.Blank)
	i := slices.IndexFunc(names, func(name ast.Expr) bool { return x.site.Var(name) == x.whole })
	startsEmpty := i >= 0 && len(values) > 0 && !x.site.Info.Types[values[i]].IsNil()
	return (startsEmpty || x.Query.EmptyIsNotNil) && tellsNilFromEmpty(x.site.Index, x.whole, x.Query.statements()...)
}

// describeRow gives the writer a variable for one row, and the destinations in it.
func (x *extraction) describeRow(w *Writer, valueType, row string) {
	q := x.Query
	w.Row, w.RowType = w.nameOr(row, "row"), elementOf(x.Value, q.Shape)
	w.Declarations = "var " + w.Row + " " + valueType + "\n"
	if x.constructor != nil && isPointer(x.whole.Type()) {
		w.Declarations = w.Row + " := " + strings.TrimPrefix("*"+w.Text(x.constructor), "*&") + "\n"
	} else if x.constructor != nil {
		w.Declarations = w.Row + " := " + w.Text(x.constructor) + "\n"
	}
	for i, dest := range q.Dests {
		place, code := x.Places[0].Expr, w.Row
		if x.Fields != nil {
			place, code = x.Places[i].Expr, w.Row+"."+x.Fields[i]
		} else if x.whole != nil {
			place = x.mentionIn(dest, x.whole)
		}
		if place == dest {
			code = "&" + code
		}
		w.Dests = append(w.Dests, w.Substitute(dest.Pos(), dest.End(), edit.Part{From: place.Pos(), To: place.End(), Code: code}))
	}
}
