package model

import (
	"cmp"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// An XormModel is a struct as xorm maps it. Related holds the fields that a cascade loads for each row.
// The engine's mapper names the table and the columns that no tag names: such a Column is a guess.
type XormModel struct{ *Model }

// XormLoadHooks are the methods that xorm calls for each row.
var XormLoadHooks = []string{"BeforeSet", "AfterSet", "AfterLoad"}

// Xorm reads a named struct type, or a pointer to one. It returns nil for any other type, and for
// one that extends a pointer or has two fields for one column.
func Xorm(t types.Type) *XormModel {
	named, ok := types.Unalias(Deref(t)).(*types.Named)
	if !ok || isValue(named) {
		return nil
	}
	m := &XormModel{&Model{Type: named, Name: named.Obj().Name()}}
	if !m.add(named, "") {
		return nil
	}
	return m
}

func (m *XormModel) add(t types.Type, path string) bool {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return false
	}
	for i := range fields.NumFields() {
		v := fields.Field(i)
		f := &Field{Var: v, Path: path + "." + v.Name(), settings: parseXormTag(fields.Tag(i))}
		inner := Deref(v.Type())
		switch {
		case f.has("-") || !v.Exported():
		case f.has("extends"):
			if v.Embedded() && !m.hides(v.Type()) {
				f.Path = path
			}
			if f.settings["extends"] != "" || !m.add(v.Type(), f.Path) {
				return false
			}
		case !isValue(inner) && !hasMethod(inner, "FromDB") && !f.has("json") && !f.has("jsonb"):
			m.Related = append(m.Related, f)
		default:
			if f.Column = cmp.Or(f.settings[xormName], SnakeCase(v.Name())); m.Column(f.Column) != nil {
				return false
			}
			m.Columns = append(m.Columns, f)
		}
	}
	return true
}

// xormName is the setting for the column's name. No word of a tag has a space.
const xormName = " name"

var (
	xormWord = regexp.MustCompile(`(?:[^\s'(]|'[^']*'|\([^)]*\))+`)

	// xormKeywords are the words of a tag, SQL types among them, that do not name the column.
	xormKeywords = strings.Fields(`- <- -> pk null not autoincr default created updated deleted version utc local
		notnull index unique cache nocache comment extends unsigned collate
		bit tinyint smallint mediumint int integer bigint number enum set char varchar varchar2 nchar nvarchar tinytext text ntext clob
		mediumtext longtext uuid uniqueidentifier sysname date datetime smalldatetime time timestamp timestampz year
		decimal numeric money smallmoney real float double binary varbinary tinyblob blob mediumblob longblob bytea
		bool boolean serial bigserial json jsonb xml array`)
)

func parseXormTag(tag string) map[string]string {
	settings, previous := map[string]string{}, ""
	for _, word := range xormWord.FindAllString(reflect.StructTag(tag).Get("xorm"), -1) {
		key, value, hasValue := strings.Cut(strings.ToLower(word), "(")
		switch {
		case previous == "default" || previous == "collate":
		case hasValue && word[0] != '\'' || slices.Contains(xormKeywords, key):
			settings[key] = strings.TrimSuffix(value, ")")
		default:
			settings[xormName] = strings.Trim(word, "'")
		}
		previous = strings.ToLower(word)
	}
	return settings
}

// IsNamed reports whether a tag names the field's column.
func (m *XormModel) IsNamed(f *Field) bool { return f.has(xormName) }

// Lookup returns the field for a column under any of xorm's mappers, or nil.
func (m *XormModel) Lookup(column string) *Field {
	letters := func(name string) string { return strings.ReplaceAll(name, "_", "") }
	return cmp.Or(
		find(m.Columns, func(f *Field) bool { return m.IsNamed(f) && strings.EqualFold(f.Column, column) }),
		find(m.Columns, func(f *Field) bool { return !m.IsNamed(f) && strings.EqualFold(letters(f.Var.Name()), letters(column)) }),
	)
}

// PrimaryKey returns nil unless the key is one column.
func (m *XormModel) PrimaryKey() *Field {
	if m.HasTag("pk") {
		return onlyTagged(m.Columns, "pk")
	}
	return find(m.Columns, func(f *Field) bool {
		return len(f.settings) == 0 && strings.EqualFold(f.Var.Name(), "id") && f.Var.Type() == types.Typ[types.Int64]
	})
}

// IsUnique reports whether the model declares that no two rows agree in the column.
func (m *XormModel) IsUnique(f *Field) bool {
	return f != nil && (f == m.PrimaryKey() || f.has("unique") && f.settings["unique"] == "")
}

// HasTag reports whether some column has a keyword, given in lower case, such as "deleted".
func (m *XormModel) HasTag(keyword string) bool {
	return slices.ContainsFunc(m.Columns, func(f *Field) bool { return f.has(keyword) })
}

// IsSelected reports whether a query that names no columns fills the field.
func (m *XormModel) IsSelected(f *Field) bool { return !f.has("->") }
