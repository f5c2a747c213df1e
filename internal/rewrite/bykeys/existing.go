package bykeys

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/outcome"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/sibling"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
)

// An existing is a function for many keys that stands beside one for a single key, as FindMany does beside Find.
// That it fits can only be assumed, so only a review fix uses one. If it returns the very map, it is called as it is.
// Otherwise it is a query like a library's, whose batch sends it each chunk and puts the rows under their keys.
type existing struct {
	*sibling.Sibling
	sibling.Source
	module *Module
	query  *Query
}

func (m *Module) siblingsIn(pkg *plan.Index) *sibling.Index {
	if m.siblings[pkg.Pkg.Types] == nil {
		m.siblings[pkg.Pkg.Types] = sibling.NewIndex(pkg.Pkg)
	}
	return m.siblings[pkg.Pkg.Types]
}

// judge returns nil unless there is a sibling, and its source fits.
func (m *Module) judge(s *sibling.Sibling) *existing {
	if s == nil || s.Value == nil || KindOf(s.KeyType) == NoKey {
		return nil
	}
	if source, fits := s.Read(m.Workspace); fits {
		return &existing{Sibling: s, Source: source, module: m, query: &Query{Shape: Total}}
	}
	return nil
}

// existingAt returns nil unless the site's callee has a sibling.
func (m *Module) existingAt(site *plan.Site) *Query {
	fn, ok := typeutil.Callee(site.Info, site.Call).(*types.Func)
	if !ok || !site.Review {
		return nil
	}
	c, _ := m.readCall(site, fn)
	if c == nil || c.field != nil {
		return nil
	}
	e := m.judge(m.siblingsIn(site.Index).Find(site.Call, c.key))
	if e == nil || !types.Identical(e.KeyType, site.Info.TypeOf(c.keyExpr)) {
		return nil
	}
	var single *Batch // what is known of the callee
	if m.hasSource(fn) {
		single, _ = m.batchOf(site, c)
	}
	needsEmptyList := e.givesList() && tellsNilFromEmpty(site.Index, resultOf(site))
	if single != nil && (len(single.parts) == 0 || single.checksKeys || needsEmptyList) {
		return nil // the callee's own many-keys form is that function, or a better one
	}
	if !e.describe(site, c, single) {
		return nil
	}
	q := e.query
	c.name, c.existing = e.Func.Name(), e.Sibling
	if e.isCalledAsItIs() {
		q.inner = &Batch{Name: c.name, Key: e.KeyType, Value: e.Value, Miss: *q.miss, Failure: outcome.Value{State: outcome.Set, IsNot: q.Missing.Is}}
		q.inner.take(q, e.KeyType)
		q.inner.Assumes = append(q.inner.Assumes, e.assumptions(true, needsEmptyList)...)
		return q
	}
	q.inner, q.next, q.Assumes = nil, nil, e.assumptions(false, needsEmptyList)
	q.Fetch = func(w *Writer) string {
		var fixed []string
		for _, arg := range c.fixed() {
			fixed = append(fixed, w.Text(arg))
		}
		return e.fetch(w, c.spell(w.Fix, fixed, w.Chunk))
	}
	return q
}

// resultOf returns the variable that gets the first result of the site's call, or nil.
func resultOf(site *plan.Site) *types.Var {
	if assign, ok := site.Parent(site.Call).(*ast.AssignStmt); ok {
		return site.Var(assign.Lhs[0])
	}
	return nil
}

// isCalledAsItIs reports whether the sibling needs no function around it, to make its map or to bound its keys.
// It must give no map beside an error, which a lookup could take for one that has been loaded.
func (e *existing) isCalledAsItIs() bool {
	return e.Field == nil && e.Adapt == "" && e.Filter == nil && e.TakesNone && e.NilOnFail && !e.module.isSizeSet
}

func (e *existing) givesList() bool {
	list, ok := e.Value.Underlying().(*types.Slice)
	return ok && !types.Identical(list.Elem(), types.Typ[types.Byte])
}

// describe says what the call gives for a key that the sibling leaves out. It fails if that cannot be told.
func (e *existing) describe(site *plan.Site, c *call, single *Batch) bool {
	isTestedForNil := func(use *ast.Ident) bool {
		test, ok := site.Parent(use).(*ast.BinaryExpr)
		return ok && site.Info.Types[test.Y].IsNil()
	}
	known := &Batch{Miss: Miss{Err: zero}, Tables: []string{workspace.AnyTable}}
	switch {
	case single != nil:
		known = &Batch{Miss: single.Miss, Tables: single.Tables, NotPostgres: single.NotPostgres}
	case e.givesList(), isTally(e.Value), slices.Contains(c.gives(), GivesFound):
	case slices.ContainsFunc(site.Uses(resultOf(site)), isTestedForNil):
		return false // no row may be no error, and asking would cost a query each
	default:
		known.Miss.Err = set
	}
	q := c.query(known)
	q.Noun, q.Column, q.Tables, q.NotPostgres, q.Unique = "Value", e.KeyName, known.Tables, known.NotPostgres, !e.Groups
	if row := e.Row(); row != nil {
		q.Noun = edit.Exported(row.Obj().Name())
	}
	if e.query = q; e.Groups {
		q.Shape = List
	}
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

func (e *existing) assumptions(getsAllKeys, needsEmptyList bool) (assumed []plan.Assumption) {
	assumeIf := func(condition bool, clause string) {
		if condition {
			assumed = append(assumed, plan.Assumption{Clause: clause})
		}
	}
	assumeIf(true, fmt.Sprintf("%s gives each key what %s does, and leaves out those without a row", e.Func.Name(), e.Callee.Name()))
	assumeIf(e.Groups, "each key's rows come in the same order")
	assumeIf(!e.Groups && e.Field != nil && e.KeyName != "ID", "each key has one row")
	assumeIf(needsEmptyList, "a nil list will do for a key without rows")
	assumeIf(getsAllKeys && !e.TakesAny, "the keys fit in one statement")
	return assumed
}

// argumentOf spells the keys as a function takes them that has them at a position. s is nil for one that a fix writes.
func argumentOf(fix *edit.Fix, s *sibling.Sibling, position int, keys string) string {
	switch {
	case s == nil:
	case s.Filter != nil:
		filter := s.Func.Signature().Params().At(position).Type()
		literal := fix.Type(model.Deref(filter)) + "{" + s.Filter.Name() + ": " + keys + "}"
		if isPointer(filter) {
			return "&" + literal
		}
		return literal
	case s.Func.Signature().Variadic():
		return keys + "..."
	}
	return keys
}

// fetch spells a call of the sibling, and a loop that keeps each of its rows as the single function would give it.
func (e *existing) fetch(w *Writer, call string) string {
	rows, index, element, key, adapt, value := w.Name("rows"), w.Key, w.Row, w.Key, "", ""
	if e.Field != nil {
		index, key = "_", w.Row+"."+e.Field.Name()
	}
	switch e.Adapt {
	case "*":
		element = w.Name("item")
		adapt = fmt.Sprintf("if %[1]s == nil {\ncontinue\n}\n%[2]s := *%[1]s\n", element, w.Row)
	case "&":
		element = w.Name("item")
		if adapt = w.Row + " := &" + element + "\n"; !w.AtLeast("go1.22") {
			adapt = element + " := " + element + "\n" + adapt
		}
	}
	if e.query.Shape != One {
		value = w.Row
	}
	return fmt.Sprintf("%s, %s := %s\nif %[2]s != nil {\n%[4]s}\n", rows, w.Err, call, w.Fail) +
		fmt.Sprintf("for %s, %s := range %s {\n%s%s}\n", index, element, rows, adapt, w.Keep(key, value))
}
