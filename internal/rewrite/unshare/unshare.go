// Package unshare spells the statements that give a shallow copy its own memory. A query gives each
// iteration new pointers and slices, so iterations that are answered from one result need them too.
package unshare

import (
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Shares are the places in a value that lead to other memory. A flat value has none.
type Shares []share

type share struct {
	path  string // selectors from the value to the place
	kind  kind
	inner Shares // of the target, or of each element
}

type kind uint8

const (
	pointer kind = iota
	slice
	array
)

// maxParts bounds the search, which would not end in a recursive type.
const maxParts = 500

// Deep finds all the shares of a type. It fails if code in pkg cannot copy one.
func Deep(t types.Type, pkg *types.Package) (Shares, bool) {
	return (&search{pkg: pkg}).find(t)
}

type search struct {
	pkg   *types.Package
	parts int
}

func (s *search) find(t types.Type) (shares Shares, ok bool) {
	if plan.IsFlat(t) || plan.TypeName(t) == "github.com/shopspring/decimal.Decimal" { // which is never changed in place
		return nil, true
	}
	if s.parts++; s.parts > maxParts {
		return nil, false
	}
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return Through(t, s.find)
	}
	for field := range fields.Fields() {
		own, ok := s.find(field.Type())
		if !ok || len(own) > 0 && !field.Exported() && field.Pkg() != s.pkg {
			return nil, false
		}
		shares = append(shares, own.At("."+field.Name())...)
	}
	return shares, true
}

// Shallow accepts only a plain value, a pointer to one, or a slice of them.
func Shallow(t types.Type, isPlain func(types.Type) bool) (Shares, bool) {
	if isPlain(t) {
		return nil, true
	}
	shares, ok := Through(t, func(element types.Type) (Shares, bool) { return nil, isPlain(element) })
	return shares, ok && len(shares) > 0
}

// Through gives the shares of a pointer, slice or array, asking find for those of its element.
// It fails for any other type.
func Through(t types.Type, find func(element types.Type) (Shares, bool)) (Shares, bool) {
	var s share
	ok := false
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		s.inner, ok = find(t.Elem())
	case *types.Slice:
		s.kind = slice
		s.inner, ok = find(t.Elem())
	case *types.Array:
		s.kind = array
		s.inner, ok = find(t.Elem())
	}
	if !ok || s.kind == array && len(s.inner) == 0 {
		return nil, ok
	}
	return Shares{s}, true
}

// At gives the shares of a struct that holds the value at a path such as ".Owner".
func (s Shares) At(path string) Shares {
	moved := slices.Clone(s)
	for i := range moved {
		moved[i].path = path + moved[i].path
	}
	return moved
}

// BehindPointer gives the shares of a pointer to the value.
func (s Shares) BehindPointer() Shares { return Shares{{kind: pointer, inner: s}} }

// Code spells the statements for the copy at a place, each ending its line. If rename is not nil,
// it gives the variables their names.
func (s Shares) Code(place string, rename func(string) string) string {
	var code strings.Builder
	for _, share := range s {
		code.WriteString(share.code(selectFrom(place, share.path), rename))
	}
	return code.String()
}

func (s share) code(place string, rename func(string) string) (code string) {
	if s.kind == pointer {
		v := variable("v", place, rename)
		return fmt.Sprintf("if %[1]s != nil {\n%[2]s := *%[1]s\n%[3]s%[1]s = &%[2]s\n}\n", place, v, s.inner.Code(v, rename))
	}
	if s.kind == slice {
		code = fmt.Sprintf("%[1]s = append(%[2]s[:0:0], %[1]s...)\n", place, operand(place))
	}
	if len(s.inner) > 0 {
		i := variable("i", place, rename)
		code += fmt.Sprintf("for %s := range %s {\n%s}\n", i, place, s.inner.Code(operand(place)+"["+i+"]", rename))
	}
	return code
}

var word = regexp.MustCompile(`[\pL\pN_$]+`)

// variable returns a name that hides nothing which the place mentions.
func variable(base, place string, rename func(string) string) string {
	for tried := (edit.Names{}); ; {
		name := tried.Take(base)
		if rename != nil {
			name = rename(name)
		}
		if !slices.Contains(word.FindAllString(place, -1), name) {
			return name
		}
	}
}

func selectFrom(place, path string) string {
	if path == "" {
		return place
	}
	if name := strings.TrimPrefix(place, "*"); token.IsIdentifier(name) {
		return name + path
	}
	return operand(place) + path
}

func operand(place string) string {
	if strings.HasPrefix(place, "*") {
		return "(" + place + ")"
	}
	return place
}

// IsOneSlice reports whether the value is a slice whose elements share nothing.
func (s Shares) IsOneSlice() bool {
	return len(s) == 1 && s[0].kind == slice && s[0].path == "" && len(s[0].inner) == 0
}

// OfElements gives the shares of a slice whose elements are to be appended to another: none, if those are flat.
func (s Shares) OfElements() Shares {
	if s.IsOneSlice() {
		return nil
	}
	return s
}
