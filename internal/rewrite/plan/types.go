package plan

import (
	"go/types"
	"slices"
	"strings"
)

// IsFlat reports whether copies of a value share no memory that can be changed. Errors count as flat.
func IsFlat(t types.Type) bool {
	if TypeName(t) == "time.Time" || IsErrorType(t) {
		return true
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() != types.UnsafePointer
	case *types.Array:
		return IsFlat(t.Elem())
	case *types.Struct:
		return !slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return !IsFlat(f.Type()) })
	}
	return false
}

// IsErrorType reports whether a type is the predeclared error.
func IsErrorType(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

// IsIntegerKey reports whether Go compares values of this type as the database compares them with
// an integer column. An invalid sql.NullInt64 is sent as NULL, and matches no row in either.
func IsIntegerKey(t types.Type) bool {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basic.Info()&types.IsInteger != 0 && basic.Kind() != types.Uintptr && !HasMethod(t, "Value") && !HasMethod(t, "Scan")
	}
	return slices.Contains([]string{"database/sql.NullInt64", "database/sql.NullInt32", "database/sql.NullInt16"}, TypeName(t))
}

var uuidTypes = []string{
	"github.com/google/uuid.UUID", "github.com/gofrs/uuid.UUID", "github.com/gofrs/uuid/v5.UUID", "github.com/satori/go.uuid.UUID",
}

// IsUUID reports whether a type is the UUID of a known package.
func IsUUID(t types.Type) bool { return slices.Contains(uuidTypes, TypeName(t)) }

// HasMethod reports whether an addressable value of the type has an exported method.
func HasMethod(t types.Type, name string) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	_, ok := obj.(*types.Func)
	return ok
}

// TypeName returns "import/path.Name" for a named type, and otherwise "".
func TypeName(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return fullName(named.Obj())
	}
	return ""
}

func fullName(obj types.Object) string {
	if obj == nil || !isGlobal(obj) {
		return ""
	}
	return obj.Pkg().Path() + "." + obj.Name()
}

// IsDriverMemory reports whether a value that is scanned into this type is gone with the next row.
func IsDriverMemory(t types.Type) bool {
	return TypeName(t) == "database/sql.RawBytes" || strings.HasSuffix(TypeName(t), "pgtype.DriverBytes")
}
