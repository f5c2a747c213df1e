package gormfix

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
)

// An sqlPart is a column or expression of the original statement, which the batch must spell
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

// columnOf names a field's column outright, unless GORM may call it something else.
func (f *filter) columnOf(field *model.Field) sqlPart {
	if field.IsNamedByTag() || !f.site.Naming().MayBeCustom {
		return quoted(field.Column)
	}
	return fieldColumn{field}
}

// primaryColumn leaves it to GORM to add the table, where one may be needed.
func (f *filter) primaryColumn() sqlPart {
	if key := f.model.PrimaryKey(); key != nil && !f.has("Joins") && needsNoQuotes.MatchString(key.Column) {
		if name, isKnown := f.columnOf(key).(quoted); isKnown {
			return name
		}
	}
	return primaryKey{}
}

// primaryKey is the model's, with its table.
type primaryKey struct{}

func (primaryKey) spell(fix *edit.Fix, _ string) fragment { return clauseValue(fix, "PrimaryColumn") }

// A fieldColumn is the column for a field that the source knows only by its Go name.
type fieldColumn struct{ *model.Field }

func (f fieldColumn) spell(fix *edit.Fix, db string) fragment {
	name := columnName(db, f.Var.Name())
	if f.Prefix != "" {
		name = strconv.Quote(f.Prefix) + " + " + name
	}
	return clauseValue(fix, "Column{Name: "+name+"}")
}

// A linkColumn is the column of a many2many's table that holds the parent's key.
type linkColumn struct{ *model.Association }

func (c linkColumn) spell(fix *edit.Fix, db string) fragment {
	return clauseValue(fix, fmt.Sprintf("Column{\nTable: %s.NamingStrategy.JoinTableName(%q),\nName: %s,\n}", db, c.JoinTable, columnName(db, c.JoinField)))
}

func columnName(db, field string) string {
	return fmt.Sprintf(`%s.NamingStrategy.ColumnName("", %q)`, db, field)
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

// as gives an item of the select list a name, unless it has it.
func (f fragment) as(name string) fragment {
	if f.sql == name {
		return f
	}
	return f.then(" AS " + name)
}

// in returns the condition that a column is among the keys.
func (f fragment) in(keys string) fragment { return f.then(" IN ", fragment{"?", []string{keys}}) }

// arguments spells the fragment as those of a GORM method.
func (f fragment) arguments() []string { return append([]string{edit.Quote(f.sql)}, f.args...) }

func (f fragment) call(method string) string { return ormfix.Call(method, f.arguments()...) }
