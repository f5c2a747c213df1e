package prefetch

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// These methods take an entry out of the map, and put it where the read put its result.

func (w *lookup) key() string {
	if w.plan.KeyByPointer {
		return "*" + w.fix.Operand(w.Query.Key)
	}
	return w.fix.Operand(w.Query.Key)
}

func (w *lookup) entry() string { return w.rows + "[" + w.key() + "]" }

// redeclaresFound finds owner, exists, err := find(id), where the same list has declared exists before.
func (w *lookup) redeclaresFound() bool {
	return w.foundCode != "" && w.value.isNew && w.check() == nil
}

// okName is ok wherever that is free. Several lookups can share it, as each also declares its value.
func (w *lookup) okName(declaresMore bool) string {
	if w.declaresFound || w.redeclaresFound() {
		return w.foundCode
	}
	if declaresMore && !edit.Uses(w.pkg.Edits.TextOf(w.site.Parent(w.holder)), "ok") && w.site.Visible("ok", w.holder.Pos()) == nil {
		return "ok"
	}
	return w.fix.Local("found", "has"+edit.Exported(model.Singular(w.noun())))
}

// fetch spells the statements that set the value and "found". It returns the variable that tells whether there is a row, if asked.
func (w *lookup) fetch(wantsOK bool) (code, ok string) {
	code, store, ok := w.fetchApart(wantsOK)
	return code + w.storeIfFound(store, ok), ok
}

func (w *lookup) storeIfFound(store, ok string) string {
	if store != "" && w.fillsOnlyIfFound() {
		return "if " + ok + " {\n" + store + "}\n"
	}
	return store
}

// fetchApart is fetch with the statement by itself that puts the value where the read did.
func (w *lookup) fetchApart(wantsOK bool) (code, store, ok string) {
	wantsOK = wantsOK || w.foundCode != "" || w.fillsOnlyIfFound()
	value := w.valueCode
	switch {
	case w.declaresValue:
		w.declared = append(w.declared, value)
	case value == "" && len(w.Places) == 0:
		value = "_"
	case !wantsOK && !w.plan.KeyMayBeNil && len(w.Places) <= 1 && (w.copying.Shares == nil || w.copying.isClone(w.fix)):
		return "", w.store(w.cloned(w.entry())), ""
	default:
		value = w.nameEntry(w.fix)
		store = w.store(value)
	}
	switch {
	case w.plan.KeyMayBeNil:
		code, ok = w.fetchUnlessNil(value, wantsOK)
		return code, store, ok
	case wantsOK:
	case value == "_":
		return "", "", ""
	case w.copying.isClone(w.fix):
		return value + " := " + w.cloned(w.entry()) + "\n", store, ""
	default:
		return value + " := " + w.entry() + "\n" + w.copy(value), store, ""
	}
	ok = w.okName(value != "_")
	code = fmt.Sprintf("%s, %s := %s\n%s", value, ok, w.entry(), w.copy(value))
	if w.declared = append(w.declared, ok); w.foundCode != "" && w.foundCode != ok {
		code += w.foundCode + " = " + ok + "\n"
	}
	return code, store, ok
}

// fetchUnlessNil leaves the value zero for a key that is a nil pointer.
func (w *lookup) fetchUnlessNil(value string, wantsOK bool) (code, ok string) {
	results := value
	if value != "_" {
		code = "var " + value + " " + w.valueType(w.fix) + "\n"
	}
	if wantsOK {
		ok = w.fix.Local("found", "has"+edit.Exported(model.Singular(w.noun())))
		code, results = code+ok+" := false\n", value+", "+ok
	}
	code += fmt.Sprintf("if %s != nil {\n%s = %s\n%s}\n", w.fix.Operand(w.Query.Key), results, w.entry(), w.copy(value))
	switch {
	case w.declaresFound:
		w.declared = append(w.declared, w.foundCode)
		code += w.foundCode + " := " + ok + "\n"
	case w.foundCode != "":
		code += w.foundCode + " = " + ok + "\n"
	}
	return code, ok
}

// fillsOnlyIfFound reports whether a miss leaves earlier values in the query's destinations.
func (l *load) fillsOnlyIfFound() bool { return l.mayMiss() && len(l.Places) > 0 && !l.IsBlank }

func (w *lookup) cloned(value string) string {
	if w.copying.Shares == nil {
		return value
	}
	return w.fix.Import("slices") + "Clone(" + value + ")"
}

func (w *lookup) copy(value string) string {
	if value == "_" {
		return ""
	}
	names := edit.Names{value: true}
	given := map[string]string{}
	return w.copying.Code(value, func(wish string) string {
		if given[wish] == "" {
			given[wish] = names.Take(strings.Replace(wish, "v", "own", 1))
		}
		return given[wish]
	})
}

// store spells the assignment of the map's value to where the read put it.
func (w *lookup) store(value string) string {
	if len(w.Places) == 0 {
		return w.valueCode + " = " + value + "\n"
	}
	var places, values []string
	for i, place := range w.Places {
		code := w.fix.Text(place.Expr)
		if place.Target {
			code = "*" + code
		}
		if places, values = append(places, code), append(values, value); w.Fields != nil {
			values[i] += "." + w.Fields[i]
		}
	}
	if entry, ok := w.Query.Into.(*ast.IndexExpr); ok && isMap(w.site.Info.TypeOf(entry.X)) { // no rows made no entry
		return fmt.Sprintf("if len(%[2]s) > 0 {\n%[1]s = append(%[1]s, %[2]s...)\n}\n", places[0], value)
	}
	if w.appends() {
		return fmt.Sprintf("%[1]s = append(%[1]s, %s...)\n", places[0], value)
	}
	lines := []string{strings.Join(places, ", ") + " = " + strings.Join(values, ", ")}
	for _, place := range w.Places {
		if !place.Target && w.isNeverRead(place) {
			lines = append(lines, "_ = "+w.fix.Text(place.Expr))
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}
