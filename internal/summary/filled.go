package summary

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// An assignment is a store to a field that can be unset.
type assignment struct {
	pos   token.Pos
	owner types.Type
	field *types.Var
}

func (a assignment) sets(field string) bool {
	n := len(field) - len(a.field.Name())
	return n > 0 && field[n:] == a.field.Name() && fieldID(a.owner, a.field) == field
}

type fieldOf struct {
	f     *function
	field string
}

// fills reports whether f, or what it calls, assigns or preloads the field.
func (p *Program) fills(f *function, field string) bool {
	if f == nil {
		return false
	}
	key := fieldOf{f, field}
	if known, ok := p.filling[key]; ok {
		return known
	}
	p.filling[key] = false
	p.filling[key] = slices.Contains(f.filled, field) ||
		slices.ContainsFunc(f.assignments, func(a assignment) bool { return a.sets(field) }) ||
		slices.ContainsFunc(f.variants, func(variant *function) bool { return p.fills(variant, field) }) ||
		slices.ContainsFunc(f.calls, func(c *call) bool { return p.callFills(c, field) })
	return p.filling[key]
}

func (p *Program) callFills(c *call, field string) bool {
	if c.rows.preloads(field) || p.fills(p.callee(c), field) {
		return true
	}
	if c.iface != nil && p.isOurs(interfacePackage(c.iface, c.callee)) && p.fills(p.implementations(c.iface, c.callee).function, field) {
		return true
	}
	return slices.ContainsFunc(append(slices.Clip(c.args), c.value), func(op operand) bool {
		return op.isFunc && slices.ContainsFunc(op.from, func(o origin) bool { return p.fills(p.functionValue(o), field) })
	})
}

// A filledQuery asks whether the elements of lists have a field set before some position.
type filledQuery struct {
	*Program
	field string
	seen  map[origin]bool
}

// maxFilledDepth bounds how far a list is followed back through callers and results.
const maxFilledDepth = 8

// isFilled reports whether the list was preloaded, or given to something that fills the field.
func (p *Program) isFilled(f *function, list []origin, before token.Pos, field string) bool {
	return (&filledQuery{p, field, map[origin]bool{}}).list(f, list, before)
}

func (q *filledQuery) list(f *function, list []origin, before token.Pos) bool {
	list = slices.DeleteFunc(slices.Clone(list), func(o origin) bool { return o.Kind == fromNothing || o.Kind == fromLiteral })
	// A list in a field may be filled through its owner, and one of unknown origin cannot be told from another.
	anyList := has(list, fromField) || has(list, fromGlobal) || has(list, fromUnknown)
	if q.earlier(f, before, func(other []origin) bool { return anyList || overlap(list, other) }) {
		return true
	}
	return slices.ContainsFunc(list, q.arrivesFilled)
}

// earlier reports whether the function assigns the field before the position, or has a call
// fill it for a list that matches.
func (q *filledQuery) earlier(f *function, before token.Pos, matches func([]origin) bool) bool {
	for ; f != nil; f = f.parent {
		for _, a := range f.assignments {
			if a.pos < before && a.sets(q.field) {
				return true
			}
		}
		for _, c := range f.calls {
			takes := c.loop != nil && matches(c.loop.list) || matches([]origin{c.rows}) ||
				slices.ContainsFunc(c.args, func(arg operand) bool { return matches(arg.from) })
			if c.pos < before && takes && q.callFills(c, q.field) {
				return true
			}
		}
	}
	return false
}

func (q *filledQuery) arrivesFilled(o origin) bool {
	if q.seen[o] || len(q.seen) > maxFilledDepth {
		return false
	}
	q.seen[o] = true
	switch o.Kind {
	case fromResult:
		return q.callFills(o.call, q.field) || slices.ContainsFunc(o.call.args, func(arg operand) bool {
			return arg.isList && q.list(o.call.in, arg.from, o.call.pos)
		})
	case fromParam:
		f := q.funcs[o.Name]
		if f == nil || f.obj == nil {
			return false
		}
		calls := slices.Clip(q.callers[f.id])
		for _, all := range q.invokedAs(f) {
			calls = append(calls, q.callers[all.id]...)
		}
		return len(calls) > 0 && !slices.ContainsFunc(calls, func(c *call) bool {
			return o.Index >= len(c.args) || !(&filledQuery{q.Program, q.field, maps.Clone(q.seen)}).list(c.in, c.args[o.Index].from, c.pos)
		})
	}
	return slices.ContainsFunc(q.resolveOne(o), func(value origin) bool { return value.preloads(q.field) })
}

func overlap(a, b []origin) bool {
	return slices.ContainsFunc(a, func(o origin) bool { return slices.Contains(b, o) })
}

// FilledBefore reports whether the function around pos, before it gets there, preloads the field
// or calls something that assigns it.
func (p *Program) FilledBefore(pkg *types.Package, field string, pos token.Pos) bool {
	summary := p.packages[pkg]
	if summary == nil {
		return false
	}
	calls := summary.callsInOrder()
	i, _ := slices.BinarySearchFunc(calls, pos, func(c *call, pos token.Pos) int { return cmp.Compare(c.pos, pos) })
	for _, c := range calls[max(0, i-1):min(i+1, len(calls))] {
		if outer := c.in.outermost(); outer.syntax.holds(pos) && p.isFilled(c.in, only(fromUnknown), pos, field) {
			return true
		}
	}
	return false
}

func (f *function) outermost() *function {
	for f.parent != nil {
		f = f.parent
	}
	return f
}
