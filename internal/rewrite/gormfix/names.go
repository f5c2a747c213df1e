package gormfix

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// The names that a batched statement adds. A table may have columns that its model does not show,
// so they start with a word that none will have.
const (
	addedPrefix = "nplusonelint_"

	keyAlias   = addedPrefix + "key"
	valueAlias = addedPrefix + "value"
	rankAlias  = addedPrefix + "rank"
	matchAlias = addedPrefix + "match"
	keysAlias  = addedPrefix + "keys"
)

// An sqlPart is a column, table or expression of the original statement, which the batch must spell
// alike. Where GORM wrote it, GORM is asked again: only it knows the quotes and the naming strategy.
type sqlPart interface {
	// spell is given the code of the handle.
	spell(fix *edit.Fix, db string) fragment
}

// verbatim is SQL that GORM sends as the user wrote it.
type verbatim string

func (v verbatim) spell(*edit.Fix, string) fragment { return fragment{sql: string(v)} }

// A quoted is the name of a column that GORM puts in quotes, as in Where("user", key).
type quoted string

// needsNoQuotes matches common names that no database reserves or folds to another case.
var needsNoQuotes = regexp.MustCompile(`^[a-z_]*(id|code|name|email|slug)$`)

func (q quoted) spell(fix *edit.Fix, _ string) fragment {
	if needsNoQuotes.MatchString(string(q)) {
		return fragment{sql: string(q)}
	}
	return clauseValue(fix, fmt.Sprintf("Column{Name: %q}", string(q)))
}

// primaryKey is the model's, with its table.
type primaryKey struct{}

func (primaryKey) spell(fix *edit.Fix, _ string) fragment { return clauseValue(fix, "PrimaryColumn") }

// A fieldColumn is the column for a field that the source knows only by its Go name.
type fieldColumn struct{ *model.Field }

func (f fieldColumn) spell(fix *edit.Fix, db string) fragment {
	if f.IsNamedByTag() {
		return quoted(f.Column).spell(fix, db)
	}
	name := columnName(db, f.Var.Name())
	if f.Prefix != "" {
		name = strconv.Quote(f.Prefix) + " + " + name
	}
	return clauseValue(fix, "Column{Name: "+name+"}")
}

// currentTable is the statement's own table.
type currentTable struct{}

func (currentTable) spell(fix *edit.Fix, _ string) fragment {
	return clauseValue(fix, "Table{Name: "+fix.Import(clausePath)+"CurrentTable}")
}

// A linkTable is the table between the two sides of a many2many.
type linkTable struct{ *model.Association }

func (t linkTable) spell(fix *edit.Fix, db string) fragment {
	return clauseValue(fix, "Table{Name: "+joinTableName(db, t.JoinTable)+"}")
}

// A linkColumn is the column of a linkTable that holds the parent's key.
type linkColumn struct{ *model.Association }

func (c linkColumn) spell(fix *edit.Fix, db string) fragment {
	return clauseValue(fix, fmt.Sprintf("Column{Table: %s, Name: %s}", joinTableName(db, c.JoinTable), columnName(db, c.JoinField)))
}

func columnName(db, field string) string {
	return fmt.Sprintf(`%s.NamingStrategy.ColumnName("", %q)`, db, field)
}

func joinTableName(db, tag string) string {
	return fmt.Sprintf("%s.NamingStrategy.JoinTableName(%q)", db, tag)
}

// clauseValue passes a value of package clause as a parameter, which GORM writes into the SQL.
func clauseValue(fix *edit.Fix, code string) fragment {
	return fragment{"?", []string{fix.Import(clausePath) + code}}
}

// A fragment is SQL with the Go code of its parameters.
type fragment struct {
	sql  string
	args []string
}

// then returns the fragment followed by some text and by other fragments.
func (f fragment) then(text string, others ...fragment) fragment {
	f.sql += text
	for _, other := range others {
		f.sql, f.args = f.sql+other.sql, slices.Concat(f.args, other.args)
	}
	return f
}

// in returns the condition that a column is among the keys.
func (f fragment) in(keys string) fragment { return f.then(" IN ", fragment{"?", []string{keys}}) }

// arguments spells the fragment as those of a GORM method.
func (f fragment) arguments() []string { return append([]string{edit.Quote(f.sql)}, f.args...) }

func (f fragment) call(method string) string { return call(method, f.arguments()...) }

func call(method string, args ...string) string {
	return "." + method + "(" + strings.Join(args, ", ") + ")"
}
