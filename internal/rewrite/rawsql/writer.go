package rawsql

import (
	"go/types"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A writer spells the declarations of a batch from templates. In these, {Name} is a piece of code,
// and {name} is a variable, which is renamed if it would hide something that the code uses.
type writer struct {
	*batch
	plan *plan.Plan
	fix  *edit.Fix
	opts emit.Options

	pieces map[string]string
	names  map[string]string
	scope  edit.Names
}

func newWriter(b *batch, p *plan.Plan, fix *edit.Fix, opts emit.Options) *writer {
	return &writer{batch: b, plan: p, fix: fix, opts: opts, names: map[string]string{},
		pieces: map[string]string{"Key": fix.Type(p.KeyType), "Any": fix.Any(), "Scan": b.scan, "MultiRow": b.multiRow}}
}

var blank = regexp.MustCompile(`\{\w+\}`)

func (w *writer) name(variable string) string {
	if w.names[variable] == "" {
		w.names[variable] = w.take(variable)
	}
	return w.names[variable]
}

// take returns an unused name for a variable.
func (w *writer) take(name string) string {
	for mentioned := range w.fix.Scope() {
		w.scope[mentioned] = true
	}
	return w.scope.Take(name)
}

func (w *writer) expand(template string) string {
	return blank.ReplaceAllStringFunc(template, func(match string) string {
		key := strings.Trim(match, "{}")
		if piece, ok := w.pieces[key]; ok {
			return piece
		}
		return w.name(key)
	})
}

func (w *writer) set(piece string, lines ...string) {
	w.pieces[piece] = w.expand(strings.Join(lines, "\n"))
}

func (w *writer) grouped() bool { return w.shape == eachRow || w.shape == allRows }

// nameTypes names the type of a row and, if a key has several, that of their group.
func (w *writer) nameTypes(noun string) {
	global := func(suffix string) string {
		return w.fix.Global(edit.Unexported(noun+suffix), "loaded"+noun+suffix)
	}
	row := global(choose(w.shape == collected, "Result", "Row"))
	entry := "*" + row
	w.pieces["Row"], w.pieces["None"], w.pieces["Failed"] = row, "nil", "&"+row
	if w.grouped() {
		entry = global("Rows")
		w.pieces["Rows"], w.pieces["None"], w.pieces["Failed"] = entry, entry+"{}", entry
	}
	w.pieces["Map"] = "map[" + w.pieces["Key"] + "]" + entry
}

// declarations spells the types of what is loaded, and the function that loads it.
func (w *writer) declarations(load string) string {
	w.fix.Need("append", "error", "int", "len", "make", "new", "nil", "string")
	w.pieces["Load"], w.scope = load, edit.Names{}

	// All that is mentioned comes before the first variable, which must not hide it.
	if w.pgx != nil {
		w.pieces["Package"] = w.fix.Qualifier(w.pgx)
	} else if w.shape == firstRow && !w.keyed.Summary {
		w.pieces["Package"] = w.fix.Import("database/sql")
	}
	mentioned := []types.Type{w.handleType}
	for _, i := range w.others {
		mentioned = append(mentioned, w.plan.Info.TypeOf(w.args[i]))
	}
	for _, v := range w.values {
		mentioned = append(mentioned, v.typ)
	}
	if w.list != nil {
		mentioned = append(mentioned, w.list)
	}
	for _, t := range mentioned {
		w.fix.Type(t)
	}
	if w.context != nil {
		w.pieces["Context"] = w.fix.Import("context") + "Context"
	}

	result := w.result()
	params := w.parameters()
	if w.pgx != nil {
		return result + w.pgxLoader(params)
	}
	return result + w.loader(params)
}

// parameters spells those of the loader but the keys, and returns the name for each of the read's arguments.
func (w *writer) parameters() []string {
	params, names := []string{w.name("db") + " " + w.fix.Type(w.handleType)}, make([]string, len(w.args))
	if w.context != nil {
		params = append([]string{w.expand("{ctx} {Context}")}, params...)
	}
	for _, i := range w.others {
		fallback := "arg"
		if limit, ok := w.parsed.LimitArg(); ok && limit == i {
			fallback = "limit"
		}
		names[i] = w.take(edit.Unexported(edit.NameOf(w.args[i], fallback)))
		params = append(params, names[i]+" "+w.fix.Type(w.plan.Info.TypeOf(w.args[i])))
	}
	w.pieces["Params"] = strings.Join(params, ", ")
	return names
}

func choose[T comparable](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}
