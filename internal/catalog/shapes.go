package catalog

import (
	"go/types"
	"strings"
)

// structField returns the field that the struct t, or the one t points to, declares under that name.
func structField(t types.Type, name string) *types.Var {
	named := Named(t)
	if named == nil {
		return nil
	}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Name() == name {
				return field
			}
		}
	}
	return nil
}

// rolesByName inverts lists of names that are separated by spaces.
func rolesByName(lists map[Role]string) map[string]Role {
	roles := map[string]Role{}
	for role, names := range lists {
		for name := range strings.FieldsSeq(names) {
			roles[name] = role
		}
	}
	return roles
}
