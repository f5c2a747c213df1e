package rawsql

import (
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

const (
	rowTemplate = `// {Row} is a row that {Load} read, or the error in its place.
type {Row} struct {
{Fields}
err error
}

`
	scanTemplate = `// {Scan} copies the row out.{NilMeans}
func ({r} *{Row}) {Scan}({Dests}) error {
{IfNil}{Copy}
return {r}.err
}

`
	rowsTemplate = `// {Rows} holds the rows for one key, or the error of the query.
type {Rows} struct {
rows []*{Row}
err error
}

`
	allTemplate = `func ({group} {Rows}) All() ([]*{Row}, error) { return {group}.rows, {group}.err }

`
	selectTemplate = `// Select copies the rows out, up to the first error.
func ({group} {Rows}) Select({dest} *{List}) error {
{Reset}for _, {r} := range {group}.rows {
if {r}.err != nil {
return {r}.err
}
{Copy}
}
return {group}.err
}

`
	collectTemplate = `// {Row} is what {Load} read for one key, or the error in its place.
type {Row} struct {
value {Value}
err error
}

// {Scan} returns a copy of the result.
func ({r} *{Row}) {Scan}() ({Value}, error) {
{Copy}
}

`
)

// result spells the types that hold what was loaded, with the methods that copy it out.
func (w *writer) result() string {
	if w.shape == collected {
		return w.collectedResult()
	}
	var fields []string
	if w.usesMapper() {
		fields = w.namedFields()
	} else {
		fields = w.columnFields()
	}
	if w.shape == allRows {
		return w.selectResult(fields[0])
	}
	w.copyOut(fields)
	w.set("NilMeans")
	w.set("IfNil")
	switch {
	case w.shape == eachRow:
		return w.expand(rowTemplate + scanTemplate + rowsTemplate + allTemplate)
	case w.pgx != nil || w.form.EmptyRow: // every key has a row
	case w.keyed.Summary:
		w.set("NilMeans", " A nil row is the result for no rows.")
		w.set("IfNil", "if {r} == nil {\n{r} = new({Row})\n}\n")
	default:
		w.set("NilMeans", " A nil row is a missing one.")
		w.set("IfNil", "if {r} == nil {\nreturn {Package}ErrNoRows\n}\n")
	}
	return w.expand(rowTemplate + scanTemplate)
}

// columnFields declares a field for each column, and returns their names.
func (w *writer) columnFields() (names []string) {
	var fields, targets []string
	taken := edit.Names{"err": true}
	for i, v := range w.values {
		name := "value"
		if w.shape != allRows {
			name = edit.Unexported(edit.NameOf(w.dests[i], name))
		}
		name = taken.Take(name)
		names, fields, targets = append(names, name), append(fields, name+" "+w.fix.Type(v.typ)), append(targets, "&{r}."+name)
	}
	w.pieces["Fields"] = strings.Join(fields, "\n")
	w.set("Targets", strings.Join(targets, ", "))
	return names
}

// namedFields declares the value beside the added columns, and returns the name of its field.
func (w *writer) namedFields() []string {
	value := w.values[0].typ
	typ := w.fix.Type(value)
	name, _, _ := strings.Cut(typ, "[")
	name, fields := name[strings.LastIndex(name, ".")+1:], []string{typ}
	declare := func(column, typ string) string {
		return edit.Exported(column) + " " + typ + " " + columnTag(value, column)
	}
	aliases := w.keyed.Aliases
	if !w.byName {
		name, fields[0] = edit.Exported(aliases.Result), declare(aliases.Result, typ)
	}
	fields = append(fields, declare(aliases.Key, "*"+w.keyColumnType()))
	if w.batched.Ranked {
		fields = append(fields, declare(aliases.Rank, "int"))
	}
	w.pieces["Fields"] = strings.Join(fields, "\n")
	return []string{name}
}

func (w *writer) keyColumnType() string { return choose(w.form.ByPosition, "int", w.pieces["Key"]) }

// copyOut spells the parameters and the body of the method that stands for Scan.
func (w *writer) copyOut(fields []string) {
	var params, places, sources []string
	var copies strings.Builder
	inMethod := w.fix.Scope()
	inMethod[w.name("r")], inMethod[w.name("v")] = true, true
	for i, v := range w.values {
		param := inMethod.Take(choose(w.usesMapper(), "dest", fields[i]))
		params, places, sources = append(params, param+" *"+w.fix.Type(v.typ)), append(places, "*"+param), append(sources, "{r}."+fields[i])
		copies.WriteString(w.ownCopy(v, "*"+param))
	}
	assignments := []string{strings.Join(places, ", ") + " = " + strings.Join(sources, ", ")}
	if len(places) > 3 {
		assignments = nil
		for i, place := range places {
			assignments = append(assignments, place+" = "+sources[i])
		}
	}
	code := strings.Join(assignments, "\n") + copies.String()
	if !w.zeroed {
		code = "if {r}.err == nil {\n" + code + "\n}"
	}
	w.pieces["Dests"] = strings.Join(params, ", ")
	w.set("Copy", code)
}

func (w *writer) selectResult(field string) string {
	w.pieces["List"] = w.fix.Type(w.list)
	w.set("Reset", choose(w.zeroed, "", "*{dest} = (*{dest})[:0]\n"))
	if shares := w.values[0].shares; len(shares) > 0 || w.pointers {
		w.set("Copy", "{value} := {r}."+field+w.ownCopy(w.values[0], "{value}"), "*{dest} = append(*{dest}, "+choose(w.pointers, "&", "")+"{value})")
	} else {
		w.set("Copy", "*{dest} = append(*{dest}, {r}."+field+")")
	}
	return w.expand(rowTemplate + rowsTemplate + selectTemplate)
}

func (w *writer) collectedResult() string {
	typ, list := w.fix.Type(w.values[0].typ), w.scan == "CollectRows"
	w.pieces["Value"] = choose(list, "[]", "") + choose(w.pointers, "*", "") + typ
	w.pieces["Convert"] = w.pieces["Package"] + w.pgxFunc(w.plan.Site, w.fill.Args[1]) + "[" + typ + "]"
	switch shares := len(w.values[0].shares) > 0; {
	case list && shares:
		w.set("Copy", "{values} := append({r}.value[:0:0], {r}.value...)",
			"for {i} := range {values} {"+w.ownCopy(w.values[0], "{values}[{i}]"), "}", "return {values}, {r}.err")
	case list:
		w.set("Copy", "return append({r}.value[:0:0], {r}.value...), {r}.err")
	case shares:
		w.set("Copy", "{value} := {r}.value", "if {r}.err == nil {"+w.ownCopy(w.values[0], "{value}"), "}", "return {value}, {r}.err")
	default:
		w.set("Copy", "return {r}.value, {r}.err")
	}
	return w.expand(collectTemplate)
}

// ownCopy spells, each on a new line, the statements that give the value at a place its own memory.
func (w *writer) ownCopy(v value, place string) string {
	return strings.TrimSuffix("\n"+v.shares.Code(place, w.name), "\n")
}
