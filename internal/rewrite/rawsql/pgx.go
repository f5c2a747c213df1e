package rawsql

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// With pgx the statement is queued once for each key, and all are sent in one round trip. So the
// SQL stays as it is, and the database matches the keys.
var pgx = library{catalog: catalog.Pgx, names: []string{"QueryRow", "Query"}, parse: parsePgx}

func parsePgx(site *plan.Site, fn *types.Func) (*read, *guard.Refusal) {
	r, rest := newRead(site, fn)
	send := r.method("SendBatch")
	if send == nil || catalog.Match(catalog.Callee{Func: send}).Library != catalog.Pgx {
		return nil, noSendBatch.Refuse("pgx-handle-sends-no-batch", r.handle)
	}
	batchType := catalog.Named(send.Signature().Params().At(1).Type())
	r.pgx, r.sql, r.args = batchType.Obj().Pkg(), rest[0], rest[1:]
	switch {
	case fn.Name() == "QueryRow":
		return r, r.findScan(site, "Scan")
	case r.findCollect(site):
		return r, nil
	}
	return r, r.findCursor(site, "Scan")
}

// findCollect accepts a query whose rows go straight to pgx.CollectRows or the like.
func (r *read) findCollect(site *plan.Site) bool {
	var rest removal
	rows, next := rest.addCall(site, r.send)
	if rows == nil {
		return false
	}
	var collect *ast.CallExpr
	for _, use := range site.Uses(rows) {
		call, isArg := site.Parent(use).(*ast.CallExpr)
		switch {
		case isArg && collect == nil && len(call.Args) == 2 && call.Args[0] == use && site.Statement(call) == next:
			collect = call
		case !rest.addClose(site, use):
			return false
		}
	}
	if collect == nil {
		return false
	}
	name := r.pgxFunc(site, collect.Fun)
	if !slices.Contains([]string{"CollectRows", "CollectOneRow", "CollectExactlyOneRow"}, name) ||
		!strings.HasPrefix(r.pgxFunc(site, collect.Args[1]), "RowTo") || !plan.Is[*ast.IndexExpr](collect.Args[1]) {
		return false
	}
	r.shape, r.finish, r.fill, r.scan = collected, collect, collect, name
	r.removal = rest
	return true
}

// pgxFunc returns the name of the function of pgx that e is, with or without type arguments; or "".
func (r *read) pgxFunc(site *plan.Site, e ast.Expr) string {
	if instance, ok := e.(*ast.IndexExpr); ok {
		e = instance.X
	}
	if sel, ok := e.(*ast.SelectorExpr); ok {
		if fn, ok := site.Info.Uses[sel.Sel].(*types.Func); ok && fn.Pkg() == r.pgx && fn.Signature().Recv() == nil {
			return fn.Name()
		}
	}
	return ""
}

// readCollected describes what a Collect function makes of each row.
func (b *batch) readCollected(site *plan.Site) bool {
	convert, _ := b.fill.Args[1].(*ast.IndexExpr)
	name := b.pgxFunc(site, convert)
	v := value{typ: site.Info.TypeOf(convert.Index)}
	fields, ok := v.typ.Underlying().(*types.Struct)
	if ok && strings.Contains(name, "Struct") {
		v.shares, ok = copier{pkg: site.Pkg.Types}.fields(fields)
	} else if v.shares, ok = sharesOf(v.typ); name != "RowTo" {
		ok = ok && len(v.shares) == 0
	}
	if b.pointers = strings.Contains(name, "AddrOf"); b.pointers {
		v.shares = v.shares.BehindPointer()
	}
	b.values = []value{v}
	return ok
}

// After an error pgx fails the rest of the batch. Those keys come later in the loop, which the
// error has ended by then.
const pgxLoaderTemplate = `// {Load} runs the query for each key, {Size} ` + plan.LoaderMark + ` in one round trip.
// Errors are kept until the result is used.
func {Load}({Params}, {ids} []{Key}) {Map} {
{Distinct}
{ChunkLoop}
var {batch} {Package}Batch
for _, {id} := range {Chunk} {
{batch}.Queue({Query}, {Args})
}
{results} := {db}.SendBatch({ctx}, &{batch})
for _, {id} := range {Chunk} {
{ReadResult}
}
_ = {results}.Close() // each result holds its own error
}
return {found}
}
`

var pgxResults = map[shape]string{
	firstRow: `{r} := new({Row})
{r}.err = {results}.QueryRow().Scan({Targets})
{found}[{id}] = {r}`,

	collected: `{r} := new({Row})
{rows}, _ := {results}.Query() // the rows report its error
{r}.value, {r}.err = {Package}{Scan}({rows}, {Convert})
{found}[{id}] = {r}`,

	eachRow: `var {group} {Rows}
{rows}, _ := {results}.Query() // the rows report its error
var {scanErr} error
for {rows}.Next() {
{r} := new({Row})
{r}.err = {rows}.Scan({Targets})
{group}.rows, {scanErr} = append({group}.rows, {r}), {r}.err
}
{rows}.Close()
if {scanErr} == nil {
{group}.err = {rows}.Err()
}
{found}[{id}] = {group}`,
}

func (w *writer) pgxLoader(args []string) string {
	w.spellChunks(w.pieces["Key"], w.opts.BatchSize)
	var query concatenation
	w.text.spell(&query, sqltext.Span{End: len(w.text.sql)})
	args[w.keyArg] = w.name("id")
	w.pieces["Query"], w.pieces["Args"] = query.String(), strings.Join(args, ", ")
	w.set("ReadResult", pgxResults[w.shape])
	return w.expand(pgxLoaderTemplate)
}
