package bykeys

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// A functionWriter spells the many-keys form of a function. tail.go has the part for each row.
type functionWriter struct {
	*Writer
	f *reading

	askedType, valueType string // of the map that it returns
	found                string // the map of results, by the database's keys
	asked, recoded       string // two lists with the function's keys and the database's, or "" if they are the same
	key                  string // the name for one of w.keys
}

func newFunctionWriter(f *reading, fix *edit.Fix) *functionWriter {
	w := &functionWriter{Writer: newWriter(fix, f.query, []ast.Node{f.decl}, f.isReplaced), f: f}
	w.askedType, w.valueType = f.spellKeyType(fix, f.decl.Type), fix.Text(f.decl.Type.Results.List[0].Type)
	w.keyType, w.key = w.askedType, f.param.Name()
	if f.field != nil || f.condition != "" || f.Var(f.query.Key) != f.param {
		w.key = w.nameOr(f.keyName(), "key")
	}
	if w.Key = w.key; len(f.query.ForEachRow) > 0 { // that code may declare the name
		w.Key = w.Name("rowKey")
	}
	if f.isRecoded() {
		w.keyType = fix.Type(f.Info.TypeOf(f.query.Key))
	}
	w.keys, w.found = w.nameOr(edit.Plural(f.keyName()), "asked"), w.Name("result")
	w.Err, w.Row = "err", w.nameOf(f.rowVar(), "row")
	if f.err != nil && plan.IsError(f.err.Type()) {
		w.Err = f.err.Name()
	} else if f.errorResult().Name() != "err" {
		w.Err = w.Name("err")
	}
	if f.query.Shape == List {
		w.Row = w.Name("row")
	}
	if f.rowVar() != nil || len(f.dests) == 0 {
		w.RowType = elementOf(f.rowsType(), f.query.Shape)
	}
	for _, dest := range f.query.Dests {
		w.Dests = append(w.Dests, w.Text(dest))
	}
	if fix.IsBesideGenerated() {
		w.constant = &namedSQL{name: edit.Unexported(f.name)}
	}
	w.Declarations, w.Fail = w.declarations(), w.fail()
	return w
}

// isReplaced reports whether a name is no variable, or one that only the query's own statements have, such as rows.
func (f *reading) isReplaced(id *ast.Ident) bool {
	v := f.Var(id)
	if selection, ok := f.Parent(id).(*ast.SelectorExpr); ok && selection.Sel == id {
		return true
	}
	if v == nil || v.IsField() || slices.Contains(f.perRow(), v) {
		return false
	}
	return slices.ContainsFunc(append(slices.Clip(f.query.Own), f.stmt), func(stmt ast.Stmt) bool {
		isCopied := slices.ContainsFunc(slices.Concat(f.query.Copied, f.query.ForEachRow), func(n ast.Node) bool { return f.Mentions(n, v) })
		return plan.Within(stmt, v.Pos()) && !isCopied && (v != f.err || !plan.IsError(v.Type()))
	})
}

// rowVar returns the variable that holds the query's result, or nil if it has none or several.
func (f *reading) rowVar() *types.Var {
	if len(f.dests) == 1 {
		return f.dests[0]
	}
	return f.value
}

func (w *Writer) nameOf(v *types.Var, otherwise string) string {
	if v == nil {
		return w.Name(otherwise)
	}
	return v.Name()
}

func (w *functionWriter) declarations() string {
	var code strings.Builder
	for _, dest := range w.f.dests {
		if dest.Kind() == types.ResultVar && !w.f.startsAllocated(dest) {
			fmt.Fprintf(&code, "var %s %s\n", dest.Name(), w.Type(dest.Type()))
		}
	}
	for _, stmt := range w.f.blank {
		if w.f.Mentions(stmt, w.f.dests...) {
			code.WriteString(strings.Replace(w.Text(stmt), " = ", w.operatorFor(stmt), 1) + "\n")
		}
	}
	return code.String()
}

// operatorFor turns owner = &Owner{} into a declaration, as the many-keys form has no named results.
func (w *functionWriter) operatorFor(stmt ast.Stmt) string {
	if assign, ok := stmt.(*ast.AssignStmt); ok && w.f.Var(assign.Lhs[0]).Kind() == types.ResultVar && w.f.startsAllocated(w.f.Var(assign.Lhs[0])) {
		return " := "
	}
	return " = "
}

func (w *functionWriter) function() string {
	f := w.f
	header := "func " + receiverText(w.Fix, f.decl) + f.signature(parametersOf(w.Text, f.decl.Type), w.keys, w.askedType, w.valueType)
	given, body := w.keys, w.prepareKeys()
	if f.query.next != nil {
		body += w.delegation()
	} else {
		body += w.chunks() + w.finish()
	}
	return header + " {\n" + w.head(given, body) + body + "}\n"
}

// head does not run for no keys, as the original would not have been called, unless it can do no harm.
// It leaves out a declaration that the rest has no use for, such as that of the original's SQL.
func (w *functionWriter) head(keys, rest string) string {
	f, code := w.f, ""
	for _, stmt := range slices.Backward(f.head) {
		isUnused := plan.DeclaresOne(stmt) && f.NameDeclaredBy(stmt) != nil && !hasReturn(stmt) && !plan.Is[*ast.IfStmt](stmt) &&
			!edit.Uses(code+rest, f.NameDeclaredBy(stmt).Name())
		if !f.onlyDeclaresError(stmt) && (!isUnused || f.effect([]ast.Stmt{stmt}) != nil) {
			code = w.rewritten(stmt, w.failing) + code
		}
	}
	code = w.declareError(f.head) + code
	acts := f.module.Effect(f.Package, f.decl, f.head, workspace.PreparesHandle) != nil || !f.module.needsChunks(f.query)
	if acts || slices.ContainsFunc(f.head, hasReturn) || followsArguments(f.Index, f.head) {
		code = unlessEmpty(keys) + code
	}
	return code
}

func unlessEmpty(keys string) string { return "if len(" + keys + ") == 0 {\nreturn nil, nil\n}\n" }

// followsArguments finds limit := filter.Limit and the like, which may panic where the loop never made the call.
func followsArguments(x *plan.Index, stmts []ast.Stmt) bool {
	for _, stmt := range stmts {
		for n := range ast.Preorder(stmt) {
			id, _ := n.(*ast.Ident)
			v, ok := x.Info.Uses[id].(*types.Var)
			isArgument := ok && !v.IsField() && v.Kind() != types.RecvVar && plan.TypeName(v.Type()) != "context.Context" && !catalog.IsHandle(v.Type())
			if isArgument || plan.Is[*ast.TypeAssertExpr](n) || plan.Is[*ast.IndexExpr](n) {
				return true
			}
		}
	}
	return false
}

func hasReturn(stmt ast.Stmt) bool { return len(returnsIn(stmt)) > 0 }

// declareError declares the named result, or the head's own var err error, if some statements need it.
func (w *functionWriter) declareError(stmts []ast.Stmt) string {
	for _, v := range []*types.Var{w.f.errorResult(), w.f.err} {
		first := slices.IndexFunc(stmts, func(stmt ast.Stmt) bool { return v != nil && !w.f.onlyDeclaresError(stmt) && w.f.Mentions(stmt, v) })
		if first < 0 {
			continue
		}
		if assign, ok := stmts[first].(*ast.AssignStmt); !ok || assign.Tok != token.DEFINE {
			return "var " + v.Name() + " error\n"
		}
	}
	return ""
}

func (f *reading) errorResult() *types.Var {
	results := f.fn.Signature().Results()
	return results.At(results.Len() - 1)
}

func (f *reading) onlyDeclaresError(stmt ast.Stmt) bool {
	names, values := declaredIn(stmt)
	return len(names) == 1 && len(values) == 0 && f.Var(names[0]) == f.err
}

// chunks runs the tail as the rows come in, unless it must also run for a key without rows, or may send a query.
func (w *functionWriter) chunks() string {
	f := w.f
	w.rows, w.keepOne = w.found, w.tail
	rowsType := w.valueType
	if f.query.Shape != One && !f.returnsRowsAsTheyAre() || f.tailQueries {
		w.rows, rowsType, w.keepOne = w.Name("loaded"), w.Type(f.rowsType()), w.keepRow
	} else if f.query.Shape != One {
		w.keepOne = w.keepRow
	}
	isEmpty := f.query.EmptyIsNotNil || f.rowVar() != nil && f.startsAllocated(f.rowVar())
	givesEmpty := isEmpty && tellsNilFromEmpty(f.Index, f.rowVar(), f.query.statements()...)
	code := w.fetchAll(f.module, rowsType, f.Info.TypeOf(f.query.Key), givesEmpty)
	if w.rows != w.found {
		code += w.tailForEach()
	}
	return code
}

// rowsType is that of the query's result.
func (f *reading) rowsType() types.Type {
	if v := f.rowVar(); v != nil {
		return v.Type()
	}
	if results, ok := f.Info.TypeOf(f.query.Outcome).(*types.Tuple); ok {
		return results.At(0).Type()
	}
	return f.batch.Value
}

// tailForEach runs the tail on what was loaded. For a List or a Total it also runs for a key with no rows, as the original does.
func (w *functionWriter) tailForEach() string {
	f := w.f
	w.Row, w.declaresRow = w.nameOf(f.rowVar(), "row"), f.query.Shape != One
	header := fmt.Sprintf("%s := make(map[%s]%s, len(%s))\n", w.found, w.keyType, w.valueType, w.rows)
	switch {
	case f.query.Shape == One && f.tailUsesRow():
		header += fmt.Sprintf("for %s, %s := range %s {\n", w.key, w.Row, w.rows)
	case f.query.Shape == One:
		header += fmt.Sprintf("for %s := range %s {\n", w.key, w.rows)
	default:
		header += fmt.Sprintf("for _, %s := range %s {\n", w.key, w.keys)
		if !plan.IsFlat(f.rowsType()) && !w.areDistinct { // the tail may change the rows
			header += fmt.Sprintf("if _, %[1]s := %s[%s]; %[1]s {\ncontinue\n}\n", w.Name("done"), w.found, w.key)
		}
		if f.tailUsesRow() {
			header += fmt.Sprintf("%s := %s[%s]\n", w.Row, w.rows, w.key)
		}
	}
	return header + w.tail(w.key) + "}\n"
}

// delegation calls the many-keys form of the next layer.
func (w *functionWriter) delegation() string {
	f, next := w.f, w.f.query.next
	var fixed []string
	for _, arg := range next.fixed() {
		fixed = append(fixed, w.withoutKey(arg, next.keyExpr))
	}
	inner := next.spell(w.Fix, fixed, w.keys)
	asTheyAre := f.returnsRowsAsTheyAre()
	if asTheyAre && w.recoded == "" && w.Fail == "return nil, "+w.Err+"\n" {
		return "return " + inner + "\n"
	}
	if w.rows = w.found; !asTheyAre {
		w.rows = w.Name("loaded")
	}
	code := fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n", w.rows, w.Err, inner, w.Fail)
	if !asTheyAre {
		code += w.tailForEach()
	}
	return code + w.finish()
}

// withoutKey spells an argument, which may be a literal with the key as one entry.
func (w *Writer) withoutKey(arg, key ast.Expr) string {
	literal, ok := arg.(*ast.CompositeLit)
	if !ok || !plan.Encloses(literal, key) {
		return w.Text(arg)
	}
	var entries []string
	for _, entry := range literal.Elts {
		if !plan.Encloses(entry, key) {
			entries = append(entries, w.Text(entry))
		}
	}
	return w.Text(literal.Type) + "{" + strings.Join(entries, ", ") + "}"
}

// spell gives the call of the many-keys form, with code for each of c.fixed.
func (c *call) spell(fix *edit.Fix, fixed []string, keys string) string {
	function := c.name
	if c.receiver != nil {
		function, fixed = fixed[0]+"."+c.name, fixed[1:]
	} else if qualified, ok := c.Fun.(*ast.SelectorExpr); ok {
		function = fix.Text(qualified.X) + "." + c.name
	}
	at := c.position()
	if c.field != nil {
		at = len(fixed)
	}
	return function + "(" + strings.Join(slices.Insert(slices.Clone(fixed), at, argumentOf(fix, c.existing, c.key, keys)), ", ") + ")"
}
