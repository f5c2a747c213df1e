package gormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bulk"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

var updateHooks = []string{"BeforeSave", "BeforeUpdate", "AfterUpdate", "AfterSave"}

// A write is a Create, or a Delete or Update by one key.
type write struct {
	filter
	row ast.Expr // the argument that gives the model, or nil for a table

	field *model.Field // set if the key is a row, of which this is the primary key
}

// WriteLeaf implements bulk.Leaf.
func WriteLeaf(site *plan.Site) (*bulk.Write, *guard.Refusal) {
	c := chainOf(site.Index, site.Call)
	if c == nil || c.generic != nil || !isHandle(site.Info.TypeOf(site.Call)) {
		return nil, nil
	}
	w := &write{filter: filter{site: site, chain: c}}
	read := w.change
	switch {
	case c.isJinzhu:
		return nil, nil
	case c.finisher.is("Create"):
		w.row, read = site.Call.Args[0], w.create
	case c.finisher.is("Delete"):
		w.row, w.inline = site.Call.Args[0], site.Call.Args[1:]
	case !c.finisher.is("Update", "Updates", "UpdateColumn", "UpdateColumns"):
		return nil, nil
	case c.has("Model"):
		w.row = c.first("Model").Args[0]
	}
	if w.row != nil {
		if w.model = model.GORM(site.Info.TypeOf(w.row)); w.model == nil {
			return nil, unknownModel.Refuse("gorm-write-model-unknown", site.Call)
		}
	}
	if refusal := w.checkHandle(); refusal != nil {
		return nil, refusal
	}
	return read()
}

func (w *write) create() (*bulk.Write, *guard.Refusal) {
	rows, refusal := bulk.OfRow(w.site, w.row, w.model, w.model.PrimaryKey())
	if refusal = cmp.Or(w.allow("Table", "Omit", "Model"), w.checkHooks(model.CreateHooks), refusal); refusal != nil {
		return nil, refusal
	}
	// Where the database returns only one key, GORM counts on from it.
	rows.Assumes = append(rows.Assumes, "all rows or none set a key or a column with a default", "generated keys are consecutive")
	if len(w.model.Related) > 0 {
		rows.Assumes = append(rows.Assumes, "associations may be saved together")
	}
	for _, field := range w.model.Related {
		rows.Fills.Associated = append(rows.Fills.Associated, model.Deref(elementOf(field.Var.Type())))
	}
	if w.model.HasTimestamp() {
		rows.Assumes = append(rows.Assumes, bulk.SharedTimestamp)
	}
	rows.TakesEmpty = true
	rows.Spell = func(s *bulk.Sender) (string, []edit.Part) {
		return "", []edit.Part{{From: w.finisher.name.Pos(), To: w.finisher.End(), Code: fmt.Sprintf("CreateInBatches(%s, %d)", s.List, s.Size)}}
	}
	return rows, nil
}

func (w *write) checkHooks(hooks []string) *guard.Refusal {
	return plan.Hooks.RefuseIf("gorm-write-hook", w.site.Call, w.model != nil && w.model.HasHook(hooks))
}

func (w *write) change() (*bulk.Write, *guard.Refusal) {
	verb, hooks := "Update", updateHooks
	if w.finisher.is("Delete") {
		verb, hooks = "Delete", model.DeleteHooks
	}
	if refusal := cmp.Or(w.allow("Table", "Model", "Unscoped", "Where", "Not"), w.checkHooks(hooks), w.checkNewValues()); refusal != nil {
		return nil, refusal
	}
	for _, read := range []func() *guard.Refusal{w.readSteps, w.readRow} {
		if refusal := read(); refusal != nil {
			return nil, refusal
		}
	}
	t := w.site.Info.TypeOf(w.key)
	if w.field != nil {
		t = w.field.Var.Type()
	}
	keys, refusal := bulk.ByKey(verb, w.key, t, w.column.name)
	if refusal != nil {
		return nil, refusal
	}
	w.describe(keys)
	return keys, nil
}

// checkNewValues wants an update to set plain values, as gorm.Expr("n + 1") would count a repeated key once.
func (w *write) checkNewValues() *guard.Refusal {
	if w.finisher.is("Delete") {
		return nil
	}
	values := w.finisher.Args
	if literal := ormfix.LiteralOf(values[0]); literal != nil {
		values = nil
		for _, element := range literal.Elts {
			if entry, ok := element.(*ast.KeyValueExpr); ok {
				element = entry.Value
			}
			values = append(values, element)
		}
	}
	return w.keep(slices.DeleteFunc(slices.Clone(values), func(e ast.Expr) bool { return w.site.Info.Types[e].IsNil() })...)
}

// readRow takes the key from the row that is deleted, unless a condition has it.
func (w *write) readRow() *guard.Refusal {
	if w.row == nil || isBlankModel(w.site.Index, w.row) {
		return plan.NoKey.RefuseIf("gorm-write-no-key", w.site.Call, w.key == nil)
	}
	key, example := w.model.PrimaryKey(), ormfix.ExampleIn(w.site, w.row)
	row := cmp.Or(plan.AddressOf(w.row), w.row)
	switch {
	case w.key != nil, len(w.inline) > 0:
		return plan.SeveralKeys.Refuse("gorm-write-row-and-condition", w.row)
	case key == nil:
		return unknownModel.Refuse("gorm-write-without-primary-key", w.row)
	case example != nil && len(example.Others) == 0 && example.Field == key.Var:
		w.key = example.Key
	case ormfix.LiteralOf(w.row) != nil:
		return unknownModel.Refuse("gorm-write-row-not-key", w.row)
	case !w.finisher.is("Delete") || w.model.SoftDeletes() && !plan.Is[*ast.Ident](plan.AddressOf(w.row)):
		return bulk.NoBulkForm.Refuse("gorm-write-sets-row", w.row).Because("GORM also sets the fields of the row that it is given")
	default:
		w.key, w.field = row, key
	}
	w.column = keyColumn{sql: primaryKey{}, name: key.Column}
	return nil
}

func (w *write) describe(keys *bulk.Write) {
	keys.IsUnique = keys.IsUnique || w.model != nil && w.model.IsUnique(w.model.Column(w.column.name))
	if keys.Spell = w.spell; w.model != nil && strings.EqualFold(keys.Noun, "id") {
		keys.Noun = w.model.Name + "ID"
	}
	if w.field != nil {
		keys.Format = "%s" + w.field.Path
	}
	if w.example != nil || w.keyCall == nil {
		keys.Assumes = append(keys.Assumes, "no key is zero, for which GORM drops the condition")
	}
	if w.hasSubquery() {
		keys.Assumes = append(keys.Assumes, "no subquery reads the rows that are written")
	}
	switch {
	case w.model == nil:
	case !w.finisher.is("Delete") && w.model.HasTimestamp():
		keys.Assumes = append(keys.Assumes, bulk.SharedTimestamp)
	case w.finisher.is("Delete") && w.model.SoftDeletes() && !w.has("Unscoped"):
		keys.Assumes = append(keys.Assumes, "rows may share a time of deletion")
	}
}

func (w *write) hasSubquery() bool {
	args := slices.Clone(w.inline)
	for _, s := range w.steps {
		args = append(args, s.Args...)
	}
	return slices.ContainsFunc(args, func(arg ast.Expr) bool {
		text, _ := stringValue(w.site.Index, arg)
		return strings.Contains(strings.ToLower(text), "select")
	})
}

// spell puts the condition for a list in the place of that for a key.
func (w *write) spell(s *bulk.Sender) (string, []edit.Part) {
	where := func(condition ...string) edit.Part {
		return edit.Part{From: w.finisher.name.Pos(), To: w.finisher.name.Pos(), Code: "Where(" + strings.Join(condition, ", ") + ")."}
	}
	if w.keyCall == nil {
		blank := "&" + s.Type(w.model.Type) + "{}"
		if w.finisher.is("Delete") {
			return "", []edit.Part{bulk.Replacing(w.row, blank+", "+s.List)}
		}
		return "", []edit.Part{bulk.Replacing(w.row, blank), where(s.List)}
	}
	args := w.keyCall.Args
	if w.keyCall == w.finisher.CallExpr {
		args = args[1:]
	}
	if args[0] == w.key { // Delete(&Dog{}, id)
		return "", []edit.Part{bulk.Replacing(w.key, s.List)}
	}
	if w.keyText != "" {
		return "", []edit.Part{bulk.Replacing(args[0], edit.Quote(w.keyText)), bulk.Replacing(w.key, s.List)}
	}
	condition := w.column.sql.spell(s.Fix, s.Text(w.handle)).in(s.List).arguments()
	if w.example != nil && len(w.example.Others) > 0 {
		return "", []edit.Part{bulk.WithoutKey(s.Fix, w.example), where(condition...)}
	}
	return "", []edit.Part{bulk.ReplacingAll(args, strings.Join(condition, ", "))}
}
