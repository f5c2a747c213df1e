package loops

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// Base returns the inputs and loop elements of which v is a part. For a handle or a chain of
// builder calls, that is what chooses the database or table.
func (f *Flow) Base(v ssa.Value) Set {
	if base, ok := f.bases[v]; ok {
		return base
	}
	f.bases[v] = 0 // ends a cycle of phis
	base := f.base(v)
	f.bases[v] = base
	return base
}

func (f *Flow) base(v ssa.Value) Set {
	var base Set
	switch v := v.(type) {
	case *ssa.Parameter:
		return Param(slices.Index(f.nest.fn.Params, v)) | f.nest.yielded()
	case *ssa.FreeVar:
		return Captured
	case *ssa.Next:
		if loop := f.nest.Around(v.Block()); loop != nil {
			return loop.Bit
		}
	case *ssa.Extract:
		return f.Base(v.Tuple)
	case *ssa.IndexAddr:
		base = f.deps[v.Index] &^ Inputs
	case *ssa.Index:
		base = f.deps[v.Index] &^ Inputs
	case *ssa.Lookup:
		if element := ElementType(v.X.Type()); element != nil && catalog.IsHandle(element) {
			base = f.deps[v.Index]
		}
	case *ssa.Alloc:
		for stored := range Stored(v) {
			base |= f.Base(stored)
		}
	case *ssa.Phi:
		for _, edge := range v.Edges {
			base |= f.Base(edge)
		}
	case *ssa.Call:
		operands := Operands(&v.Call)
		if !IsLibraryMethod(&v.Call) {
			return 0
		}
		if Match(&v.Call).Role == catalog.Locate {
			for _, name := range operands[1:] {
				base |= f.deps[name]
			}
		}
		return base&^Volatile | f.Base(operands[0])
	}
	if outer := whole(v); outer != nil {
		base |= f.Base(outer)
	}
	return base &^ Volatile
}

// IsLibraryMethod reports whether the call is of a method of a data layer.
func IsLibraryMethod(call *ssa.CallCommon) bool {
	callee := Callee(call)
	if callee.Receiver == nil || callee.Func.Pkg() == nil {
		return false
	}
	role := Match(call).Role
	return catalog.Owner(callee.Func.Pkg().Path()) != nil || role == catalog.Prepare || role == catalog.Build || role.Sends()
}

// A Sharing says how a value relates to the connection that an open cursor occupies.
type Sharing uint8

// The degrees of sharing, from least to most.
const (
	Unrelated  Sharing = iota
	Holder             // a struct with that connection in a field
	Connection         // that connection, or something prepared on it
)

// Shares relates v to the transaction or connection on which the loop's cursor is open.
func (l *Loop) Shares(v ssa.Value) Sharing {
	if l.Kind != Cursor {
		return Unrelated
	}
	conn := pinnedBehind(l.List)
	if conn == nil {
		return Unrelated
	}
	if other := pinnedBehind(v); other != nil {
		v = other
	}
	switch busy, used := placeOf(conn), placeOf(v); {
	case busy == used:
		return Connection
	case busy.root == used.root && used.path == "":
		return Holder
	}
	return Unrelated
}

// pinnedBehind follows library calls back to the transaction or connection that they began at.
func pinnedBehind(v ssa.Value) ssa.Value {
	for range maxWeb {
		v = Unwrap(v)
		owner, field := FieldOf(Loaded(v))
		if field != nil && field.Embedded() {
			v = owner
			continue
		}
		if catalog.IsPinned(v.Type()) {
			return v
		}
		if cell, ok := Loaded(v).(*ssa.Alloc); ok && SoleStored(cell) != nil {
			v = SoleStored(cell)
			continue
		}
		call := producer(v)
		if call == nil || !IsLibraryMethod(&call.Call) {
			break
		}
		v = Operands(&call.Call)[0]
	}
	return nil
}
