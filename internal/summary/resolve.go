package summary

import (
	"go/types"
	"math"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// resolve follows parameters, results, fields and variables to the values that reach them.
func (p *Program) resolve(from []origin) []origin {
	if len(from) == 1 {
		return p.resolveOne(from[0])
	}
	var values []origin
	for _, o := range from {
		values = append(values, p.resolveOne(o)...)
	}
	return values
}

func (p *Program) resolveOne(start origin) []origin {
	if start.Kind < fromParam {
		return []origin{start}
	}
	if _, ok := p.resolved[start]; !ok {
		(&resolution{Program: p, order: map[origin]int{}}).visit(start)
	}
	if values := p.resolved[start]; len(values) > 0 {
		return values
	}
	return only(fromUnknown)
}

// A resolution finds the cycles among locations by Tarjan's method. The members of a cycle hold the
// same values, and each location is visited once in the life of the program.
type resolution struct {
	*Program
	order map[origin]int
	stack []origin
}

// visit returns the earliest location on the stack that this one leads to, and the values found on the way.
func (r *resolution) visit(at origin) (earliest int, values []origin) {
	if values, ok := r.resolved[at]; ok {
		return math.MaxInt, values
	}
	if index, ok := r.order[at]; ok {
		return index, nil
	}
	index := len(r.stack)
	r.order[at], r.stack, earliest = index, append(r.stack, at), index
	for _, o := range r.sources(at) {
		if o.Kind < fromParam {
			values = union(values, o)
			continue
		}
		reached, more := r.visit(o)
		if earliest = min(earliest, reached); values == nil {
			values = more
		} else {
			values = union(values, more...)
		}
	}
	if earliest < index {
		return earliest, values
	}
	for _, member := range r.stack[index:] {
		r.resolved[member] = values
	}
	r.stack = r.stack[:index]
	return math.MaxInt, values
}

// sources takes one step back from a location.
func (p *Program) sources(o origin) []origin {
	switch o.Kind {
	case fromParam:
		return p.arguments(o)
	case fromResult:
		return p.returned(o.call, o.Index)
	}
	if o.Kind == fromField && (p.fixed[o.obj] || p.imports != nil && p.imports.isFixed(o.obj)) {
		return only(fromLiteral)
	}
	stored := p.flows[o.location()]
	if p.imports != nil && o.obj != nil && p.packages[o.obj.Pkg()] == nil {
		stored = append(p.imports.stored(o.obj), stored...)
	}
	if len(stored) == 0 || o.Kind == fromField && p.filledUnseen(o) {
		return append(slices.Clip(stored), origin{Kind: fromUnknown})
	}
	return stored
}

// filledUnseen reports whether a decoder, a container or a package out of sight may set the field.
func (p *Program) filledUnseen(field origin) bool {
	if field.obj == nil || !field.obj.Exported() {
		return false
	}
	owner := field.Name[:strings.LastIndexByte(field.Name, '.')]
	return !p.whole || !p.isOurs(field.obj.Pkg()) || p.escapes[owner] || isTagged(owner, field.obj)
}

func isTagged(owner string, field types.Object) bool {
	declared := field.Pkg().Scope().Lookup(owner[strings.LastIndexByte(owner, '.')+1:])
	if declared == nil {
		return true
	}
	fields, ok := declared.Type().Underlying().(*types.Struct)
	for i := 0; ok && i < fields.NumFields(); i++ {
		if fields.Tag(i) != "" {
			return true
		}
	}
	return false
}

// arguments returns what the callers pass for a parameter.
func (p *Program) arguments(param origin) []origin {
	f := p.funcs[param.Name]
	if f == nil || f.obj == nil && f.variants == nil {
		return only(fromUnknown)
	}
	var passed []origin
	for _, c := range p.callers[f.id] {
		passed = append(passed, substitute([]origin{param}, f, c)...)
	}
	if f.obj == nil {
		return passed
	}
	if f.obj.Signature().Recv() != nil {
		for _, all := range p.invokedAs(f) {
			passed = append(passed, origin{Kind: fromParam, Name: all.id, Index: param.Index})
		}
	}
	if len(passed) == 0 || p.values[f.id] || !p.whole && f.obj.Exported() {
		passed = append(passed, origin{Kind: fromUnknown})
	}
	return passed
}

// returned gives a call's result, with the callee's own parameters replaced by this call's arguments.
func (p *Program) returned(c *call, index int) []origin {
	f := p.callee(c)
	switch {
	case f != nil:
	case c.iface != nil:
		f = p.implementations(c.iface, c.callee).function
	case len(c.value.from) == 1:
		f = p.functionValue(c.value.from[0])
	}
	if f == nil && c.callee != nil && !p.isOurs(c.callee.Pkg()) {
		return []origin{madeBy(c.callee, c, index)}
	}
	if f == nil || index >= len(f.results) || len(f.results[index]) == 0 {
		return only(fromUnknown)
	}
	values := substitute(f.results[index], f, c)
	for i, o := range values {
		if o.Kind == fromFunc && strings.HasPrefix(o.Name, f.id+"$") {
			values[i].call = c
		}
	}
	return values
}

// substitute replaces the parameters of f by the arguments of a call to it.
func substitute(from []origin, f *function, c *call) []origin {
	var replaced []origin
	for _, o := range from {
		switch {
		case o.Kind != fromParam || o.Name != f.id:
			replaced = union(replaced, o)
		case o.Index < len(c.args) && len(c.args[o.Index].from) > 0:
			replaced = union(replaced, c.args[o.Index].from...)
		default:
			replaced = union(replaced, origin{Kind: fromUnknown})
		}
	}
	return replaced
}

// A size says what the length of a list follows.
type size uint8

const (
	fixedSize size = iota // the source, or a batch size
	dataSize
	rowsSize
)

func (p *Program) sizeOf(list []origin) size {
	var fixed, rows, data bool
	seen := map[*function]bool{}
	for values := slices.Clip(p.resolve(list)); len(values) > 0; values = values[1:] {
		switch o := values[0]; o.Kind {
		case fromLiteral, fromChunks, fromConst:
			fixed = true
		case fromRows:
			rows = true
		case fromFunc:
			if f := p.function(o.Name, o.obj); f != nil && !seen[f] {
				seen[f] = true
				values = append(values, p.resolve(p.yieldsOf(f, o.call))...)
			}
		case fromUnknown, fromType, fromMaker:
			data = true
		}
	}
	switch {
	case rows && !data:
		return rowsSize
	case data || !fixed:
		return dataSize
	}
	return fixedSize
}

// yieldsOf returns the lists of an iterator, as seen from the call that made it.
func (p *Program) yieldsOf(iterator *function, maker *call) []origin {
	if maker == nil || iterator.parent == nil {
		return iterator.yields
	}
	return substitute(iterator.yields, iterator.parent, maker)
}

// statementOf returns the SQL text that a value may hold; of several, one that writes.
func (p *Program) statementOf(from []origin) string {
	text := ""
	for _, o := range p.resolve(from) {
		if o.Kind == fromText && (text == "" || sqltext.VerbOf(text) != sqltext.Write && sqltext.VerbOf(o.Name) == sqltext.Write) {
			text = o.Name
		}
	}
	return text
}

// onlyQueues reports whether a handle is known to be a pipeline or a dry run, and nothing else.
func (p *Program) onlyQueues(handle []origin) bool {
	values := p.resolve(handle)
	return has(values, fromDryRun) && !slices.ContainsFunc(values, func(o origin) bool { return o.Kind != fromDryRun && o.Kind != fromNothing && o.Kind != fromClause })
}
