package ormfix

import (
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A KeyKind says how far Go's comparison of two keys agrees with the database's.
type KeyKind uint8

// The kinds of key.
const (
	NoKey   KeyKind = iota
	Integer         // both agree
	UUID            // both agree, as a value has one spelling
	Text            // what Go finds equal the database does, but the database may find more
)

// KindOf judges the type of a key, or of a pointer to one.
func KindOf(t types.Type) KeyKind {
	t = model.Deref(t)
	basic, _ := t.Underlying().(*types.Basic)
	switch {
	case basic != nil && basic.Kind() == types.Uint8: // a list of them is sent as bytes
		return NoKey
	case isSQL(t):
		return NoKey
	case plan.IsIntegerKey(t):
		return Integer
	case plan.IsUUID(t):
		return UUID
	case basic != nil && basic.Kind() == types.String && !plan.HasMethod(t, "Value") && !plan.HasMethod(t, "Scan"):
		return Text
	}
	return NoKey
}

// CheckKey refuses a query that has no key, or one that Go cannot match with its rows.
func (r *Read) CheckKey() *guard.Refusal {
	if r.Key == nil {
		return plan.NoKey.Refuse("orm-no-key", r.Call)
	}
	return plan.KeyType.RefuseIf("orm-key-type", r.Key, KindOf(r.KeyType()) == NoKey)
}

// Converts reports whether KeyOf can turn a field into a key.
func Converts(field, key types.Type) bool {
	field, key = model.Deref(field), model.Deref(key)
	_, basic := key.Underlying().(*types.Basic)
	return types.Identical(field, key) || basic && KindOf(field) == KindOf(key)
}

// KeyOf spells the key that a field of a row holds. The row matched a key, so the field is not NULL.
func (w *Writer) KeyOf(place string, field types.Type) string {
	if field != model.Deref(field) {
		if field = model.Deref(field); types.Identical(field, w.key) || !isStruct(field) {
			place = "*" + place
		}
	}
	if fields, ok := field.Underlying().(*types.Struct); ok && !types.Identical(field, w.key) {
		place, field = place+"."+fields.Field(0).Name(), fields.Field(0).Type() // a sql.NullInt64
	}
	if types.Identical(field, w.key) {
		return place
	}
	return w.Key() + "(" + place + ")"
}

func isStruct(t types.Type) bool {
	_, ok := t.Underlying().(*types.Struct)
	return ok
}
