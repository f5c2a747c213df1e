package sqlfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

const ownMapper guard.Reason = "sqlx may map the columns to fields in another way"

// A fetch reads the rows of a chunk of keys.
type fetch struct {
	*read
	parts []sqltext.Part

	method   string     // of the handle, without the suffix Context
	keyScan  int        // the destination that gets the key, or -1 if the key has a column of its own
	keyField *types.Var // the same for a struct that sqlx fills
}

func (r *read) chooseFetch() *guard.Refusal {
	f := &fetch{read: r, keyScan: -1}
	byName := r.scans == nil && isMapped(r.row)
	alias := ""
	if byName {
		f.keyField, alias = r.fieldForKey(), r.keyed.Aliases.Key
	} else if item := r.keyed.KeyItem(); item >= 0 && len(r.scans) == len(r.keyed.Items) && f.holdsKey(r.scans[item]) {
		f.keyScan = item
	}
	addsKey := f.keyField == nil && f.keyScan < 0
	var err error
	if f.parts, err = r.keyed.Many(addsKey, alias); err != nil {
		return refusalFor(err, r.sql)
	}
	if r.builder == nil && !r.takesAllArguments(f.parts) {
		return plan.NotUnderstood.Refuse("sql-arguments-do-not-fit", r.sql).Because("the placeholders do not fit the arguments")
	}
	if refusal := cmp.Or(f.chooseMethod(byName), f.checkMapping(byName, addsKey)); refusal != nil {
		return refusal
	}
	if r.builder != nil {
		r.builder.addsKey, r.builder.alias = addsKey, alias
	}
	if r.Fetch = f.scanEach; f.method == "Select" {
		r.Fetch = f.selectAll
	}
	return nil
}

// holdsKey reports whether the key can be read back from a destination. Later code may change it, so not from a cursor's.
func (f *fetch) holdsKey(dest ast.Expr) bool {
	place := plan.AddressOf(dest)
	isChanged := f.cursor != nil && len(f.cursor.after) > 0
	return place != nil && !isChanged && bykeys.HoldsKey(f.site.Info.TypeOf(place), f.site.Info.TypeOf(f.Key))
}

// fieldForKey returns the field into which sqlx's usual mapper puts the key's column, or nil.
func (r *read) fieldForKey() *types.Var {
	var found []*types.Var
	var search func(types.Type)
	search = func(t types.Type) {
		fields, _ := t.Underlying().(*types.Struct)
		for i := 0; fields != nil && i < fields.NumFields(); i++ {
			field := fields.Field(i)
			name, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("db"), ",")
			if field.Embedded() && name == "" {
				search(field.Type())
			} else if field.Exported() && cmp.Or(name, strings.ToLower(field.Name())) == r.keyed.KeyName() {
				found = append(found, field)
			}
		}
	}
	if search(model.Deref(r.row)); len(found) != 1 || r.cursor != nil && len(r.cursor.after) > 0 || !bykeys.HoldsKey(found[0].Type(), r.site.Info.TypeOf(r.Key)) {
		return nil
	}
	if obj, _, _ := types.LookupFieldOrMethod(r.row, true, nil, found[0].Name()); obj != found[0] {
		return nil
	}
	return found[0]
}

func (f *fetch) suffix() string {
	if f.context != nil && f.library != catalog.Pgx {
		return "Context"
	}
	return ""
}

func (f *fetch) chooseMethod(byName bool) *guard.Refusal {
	wanted := []string{"Query", "Queryx"}
	switch {
	case f.cursor != nil:
		wanted = []string{baseName(f.fn)}
	case byName && f.fn.Signature().Recv() == nil:
		f.method = "Select"
		return nil
	case byName:
		wanted = []string{"Select"}
	}
	if i := slices.IndexFunc(wanted, func(name string) bool { return f.hasMethod(name + f.suffix()) }); i >= 0 {
		f.method = wanted[i]
	}
	return noRows.RefuseIf("sql-handle-lacks-method", f.handle, f.method == "")
}

// checkMapping wants the field for an added key to be found, and that of a key in the row to be the right one.
func (f *fetch) checkMapping(byName, addsKey bool) *guard.Refusal {
	if !byName {
		return nil
	}
	for id, obj := range f.site.Info.Uses {
		if (id.Name == "Mapper" || id.Name == "MapperFunc" && !addsKey) && obj.Pkg() != nil && obj.Pkg().Path() == sqlxPath {
			return ownMapper.Refuse("sqlx-mapper-is-set", f.site.Call)
		}
	}
	_, isNamed := model.Deref(f.row).(*types.Named)
	return notScanned.RefuseIf("sqlx-key-has-no-field", f.site.Call, addsKey && (f.cursor != nil || !isNamed))
}

// send spells the call of the handle's method.
func (f *fetch) send(w *bykeys.Writer, args ...string) string {
	function := w.Text(f.handle) + "." + f.method + f.suffix()
	if f.method == "Select" && f.fn.Signature().Recv() == nil {
		function, args = w.Import(sqlxPath)+"Select"+f.suffix(), slices.Insert(args, 0, w.Text(f.handle))
	}
	if f.context != nil {
		args = slices.Insert(args, 0, w.Text(f.context))
	}
	return function + "(" + strings.Join(args, ", ") + ")"
}

func (f *fetch) keyOf(w *bykeys.Writer, place string, held types.Type) string {
	return bykeys.KeyOf(place, held, f.site.Info.TypeOf(f.Key), w.KeyType())
}

// selectAll has sqlx fill a slice.
func (f *fetch) selectAll(w *bykeys.Writer) string {
	setup, args := f.statement(w, f.parts)
	rows, value := w.Name("rows"), ""
	if f.Shape == bykeys.List {
		value = w.Row
	}
	if f.keyField != nil {
		return fmt.Sprintf("%svar %s []%s\n%sfor _, %s := range %[2]s {\n%[6]s}\n", setup, rows, w.Type(w.RowType),
			w.Check(f.send(w, "&"+rows, args)), w.Row, w.Keep(f.keyOf(w, w.Row+"."+f.keyField.Name(), f.keyField.Type()), value))
	}
	// Another package may have given the handle a mapper for json tags.
	row, keyed := catalog.Named(w.RowType).Obj().Name(), w.Name("keyed")
	wrapper := fmt.Sprintf("struct {\n%s\nBatchKey %s `db:%[3]q json:%[3]q`\n}", w.Type(model.Deref(w.RowType)), w.KeyType(), f.keyed.Aliases.Key)
	bind := fmt.Sprintf("%s := %s.%s\n", w.Row, keyed, row)
	if model.Deref(w.RowType) != w.RowType {
		bind = fmt.Sprintf("%s := &%s.%s\n", w.Row, keyed, row)
	}
	w.Scanned()
	return fmt.Sprintf("%svar %s []*%s\n%sfor _, %s := range %[2]s {\n%[6]s%[7]s}\n", setup, rows, wrapper,
		w.Check(f.send(w, "&"+rows, args)), keyed, bind, w.Keep(keyed+".BatchKey", value))
}

// scanEach walks a cursor, which closes itself after its last row.
func (f *fetch) scanEach(w *bykeys.Writer) string {
	setup, args := f.statement(w, f.parts)
	rows := w.Name("rows")
	closing := "func() { _ = " + rows + ".Close() }()"
	if f.library == catalog.Pgx {
		closing = rows + ".Close()"
	}
	return fmt.Sprintf("%s%s, %s := %s\nif %[3]s != nil {\n%[5]s}\ndefer %[6]s\nfor %[2]s.Next() {\n%[7]s}\n%[8]s",
		setup, rows, w.Err, f.send(w, args), w.Fail, closing, f.scanRow(w, rows), w.Check(rows+".Err()"))
}

func (f *fetch) scanRow(w *bykeys.Writer, rows string) string {
	before, after, value, dests, method := w.Scanned(), "", "", slices.Clone(w.Dests), "Scan"
	switch c := f.cursor; {
	case c != nil:
		before, after, value, dests = statements(w, c.before), statements(w, c.after), w.Text(c.element), nil
		for _, dest := range c.scan.Args {
			dests = append(dests, w.Text(dest))
		}
	case f.Shape == bykeys.List: // sqlx's Select of one column
		before, value, dests = "var "+w.Row+" "+w.Type(w.RowType)+"\n", w.Row, []string{"&" + w.Row}
	}
	var key string
	switch {
	case f.keyField != nil:
		key, method = f.keyOf(w, strings.TrimPrefix(dests[0], "&")+"."+f.keyField.Name(), f.keyField.Type()), "StructScan"
	case f.keyScan >= 0:
		key = f.keyOf(w, strings.TrimPrefix(dests[f.keyScan], "&"), f.site.Info.TypeOf(plan.AddressOf(f.scans[f.keyScan])))
	default:
		key = w.Name("rowKey")
		before, dests = before+"var "+key+" "+w.KeyType()+"\n", append(dests, "&"+key)
	}
	list := strings.Join(dests, ", ")
	if len(list) > maxInline {
		list = "\n" + strings.Join(dests, ",\n") + ",\n"
	}
	return before + w.Check(rows+"."+method+"("+list+")") + after + w.Keep(key, value)
}

func statements(w *bykeys.Writer, stmts []ast.Stmt) (code string) {
	for _, stmt := range stmts {
		code += w.Text(stmt) + "\n"
	}
	return code
}
