package rawsql

import (
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/unshare"
)

var (
	uuidType   = regexp.MustCompile(`^github\.com/(google|gofrs)/uuid(/v\d)?\.(Null)?UUID$`)
	pgtypeType = regexp.MustCompile(`^github\.com/jackc/(pgx/v5/)?pgtype\.(Bool|Date|Float[48]|Int[248]|Text|Timestamp|Timestamptz|UUID)$`)
)

// isPlain reports whether Scan sets a value of this type without running the application's code,
// and whether copies of it share no memory.
func isPlain(t types.Type) bool {
	name := plan.TypeName(t)
	if named, ok := types.Unalias(t).(*types.Named); ok && name == "database/sql.Null" {
		return isPlain(named.TypeArgs().At(0))
	}
	if name == "time.Time" || strings.HasPrefix(name, "database/sql.Null") || uuidType.MatchString(name) || pgtypeType.MatchString(name) {
		return true
	}
	_, basic := t.Underlying().(*types.Basic)
	return basic && !plan.HasMethod(t, "Scan")
}

func isBasic(t types.Type, kinds types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kinds != 0
}

// isNullable reports whether NULL scans into the type as its zero value.
func isNullable(t types.Type) bool {
	_, pointer := t.Underlying().(*types.Pointer)
	return pointer || strings.HasPrefix(plan.TypeName(t), "database/sql.Null")
}

func isString(t types.Type) bool {
	return isBasic(t, types.IsString) && !plan.HasMethod(t, "Value") && !plan.HasMethod(t, "Scan") ||
		plan.TypeName(t) == "database/sql.NullString"
}

// isOpaqueKey reports whether keys of a type that are equal in Go are equal in the database. The
// reverse need not hold.
func isOpaqueKey(t types.Type) bool {
	name := plan.TypeName(t)
	if named, ok := types.Unalias(t).(*types.Named); ok && name == "database/sql.Null" {
		return isOpaqueKey(named.TypeArgs().At(0)) || plan.IsIntegerKey(named.TypeArgs().At(0))
	}
	return isString(t) || uuidType.MatchString(name) || pgtypeType.MatchString(name) &&
		slices.ContainsFunc([]string{".Int", ".Text", ".UUID"}, func(kind string) bool { return strings.Contains(name, kind) })
}

// A value is what one destination receives.
type value struct {
	typ    types.Type
	shares unshare.Shares
}

// sharesOf lists the shares of one column's value. It fails for a type that cannot be copied.
func sharesOf(t types.Type) (unshare.Shares, bool) {
	if !isPlain(t) && plan.HasMethod(t, "Scan") || plan.IsDriverMemory(t) {
		return nil, false
	}
	return unshare.Shallow(t, isPlain)
}

// A copier finds the shares of a struct that is filled by column name.
type copier struct {
	pkg *types.Package

	// skipsRelations is set if no column can fill a field that leads to other structs.
	skipsRelations bool
}

func (c copier) fields(fields *types.Struct) (unshare.Shares, bool) {
	var shares unshare.Shares
	for i := range fields.NumFields() {
		field, tag := fields.Field(i), fields.Tag(i)
		if reflect.StructTag(tag).Get("db") == "-" || !field.Embedded() && (!field.Exported() || c.skipsRelations && isRelation(field.Type())) {
			continue
		}
		found, ok := sharesOf(field.Type())
		if inner, isStruct := field.Type().Underlying().(*types.Struct); !ok && isStruct && !plan.HasMethod(field.Type(), "Scan") {
			found, ok = c.fields(inner)
		}
		hidden := !field.Exported() && field.Pkg() != c.pkg
		if !ok || hidden && len(found) > 0 {
			return nil, false
		}
		shares = append(shares, found.At("."+field.Name())...)
	}
	return shares, true
}

// isRelation recognises *T, []T and []*T, for a struct T that is no column's value.
func isRelation(t types.Type) bool {
	element := t
	if slice, ok := t.Underlying().(*types.Slice); ok {
		element = slice.Elem()
	}
	if pointer, ok := element.Underlying().(*types.Pointer); ok {
		element = pointer.Elem()
	}
	return element != t && !plan.HasMethod(t, "Scan") && isMapped(element)
}
