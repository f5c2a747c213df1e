package bykeys

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// An existing is a call whose function has a sibling for many keys, as FindMany is to Find. The call is then
// a query like a library's, whose batch sends each chunk to the sibling and puts the rows under their keys.
type existing struct {
	*Query
	*sibling.Sibling
	site   *plan.Site
	call   *call
	single *Batch // what is known of the call's own function, or nil
}

// existingAt returns nil unless a sibling fits. That can only be assumed, so only a review fix uses one.
func (m *Module) existingAt(site *plan.Site) *Query {
	fn, ok := typeutil.Callee(site.Info, site.Call).(*types.Func)
	if !ok || !site.Review {
		return nil
	}
	c, _ := readCall(site, fn)
	if c == nil || c.field != nil {
		return nil
	}
	e := &existing{Sibling: sibling.Find(site.Pkg, site.Call, c.key), site: site, call: c}
	if e.Sibling == nil || e.Value == nil || !e.takesKey() || !m.ReadAlike(e.Callee, e.Func) {
		return nil
	}
	if m.hasSource(fn) {
		e.single, _ = m.batchOf(site, c)
	}
	if e.single != nil && e.isWorseThanOwn() {
		return nil
	}
	e.Query = c.query(&Batch{})
	if e.inner = nil; !e.describeMiss() {
		return nil
	}
	e.describe()
	return e.Query
}

func (e *existing) takesKey() bool {
	return KindOf(e.KeyType) != NoKey && types.Identical(e.KeyType, e.site.Info.TypeOf(e.call.keyExpr))
}

// isWorseThanOwn reports whether the many-keys form that can be written is the better one.
func (e *existing) isWorseThanOwn() bool {
	isThatForm := len(e.single.parts) == 0
	return isThatForm || e.single.checksKeys || e.givesList() && e.tellsNilFromEmpty()
}

func (e *existing) givesList() bool {
	list, ok := e.Value.Underlying().(*types.Slice)
	return ok && !types.Identical(list.Elem(), types.Typ[types.Byte])
}

// describeMiss says what the call gives for a key that the sibling leaves out. It fails if that cannot be told.
func (e *existing) describeMiss() bool {
	miss := Miss{Err: zero}
	switch {
	case e.Groups:
		e.Shape = List
	case e.givesList(), isTally(e.Value) && e.single == nil:
		e.Shape = Total
	case e.single != nil:
		miss, e.Shape = e.single.Miss, e.call.query(e.single).Shape
	case slices.Contains(e.Gives, GivesFound):
		e.Shape = One
	case slices.ContainsFunc(e.resultUses(), e.isTestedForNil):
		return false // no row may be no error, and asking would cost a query each
	default:
		miss.Err, e.Shape = set, One
	}
	e.miss, e.Missing = &miss, miss.Err
	return true
}

// isTally reports whether a type may hold a count, a flag or a set, which no rows leave at zero.
func isTally(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&(types.IsNumeric|types.IsBoolean) != 0
	case *types.Map:
		return true
	}
	return false
}

func (e *existing) describe() {
	e.Noun, e.Column, e.Fetch, e.Tables = "Value", e.KeyName, e.fetch, []string{workspace.AnyTable}
	if row := e.Row(); row != nil {
		e.Noun = edit.Exported(row.Obj().Name())
	}
	if e.single != nil {
		e.Tables, e.NotPostgres = e.single.Tables, e.single.NotPostgres
	}
	e.Unique = !e.Groups && (e.Field == nil || e.KeyName == "ID")
	clause := fmt.Sprintf("%s gives each key what %s does, and leaves out those without a row", e.Func.Name(), e.Callee.Name())
	e.Assume(clause, nil)
	if e.Groups {
		e.Assume("each key's rows come in the same order", nil)
	} else if !e.Unique {
		e.Assume("each key has one row", nil)
	}
	if e.givesList() && e.tellsNilFromEmpty() {
		e.Assume("a nil list will do for a key without rows", nil)
	}
}

// resultUses lists the mentions of the variable that gets the call's first result. It gives nil if there is no such local variable.
func (e *existing) resultUses() []*ast.Ident {
	assign, ok := e.site.Parent(e.site.Call).(*ast.AssignStmt)
	if !ok || e.site.Var(assign.Lhs[0]) == nil || e.site.Var(assign.Lhs[0]).Kind() != types.LocalVar {
		return nil
	}
	return e.site.Uses(e.site.Var(assign.Lhs[0]))
}

func (e *existing) isTestedForNil(use *ast.Ident) bool {
	test, ok := e.site.Parent(use).(*ast.BinaryExpr)
	return ok && e.site.Info.Types[test.Y].IsNil()
}

func (e *existing) tellsNilFromEmpty() bool {
	uses := e.resultUses()
	return uses == nil || slices.ContainsFunc(uses, func(use *ast.Ident) bool { return !e.site.Overwrites(use) && !e.readsElements(use) })
}

func (e *existing) readsElements(list *ast.Ident) bool {
	switch parent := e.site.Parent(list).(type) {
	case *ast.RangeStmt, *ast.IndexExpr:
		return true
	case *ast.CallExpr:
		isSpread := e.site.Builtin(parent) == "append" && parent.Ellipsis.IsValid() && parent.Args[0] != list
		return isSpread || e.site.Builtin(parent) == "len"
	}
	return false
}

func (e *existing) fetch(w *Writer) string {
	var fixed []string
	for _, arg := range e.call.fixed() {
		fixed = append(fixed, w.Text(arg))
	}
	many, chunk, rows := *e.call, w.Chunk, w.Name("rows")
	if many.name = e.Func.Name(); e.Func.Signature().Variadic() {
		chunk += "..."
	}
	header, key := e.rangeOver(w, rows)
	value := ""
	if e.Shape != One {
		value = w.Row
	}
	return fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n%[5]s%[6]s}\n", rows, w.Err, many.spell(w.Fix, fixed, chunk), w.Fail, header, w.Keep(key, value))
}

// rangeOver spells the start of a loop that has each of the sibling's rows in w.Row, as the single function would give it.
func (e *existing) rangeOver(w *Writer, rows string) (header, key string) {
	index, element := "_", w.Row
	if e.Adapt != "" {
		element = w.Name("item")
	}
	if key = w.Name("key"); e.Field == nil {
		index = key
	} else {
		key = w.Row + "." + e.Field.Name()
	}
	header = fmt.Sprintf("for %s, %s := range %s {\n", index, element, rows)
	switch {
	case e.Adapt == "*":
		header += fmt.Sprintf("if %[1]s == nil {\ncontinue\n}\n%[2]s := *%[1]s\n", element, w.Row)
	case e.Adapt == "&" && !w.AtLeast("go1.22"):
		header += fmt.Sprintf("%[1]s := %[1]s\n%[2]s := &%[1]s\n", element, w.Row)
	case e.Adapt == "&":
		header += w.Row + " := &" + element + "\n"
	}
	return header, key
}
