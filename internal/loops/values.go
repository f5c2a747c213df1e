package loops

import (
	"go/constant"
	"go/token"
	"go/types"
	"iter"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// Callee returns the declared function or method that a call names, with a nil Func if it calls
// a function value or a builtin.
func Callee(call *ssa.CallCommon) catalog.Callee {
	if call.IsInvoke() {
		return catalog.Callee{Func: call.Method, Receiver: call.Value.Type()}
	}
	fn, ok := call.Value.(*ssa.Function)
	if !ok {
		return catalog.Callee{}
	}
	obj, ok := fn.Object().(*types.Func)
	if !ok {
		return catalog.Callee{}
	}
	callee := catalog.Callee{Func: obj.Origin()}
	if obj.Signature().Recv() != nil && len(call.Args) > 0 {
		callee.Receiver = embedder(call.Args[0]).Type()
	}
	return callee
}

// Match looks a call up in the catalog.
func Match(call *ssa.CallCommon) catalog.Call {
	if callee := Callee(call); callee.Func != nil {
		return catalog.Match(callee)
	}
	return catalog.Call{}
}

// Operands returns the receiver, if there is one, and the arguments.
func Operands(call *ssa.CallCommon) []ssa.Value {
	if call.IsInvoke() {
		return append([]ssa.Value{call.Value}, call.Args...)
	}
	return call.Args
}

// embedder steps out of the unexported embedded fields through which a library promotes a method.
func embedder(v ssa.Value) ssa.Value {
	for {
		inner := v
		if address := Loaded(v); address != nil {
			inner = address
		}
		owner, field := FieldOf(inner)
		if field == nil || !field.Embedded() || field.Exported() {
			return v
		}
		v = owner
	}
}

// FieldOf returns the struct and field that v selects or points to, or nils.
func FieldOf(v ssa.Value) (ssa.Value, *types.Var) {
	var owner ssa.Value
	var index int
	switch v := v.(type) {
	case *ssa.FieldAddr:
		owner, index = v.X, v.Field
	case *ssa.Field:
		owner, index = v.X, v.Field
	default:
		return nil, nil
	}
	t := Core(owner.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = Core(pointer.Elem())
	}
	if fields, ok := t.(*types.Struct); ok {
		return owner, fields.Field(index)
	}
	return nil, nil
}

// Core is the underlying type, or for a type parameter such as S ~[]E, that of its single term.
func Core(t types.Type) types.Type {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		if iface, ok := param.Underlying().(*types.Interface); ok && iface.NumEmbeddeds() == 1 {
			embedded := iface.EmbeddedType(0)
			if union, ok := embedded.(*types.Union); ok && union.Len() == 1 {
				embedded = union.Term(0).Type()
			}
			return embedded.Underlying()
		}
	}
	return t.Underlying()
}

// Loaded returns the address that v was read from, or nil.
func Loaded(v ssa.Value) ssa.Value {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load.X
	}
	return nil
}

// Unwrap strips conversions.
func Unwrap(v ssa.Value) ssa.Value {
	for {
		switch conversion := v.(type) {
		case *ssa.MakeInterface:
			v = conversion.X
		case *ssa.ChangeInterface:
			v = conversion.X
		case *ssa.ChangeType:
			v = conversion.X
		case *ssa.Convert:
			v = conversion.X
		default:
			return v
		}
	}
}

// Builtin returns the arguments of v if it is a call of the named builtin.
func Builtin(v ssa.Value, name string) []ssa.Value {
	if call, ok := v.(*ssa.Call); ok {
		if builtin, ok := call.Call.Value.(*ssa.Builtin); ok && builtin.Name() == name {
			return call.Call.Args
		}
	}
	return nil
}

// Users returns the instructions that use v.
func Users(v ssa.Value) []ssa.Instruction {
	if referrers := v.Referrers(); referrers != nil {
		return *referrers
	}
	return nil
}

// Stored yields the values that are stored directly to an address.
func Stored(address ssa.Value) iter.Seq[ssa.Value] {
	return func(yield func(ssa.Value) bool) {
		for _, user := range Users(address) {
			if store, ok := user.(*ssa.Store); ok && store.Addr == address && !yield(store.Val) {
				return
			}
		}
	}
}

// SoleStored returns the one value that is stored to an address, or nil.
func SoleStored(address ssa.Value) ssa.Value {
	var sole ssa.Value
	for v := range Stored(address) {
		if sole != nil {
			return nil
		}
		sole = v
	}
	return sole
}

// Zero is how Constant spells false, nil, 0 and "".
const Zero = "zero"

// Constant spells a constant so that equal values are equal strings. It returns "" for other values.
func Constant(v ssa.Value) string {
	c, ok := v.(*ssa.Const)
	if !ok {
		return ""
	}
	if c.Value == nil {
		return Zero
	}
	switch text := c.Value.ExactString(); text {
	case "false", "0", `""`:
		return Zero
	default:
		return text
	}
}

func isInt(v ssa.Value, want int64) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.Value != nil && c.Value.Kind() == constant.Int && constant.Compare(c.Value, token.EQL, constant.MakeInt64(want))
}

// IsError reports whether t is the type error.
func IsError(t types.Type) bool { return t == types.Universe.Lookup("error").Type() }

// IsContext reports whether t is context.Context.
func IsContext(t types.Type) bool { return isNamed(t, "context", "Context") }

func isNamed(t types.Type, pkgPath, name string) bool {
	named := catalog.Named(t)
	return named != nil && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == pkgPath
}

func terminator(b *ssa.BasicBlock) ssa.Instruction {
	if len(b.Instrs) == 0 {
		return nil
	}
	return b.Instrs[len(b.Instrs)-1]
}

// A place is a variable or a path of fields from one. SSA computes a field's address anew at
// each use, so places are compared instead of addresses.
type place struct {
	root ssa.Value
	path string
}

func placeOf(v ssa.Value) place {
	path := ""
	for {
		v = Unwrap(v)
		switch step := v.(type) {
		case *ssa.FieldAddr:
			v, path = step.X, "."+strconv.Itoa(step.Field)+path
		case *ssa.Field:
			v, path = step.X, "."+strconv.Itoa(step.Field)+path
		default:
			address := Loaded(v)
			if address == nil {
				return place{v, path}
			}
			v = address
		}
	}
}

// whole returns the value of which v is a part, a view or the content, or nil.
func whole(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		return v.X
	case *ssa.Field:
		return v.X
	case *ssa.IndexAddr:
		return v.X
	case *ssa.Index:
		return v.X
	case *ssa.Lookup:
		return v.X
	case *ssa.Slice:
		return v.X
	case *ssa.TypeAssert:
		return v.X
	}
	if inner := Unwrap(v); inner != v {
		return inner
	}
	return Loaded(v)
}

// rootOf returns the variable or result that v is a part of.
func rootOf(v ssa.Value) ssa.Value {
	for outer := whole(v); outer != nil; outer = whole(v) {
		v = outer
	}
	return v
}
