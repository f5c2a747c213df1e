package rawsql

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A batch is a read that can be made for all keys at once:
//
//	err := db.QueryRow("SELECT name FROM owners WHERE id = ?", d.OwnerID).Scan(&name)
//	err := ownersByID[d.OwnerID].Scan(&name)
//
// Like sql.Row, a loaded row keeps its error until it is scanned. So the code that handles errors
// stays as it is, and no iteration sees the scan error of another's row.
type batch struct {
	*read
	statement
	text    text
	rebind  bool
	keyArg  int
	keyType types.Type // behind any pointer
	others  []int      // the arguments besides the key

	assumes   []plan.Assumption
	carriesOn bool // the loop may go on after an error that a scanner meets

	values   []value    // one for each destination
	zeroed   bool       // the destinations hold zero values, so a row that failed can be copied too
	list     types.Type // for allRows, the slice
	pointers bool       // a list holds pointers to the values
}

func newBatch(site *plan.Site, r *read) (*batch, *guard.Refusal) {
	if _, isStruct := r.handleType.Underlying().(*types.Struct); isStruct {
		return nil, handleCopied.Refuse("sql-handle-is-struct", r.handle)
	}
	b := &batch{read: r}
	if inner := r.unwrapRebind(site); inner != nil {
		r.sql, b.rebind = inner, true
	}
	// Each step relies on those before it.
	for _, step := range []func(*plan.Site) *guard.Refusal{
		b.readKey, b.readText, b.readStatement, b.readOthers, b.readDestinations, b.chooseForm, b.checkMapping,
		b.checkRemoval, b.checkErrors,
	} {
		if refusal := step(site); refusal != nil {
			return nil, refusal
		}
	}
	b.weigh(site)
	return b, nil
}

func (b *batch) readKey(site *plan.Site) (refusal *guard.Refusal) {
	if b.keyArg, refusal = site.KeyAmong(b.args); refusal != nil {
		return refusal
	}
	key := b.args[b.keyArg]
	b.keyType = site.Info.TypeOf(key)
	if pointer, ok := b.keyType.(*types.Pointer); ok {
		b.keyType = pointer.Elem()
	}
	return plan.KeyType.RefuseIf("sql-key-type", key, !plan.IsIntegerKey(b.keyType) && !isOpaqueKey(b.keyType))
}

func (b *batch) readText(site *plan.Site) *guard.Refusal { return b.text.add(site, b.sql) }

func (b *batch) readOthers(site *plan.Site) *guard.Refusal {
	for i, arg := range b.args {
		if i == b.keyArg {
			continue
		}
		if b.others = append(b.others, i); !isPlain(site.Info.TypeOf(arg)) {
			return plan.NotPlain.Refuse("sql-filter-type", arg)
		}
	}
	return nil
}

// checkRemoval refuses if the code would not compile without the statements that the fix removes.
func (b *batch) checkRemoval(site *plan.Site) *guard.Refusal {
	if name := b.removal.stranded(site, b.send, b.handle, b.sql); name != nil {
		return leftUnused.Refuse("sql-removal-strands-name", name)
	}
	return nil
}

// checkErrors looks at the code that goes on after a missing or unreadable row.
func (b *batch) checkErrors(site *plan.Site) *guard.Refusal {
	site = b.scanSite(site)
	if b.allocatesOnMiss() && (b.scanner != nil || !b.dropsOnMiss(site)) {
		return usedAfterMiss.Refuse("sqlx-pointers-after-miss", rootOf(b.dests[0]))
	}
	// In pgx a scan error also ends the rows.
	if b.cursor != nil && (b.pgx != nil || !b.failsAlike()) {
		return site.ErrorEndsLoop(b.fill, "")
	}
	// The plan sees only the error that the scanner returns, and not one that it drops.
	q := b.Query()
	b.carriesOn = b.scanner != nil && b.cursor == nil && site.ErrorEndsLoop(b.fill, q.Missing) != nil
	return plan.CarriesOn.RefuseIf("sql-scanner-drops-error", b.fill, b.carriesOn && !q.Isolates)
}

// failsAlike reports whether a row that cannot be scanned leaves the destinations as Scan would.
func (b *batch) failsAlike() bool { return b.zeroed || len(b.dests) == 1 }

func (b *batch) Query() plan.Query {
	q := plan.Query{Finish: b.finish, Key: b.args[b.keyArg], Missing: "database/sql.ErrNoRows", Many: b.isList(), Assumes: b.assumes}
	if b.pgx != nil {
		q.Missing = b.pgx.Path() + ".ErrNoRows"
	} else {
		// A key that PostgreSQL rejects would abort a transaction for the keys before it.
		pool := strings.HasSuffix(b.handleType.String(), "sql.DB") || strings.HasSuffix(b.handleType.String(), "sqlx.DB")
		q.NotPostgres = b.takesQuestionMarks()
		q.Isolates = (pool || b.takesQuestionMarks()) && b.failsAlike() && !b.selects()
	}
	if b.context != nil {
		q.Fixed = append(q.Fixed, b.context)
	}
	q.Fixed = append(q.Fixed, b.handle)
	for _, i := range b.others {
		q.Fixed = append(q.Fixed, b.args[i])
	}
	return q
}

func (b *batch) Write(p *plan.Plan, fix *edit.Fix, opts emit.Options) string {
	table, noun, column := b.subject()
	one, many := edit.Exported(noun), edit.Exported(edit.Plural(noun))
	by, here := "By"+edit.Exported(column), edit.Exported(p.Func.Name.Name)

	keys, describedKeys := edit.NameOf(p.Key, column), column
	if column == "id" {
		describedKeys = edit.Exported(edit.Singular(table)) + "ID"
	}
	if len(keys) <= len("id") || strings.EqualFold(keys, column) {
		keys = describedKeys
	}
	keys = edit.Unexported(edit.Plural(edit.Exported(keys)))
	w := newWriter(b, p, fix, opts)
	w.nameTypes(one)
	load := emit.Load{
		Keys:    fix.Local(keys, keys),
		Result:  fix.Local(edit.Unexported(many+by), edit.Unexported(one+"Rows"+by)),
		Type:    w.pieces["Map"],
		Func:    fix.Global("load"+many+by, "load"+many+"For"+here),
		Comment: b.text.move(fix) + fix.Comments(b.send.Pos(), p.Key.Pos()) + fix.Comments(p.Key.End(), b.send.End()),
	}
	// Comments on closing and checking the rows follow that code into the loader, if it has such code.
	onClose, others := b.removal.comments(fix)
	if b.cursor == nil || b.pgx != nil || b.removal.covers(b.sql) {
		load.Comment, onClose, others = others+onClose+load.Comment, "", ""
	}
	w.pieces["OnClose"], w.pieces["OnErr"] = onClose, others
	emit.Prelude(p, fix, load)

	replaced, lookup := b.send, emit.Lookup(p, fix, load)
	switch {
	case b.shape == eachRow:
		lookup += ".All()"
		b.cursor.rewrite(fix, b.row, edit.Unexported(one), &b.removal)
	case b.shape == collected:
		replaced, lookup = b.fill, lookup+"."+b.scan+"()"
	case b.fill == b.send:
		lookup += "." + b.scan + "(" + fix.Text(b.dests[0]) + ")"
	}
	fix.Replace(replaced.Pos(), replaced.End(), lookup)
	b.removal.apply(p.Site, fix)
	if b.scanner != nil {
		b.scanner.redirect(fix, w.pieces["Row"])
	}
	fix.Declare(w.declarations(load.Func))
	return "Load " + table + " in batches before the loop"
}

// subject returns the table that the result is about, a noun for one row of it, and a name for the key.
func (b *batch) subject() (table, noun, column string) {
	s, k := b.parsed, b.keyed
	if column = edit.NameOf(b.args[b.keyArg], "key"); k != nil {
		s, column = k.Select, k.Column.Name
	}
	if len(s.From) == 0 {
		return "results", "result", column
	}
	name := func(t sqltext.Table) string { return cmp.Or(t.Name[strings.LastIndex(t.Name, ".")+1:], "rows") }
	table, kind := name(s.From[0]), ""
	if k != nil && k.Summary {
		table, kind = name(s.From[len(s.From)-1]), "_total"
		if k.Exists != "" {
			kind = "_check"
		} else if len(k.Items) == 1 && len(k.Calls) > 0 && k.Calls[0].Name == "count" {
			kind = "_count"
		}
	}
	if k != nil && column == "id" {
		i := slices.IndexFunc(s.From, func(t sqltext.Table) bool { return cmp.Or(t.Alias, name(t)) == k.Column.Table })
		if i >= 0 && name(s.From[i]) != table {
			column = edit.Singular(name(s.From[i])) + "_id"
		}
	}
	return table, edit.Singular(table) + kind, column
}
