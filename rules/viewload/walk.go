package viewload

import (
	"cmp"
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// maxDepth bounds how far a walk descends into a value.
const maxDepth = 32

// A format says how a library takes a value apart by reflection.
type format struct {
	methods    []method // it calls the first that a value has, and looks no further into that value
	keyMethods []method // the same for the keys of a map
	indirect   bool     // it follows pointers at any depth, and calls pointer methods on what has an address
	hides      func(tag string) bool
}

// A method is that of an interface which a library looks for.
type method struct {
	name            string
	params, results int
}

// A place says where in the rendered value a part lies.
type place struct {
	each        string // the list that repeats it, or ""
	addressable bool
	depth       int
}

// A walk finds the methods that query in one rendered value.
type walk struct {
	*tracer
	format *format
	seen   [2][2]typeutil.Map // by whether the part is repeated, and whether it is addressable
	loads  []load

	probing bool // by types alone, to tell whether the value is worth following
	matters bool
}

type probe struct {
	format *format
	typ    types.Type
}

// rendered returns the loads of the argument of a rendering call.
func (c *checker) rendered(f *format, arg ast.Expr) []load {
	if arg == nil || !c.matters(f, c.typeOf(arg)) {
		return nil
	}
	return c.loadsIn(f, c.valueOf(arg), place{each: c.repetition(arg)})
}

func (c *checker) loadsIn(f *format, v value, at place) []load {
	w := &walk{tracer: c.tracer, format: f}
	w.visit(v, at)
	return w.loads
}

// matters reports whether a type holds a method that queries, or a value of any type.
func (c *checker) matters(f *format, typ types.Type) bool {
	if _, isBasic := typ.(*types.Basic); isBasic || typ == nil {
		return false
	}
	matters, known := c.probes[probe{f, typ}]
	if !known {
		w := &walk{tracer: c.tracer, format: f, probing: true}
		w.visit(value{typ: typ}, place{})
		matters = w.matters
		c.probes[probe{f, typ}] = matters
	}
	return matters
}

func (w *walk) visit(v value, at place) {
	if v.typ == nil || w.matters || at.depth > maxDepth || w.wasSeen(v, at) || w.calls(w.format.methods, v.typ, at) {
		return
	}
	inner := at
	inner.depth++
	switch typ := loops.Core(v.typ).(type) {
	case *types.Interface:
		_, generic := v.typ.(*types.TypeParam)
		w.matters = w.probing && (typ.Empty() || generic)
	case *types.Pointer:
		if w.format.indirect || at.depth == 0 {
			inner.addressable = w.format.indirect
			w.visit(value{typ.Elem(), v.expr}, inner)
		}
	case *types.Struct:
		w.visitFields(typ, v.expr, inner)
	case *types.Array:
		w.visit(value{typ: typ.Elem()}, inner)
	case *types.Slice:
		inner.addressable = w.format.indirect
		w.visitElements(v, nil, typ.Elem(), inner)
	case *types.Map:
		inner.addressable = false
		w.visitElements(v, typ.Key(), typ.Elem(), inner)
	}
}

// wasSeen marks a part as visited. One that is written in the source is visited once for each expression.
func (w *walk) wasSeen(v value, at place) bool {
	seen := &w.seen[bit(at.each != "")][bit(at.addressable)]
	exprs, _ := seen.At(v.typ).(map[ast.Expr]bool)
	if exprs == nil {
		exprs = map[ast.Expr]bool{}
		seen.Set(v.typ, exprs)
	}
	was := exprs[v.expr]
	exprs[v.expr] = true
	return was
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// calls reports whether the library hands the value to one of the methods.
func (w *walk) calls(methods []method, typ types.Type, at place) bool {
	if _, generic := typ.(*types.TypeParam); generic {
		return false
	}
	for _, m := range methods {
		obj, _, _ := types.LookupFieldOrMethod(typ, at.addressable, nil, m.name)
		fn, ok := obj.(*types.Func)
		if !ok || fn.Signature().Params().Len() != m.params || fn.Signature().Results().Len() != m.results {
			continue
		}
		if sent := reads(w.Program, fn); w.probing {
			w.matters = w.matters || len(sent) > 0
		} else if at.each != "" {
			if l, ok := w.loadOf(funcName(fn, w.Types), sent, true, at.each); ok {
				w.loads = append(w.loads, l)
			}
		}
		return true
	}
	return false
}

func (w *walk) visitFields(fields *types.Struct, expr ast.Expr, at place) {
	entries, _ := w.contents(expr)
	for i := range fields.NumFields() {
		field := fields.Field(i)
		reachable := field.Exported() || field.Embedded() && structOf(field.Type()) != nil
		if reachable && (w.format.hides == nil || !w.format.hides(fields.Tag(i))) {
			w.visit(w.member(entries, field.Name(), field.Type()), at)
		}
	}
}

func (w *walk) visitElements(list value, key, element types.Type, at place) {
	entries, fixed := w.contents(list.expr)
	if !fixed {
		repeated := at
		repeated.each = cmp.Or(at.each, eachIn(list.expr))
		if key != nil {
			w.calls(w.format.keyMethods, key, repeated)
		}
		w.visit(value{typ: element}, repeated)
	}
	// The source may say more than the type: what stands behind an interface.
	for _, e := range entries {
		if e.value == nil {
			continue
		}
		given, inner := value{element, e.value}, at
		if isOpen(element) {
			given, inner.addressable = w.valueOf(e.value), false
		}
		if !fixed && e.key == "" && inner.each == "" {
			inner.each = w.repetition(e.value)
		}
		w.visit(given, inner)
	}
}
