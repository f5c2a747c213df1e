package rawsql

import (
	"strconv"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const (

	// A table of keys is a compound SELECT. SQLite allows that 500 terms, and PostgreSQL is slow to plan long ones.
	maxTerms, maxPostgresTerms = 499, 100
)

const (
	loaderTemplate = `// {Load} reads {What} for each key, {Size} ` + plan.LoaderMark + `.
// Errors are kept until the result is used.
func {Load}({Params}, {ids} []{Key}) {Map} {
{Limit}{Distinct}
{load} := func({chunk} []{Any}) error {
{Marks}{query} := {Query}
{Fetch}
}
{ChunkLoop}
{LoadChunk}
}
return {found}
}
`
	distinctTemplate = `{found} := make({Map}, len({ids}))
var {keys} []{Element}
for _, {id} := range {ids} {
if _, {seen} := {found}[{id}]; !{seen} {
{found}[{id}], {keys} = {None}, append({keys}, {id})
}
}`

	cursorTemplate = `{rows}, {err} := {db}.{MultiRow}({Ctx}{Args})
if {err} != nil {
return {err}
}
{OnClose}defer {rows}.Close()
for {rows}.Next() {
{r} := new({Row})
{ScanRow}
{Store}
}
{OnErr}return {rows}.Err()`

	selectAllTemplate = `var {rows} []*{Row}
{err} := {db}.{MultiRow}({Ctx}&{rows}, {Args})
for _, {r} := range {rows} {
{Store}
}
return {err}`

	failAllTemplate = `if {err} := {load}({Chunk}); {err} != nil {
for {id} := range {found} {
{found}[{id}] = {Failed}{err: {err}}
}
break
}`

	isolateTemplate = `if {load}({Chunk}) == nil {
continue
}
// One bad key or row must not fail the others.
for _, {key} := range {Chunk} {
{id} := {key}.({Key})
{found}[{id}] = {None}
if {err} := {load}([]{Any}{OpenBrace}{id}}); {Unread} { //nolint:nplusonelint // only after a batch has failed
{found}[{id}] = {Failed}{OpenBrace}{Partial}err: {err}}
}
}`

	// The row with no key is the result for no rows, or the error if the columns do not fit.
	emptyRowTemplate = `if {KeyColumn} != nil {
{found}[{ID}] = {Only}
continue
}
// This row is the result for keys that have no rows.
for _, {key} := range {chunk} {
if {id} := {key}.({Key}); {Entry} == nil {
{found}[{id}] = {Only}
}
}`
)

func (w *writer) loader(args []string) string {
	w.spellQuery(args)
	w.spellChunks(w.pieces["Any"], w.chunkSize())
	w.pieces["OpenBrace"] = "{"
	w.pieces["What"] = choose(w.grouped(), "the rows", choose(w.keyed.Summary, "the result", "the first row"))
	w.spellRow()
	w.set("Fetch", choose(w.selects(), selectAllTemplate, cursorTemplate))
	w.set("LoadChunk", failAllTemplate)
	if w.plan.NeedsIsolation || w.carriesOn || w.selects() {
		// Select returns the rows before the one that it could not scan.
		w.set("Unread", "{err} != nil"+choose(w.selects() && !w.grouped(), " && {found}[{id}] == nil", ""))
		w.set("Partial", choose(w.selects() && w.grouped(), "rows: {found}[{id}].rows, ", ""))
		w.set("LoadChunk", isolateTemplate)
	}
	return w.expand(loaderTemplate)
}

// spellChunks spells the slice of distinct keys, and the loop that cuts it up.
func (w *writer) spellChunks(element string, size int) {
	w.pieces["Element"], w.pieces["Size"] = element, strconv.Itoa(size)
	w.pieces["ChunkLoop"], w.pieces["Chunk"] = emit.ChunkLoop(w.fix, w.name, w.name("keys"), size)
	w.set("Distinct", distinctTemplate)
}

func (w *writer) chunkSize() int {
	most := emit.MaxParameters
	for _, part := range w.batched.Parts {
		if part.Kind == sqltext.Param {
			most--
		}
	}
	if w.form.ByPosition {
		most = maxTerms
		if dialect := w.dialect(w.plan.Pkg.Types, w.opts.Dialect); dialect == sqltext.Postgres || dialect == sqltext.Portable && !w.takesQuestionMarks() {
			most = maxPostgresTerms
		}
	}
	return min(w.opts.BatchSize, most)
}

// spellRow spells how a row is scanned and put under its key.
func (w *writer) spellRow() {
	if w.usesMapper() {
		w.set("KeyColumn", "{r}."+edit.Exported(w.keyed.Aliases.Key))
		w.set("ScanRow", "{r}.err = {rows}.StructScan({r})")
	} else {
		w.set("KeyColumn", choose(w.form.ByPosition, "{at}", "{id}"))
		w.set("ScanRow", "var {KeyColumn} *"+w.keyColumnType(),
			"{r}.err = {rows}.Scan(&{KeyColumn}, "+choose(w.batched.Ranked, "new(int), ", "")+"{Targets})")
	}
	w.set("ID", choose(w.form.ByPosition, "{chunk}[*{KeyColumn}].({Key})", "*{KeyColumn}"))
	if w.form.EmptyRow {
		w.set("Only", choose(w.grouped(), "{Rows}{rows: []*{Row}{OpenBrace}{r}}}", "{r}"))
		w.set("Entry", "{found}[{id}]"+choose(w.grouped(), ".rows", ""))
		w.set("Store", emptyRowTemplate)
		return
	}
	var store []string
	if !w.selects() {
		store = append(store, "if {KeyColumn} == nil {\nreturn {r}.err // the columns do not fit\n}")
	}
	if w.form.ByPosition {
		store = append(store, w.expand("{id} := {ID}"))
		w.set("ID", "{id}")
	}
	switch {
	case w.grouped():
		store = append(store, "{found}[{ID}] = {Rows}{rows: append({found}[{ID}].rows, {r})}")
	case w.keyed.Summary:
		store = append(store, "{found}[{ID}] = {r}")
	default:
		store = append(store, "if {found}[{ID}] == nil {\n{found}[{ID}] = {r}\n}")
	}
	w.set("Store", store...)
}
