package rawsql

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A toOne batches a read of one row by an integer key:
//
//	err := db.QueryRow("SELECT name FROM owners WHERE id = ?", d.OwnerID).Scan(&name)
//	err := ownersByID[d.OwnerID].Scan(&name)
//
// Like sql.Row, a loaded row keeps its error until it is scanned. So the code that handles errors
// stays as it is, and no iteration sees the scan error of another's row.
type toOne struct {
	*read
	text      text
	rebind    bool
	statement *statement
	key       ast.Expr
	values    []value // one for each destination
}

// A value is what one destination receives.
type value struct {
	typ    types.Type
	shares []share
}

func newToOne(site *plan.Site, r *read) (emit.Batch, plan.Refusal) {
	key, refusal := site.KeyAmong(r.args)
	if refusal != "" {
		return nil, refusal
	}
	b := &toOne{read: r, key: r.args[key]}
	if inner := r.unwrapRebind(site); inner != nil {
		r.sql, b.rebind = inner, true
	}
	if !b.text.add(site, r.sql) {
		return nil, textUnknown
	}
	if b.statement, refusal = parseStatement(b.text.sql, key, len(r.args)); refusal != "" {
		return nil, refusal
	}
	keyType := site.Info.TypeOf(b.key)
	if pointer, ok := keyType.(*types.Pointer); ok {
		keyType = pointer.Elem()
	}
	switch {
	case !plan.IsIntegerKey(keyType):
		return nil, plan.KeyType
	case slices.ContainsFunc(b.statement.others, func(i int) bool { return !isPlain(site.Info.TypeOf(r.args[i])) }):
		return nil, argumentType
	case !b.readDestinations(site):
		return nil, destinationUse
	}
	return b, ""
}

func (b *toOne) readDestinations(site *plan.Site) bool {
	for _, dest := range b.dests {
		// Scan reports a nil pointer as an error, where the copy would panic.
		pointer, ok := site.Info.TypeOf(dest).(*types.Pointer)
		if !ok || plan.AddressOf(dest) == nil && !b.byName {
			return false
		}
		v := value{typ: pointer.Elem()}
		if fields, isStruct := v.typ.Underlying().(*types.Struct); b.byName && isStruct {
			v.shares, ok = sharesOfStruct(fields, "", site.Pkg.Types)
		} else {
			v.shares, ok = sharesOf(v.typ, "")
		}
		if b.values = append(b.values, v); !ok {
			return false
		}
	}
	return true
}

func (b *toOne) Query() plan.Query {
	q := plan.Query{Finish: b.finish, Key: b.key, Missing: "database/sql.ErrNoRows"}
	if b.context != nil {
		q.Fixed = append(q.Fixed, b.context)
	}
	q.Fixed = append(q.Fixed, b.handle)
	for _, i := range b.statement.others {
		q.Fixed = append(q.Fixed, b.args[i])
	}
	if b.byName {
		q.Fresh = b.dests
	}
	return q
}

func (b *toOne) Write(p *plan.Plan, fix *edit.Fix, opts emit.Options) string {
	table, column := b.statement.table(), b.statement.column.Name
	one, many := edit.Exported(edit.Singular(table)), edit.Exported(edit.Plural(table))
	by, here := "By"+edit.Exported(column), edit.Exported(p.Func.Name.Name)

	keys, describedKeys := edit.NameOf(b.key, column), column
	if column == "id" {
		describedKeys = one + "ID"
	}
	if len(keys) <= len("id") || strings.EqualFold(keys, column) {
		keys = describedKeys
	}
	row := fix.Global(edit.Unexported(one+"Row"), edit.Unexported(here+one+"Row"))
	load := emit.Load{
		Keys:    fix.Local(edit.Unexported(edit.Plural(keys)), edit.Unexported(one+"Keys")),
		Result:  fix.Local(edit.Unexported(many+by), edit.Unexported(one+"Rows"+by)),
		Type:    "map[" + fix.Type(p.KeyType) + "]*" + row,
		Func:    fix.Global("load"+many+by, "load"+many+"For"+here),
		Comment: b.text.move(fix) + b.dropped(fix),
	}
	emit.Prelude(p, fix, load)

	lookup := emit.Lookup(p, fix, load)
	if b.finish == b.send {
		lookup += "." + b.scan + "(" + fix.Text(b.dests[0]) + ")"
	}
	fix.Replace(b.send.Pos(), b.send.End(), lookup)
	fix.Declare(b.loader(p, fix, load, row, opts))
	return "Load " + table + " in batches before the loop"
}

// dropped returns the comments inside the call that is replaced.
func (b *toOne) dropped(fix *edit.Fix) string {
	return fix.Comments(b.send.Pos(), b.key.Pos()) + fix.Comments(b.key.End(), b.send.End())
}
