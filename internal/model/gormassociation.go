package model

import (
	"cmp"
	"go/types"
	"strings"
	"unicode"
)

// A Kind is the way in which two models are related.
type Kind uint8

// The kinds of association.
const (
	BelongsTo Kind = iota
	HasOne
	HasMany
	ManyToMany
)

// An Association relates the rows of a model to those of Target, by one column on each side.
type Association struct {
	*Field
	Kind   Kind
	Target *Model

	OwnKey, TargetKey *Field

	// For ManyToMany: the link table, and its column that holds OwnKey, and the Go name from which GORM derives that.
	JoinTable, JoinColumn, JoinField string

	// Polymorphic is set if a second column of the target must name the model.
	Polymorphic bool
}

// ToMany reports whether the field is a list.
func (a *Association) ToMany() bool { return a.Kind == HasMany || a.Kind == ManyToMany }

// Association returns the association in a field of the model itself. It returns nil if there is
// none, or its keys are composite or cannot be told.
func (m *Model) Association(name string) *Association {
	f := find(m.Related, func(f *Field) bool { return f.Path == "."+name })
	if f == nil {
		return nil
	}
	a := &Association{Field: f, Target: GORM(element(f.Var.Type()))}
	if a.Target == nil {
		return nil
	}
	_, isList := Deref(f.Var.Type()).Underlying().(*types.Slice)
	var found bool
	switch {
	case f.has("many2many"):
		found = a.readLink(m)
	case isList:
		found = a.readHas(m, HasMany)
	case f.has("belongsto") || types.Identical(m.Type, a.Target.Type) && !f.has("polymorphic"):
		found = a.readBelongsTo(m) || a.readHas(m, HasOne)
	default:
		found = a.readHas(m, HasOne) || a.readBelongsTo(m)
	}
	if !found {
		return nil
	}
	return a
}

func (a *Association) readHas(own *Model, kind Kind) bool {
	a.Kind = kind
	if a.Polymorphic = a.has("polymorphic") || a.has("polymorphicid"); a.Polymorphic {
		a.OwnKey = own.keyOr(a.settings["foreignkey"])
		a.TargetKey = a.Target.Lookup(cmp.Or(a.settings["polymorphicid"], a.settings["polymorphic"]+"ID"))
	} else {
		a.OwnKey, a.TargetKey = a.keys(own, a.Target, own.Name)
	}
	return a.OwnKey != nil && a.TargetKey != nil
}

func (a *Association) readBelongsTo(own *Model) bool {
	a.Kind = BelongsTo
	a.TargetKey, a.OwnKey = a.keys(a.Target, own, a.Var.Name())
	return a.OwnKey != nil && a.TargetKey != nil && !a.Polymorphic
}

// keys finds the column of one model that the other refers to, and the column that refers to it.
func (a *Association) keys(referred, referring *Model, prefix string) (primary, foreign *Field) {
	if primary = referred.keyOr(a.settings["references"]); primary == nil {
		return nil, nil
	}
	if name := a.settings["foreignkey"]; name != "" {
		return primary, referring.Lookup(strings.TrimSpace(name))
	}
	for _, name := range []string{prefix + primary.Var.Name(), prefix + "ID", prefix + "Id", SnakeCase(prefix + "ID")} {
		foreign = cmp.Or(foreign, referring.Lookup(name))
	}
	return primary, foreign
}

func (a *Association) readLink(own *Model) bool {
	a.Kind, a.JoinTable = ManyToMany, a.settings["many2many"]
	a.OwnKey, a.TargetKey = own.keyOr(a.settings["foreignkey"]), a.Target.keyOr(a.settings["references"])
	if a.OwnKey == nil || a.TargetKey == nil {
		return false
	}
	name := []rune(cmp.Or(strings.TrimSpace(a.settings["joinforeignkey"]), own.Name+a.OwnKey.Var.Name()))
	name[0] = unicode.ToUpper(name[0])
	a.JoinField, a.JoinColumn = string(name), SnakeCase(string(name))
	return a.JoinTable == strings.ToLower(a.JoinTable) // any other name is inflected
}

// keyOr returns the named field, or the primary key if there is no name.
func (m *Model) keyOr(name string) *Field {
	if name == "" {
		return m.PrimaryKey()
	}
	return m.Lookup(strings.TrimSpace(name))
}
