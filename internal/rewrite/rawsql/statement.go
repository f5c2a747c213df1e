package rawsql

import (
	"errors"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A statement is the SQL of a read, and its form for many keys.
type statement struct {
	parsed  *sqltext.Select
	keyed   *sqltext.Keyed // with pgx, nil if the key is not simply equated with a column
	form    sqltext.Form
	batched *sqltext.Batch // nil with pgx
}

func refusalFor(err error) *guard.Refusal {
	for reason, refusal := range map[error]*guard.Refusal{
		nil: nil, sqltext.ErrLocks: plan.Locks.Refuse("rawsql-refusal-for-1", nil), sqltext.ErrGroups: plan.Groups.Refuse("rawsql-refusal-for-2", nil), sqltext.ErrLimits: plan.Limits.Refuse("rawsql-refusal-for-3", nil),
		sqltext.ErrFunction: plan.CallsFunction.Refuse("rawsql-refusal-for-4", nil), sqltext.ErrKey: plan.KeyNotEquated.Refuse("rawsql-refusal-for-5", nil),
	} {
		if errors.Is(err, reason) {
			return refusal
		}
	}
	return plan.NotUnderstood.Refuse("rawsql-refusal-for-6", nil)
}

func (b *batch) parseStatement() *guard.Refusal {
	var err error
	if b.parsed, err = sqltext.ParseSelect(b.text.sql); err != nil {
		return plan.NotUnderstood.Refuse("rawsql-parse-statement-1", nil)
	}
	used := map[int]bool{}
	for _, p := range b.parsed.Placeholders {
		if used[p.Arg] = true; p.Arg >= len(b.args) {
			return plan.NotUnderstood.Refuse("rawsql-parse-statement-2", nil)
		}
	}
	if len(used) != len(b.args) {
		return plan.NotUnderstood.Refuse("rawsql-parse-statement-3", nil)
	}
	if b.keyed, err = sqltext.ParseKeyed(b.text.sql, b.keyArg); b.pgx != nil {
		err = b.parsed.CheckRepeatable()
	}
	return refusalFor(err)
}

// chooseForm derives the batched statement.
func (b *batch) chooseForm(site *plan.Site, byPosition bool) *guard.Refusal {
	summary := b.keyed.Summary
	b.form = sqltext.Form{EmptyRow: summary && !b.zeroIsEmpty(), NameResult: b.selects() && !b.byName}
	// The stand-in for EXISTS has another name, and Select stops if the row for no rows fails to scan.
	if summary && b.shape == allRows || b.keyed.Exists != "" && b.byName || b.form.EmptyRow && b.selects() {
		return plan.Groups.Refuse("rawsql-choose-form-1", nil)
	}
	var err error
	if b.batched, err = b.keyed.Batch(b.form); err != nil {
		return refusalFor(err)
	}
	if b.form.ByPosition = byPosition; byPosition {
		if b.batched, err = b.keyed.Batch(b.form); err != nil {
			return stringsInGo.Refuse("rawsql-choose-form-2", nil)
		}
	}
	for _, arg := range b.others {
		if !slices.ContainsFunc(b.batched.Parts, func(p sqltext.Part) bool { return p.Kind == sqltext.Param && p.Arg == arg }) {
			return plan.NotUnderstood.Refuse("rawsql-choose-form-3", nil)
		}
	}
	if arg, ok := b.keyed.LimitArg(); ok {
		return plan.Limits.RefuseIf("rawsql-choose-form-4", nil, !isBasic(site.Info.TypeOf(b.args[arg]), types.IsInteger))
	}
	return nil
}

// zeroIsEmpty reports whether a summary of no rows leaves the zero value in each destination.
func (b *batch) zeroIsEmpty() bool {
	empties := b.keyed.Empties()
	return b.shape == firstRow && !b.byName && slices.EqualFunc(empties, b.values, func(empty sqltext.Empty, v value) bool {
		if empty == sqltext.EmptyNull {
			return isNullable(v.typ)
		}
		return empty == sqltext.EmptyZero && isBasic(v.typ, types.IsNumeric|types.IsBoolean)
	})
}

// dialect infers the database from the statement and the package's imports.
func (b *batch) dialect(pkg *types.Package, override string) sqltext.Dialect {
	var imports []string
	for _, imported := range pkg.Imports() {
		imports = append(imports, imported.Path())
	}
	if b.rebind {
		return sqltext.InferDialect(override, imports, "")
	}
	return sqltext.InferDialect(override, imports, b.text.sql)
}

// takesQuestionMarks reports whether the driver gets ? for a placeholder, and so is not PostgreSQL's.
func (b *batch) takesQuestionMarks() bool { return !b.parsed.Numbered && !b.rebind }
