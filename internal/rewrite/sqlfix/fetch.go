package sqlfix

import (
	"cmp"
	"fmt"
	"go/types"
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
	keyField *types.Var // the same for a struct that the library fills
	addsKey  bool
}

func (r *read) chooseFetch() *guard.Refusal {
	f := &fetch{read: r, keyScan: -1}
	alias := f.findKey()
	var err error
	if f.parts, err = r.keyed.Many(f.addsKey, alias); err != nil {
		return refusalFor(err, r.sql)
	}
	if r.builder == nil && !r.takesAllArguments(f.parts) {
		return plan.NotUnderstood.Refuse("sql-arguments-do-not-fit", r.sql).Because("the placeholders do not fit the arguments")
	}
	if r.builder != nil {
		r.builder.addsKey, r.builder.alias = f.addsKey, alias
	}
	r.TakesArray = r.builder == nil && r.takesArray()
	if r.Fetch = f.scanEach; f.fillsList() {
		r.Fetch = f.selectAll
	}
	return cmp.Or(f.chooseMethod(), f.checkMapping())
}

// findKey looks for the key in what a row is scanned into. It returns the name for a column that is added instead, if that needs one.
func (f *fetch) findKey() (alias string) {
	item, key := f.keyed.KeyItem(), f.site.Info.TypeOf(f.Key)
	if f.fillsStruct() {
		if field := f.fieldFor(item, f.keyed.KeyName()); field != nil && bykeys.HoldsKey(field.Type(), key) {
			f.keyField = field
		}
	} else if item >= 0 && len(f.scans) == len(f.keyed.Items) {
		if place := plan.AddressOf(f.scans[item]); place != nil && bykeys.HoldsKey(f.site.Info.TypeOf(place), key) {
			f.keyScan = item
		}
	}
	if f.addsKey = f.keyField == nil && f.keyScan < 0 && f.scanner == nil; f.fillsStruct() || f.keyed.SortsByKeyName() {
		return f.keyed.Aliases.Key
	}
	return ""
}

// fillsList reports whether the library can put all the rows of a chunk in a slice.
func (f *fetch) fillsList() bool { return f.cursor == nil && f.fillsStruct() && !f.KeepsDefaults }

func (f *fetch) chooseMethod() *guard.Refusal {
	wanted := []string{"Query", "Queryx"}
	switch {
	case f.builder.runs():
		f.method = "Query"
		return nil
	case f.rows != nil:
		wanted = []string{baseName(f.fn)}
	case f.fillsList() && f.fn.Signature().Recv() == nil:
		f.method = "Select"
		return nil
	case f.fillsList():
		wanted = []string{"Select"}
	case f.fillsStruct():
		wanted = []string{"Queryx"}
	}
	if i := slices.IndexFunc(wanted, func(name string) bool { return f.hasMethod(name + f.suffix()) }); i >= 0 {
		f.method = wanted[i]
	}
	return noRows.RefuseIf("sql-handle-lacks-method", f.handle, f.method == "")
}

// checkMapping wants the field for an added key to be found, and that of a key in the row to be the right one.
func (f *fetch) checkMapping() *guard.Refusal {
	if !f.fillsStruct() {
		return nil
	}
	for id, obj := range f.site.Info.Uses {
		renames := id.Name == "MapperFunc" || id.Name == "NameMapper" // which leaves tags alone
		if (id.Name == "Mapper" || renames && !f.addsKey) && f.collector == nil && obj.Pkg() != nil && obj.Pkg().Path() == sqlxPath {
			return ownMapper.Refuse("sqlx-mapper-is-set", f.site.Call)
		}
	}
	if !f.addsKey {
		return nil
	}
	_, isNamed := model.Deref(f.row).(*types.Named)
	isTaken := slices.ContainsFunc(mappedFields(model.Deref(f.row)), func(field mappedField) bool { return f.isNamed(field, f.keyed.Aliases.Key) })
	return notScanned.RefuseIf("sql-struct-cannot-take-key", f.site.Call, !isNamed || isTaken)
}

func (f *fetch) suffix() string {
	if f.context != nil && f.library != catalog.Pgx {
		return "Context"
	}
	return ""
}

// send spells the call of the handle's method.
func (f *fetch) send(w *bykeys.Writer, args ...string) string {
	function := w.Text(f.handle) + "." + f.method + f.suffix()
	if f.builder.runs() { // what would be the arguments is the chain
		function, args = args[0]+".\n"+f.method+f.suffix(), nil
	} else if f.method == "Select" && f.fn.Signature().Recv() == nil {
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

// keyedType spells a struct for a row and its key, and the name of the row in it. Another package may have
// given sqlx a mapper for json tags.
func (f *fetch) keyedType(w *bykeys.Writer) (code, field string) {
	tags := fmt.Sprintf("db:%[1]q json:%[1]q", f.keyed.Aliases.Key)
	if f.collector != nil {
		tags = fmt.Sprintf("db:%q", f.keyed.Aliases.Key)
	}
	return fmt.Sprintf("struct {\n%s\nBatchKey %s `%s`\n}", w.Type(model.Deref(f.row)), w.KeyType(), tags), catalog.Named(f.row).Obj().Name()
}

// selectAll has the library fill a slice.
func (f *fetch) selectAll(w *bykeys.Writer) string {
	setup, args := f.statement(w, f.parts)
	pointers := model.Deref(w.RowType) != w.RowType
	element, each := w.Type(model.Deref(w.RowType)), w.Row
	var bind, key, value string
	if f.Shape == bykeys.List {
		value = w.Row
	}
	if f.addsKey {
		keyed, field := f.keyedType(w)
		element, each = w.Name("keyedRow"), w.Name("keyed")
		setup += "type " + element + " " + keyed + "\n"
		bind, key = fmt.Sprintf("%s := %s%s.%s\n", w.Row, prefixIf(pointers, "&"), each, field), each+".BatchKey"
		pointers = true
		w.Scanned()
	} else {
		key = f.keyOf(w, w.Row+"."+f.keyField.Name(), f.keyField.Type())
	}
	var list string
	if f.collector != nil {
		list = w.Name("collected")
		setup += f.collector.collect(w, f.send(w, args), list, element, pointers)
	} else {
		list = w.Name("rows")
		setup += fmt.Sprintf("var %s []%s%s\n%s", list, prefixIf(pointers, "*"), element, w.Check(f.send(w, "&"+list, args)))
	}
	return fmt.Sprintf("%sfor _, %s := range %s {\n%s%s}\n", setup, each, list, bind, w.Keep(key, value))
}

func prefixIf(condition bool, operator string) string {
	if condition {
		return operator
	}
	return ""
}
