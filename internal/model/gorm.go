// Package model reads what an ORM will make of a struct type: its columns, keys, associations and
// hooks. It follows the library's default naming, and gives no answer where it cannot be sure.
package model

import (
	"cmp"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// A Model is a struct as gorm.io/gorm maps it.
type Model struct {
	Type *types.Named
	Name string

	Columns []*Field // with those of embedded structs
	Related []*Field // that hold other models
}

// A Field is a field that GORM does not ignore.
type Field struct {
	Var    *types.Var
	Path   string // the selectors that lead to it, such as ".ID" or ".Author.Name"
	Column string // "" for an association
	Prefix string // of Column, from the embeddedPrefix tags above the field

	settings map[string]string // of the tag, by lower-case name
}

// GORM reads a named struct type, or a pointer to one. It returns nil for any other type, and for
// one that embeds a pointer or has two fields for one column.
func GORM(t types.Type) *Model {
	named, ok := types.Unalias(Deref(t)).(*types.Named)
	if !ok || isValue(named) {
		return nil
	}
	m := &Model{Type: named, Name: named.Obj().Name()}
	if !m.add(named, "", "") {
		return nil
	}
	return m
}

// FieldOf returns the column that a field of the struct holds, or nil.
func (m *Model) FieldOf(v *types.Var) *Field {
	return find(m.Columns, func(f *Field) bool { return f.Var == v })
}

// Deref returns what a pointer points to, and any other type as it is.
func Deref(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func (m *Model) add(t types.Type, path, prefix string) bool {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return false
	}
	for i := range fields.NumFields() {
		v := fields.Field(i)
		f := &Field{Var: v, Path: path + "." + v.Name(), Prefix: prefix, settings: parseTag(fields.Tag(i))}
		switch {
		case !v.Exported() || f.has("-") && !strings.EqualFold(f.settings["-"], "migration"):
		case f.has("embedded") || v.Embedded() && !isValue(Deref(v.Type())):
			inner := f.Path
			if promoted := v.Embedded() && f.settings["embeddedprefix"] == ""; promoted && !m.hides(v.Type()) {
				inner = path
			}
			if !m.add(v.Type(), inner, prefix+f.settings["embeddedprefix"]) {
				return false
			}
		case !f.has("serializer") && !f.has("type") && !isValue(element(v.Type())):
			m.Related = append(m.Related, f)
		default:
			if f.Column = prefix + cmp.Or(f.settings["column"], SnakeCase(v.Name())); m.Column(f.Column) != nil {
				return false
			}
			m.Columns = append(m.Columns, f)
		}
	}
	return true
}

// hides reports whether some field of an embedded struct is not reached by its bare name.
func (m *Model) hides(embedded types.Type) bool {
	fields, ok := embedded.Underlying().(*types.Struct)
	return !ok || slices.ContainsFunc(slices.Collect(fields.Fields()), func(v *types.Var) bool {
		found, _, _ := types.LookupFieldOrMethod(m.Type, true, v.Pkg(), v.Name())
		return found != v
	})
}

func parseTag(tag string) map[string]string {
	settings := map[string]string{}
	for setting := range strings.SplitSeq(reflect.StructTag(tag).Get("gorm"), ";") {
		name, value, _ := strings.Cut(setting, ":")
		settings[strings.ToLower(strings.TrimSpace(name))] = value
	}
	return settings
}

func (f *Field) has(setting string) bool {
	_, ok := f.settings[setting]
	return ok
}

// IsNamedByTag reports whether the column's name is the same under any naming strategy.
func (f *Field) IsNamedByTag() bool { return f.settings["column"] != "" }

// IsRead reports whether a query fills the field with its column's own value.
func (f *Field) IsRead() bool {
	return !f.has("serializer") && !strings.EqualFold(f.settings["->"], "false")
}

// element returns T for T, *T, []T and []*T.
func element(t types.Type) types.Type {
	t = Deref(t)
	if list, ok := t.Underlying().(*types.Slice); ok && !hasMethod(t, "Scan") && !hasMethod(t, "Value") {
		return Deref(list.Elem())
	}
	return t
}

// isValue reports whether a type is stored in one column.
func isValue(t types.Type) bool {
	fields, ok := t.Underlying().(*types.Struct)
	isTime := ok && fields.NumFields() > 0 && fields.Field(0).Pkg() != nil && fields.Field(0).Pkg().Path() == "time"
	return !ok || isTime || hasMethod(t, "Scan") || hasMethod(t, "Value")
}

func hasMethod(t types.Type, name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, ok := obj.(*types.Func)
	return ok
}

// Column returns the field for a column, or nil.
func (m *Model) Column(name string) *Field {
	return find(m.Columns, func(f *Field) bool { return f.Column == name })
}

// Lookup returns the field for a column or with a Go name, as GORM resolves either, or nil.
func (m *Model) Lookup(name string) *Field {
	return cmp.Or(m.Column(name), find(m.Columns, func(f *Field) bool { return f.Var.Name() == name }))
}

func find(fields []*Field, test func(*Field) bool) *Field {
	if i := slices.IndexFunc(fields, test); i >= 0 {
		return fields[i]
	}
	return nil
}

// PrimaryKey returns nil unless the key is one column.
func (m *Model) PrimaryKey() *Field {
	tagged := slices.DeleteFunc(slices.Clone(m.Columns), func(f *Field) bool { return !f.isSet("primarykey") && !f.isSet("primary_key") })
	switch len(tagged) {
	case 0:
		return cmp.Or(m.Lookup("id"), m.Lookup("ID"))
	case 1:
		return tagged[0]
	}
	return nil
}

func (f *Field) isSet(flag string) bool {
	return f.has(flag) && !strings.EqualFold(f.settings[flag], "false")
}

// IsUnique reports whether the model declares that no two rows agree in the column. An index with
// a name or options may cover more columns or fewer rows, and does not count.
func (m *Model) IsUnique(f *Field) bool {
	return f != nil && (f == m.PrimaryKey() || f.isSet("unique") || f.has("uniqueindex") && f.settings["uniqueindex"] == "")
}

// SoftDeletes reports whether a column adds a condition to every query, as gorm.DeletedAt does.
func (m *Model) SoftDeletes() bool {
	return slices.ContainsFunc(m.Columns, func(f *Field) bool { return hasMethod(f.Var.Type(), "QueryClauses") })
}

// HasTimestamp reports whether GORM puts the time in a column of a new row.
func (m *Model) HasTimestamp() bool {
	return slices.ContainsFunc(m.Columns, func(f *Field) bool {
		return f.Var.Name() == "CreatedAt" || f.Var.Name() == "UpdatedAt" || f.isSet("autocreatetime") || f.isSet("autoupdatetime")
	})
}

// The methods that GORM calls for each row.
var (
	FindHooks   = []string{"AfterFind"}
	CreateHooks = []string{"BeforeSave", "BeforeCreate", "AfterCreate", "AfterSave"}
	DeleteHooks = []string{"BeforeDelete", "AfterDelete"}
)

// HasHook reports whether the model has one of the methods.
func (m *Model) HasHook(hooks []string) bool {
	return slices.ContainsFunc(hooks, func(name string) bool { return hasMethod(m.Type, name) })
}

// Table returns the table's name by the default convention, for regular nouns. It returns "" if the
// model has a TableName method.
func (m *Model) Table() string {
	name := SnakeCase(m.Name)
	switch stem, endsInY := strings.CutSuffix(name, "y"); {
	case hasMethod(m.Type, "TableName"):
		return ""
	case endsInY && strings.TrimRight(stem, "aeiou") == stem:
		return stem + "ies"
	case sibilant.MatchString(name):
		return name + "es"
	}
	return strings.TrimSuffix(name, "s") + "s"
}

var (
	sibilant   = regexp.MustCompile(`(ss|us|x|ch|sh)$`)
	initialism = regexp.MustCompile(`A(PI|SCII)|C(PU|SS)|DNS|EOF|GUID|HT(ML|TP)|I[DP]|JSON|[LR]HS|QPS|R(AM|PC)|S(LA|MTP|SH)|T(LS|TL)|U(ID|I|UID|R[IL]|TF8)|VM|X(ML|SRF|SS)`)
)

// SnakeCase turns a Go name such as OwnerID into GORM's name for it, owner_id.
func SnakeCase(name string) string {
	name = initialism.ReplaceAllStringFunc(name, func(word string) string { return word[:1] + strings.ToLower(word[1:]) })
	in := func(i int, low, high byte) bool { return 0 <= i && i < len(name) && low <= name[i] && name[i] <= high }
	var snake []byte
	for i := range len(name) {
		if !in(i, 'A', 'Z') {
			snake = append(snake, name[i])
			continue
		}
		last := i == len(name)-1
		inCapitals := in(i-1, 'A', 'Z') && (last || in(i+1, 'A', 'Z') || in(i+1, '0', '9'))
		if i > 0 && !inCapitals && (last || name[i-1] != '_' && name[i+1] != '_') {
			snake = append(snake, '_')
		}
		snake = append(snake, name[i]+'a'-'A')
	}
	return string(snake)
}
