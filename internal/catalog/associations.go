package catalog

import (
	"go/types"
	"slices"
	"strings"
)

// InArgument stands for an association that the call's first string argument names, if any does.
const InArgument = "?"

// byMethod makes a Library.Follows or Library.Preloads from methods that take the name as an argument.
func byMethod(names ...string) func(*types.Func) string {
	return func(fn *types.Func) string {
		if slices.Contains(names, fn.Name()) {
			return InArgument
		}
		return ""
	}
}

// entFollows recognises owner.QueryDogs() and client.Owner.QueryDogs(owner).
func entFollows(fn *types.Func) string {
	edge, ok := strings.CutPrefix(fn.Name(), "Query")
	if recv := fn.Signature().Recv(); ok && recv != nil {
		if kind := entKindOf(recv.Type()); kind == entEntity || kind == entClient {
			return edge
		}
	}
	return ""
}

func entPreloads(fn *types.Func) string {
	if edge, ok := strings.CutPrefix(fn.Name(), "With"); ok {
		return edge
	}
	return ""
}

// boilerFollows recognises owner.Dogs() and owner.L.LoadDogs(...).
func boilerFollows(fn *types.Func) string {
	recv := fn.Signature().Recv()
	switch {
	case recv == nil || Named(recv.Type()) == nil:
		return ""
	case startsBoilerQuery(fn.Signature()):
		return fn.Name()
	case loadsRelation(Named(recv.Type()), fn.Name()):
		return strings.TrimPrefix(fn.Name(), "Load")
	}
	return ""
}

// Follows returns the association that a call follows from a parent object, or "".
func Follows(callee Callee) string {
	if library := libraryOf(callee); library != nil && library.Follows != nil {
		return library.Follows(callee.Func)
	}
	return ""
}

// Preloads returns the association that a builder call has the query load, or "".
func Preloads(callee Callee) string {
	if library := libraryOf(callee); library != nil && library.Preloads != nil {
		return library.Preloads(callee.Func)
	}
	return ""
}

func libraryOf(callee Callee) *Library {
	if callee.Func == nil || callee.Func.Pkg() == nil {
		return nil
	}
	if library := Owner(callee.Func.Pkg().Path()); library != nil {
		return library
	}
	return Match(callee).Library
}
