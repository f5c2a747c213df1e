package rawsql

import (
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// maxParameters is SQLite's ceiling, the lowest of the three databases.
const maxParameters = 32766

// In these templates, {Name} is a piece of code, and {name} is a variable, which is renamed if it
// would hide something that the function uses.
const (
	rowTemplate = `// {Row} is a row that {Load} read, or the error in its place.
type {Row} struct {
{Fields}
err error
}

// {Scan} copies the row out. A nil row is a missing one.
func ({r} *{Row}) {Scan}({Dests}) error {
if {r} == nil {
return {SQL}ErrNoRows
}
if {r}.err != nil {
return {r}.err
}
{Copy}
return nil
}

`
	loaderTemplate = `// {Load} reads the first row for each key, {Size} keys at a time.
// Errors are deferred until {Scan} is called on a row.
func {Load}({Params}, {ids} []{Key}) {Map} {
{found} := make({Map}, len({ids}))
var {keys} []{Any}
for _, {id} := range {ids} {
if _, {seen} := {found}[{id}]; !{seen} {
{found}[{id}] = nil
{keys} = append({keys}, {id})
}
}
{load} := func({chunk} []{Any}) error {
{Marks}
{query} := {Query}
{rows}, {err} := {db}.{MultiRow}({Args}...)
if {err} != nil {
return {err}
}
defer {rows}.Close()
for {rows}.Next() {
{ScanRow}
if {ID} == nil {
return {r}.err // the columns do not fit
}
if {found}[*{ID}] == nil {
{found}[*{ID}] = &{r}
}
}
return {rows}.Err()
}
{ChunkLoop}
if {err} := {load}({Chunk}); {err} != nil {
for {id} := range {found} {
{found}[{id}] = &{Row}{err: {err}}
}
break
}
}
return {found}
}
`
)

// A form fills in the templates.
type form struct {
	pieces map[string]string
	names  map[string]string
	scope  edit.Names
}

var blank = regexp.MustCompile(`\{\w+\}`)

func (f *form) name(variable string) string {
	if f.names[variable] == "" {
		f.names[variable] = f.scope.Take(variable)
	}
	return f.names[variable]
}

func (f *form) fill(template string) string {
	return blank.ReplaceAllStringFunc(template, func(match string) string {
		key := strings.Trim(match, "{}")
		if piece, ok := f.pieces[key]; ok {
			return piece
		}
		return f.name(key)
	})
}

func (f *form) set(piece, template string) { f.pieces[piece] = f.fill(template) }

// loader spells the type of a loaded row and the function that loads it.
func (b *toOne) loader(p *plan.Plan, fix *edit.Fix, load emit.Load, row string, opts emit.Options) string {
	size := min(opts.BatchSize, maxParameters-len(b.statement.others))
	f := &form{names: map[string]string{}, pieces: map[string]string{
		"Row": row, "Load": load.Func, "Map": load.Type, "Scan": b.scan, "MultiRow": b.multiRow, "Size": fmt.Sprint(size),
		"Key": fix.Type(p.KeyType), "Any": fix.Any(), "SQL": fix.Import("database/sql"), "Strings": fix.Import("strings"),
	}}
	if b.statement.Numbered {
		f.pieces["Strconv"] = fix.Import("strconv")
	}
	fix.Need("append", "error", "len", "make", "nil", "string")
	valueTypes := make([]string, len(b.values))
	for i, v := range b.values {
		valueTypes[i] = fix.Type(v.typ)
	}
	f.scope = fix.Scope()

	f.pieces["ChunkLoop"], f.pieces["Chunk"] = emit.ChunkLoop(fix, f.name, f.name("keys"), size)
	maps.Copy(f.scope, fix.Scope()) // the loop may have needed an import
	if b.byName {
		b.fillStruct(f, valueTypes[0])
	} else {
		b.fillColumns(f, valueTypes)
	}
	b.fillQuery(f, p, fix)
	return f.fill(rowTemplate + loaderTemplate)
}

func (b *toOne) fillColumns(f *form, valueTypes []string) {
	var fields, params, targets, sources, copies []string
	inStruct, inMethod := edit.Names{"err": true}, edit.Names{f.name("r"): true, f.name("v"): true}
	inMethod[strings.TrimSuffix(f.pieces["SQL"], ".")] = true
	for i, v := range b.values {
		name := edit.Unexported(edit.NameOf(b.dests[i], "value"))
		field, param := inStruct.Take(name), inMethod.Take(name)
		fields, params = append(fields, field+" "+valueTypes[i]), append(params, param+" *"+valueTypes[i])
		targets, sources = append(targets, "&{r}."+field), append(sources, "*"+param+" = {r}."+field)
		for _, s := range v.shares {
			copies = append(copies, s.unshare("*"+param, "{v}"))
		}
	}
	f.pieces["Fields"], f.pieces["Dests"] = strings.Join(fields, "\n"), strings.Join(params, ", ")
	f.set("Copy", strings.Join(append(sources, copies...), "\n"))
	f.set("ID", "{id}")
	f.set("ScanRow", "var {id} *{Key}\nvar {r} {Row}\n{r}.err = {rows}.Scan(&{id}, "+strings.Join(targets, ", ")+")")
}

func (b *toOne) fillStruct(f *form, typ string) {
	field, _, _ := strings.Cut(typ, "[")
	field = field[strings.LastIndex(field, ".")+1:]
	fields, _ := b.values[0].typ.Underlying().(*types.Struct)
	copies := []string{"*{dest} = {r}." + field}
	for _, s := range b.values[0].shares {
		copies = append(copies, s.unshare("{dest}"+s.path, "{v}"))
	}
	f.set("Fields", typ+"\n"+keyField+" *{Key} "+keyTag(fields))
	f.set("Dests", "{dest} *"+typ)
	f.set("Copy", strings.Join(copies, "\n"))
	f.set("ID", "{r}."+keyField)
	f.set("ScanRow", "var {r} {Row}\n{r}.err = {rows}.StructScan(&{r})")
}

func (b *toOne) fillQuery(f *form, p *plan.Plan, fix *edit.Fix) {
	f.set("Marks", `{marks} := "?" + {Strings}Repeat(", ?", len({chunk})-1)`)
	marks := f.name("marks")
	if b.statement.Numbered {
		f.set("Marks", "{marks} := make([]string, len({chunk}))\nfor {i} := range {marks} {\n"+
			fmt.Sprintf(`{marks}[{i}] = "$" + {Strconv}Itoa({i}+%d)`, len(b.statement.others)+1)+"\n}")
		marks = f.fill(`{Strings}Join({marks}, ", ")`)
	}
	f.pieces["Query"] = b.text.spell(b.statement.batched(), marks)

	params, args := []string{f.name("db") + " " + fix.Type(b.handleType)}, []string{"{query}", "{chunk}"}
	if b.rebind {
		args[0] = "{db}.Rebind({query})"
	}
	var others []string
	for _, i := range b.statement.others {
		name := f.scope.Take(edit.Unexported(edit.NameOf(b.args[i], "arg")))
		params, others = append(params, name+" "+fix.Type(p.Info.TypeOf(b.args[i]))), append(others, name)
	}
	if b.context != nil {
		params = append([]string{f.name("ctx") + " " + fix.Import("context") + "Context"}, params...)
		args = append([]string{"{ctx}"}, args...)
	}
	f.pieces["Params"] = strings.Join(params, ", ")
	if len(others) > 0 {
		f.pieces["Others"] = "{" + strings.Join(others, ", ") + "}"
		args[len(args)-1] = "append([]{Any}{Others}, {chunk}...)"
	}
	f.set("Args", strings.Join(args, ", "))
}
