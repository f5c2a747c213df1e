package gormfix

import (
	"go/ast"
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
	"github.com/nplusonelint/nplusonelint/internal/rewrite/workspace"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A leaf is a read as bykeys takes it. Its batch repeats the chain, with the key's condition made one for a list.
type leaf struct {
	*read
	query  *bykeys.Query
	stored *ormfix.Stored // nil if the chain is one expression

	// The key of a row is in one of these fields, or else in a column that the batch selects.
	keyField   *model.Field // of the row
	addedField *model.Field // of the model, which the batch sets beside a smaller struct
}

// Leaf implements bykeys.Leaf.
func Leaf(site *plan.Site) (*bykeys.Query, *guard.Refusal) {
	if isGenRead(site.Index, site.Call) {
		return genLeaf(site)
	}
	if !isRead(site.Index, site.Call) {
		return nil, nil
	}
	l := &leaf{read: newRead(site)}
	for _, part := range []func() *guard.Refusal{
		l.readStored, l.checkChain, l.readFinisher, l.readModel, l.readSteps, l.readPreset, l.readKey, l.readColumns, l.checkOrder,
		l.findKeyField, l.checkJinzhu, l.describe, l.describePreloads,
	} {
		if refusal := part(); refusal != nil {
			return nil, refusal
		}
	}
	return l.query, nil
}

func (l *leaf) findKeyField() *guard.Refusal {
	if l.row == nil || l.aggregate {
		return nil
	}
	own := l.row.Column(l.column.name)
	if own != nil && own.IsRead() && l.selectsKey() && bykeys.HoldsKey(own.Var.Type(), l.keyType) {
		l.keyField = own
		return nil
	}
	switch {
	case len(l.preloads()) > 0:
		return keyNotInRow.Refuse("gorm-preload-with-added-key", l.preloads()[0].CallExpr)
	case l.runsHook():
		return keyNotInRow.Refuse("gorm-hook-with-added-key", l.finish)
	case len(l.parsedItems) > 0:
	case l.has("Omit"):
		return keyNotInRow.Refuse("gorm-key-omitted", l.first("Omit"))
	case l.model == nil, l.row.Type == l.model.Type:
	case len(l.joins) > 0: // GORM lists the model's columns, where the batch has table.*
		isForeign := func(f *model.Field) bool { return l.model.Column(f.Column) == nil }
		return keyNotInRow.RefuseIf("gorm-join-into-other-columns", l.finish, slices.ContainsFunc(l.row.Columns, isForeign))
	case !l.scans(): // GORM lists the columns of a smaller struct
		l.addedField = l.model.Column(l.column.name)
		return keyNotInRow.RefuseIf("gorm-smaller-struct-key-unknown", l.finish, l.addedField == nil || l.addedField.Prefix != "" || own != nil)
	}
	return nil
}

// selectsKey reports whether the original's result has the key's column, under its own name.
func (l *leaf) selectsKey() bool {
	switch {
	case len(l.parsedItems) > 0:
		isKey := func(item sqltext.Item) bool {
			return item.Star || item.Column.Name == l.column.name && !isRenamed(item)
		}
		isOther := func(item sqltext.Item) bool { return item.Alias == l.column.name && isRenamed(item) }
		return !l.hasJoins() && slices.ContainsFunc(l.parsedItems, isKey) && !slices.ContainsFunc(l.parsedItems, isOther)
	case !l.hasJoins() && !l.has("Omit"):
		return true
	}
	isOmitted := slices.ContainsFunc(l.named("Omit"), func(s step) bool { return slices.ContainsFunc(s.Args, l.mayNameKey) })
	return l.isOwnColumn() && l.model != nil && l.model.Column(l.column.name) != nil && !isOmitted
}

// mayNameKey reports whether an argument of Omit may stand for the key's column.
func (l *leaf) mayNameKey(arg ast.Expr) bool {
	text, ok := stringValue(l.site.Index, arg)
	return !ok || strings.ContainsAny(text, "*,.`\" ") || l.row.Lookup(text) == l.row.Column(l.column.name)
}

func (l *leaf) runsHook() bool { return l.row != nil && !l.scans() && l.row.HasHook(model.FindHooks) }

func (l *leaf) describe() *guard.Refusal {
	q := &bykeys.Query{Key: l.key, Outcome: l.outcome, Gives: l.gives, Noun: l.noun(), Column: edit.Exported(l.column.name),
		Unique: l.isUnique(), ChangesOnMiss: l.allocates, Copied: l.copied(), Harmless: append(l.parentsInFunction(), l.key), Fetch: l.fetch}
	l.query, q.NilIsMiss = q, l.keyText != "" || l.association != nil
	switch {
	case l.aggregate:
		q.Shape, q.FillsWhole = bykeys.Total, l.row == nil
	case l.list: // Scan leaves its destination alone if there is no row
		q.Shape, q.Replaces, q.EmptyIsNotNil, q.Limit = bykeys.List, !l.scans(), !l.scans(), l.limit
	default:
		q.Ordered, q.FillsWhole = len(l.order) > 0 || l.finisher.is("First", "Last"), l.row == nil
		q.Founds, q.Misses = l.testsOfRowsAffected()
	}
	if l.stored != nil {
		q.Own, q.Copied = l.stored.Stmts, append(q.Copied, l.optionalCode()...)
	}
	if l.example != nil {
		l.example.Describe(l.site, q)
		l.example.AssumeNoZeroKey(l.site, q)
	}
	if l.dest != nil {
		q.Dests = []ast.Expr{l.dest}
	}
	if l.failsOnMiss() {
		library := l.site.Info.Uses[l.finisher.name].Pkg()
		q.Missing = bykeys.Missing(library, library.Path(), "ErrRecordNotFound")
	}
	if l.association != nil { // the arguments name only the parent's
		q.Tables = []string{workspace.AnyTable}
	}
	if l.runsHook() {
		q.Assume(plan.HooksRunAhead(l.row.Name), plan.Hooks.Refuse("gorm-hook-runs-ahead", l.finish))
	}
	if reads := l.readsMore(); reads != nil {
		q.Assume(plan.FewRowsEach, reads)
	}
	return nil
}

// readsMore objects if the batch would read all the rows of a key, where the loop read few.
func (l *leaf) readsMore() *guard.Refusal {
	switch {
	case l.isUnique():
	case l.aggregate:
		return plan.ReadsMore.RefuseIf("gorm-min-or-max", l.selectCall, l.extreme)
	case !l.list && (l.association == nil || l.association.ToMany()):
		return plan.ReadsMore.Refuse("gorm-one-row-of-many", l.finish)
	case l.limit != "":
		return plan.ReadsMore.Refuse("gorm-limit-for-each-key", l.first("Limit"))
	}
	return nil
}

// copied lists the source that the batch repeats.
func (l *leaf) copied() []ast.Node {
	code := []ast.Node{l.handle}
	for _, s := range append(slices.Clip(l.steps), l.finisher) {
		for _, arg := range s.Args {
			if !plan.Encloses(arg, l.key) && arg != l.dest && !l.isReplacedModel(s) && !s.is("Limit") {
				code = append(code, arg)
			}
		}
	}
	return code
}

// parentsInFunction lists what the reads of associations give to Model, which they leave alone.
func (l *leaf) parentsInFunction() (args []ast.Expr) {
	for n := range ast.Preorder(l.site.Func) {
		call, ok := n.(*ast.CallExpr)
		if !ok || !isRead(l.site.Index, call) {
			continue
		}
		if c := chainOf(l.site.Index, call); c.has("Association") && c.has("Model") && !c.isJinzhu {
			args = append(args, c.first("Model").Args[0])
		}
	}
	return args
}

// isReplacedModel finds a Model that is given the association's parent, or the destination.
func (l *leaf) isReplacedModel(s step) bool {
	return s.is("Model") && (l.association != nil || l.isDestination(s.Args[0]))
}

func (l *leaf) noun() string {
	one := "Row"
	switch {
	case l.model != nil:
		one = l.model.Name
	case l.table != nil:
		one = model.Singular(l.table.name)
	case l.raw != nil && l.raw.From[0].Name != "":
		one = model.Singular(l.raw.From[0].Name)
	}
	switch one = edit.Exported(one); {
	case l.finisher.is("Count"):
		return one + "Count"
	case l.aggregate:
		return one + model.Singular(strings.TrimPrefix(edit.Exported(edit.NameOf(l.dest, "value")), one))
	}
	return one
}

// describePreloads allows Preload by name, and with a condition that is a text.
func (l *leaf) describePreloads() *guard.Refusal {
	var paths []string
	for _, s := range l.preloads() {
		path, isConstant := stringValue(l.site.Index, s.Args[0])
		if !isConstant || l.keyField == nil { // a function as its condition, which may set a limit, has been refused as an argument
			return unknownStep.Refuse("gorm-preload-not-plain", s.CallExpr)
		}
		if paths = append(paths, path); l.list || !l.preloadsOwnRows(path) {
			l.query.Assume(ormfix.SharesPreloaded, plan.Uncopyable.Refuse("gorm-preload-across-keys", s.CallExpr))
		}
	}
	if !slices.ContainsFunc(paths, func(path string) bool { return strings.Contains(path, allAssociations) }) && !l.runsHook() {
		l.query.Shares = func(t types.Type) (unshare.Shares, bool) { return sharesOf(l.site.Pkg.Types, t, paths) }
	}
	return nil
}

// allAssociations is the value of clause.Associations.
const allAssociations = "~~~as~~~"

// preloadsOwnRows reports whether a path is one association without hooks, whose rows belong to one parent or are copied into it.
func (l *leaf) preloadsOwnRows(path string) bool {
	a := l.row.Association(path)
	if a == nil || l.isJinzhu || a.Target.HasHook(model.FindHooks) || isBasic(model.Deref(a.OwnKey.Var.Type()), types.IsString) {
		return false
	}
	return a.Kind == model.HasMany || a.Kind == model.HasOne || a.Kind == model.BelongsTo && model.Deref(a.Var.Type()) == a.Var.Type()
}
