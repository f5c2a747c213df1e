package model

import (
	"cmp"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// A BunModel is a struct as uptrace/bun maps it.
type BunModel struct {
	*Model
	Alias string // by which statements refer to the table

	table string
}

// BunScanHooks are the methods that bun calls while it selects.
var BunScanHooks = []string{"BeforeAppendModel", "BeforeSelect", "AfterSelect", "BeforeScanRow", "AfterScanRow"}

// Bun reads a named struct type, or a pointer to one. It returns nil for any other type, and for
// one that embeds a pointer, extends another model or has two fields for one column.
func Bun(t types.Type) *BunModel {
	named, ok := types.Unalias(Deref(t)).(*types.Named)
	if !ok || isValue(named) {
		return nil
	}
	m := &BunModel{Model: &Model{Type: named, Name: named.Obj().Name()}, Alias: BunName(named.Obj().Name())}
	if !m.add(named, "", "") {
		return nil
	}
	return m
}

func (m *BunModel) add(t types.Type, path, prefix string) bool {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return false
	}
	for i := range fields.NumFields() {
		v := fields.Field(i)
		name, settings := parseBunTag(fields.Tag(i))
		f := &Field{Var: v, Path: path + "." + v.Name(), settings: settings}
		switch {
		case name == "-" || !v.Exported() && !v.Embedded():
		case v.Embedded() && v.Name() == "BaseModel" && strings.HasSuffix(types.Unalias(v.Type()).String(), "uptrace/bun/schema.BaseModel"):
			if path == "" {
				m.table, m.Alias = cmp.Or(settings["table"], name), cmp.Or(settings["alias"], m.Alias)
			}
		case v.Embedded() || f.has("embed"):
			if v.Embedded() && !m.hides(v.Type()) {
				f.Path = path
			}
			if f.has("extend") || f.has("inherit") || !m.add(v.Type(), f.Path, prefix+settings["embed"]) {
				return false
			}
		case f.has("rel") || f.has("m2m"):
			m.Related = append(m.Related, f)
		default:
			if f.Column = prefix + cmp.Or(settings["column"], name, BunName(v.Name())); m.Column(f.Column) != nil {
				return false
			}
			m.Columns = append(m.Columns, f)
		}
	}
	return true
}

// bunOption takes in the commas of an option such as type:decimal(10,2).
var bunOption = regexp.MustCompile(`(?:[^,("]|\([^)]*\)|"[^"]*")+`)

// parseBunTag joins the values of an option that is repeated with commas.
func parseBunTag(tag string) (name string, settings map[string]string) {
	text := reflect.StructTag(tag).Get("bun")
	settings = map[string]string{}
	for i, option := range bunOption.FindAllString(text, -1) {
		key, value, hasValue := strings.Cut(strings.TrimSpace(option), ":")
		switch {
		case i == 0 && !hasValue && text[0] != ',':
			name = key
		case settings[key] != "":
			settings[key] += "," + value
		default:
			settings[key] = value
		}
	}
	return name, settings
}

// BunName turns a Go name such as OwnerID into bun's name for it, owner_id.
func BunName(name string) string {
	isLower := func(i int) bool { return 'a' <= name[i] && name[i] <= 'z' }
	var snake []byte
	for i, c := range []byte(name) {
		if 'A' <= c && c <= 'Z' {
			if c += 'a' - 'A'; i > 0 && i+1 < len(name) && (isLower(i-1) || isLower(i+1)) {
				snake = append(snake, '_')
			}
		}
		snake = append(snake, c)
	}
	return string(snake)
}

// Table returns the name in the tag or, for regular nouns, the default one.
func (m *BunModel) Table() string { return cmp.Or(m.table, m.Model.Table()) }

// PrimaryKey returns nil unless the key is one column.
func (m *BunModel) PrimaryKey() *Field { return onlyTagged(m.Columns, "pk") }

// DeclaresKey reports whether any column is tagged as part of the primary key.
func (m *BunModel) DeclaresKey() bool {
	return slices.ContainsFunc(m.Columns, func(f *Field) bool { return f.has("pk") })
}

func onlyTagged(fields []*Field, setting string) *Field {
	if tagged := slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return !f.has(setting) }); len(tagged) == 1 {
		return tagged[0]
	}
	return nil
}

// IsUnique reports whether the model declares that no two rows agree in the column.
func (m *BunModel) IsUnique(f *Field) bool {
	return f != nil && (f == m.PrimaryKey() || f.has("unique") && f.settings["unique"] == "")
}

// IsSelected reports whether a query that names no columns fills the field.
func (m *BunModel) IsSelected(f *Field) bool { return !f.has("scanonly") }

// SendsZeroAsNull reports whether bun writes NULL for the field's zero value.
func (m *BunModel) SendsZeroAsNull(f *Field) bool { return f.has("nullzero") || f.has("autoincrement") }

// Association returns the relation in a field of the model itself. It returns nil if there is none,
// if it has conditions of its own, or if its keys are composite. A ManyToMany has no keys.
func (m *BunModel) Association(name string) *Association {
	f := find(m.Related, func(f *Field) bool { return f.Path == "."+name })
	if f == nil || f.has("join_on") {
		return nil
	}
	target := Bun(element(f.Var.Type()))
	if target == nil {
		return nil
	}
	a := &Association{Field: f, Target: target.Model, Polymorphic: f.has("polymorphic")}
	if f.has("m2m") {
		a.Kind, a.JoinTable = ManyToMany, f.settings["m2m"]
		return a
	}
	kind, known := map[string]Kind{"belongs-to": BelongsTo, "has-one": HasOne, "has-many": HasMany}[f.settings["rel"]]
	switch own, other, explicit := strings.Cut(f.settings["join"], "="); {
	case explicit:
		a.OwnKey, a.TargetKey = m.Column(own), target.Column(other)
	case kind == BelongsTo && target.PrimaryKey() != nil:
		a.TargetKey = target.PrimaryKey()
		a.OwnKey = m.Column(BunName(name) + "_" + a.TargetKey.Column)
	case kind != BelongsTo && m.PrimaryKey() != nil:
		a.OwnKey = m.PrimaryKey()
		a.TargetKey = target.Column(BunName(m.Name) + "_" + a.OwnKey.Column)
	}
	if a.Kind = kind; !known || a.OwnKey == nil || a.TargetKey == nil {
		return nil
	}
	return a
}
