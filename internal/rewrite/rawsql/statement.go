package rawsql

import (
	"cmp"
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

// refusalFor words an error of sqltext.
func (b *batch) refusalFor(err error) *guard.Refusal {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sqltext.ErrLocks):
		return plan.Locks.Refuse("sql-locks-rows", b.sql)
	case errors.Is(err, sqltext.ErrGroups):
		return plan.Groups.Refuse("sql-aggregate-form", b.sql)
	case errors.Is(err, sqltext.ErrLimits):
		return plan.Limits.Refuse("sql-limit-form", b.sql)
	case errors.Is(err, sqltext.ErrFunction):
		return plan.CallsFunction.Refuse("sql-calls-function", b.sql)
	case errors.Is(err, sqltext.ErrKey):
		return plan.KeyNotEquated.Refuse("sql-key-not-equated", b.sql)
	case errors.Is(err, sqltext.ErrOutputName):
		return outputName.Refuse("sql-sorts-by-output-name", b.sql)
	case errors.Is(err, sqltext.ErrAliasTaken):
		return nameTaken.Refuse("sql-alias-taken", b.sql)
	}
	return plan.NotUnderstood.Refuse("sql-not-understood", b.sql)
}

func (b *batch) readStatement(*plan.Site) *guard.Refusal {
	var err error
	if b.parsed, err = sqltext.ParseSelect(b.text.sql); err != nil {
		return b.refusalFor(err)
	}
	if !b.takesItsArguments() {
		return plan.NotUnderstood.Refuse("sql-argument-count", b.sql).Because("the placeholders do not fit the arguments")
	}
	if b.keyed, err = sqltext.ParseKeyed(b.text.sql, b.keyArg); b.pgx == nil {
		return b.refusalFor(err)
	}
	// Under the simple protocol, pgx up to at least 5.9 joins a batch with nothing but semicolons.
	if sqltext.MayEndInComment(b.text.sql) {
		return plan.NotUnderstood.Refuse("pgx-read-ends-in-comment", b.sql).Because("a comment on its last line would hide the next statement")
	}
	return b.refusalFor(b.parsed.CheckRepeatable())
}

func (b *batch) takesItsArguments() bool {
	used := map[int]bool{}
	for _, p := range b.parsed.Placeholders {
		if used[p.Arg] = true; p.Arg >= len(b.args) {
			return false
		}
	}
	return len(used) == len(b.args)
}

// chooseForm derives the batched statement.
func (b *batch) chooseForm(site *plan.Site) *guard.Refusal {
	if b.pgx != nil {
		return nil
	}
	b.form = sqltext.Form{EmptyRow: b.keyed.Summary && !b.zeroIsEmpty(), NameResult: b.selects() && !b.byName}
	if refusal := b.checkSummary(); refusal != nil {
		return refusal
	}
	var err error
	if b.batched, err = b.keyed.Batch(b.form); err != nil {
		return b.refusalFor(err)
	}
	return cmp.Or(b.matchKeys(), b.checkArguments(site))
}

func (b *batch) checkSummary() *guard.Refusal {
	switch {
	case b.keyed.Summary && b.shape == allRows:
		return plan.Groups.Refuse("sqlx-summary-into-list", b.dests[0])
	case b.keyed.Exists != "" && b.byName: // what stands for EXISTS has another name
		return plan.Groups.Refuse("sqlx-exists-into-struct", b.dests[0])
	case b.form.EmptyRow && b.selects(): // Select stops if the row for no rows fails to scan
		return plan.Groups.Refuse("sqlx-summary-needs-queryx", b.handle)
	}
	return nil
}

// matchKeys has the database match the keys that Go may compare in another way. Where it cannot,
// a review fix leaves strings to Go.
func (b *batch) matchKeys() *guard.Refusal {
	if plan.IsIntegerKey(b.keyType) {
		return nil
	}
	form, key := b.form, b.args[b.keyArg]
	form.ByPosition = true
	if batched, err := b.keyed.Batch(form); err == nil {
		b.form, b.batched = form, batched
		return nil
	}
	if !isString(b.keyType) {
		return stringsInGo.Refuse("sql-key-cannot-be-matched", key)
	}
	b.assumes = append(b.assumes, plan.Assumption{
		Clause:    b.keyed.Column.Name + " is text that compares byte for byte",
		Otherwise: stringsInGo.Refuse("sql-string-matched-in-go", key),
	})
	return nil
}

func (b *batch) checkArguments(site *plan.Site) *guard.Refusal {
	for _, arg := range b.others {
		if !slices.ContainsFunc(b.batched.Parts, func(p sqltext.Part) bool { return p.Kind == sqltext.Param && p.Arg == arg }) {
			return plan.NotUnderstood.Refuse("sql-argument-dropped", b.args[arg]).Because("the batch has no place for it")
		}
	}
	if arg, ok := b.keyed.LimitArg(); ok {
		return plan.Limits.RefuseIf("sql-limit-type", b.args[arg], !isBasic(site.Info.TypeOf(b.args[arg]), types.IsInteger))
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
