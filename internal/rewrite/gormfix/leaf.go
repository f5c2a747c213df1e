package gormfix

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/bykeys"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A leaf is a read as bykeys takes it. Its batch repeats the chain, with the key's condition made one for a list.
type leaf struct {
	*read
	query *bykeys.Query
}

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if !(emitter{}).Handles(site.Index, site.Call) {
		return nil, nil
	}
	l := &leaf{read: &read{filter: filter{site: site, chain: chainOf(site.Index, site.Call)}}}
	for _, part := range []func() *guard.Refusal{
		l.checkForm, l.checkChain, l.readFinisher, l.readModel, l.readSteps, l.readKey, l.readColumns, l.checkOrder, l.checkCost,
		l.describe, l.describeResult, l.describePreloads,
	} {
		if refusal := part(); refusal != nil {
			return nil, refusal
		}
	}
	return l.query, nil
}

func (l *leaf) checkForm() *guard.Refusal {
	isOther := l.generic != nil || l.has("Raw", "Association") || l.finisher.is("Row", "Scan")
	return unknownStep.RefuseIf("gorm-form-has-no-many-keys", l.finisher.CallExpr, isOther)
}

func (l *leaf) describe() *guard.Refusal {
	subject, _ := l.subject()
	q := &bykeys.Query{Key: l.key, Outcome: l.replaced, Gives: []bykeys.Role{bykeys.GivesError}, Dests: []ast.Expr{l.dest},
		Noun: subject, Column: edit.Exported(l.column.name), Unique: l.isUnique(), Assumes: l.assumes, Copied: []ast.Node{l.handle}}
	if l.query = q; l.replaced == l.finish {
		q.Gives[0] = bykeys.GivesHolder
	}
	for _, s := range append(slices.Clip(l.steps), l.finisher) {
		for _, arg := range s.Args {
			if !plan.Encloses(arg, l.key) && arg != l.dest && !l.isDestination(arg) {
				q.Copied = append(q.Copied, arg)
			}
		}
	}
	if l.list {
		q.Shape, q.Replaces, q.EmptyIsNotNil = bykeys.List, true, true
	}
	if l.limit != nil && l.list {
		limit := l.site.Info.Types[l.limit].Value
		q.Limit = fmt.Sprint(constant.Val(cmp.Or(limit, constant.MakeInt64(0))))
	}
	return plan.Limits.RefuseIf("gorm-limit-varies", l.limit, l.hasVariableLimit())
}

func (l *leaf) describeResult() *guard.Refusal {
	q := l.query
	switch {
	case l.finisher.is("Count"):
		q.Shape, q.FillsWhole, q.Fetch = bykeys.Total, true, l.counts
		return nil
	case l.finisher.is("Pluck") && l.list && !l.aggregate:
		if field := l.pluckedField(); !isNullable(l.element) && (field == nil || !types.Identical(field.Var.Type(), l.element)) {
			// A field takes NULL for zero, where Pluck may fail.
			q.Assume("the plucked column holds no NULL", plan.Uncopyable.Refuse("gorm-plucked-column-may-be-null", l.finish))
		}
		q.Fetch = l.plucked
		return nil
	}
	if l.findKeyField(); l.keyField == nil || l.aggregate {
		return unknownStep.Refuse("gorm-key-not-in-row", l.finish)
	}
	if l.row.HasHook(model.FindHooks) {
		q.Assume(plan.HooksRunAhead(l.row.Name), plan.Hooks.Refuse("gorm-hook-runs-ahead", l.finish))
	}
	if l.failsOnMiss() {
		q.Missing = bykeys.Missing(l.site.Info.Uses[l.finisher.name].Pkg(), gormPath, "ErrRecordNotFound")
	}
	q.Ordered, q.ChangesOnMiss, q.Fetch = len(l.order) > 0 || l.finisher.is("First", "Last"), l.allocates, l.rows
	q.Shares = func(t types.Type) (unshare.Shares, bool) { return sharesOf(l.site.Pkg.Types, t, l.preloads) }
	return nil
}

func (l *leaf) pluckedField() *model.Field {
	name, _ := stringValue(l.site.Index, l.finish.Args[0])
	if l.model == nil {
		return nil
	}
	return l.model.Lookup(name)
}

// findKeyField also looks into a select list, and past joins, which leave the model's own columns selected.
func (l *leaf) findKeyField() {
	if l.row == nil {
		return
	}
	field := l.row.Column(l.column.name)
	isSelected := len(l.parsedItems) == 0 || slices.ContainsFunc(l.parsedItems, func(item sqltext.Item) bool {
		return item.Star && len(l.joins) == 0 || item.Column.Name == l.column.name && !isRenamed(item) && len(l.joins) == 0
	})
	isOmitted := slices.ContainsFunc(l.named("Omit"), func(s step) bool { return slices.ContainsFunc(s.Args, l.mayName) })
	isOwn := l.isOwnColumn() && (len(l.joins) == 0 || l.model != nil && l.table == nil)
	if l.keyField = nil; field != nil && field.IsRead() && isSelected && !isOmitted && isOwn && bykeys.HoldsKey(field.Var.Type(), l.keyType) {
		l.keyField = field
	}
}

// mayName reports whether an argument of Omit may stand for the key's column.
func (l *leaf) mayName(arg ast.Expr) bool {
	text, ok := stringValue(l.site.Index, arg)
	return !ok || text == "*" || strings.Contains(text, ",") || l.row.Lookup(text) == l.row.Column(l.column.name)
}

// describePreloads allows Preload by name, and with a condition that is a text.
func (l *leaf) describePreloads() *guard.Refusal {
	for _, s := range l.named("Preload") {
		path, isConstant := stringValue(l.site.Index, s.Args[0])
		_, isText := stringValue(l.site.Index, s.Args[min(len(s.Args)-1, 1)])
		if !isConstant || !isText || l.keyField == nil { // a function may set a limit, which would hold for all keys together
			return unknownStep.Refuse("gorm-preload-not-plain", s.CallExpr)
		}
		l.preloads = append(l.preloads, path)
		if l.list || !l.preloadsOwnRows(path) {
			l.query.Assume("rows may share what is preloaded for them, and are few enough for one statement", plan.Uncopyable.Refuse("gorm-preload-across-keys", s.CallExpr))
		}
	}
	return nil
}

// preloadsOwnRows reports whether a path is one association without hooks, whose rows belong to one parent or are copied into it.
func (l *leaf) preloadsOwnRows(path string) bool {
	a := l.row.Association(path)
	if a == nil || a.Target.HasHook(model.FindHooks) || isBasic(model.Deref(a.OwnKey.Var.Type()), types.IsString) {
		return false
	}
	return a.Kind == model.HasMany || a.Kind == model.HasOne || a.Kind == model.BelongsTo && model.Deref(a.Var.Type()) == a.Var.Type()
}

// repeat spells the steps but for some, and returns the error of finishing it with further calls.
func (l *leaf) repeat(w *bykeys.Writer, without []string, last ...string) string {
	var calls []string
	for _, s := range l.steps {
		switch {
		case s.is("Limit") || s.is(without...):
		case s.is("Model") && l.isDestination(s.Args[0]):
			calls = append(calls, "Model(&"+w.Type(l.written)+"{})")
		default:
			calls = append(calls, l.condition(w, s.name.Name, s.CallExpr, s.Args))
		}
	}
	if len(l.inline) > 0 {
		calls = append(calls, l.condition(w, "Where", l.finish, l.inline))
	}
	calls = append(calls, last...)
	return ormfix.Join(w.Text(l.handle)+"."+calls[0], calls[1:]...) + ".Error"
}

func (l *leaf) condition(w *bykeys.Writer, method string, source *ast.CallExpr, args []ast.Expr) string {
	code := make([]string, len(args))
	for i, arg := range args {
		if code[i] = w.Text(arg); arg == l.key {
			code[i] = w.Chunk
		}
	}
	switch _, isPrimary := l.column.sql.(primaryKey); {
	case source != l.keyCall, isPrimary: // GORM takes a list for primary keys
	case l.keyText != "":
		code[0] = edit.Quote(l.keyText)
	default:
		code = l.keySQL(w).in(w.Chunk).arguments()
	}
	return ormfix.Call(method, code...)
}

func (l *leaf) keySQL(w *bykeys.Writer) fragment { return l.column.sql.spell(w.Fix, w.Text(l.handle)) }

func (l *leaf) rows(w *bykeys.Writer) string {
	rows := w.Name("rows")
	var last []string
	if l.finisher.is("First", "Last") && !l.isUnique() {
		clause, direction := w.Import(clausePath), ""
		if l.finisher.is("Last") {
			direction = ", Desc: true"
		}
		last = append(last, fmt.Sprintf("Order(%[1]sOrderByColumn{Column: %[1]sPrimaryColumn%s})", clause, direction))
	}
	key, value := bykeys.KeyOf(w.Row+l.keyField.Path, l.keyField.Var.Type(), l.keyType, w.KeyType()), ""
	if l.list {
		value = w.Row
	}
	return fmt.Sprintf("var %s []%s\n%sfor _, %s := range %[1]s {\n%[5]s}\n",
		rows, w.Type(w.RowType), w.Check(l.repeat(w, nil, append(last, "Find(&"+rows+")")...)), w.Row, w.Keep(key, value))
}

// selection spells the call that selects the key and one value.
func (l *leaf) selection(w *bykeys.Writer, value fragment, alias string) string {
	return strings.TrimPrefix(l.keySQL(w).then(" AS "+ormfix.KeyColumn+", ", value).then(" AS "+alias).call("Select"), ".")
}

func (l *leaf) counts(w *bykeys.Writer) string {
	tag := func(column string) string { return strings.TrimSpace(columnTag(column)) }
	return ormfix.Totals(w, tag(ormfix.KeyColumn), tag(ormfix.TotalColumn), l.value, false, func(rows string) string {
		return l.repeat(w, []string{"Order"}, l.selection(w, fragment{sql: "COUNT(*)"}, ormfix.TotalColumn), ormfix.Call("Group", edit.Quote(ormfix.KeyColumn)), "Find(&"+rows+")")
	})
}

func (l *leaf) plucked(w *bykeys.Writer) string {
	const alias = "batch_value"
	rows := w.Name("rows")
	query := l.repeat(w, nil, l.selection(w, l.items[0].spell(w.Fix, w.Text(l.handle)), alias), "Find(&"+rows+")")
	return fmt.Sprintf("var %s []struct {\nKey %s%s\nValue %s%s\n}\n%sfor _, %s := range %[1]s {\n%[8]s}\n", rows, w.KeyType(), columnTag(ormfix.KeyColumn),
		w.Type(l.element), columnTag(alias), w.Check(query), w.Row, w.Keep(w.Row+".Key", w.Row+".Value"))
}
