package rawsql

import (
	"fmt"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// isPlain reports whether Scan overwrites a value of this type whole and without running the
// application's code, and whether copies of it share no memory.
func isPlain(t types.Type) bool {
	name := plan.TypeName(t)
	if named, ok := types.Unalias(t).(*types.Named); ok && name == "database/sql.Null" {
		return isPlain(named.TypeArgs().At(0))
	}
	if name == "time.Time" || strings.HasPrefix(name, "database/sql.Null") {
		return true
	}
	_, basic := t.Underlying().(*types.Basic)
	return basic && !plan.HasMethod(t, "Scan")
}

// A share is a pointer or byte slice in a result. Elements with the same key must each get their own.
type share struct {
	path  string // selectors from the destination to it
	bytes bool
}

// sharesOf lists the shares of one column's value. It fails for a type that cannot be copied.
func sharesOf(t types.Type, path string) ([]share, bool) {
	if isPlain(t) {
		return nil, true
	}
	if plan.HasMethod(t, "Scan") || plan.TypeName(t) == "database/sql.RawBytes" {
		return nil, false
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return []share{{path: path}}, isPlain(t.Elem())
	case *types.Slice:
		return []share{{path: path, bytes: true}}, types.Identical(t.Elem(), types.Typ[types.Byte])
	}
	return nil, false
}

// sharesOfStruct does the same for the fields that sqlx may fill.
func sharesOfStruct(fields *types.Struct, path string, pkg *types.Package) ([]share, bool) {
	var shares []share
	for i := range fields.NumFields() {
		field, tag := fields.Field(i), fields.Tag(i)
		if reflect.StructTag(tag).Get("db") == "-" || !field.Exported() && !field.Embedded() {
			continue
		}
		found, ok := sharesOf(field.Type(), path+"."+field.Name())
		if inner, isStruct := field.Type().Underlying().(*types.Struct); !ok && isStruct && !plan.HasMethod(field.Type(), "Scan") {
			found, ok = sharesOfStruct(inner, path+"."+field.Name(), pkg)
		}
		hidden := !field.Exported() && field.Pkg() != pkg
		if !ok || hidden && len(found) > 0 || field.Name() == keyField || strings.Contains(tag, keyAlias) {
			return nil, false
		}
		shares = append(shares, found...)
	}
	return shares, true
}

// unshare spells the statement that gives a place its own copy.
func (s share) unshare(place, temporary string) string {
	if s.bytes {
		return fmt.Sprintf("%[1]s = append(%[2]s[:0:0], %[1]s...)", place, parenthesised(place))
	}
	return fmt.Sprintf("if %[1]s != nil {\n%[2]s := *%[1]s\n%[1]s = &%[2]s\n}", place, temporary)
}

func parenthesised(place string) string {
	if strings.HasPrefix(place, "*") {
		return "(" + place + ")"
	}
	return place
}

// keyField holds the key beside a struct that sqlx fills.
const keyField = "BatchKey"

var tagKey = regexp.MustCompile(`(\w+):"`)

// keyTag returns the tag of keyField. A struct with no db tags may be read by a mapper that
// looks at its other tags.
func keyTag(fields *types.Struct) string {
	var keys []string
	for i := range fields.NumFields() {
		for _, match := range tagKey.FindAllStringSubmatch(fields.Tag(i), -1) {
			if !slices.Contains(keys, match[1]) {
				keys = append(keys, match[1])
			}
		}
	}
	if slices.Contains(keys, "db") {
		keys = nil
	}
	return "`" + strings.Join(append([]string{"db"}, keys...), `:"`+keyAlias+`" `) + `:"` + keyAlias + "\"`"
}
