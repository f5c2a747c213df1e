package summary

import (
	"go/types"
	"slices"
)

// An originKind says where a list, function, interface value or statement comes from.
type originKind uint8

const (
	fromUnknown  originKind = iota // anything; as a list, it follows the data
	fromNothing                    // nil or empty
	fromLiteral                    // a list that is written out in the source
	fromRows                       // the rows of the query at position Index, with the associations in Name preloaded
	fromChunks                     // the pieces of a longer list
	fromDryRun                     // a handle that queues or builds statements, and sends none
	fromRelation                   // a query that follows the association Name from a parent object
	fromPool                       // a handle that a library has opened, and so no transaction
	fromClause                     // a builder that has been given the SQL in Name, which is a hazard
	fromConst                      // the constant spelled Name
	fromText                       // the SQL text Name, which may have holes
	fromFunc                       // the function Name; Index is 1 if it is a method bound to its receiver
	fromMaker                      // a function that was returned by one without a summary, such as slices.Values
	fromType                       // a value of the concrete type Name

	// The rest are locations, which a Program follows to the kinds above.

	fromParam  // parameter Index of the function Name
	fromResult // result Index of call
	fromField  // the field Name, of any struct of its type
	fromGlobal // the package variable Name
)

// An origin is one source of a value. Its exported fields travel in facts.
type origin struct {
	Kind  originKind
	Name  string
	Index int

	obj  types.Object // the function, type, field or variable that Name stands for
	call *call        // for fromResult; for fromFunc and fromMaker, the call that returned the function
}

type location struct {
	kind originKind
	name string
}

func (o origin) location() location { return location{o.Kind, o.Name} }

func only(kind originKind) []origin { return []origin{{Kind: kind}} }

// maxOrigins bounds the sources that one value may have. Past it, the value may be anything.
const maxOrigins = 128

// union adds origins without repeats, and never changes the elements of its arguments.
func union(set []origin, more ...origin) []origin {
	set = slices.Clip(set)
	if len(set) > maxOrigins || len(set) == len(more) && len(set) > 0 && &set[0] == &more[0] {
		return set
	}
	for _, o := range more {
		if len(set) >= maxOrigins {
			return append(set, origin{Kind: fromUnknown})
		}
		if !slices.Contains(set, o) {
			set = append(set, o)
		}
	}
	return set
}

func has(set []origin, kind originKind) bool {
	return slices.ContainsFunc(set, func(o origin) bool { return o.Kind == kind })
}
