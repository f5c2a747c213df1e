package catalog

import (
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
	"sync"
)

// A Callee is a function or method as one call site sees it.
type Callee struct {
	Func *types.Func

	// Receiver is the type of the expression before the dot. It differs from the method's own
	// receiver when the method is promoted from an embedded field, and is nil for a function.
	Receiver types.Type
}

// A Call is a callee that the catalog knows.
type Call struct {
	Library *Library
	Role    Role
	Name    string // for messages, such as "sqlx.DB.GetContext"

	// SQL is the index of the parameter that holds the statement, not counting the receiver,
	// or -1 if the receiver carries it or there is none.
	SQL int

	Verb string // of the statement that a builder returns, if known
}

// Match looks a callee up. The Role of the result is None if the callee is not known.
func Match(callee Callee) Call {
	fn := callee.Func.Origin()
	if fn.Pkg() == nil {
		return Call{}
	}
	found := lookUp(Callee{fn, callee.Receiver})
	role := found.role
	if role == None {
		return Call{}
	}
	call := Call{Library: found.library, Role: role, Verb: found.verb, Name: DisplayName(callee), SQL: -1}
	if role == Query || role == Exec || role == Prepare {
		call.SQL = statementParam(fn.Signature())
	}
	return call
}

func lookUp(callee Callee) meaning {
	fn := callee.Func
	if found, ok := tables().members[member{fn.Pkg().Path(), declaringType(fn), fn.Name()}]; ok {
		return found
	}
	for _, library := range Libraries {
		if library.Recognize != nil {
			if role := library.Recognize(callee); role != None {
				return meaning{library: library, role: role}
			}
		}
	}
	return lookUpSignature(fn)
}

// lookUpSignature recognises the methods of an interface that stands for a handle.
func lookUpSignature(fn *types.Func) meaning {
	recv := fn.Signature().Recv()
	if recv == nil || !tables().signatureShapes[shapeOf(fn)] || !types.IsInterface(recv.Type()) {
		return meaning{}
	}
	return tables().signatures[Signature(fn)]
}

// A shape tells most methods from those of a handle without the cost of spelling them.
type shape struct {
	name     string
	params   int
	variadic bool
}

func shapeOf(fn *types.Func) shape {
	return shape{fn.Name(), fn.Signature().Params().Len(), fn.Signature().Variadic()}
}

// Signature spells a method without its receiver and parameter names, and with package names
// for paths: "Exec(string, ...any) (sql.Result, error)".
func Signature(fn *types.Func) string {
	sig := fn.Signature()
	spell := func(tuple *types.Tuple) []string {
		var words []string
		for v := range tuple.Variables() {
			word := types.TypeString(types.Unalias(v.Type()), (*types.Package).Name)
			words = append(words, strings.ReplaceAll(word, "interface{}", "any"))
		}
		return words
	}
	params := spell(sig.Params())
	if last := len(params) - 1; sig.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	return fn.Name() + "(" + strings.Join(params, ", ") + ") (" + strings.Join(spell(sig.Results()), ", ") + ")"
}

// Owner returns the data layer that the package belongs to, or nil.
func Owner(pkgPath string) *Library {
	for p := pkgPath; p != "." && p != "/"; p = path.Dir(p) {
		if library := tables().roots[p]; library != nil {
			return library
		}
	}
	return nil
}

// IsHandle reports whether queries are sent through values of this type.
func IsHandle(t types.Type) bool {
	if _, ok := tables().handles[typeMember(t)]; ok {
		return true
	}
	if iface, ok := t.Underlying().(*types.Interface); ok {
		for method := range iface.Methods() {
			if lookUpSignature(method).role.Sends() {
				return true
			}
		}
	}
	return false
}

// IsPinned reports whether the type is a transaction or a single connection.
func IsPinned(t types.Type) bool { return tables().handles[typeMember(t)] }

// A HandleKind is what the type of a handle says about transactions.
type HandleKind uint8

// The kinds of handle. GORM and ent have one type for both.
const (
	PoolOrTransaction HandleKind = iota
	Pool
	Transaction // or a connection, on which one may have begun
)

// KindOfHandle judges a type.
func KindOfHandle(t types.Type) HandleKind {
	switch {
	case IsPinned(t):
		return Transaction
	case tables().pools[typeMember(t)]:
		return Pool
	}
	return PoolOrTransaction
}

// IsQueue reports whether values of this type only queue what is sent through them.
func IsQueue(t types.Type) bool { return tables().queues[typeMember(t)] }

// Named returns the named type that t is or points to, or nil.
func Named(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

func typeMember(t types.Type) member {
	named := Named(t)
	if named == nil || named.Obj().Pkg() == nil {
		return member{}
	}
	return member{pkg: named.Obj().Pkg().Path(), typ: named.Obj().Name()}
}

func declaringType(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return ""
	}
	if named := Named(recv.Type()); named != nil {
		return named.Obj().Name()
	}
	return "interface"
}

// DisplayName spells a callee for messages, such as "sqlx.DB.GetContext".
func DisplayName(callee Callee) string {
	fn, receiver := callee.Func.Origin(), callee.Receiver
	if fn.Pkg() == nil {
		return fn.Name()
	}
	pkg, typ := fn.Pkg(), declaringType(fn)
	if receiver != nil {
		// An unexported embedded type means nothing to the reader.
		if named := Named(receiver); named != nil && named.Obj().Pkg() != nil && !token.IsExported(typ) {
			pkg, typ = named.Obj().Pkg(), named.Obj().Name()
		}
	}
	if typ == "" {
		return pkg.Name() + "." + fn.Name()
	}
	return pkg.Name() + "." + typ + "." + fn.Name()
}

// statementParam finds the SQL by the names that the libraries give it, then by its type.
func statementParam(sig *types.Signature) int {
	params := slices.Collect(sig.Params().Variables())
	if i := slices.IndexFunc(params, func(v *types.Var) bool {
		return v.Name() == "query" || v.Name() == "sql" || v.Name() == "sqlOrArgs"
	}); i >= 0 {
		return i
	}
	return slices.IndexFunc(params, func(v *types.Var) bool {
		return types.Identical(v.Type(), types.Typ[types.String])
	})
}

type member struct{ pkg, typ, name string }

type meaning struct {
	library *Library
	role    Role
	verb    string
}

type index struct {
	members         map[member]meaning
	signatures      map[string]meaning
	signatureShapes map[shape]bool
	handles         map[member]bool // true if pinned
	queues, pools   map[member]bool
	roots           map[string]*Library
}

var tables = sync.OnceValue(func() *index {
	x := &index{
		members:         map[member]meaning{},
		signatures:      map[string]meaning{},
		signatureShapes: map[shape]bool{},
		handles:         map[member]bool{},
		queues:          map[member]bool{},
		pools:           map[member]bool{},
		roots:           map[string]*Library{},
	}
	for _, library := range slices.Concat(Libraries, Helpers) {
		for m := range library.Members() {
			x.members[member{m.Package, m.Type, m.Name}] = meaning{library, m.Role, m.Verb}
		}
	}
	for _, library := range Libraries {
		x.addHandles(library)
	}
	return x
})

func (x *index) addHandles(library *Library) {
	for signature, role := range library.Signatures {
		name, rest, _ := strings.Cut(signature, "(")
		params := rest[:strings.LastIndex(rest, ") (")]
		x.signatureShapes[shape{name, strings.Count(params, ",") + min(len(params), 1), strings.Contains(signature, "...")}] = true
		x.signatures[signature] = meaning{library: library, role: role}
	}
	for _, root := range library.Paths {
		x.roots[root] = library
		for _, handle := range library.Handles {
			x.handles[typeIn(root, handle)] = slices.Contains(library.Pinned, handle)
		}
		for _, pool := range library.Pools {
			x.pools[typeIn(root, pool)] = true
		}
		for _, queue := range library.Queues {
			x.queues[typeIn(root, queue)] = true
		}
	}
}

// typeIn reads "Type" or "subpackage.Type".
func typeIn(root, name string) member {
	sub, typ, qualified := strings.Cut(name, ".")
	if !qualified {
		sub, typ = "", name
	}
	return member{pkg: path.Join(root, sub), typ: typ}
}
