// Package sibling finds the function that does for many keys what a callee does for one: index.go has the
// candidates, this file compares signatures and names, and source.go and filter.go read the bodies.
package sibling

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/model"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Sibling takes the callee's arguments, with a list in place of the key.
type Sibling struct {
	Func, Callee *types.Func
	KeyName      string // such as ID or OwnerID
	KeyType      types.Type

	// Filter is set if the list is not the argument, but this field of it.
	Filter *types.Var

	// Value is the type of the callee's first result, or nil if it returns only an error.
	Value types.Type

	// Field holds the key in each element of the sibling's result. It is nil if that is a map.
	Field *types.Var

	// Adapt is "", "&" or "*": what makes a Value, or for a list one of its elements, of the sibling's element.
	Adapt string

	// Groups is set if Value is a list, which the sibling returns joined with those of the other keys.
	Groups bool
}

// matchParameters wants the callee's, with a list or a filter for the key.
func (s *Sibling) matchParameters(key int) bool {
	one, many := s.Callee.Signature().Params(), s.Func.Signature().Params()
	for i := range one.Len() {
		if i != key && !types.Identical(many.At(i).Type(), one.At(i).Type()) {
			return false
		}
	}
	list := many.At(key).Type()
	if s.Filter != nil {
		list = s.Filter.Type()
	}
	return types.Comparable(s.KeyType) && types.Identical(list, types.NewSlice(s.KeyType)) && (!s.Func.Signature().Variadic() || key == many.Len()-1)
}

func (s *Sibling) matchResults() bool {
	one, many := s.Callee.Signature().Results(), s.Func.Signature().Results()
	endsInError := func(results *types.Tuple) bool {
		return results.Len() > 0 && plan.IsErrorType(results.At(results.Len()-1).Type())
	}
	switch {
	case !endsInError(one) || !endsInError(many) || one.Len() > 3:
		return false
	case one.Len() == 1:
		return many.Len() == 1
	case many.Len() != 2, one.Len() == 3 && !types.Identical(one.At(1).Type(), types.Typ[types.Bool]):
		return false
	}
	s.Value = one.At(0).Type()
	switch result := many.At(0).Type().Underlying().(type) {
	case *types.Map:
		return types.Identical(result.Key(), s.KeyType) && s.adapts(result.Elem(), s.Value)
	case *types.Slice:
		if list, ok := s.Value.Underlying().(*types.Slice); ok {
			s.Groups = true
			return s.adapts(result.Elem(), list.Elem())
		}
		return s.adapts(result.Elem(), s.Value)
	}
	return false
}

func (s *Sibling) adapts(have, want types.Type) bool {
	switch {
	case types.Identical(types.NewPointer(have), want):
		s.Adapt = "&"
	case types.Identical(have, types.NewPointer(want)):
		s.Adapt = "*"
	}
	return s.Adapt != "" || types.Identical(have, want)
}

// Row returns the named type of what is loaded for a key, or nil.
func (s *Sibling) Row() *types.Named {
	if s.Value == nil {
		return nil
	}
	if list, ok := s.Value.Underlying().(*types.Slice); ok {
		return catalog.Named(list.Elem())
	}
	return catalog.Named(s.Value)
}

// matchNames wants both functions to name the same thing and the same key, once the words that
// only say "read", "many" or the row's type are gone.
func (s *Sibling) matchNames(key int) bool {
	var row []string
	if named := s.Row(); named != nil {
		row = words(named.Obj().Name())
	}
	thing, by := describe(s.Callee, key, row)
	siblingThing, siblingBy := describe(s.Func, key, row)
	if s.Filter != nil {
		siblingBy = keyWords(words(s.Filter.Name()), row)
	}
	// DeleteUser(userID) and DeleteUsers(ids) have no row type to tell that the keys are the same.
	sameKey := slices.Equal(by, siblingBy) || s.Value == nil && slices.Equal(keyWords(by, thing), keyWords(siblingBy, thing))
	if !slices.Equal(thing, siblingThing) || !sameKey {
		return false
	}
	s.KeyName = edit.Exported(strings.Join(by, "_"))
	if s.Value == nil {
		return true
	}
	if _, isMap := s.Func.Signature().Results().At(0).Type().Underlying().(*types.Map); isMap {
		return true
	}
	s.Field = s.keyField(by, row)
	return s.Field != nil
}

// keyField wants exactly one field to be named after the key.
func (s *Sibling) keyField(by, row []string) *types.Var {
	if s.Row() == nil {
		return nil
	}
	var found []*types.Var
	var search func(t types.Type)
	search = func(t types.Type) {
		fields, ok := t.Underlying().(*types.Struct)
		for i := 0; ok && i < fields.NumFields(); i++ {
			switch field := fields.Field(i); {
			case field.Embedded():
				search(field.Type())
			case field.Exported() && strings.Join(keyWords(words(field.Name()), row), "") == strings.Join(by, "") &&
				slices.ContainsFunc(words(field.Name()), func(word string) bool { return !slices.Contains(row, word) }):
				found = append(found, field)
			}
		}
	}
	if search(s.Row()); len(found) != 1 || !types.Identical(found[0].Type(), s.KeyType) {
		return nil
	}
	return found[0]
}

var neutral = strings.Fields("get find list load fetch read select query lookup retrieve batch bulk many multi multiple all map one search")

// describe splits a name such as GetActiveUsersByIDs into what is special about it, and its key.
func describe(fn *types.Func, key int, row []string) (thing, by []string) {
	thing, by = words(fn.Name()), words(fn.Signature().Params().At(key).Name())
	if i := slices.Index(thing, "by"); i >= 0 {
		thing, by = thing[:i], thing[i+1:]
	} else if i := slices.Index(thing, "for"); i >= 0 {
		thing, by = thing[:i], thing[i+1:]
	}
	by = keyWords(by, row)
	if param := keyWords(words(fn.Signature().Params().At(key).Name()), row); slices.Equal(param, append(slices.Clip(by), "id")) {
		by = param // ByOwner(ownerID)
	}
	return without(without(thing, neutral), row), by
}

func keyWords(name, row []string) []string {
	if name = without(without(name, neutral), row); len(name) == 0 {
		return []string{"id"}
	}
	return name
}

func without(list, drop []string) []string {
	return slices.DeleteFunc(slices.Clone(list), func(word string) bool { return slices.Contains(drop, word) })
}

var word = regexp.MustCompile(`[A-Z]*IDs?|[A-Z]?[a-z0-9]+|[A-Z]+s?\b|[A-Z]`)

// words splits a name, and gives each word in lower case and in the singular.
func words(name string) []string {
	list := word.FindAllString(name, -1)
	for i, w := range list {
		list[i] = model.Singular(strings.ToLower(w))
	}
	return list
}
