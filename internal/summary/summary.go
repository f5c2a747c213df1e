// Package summary says what each function does to the database.
//
// Summarize reduces the SSA of one package to its calls, loops and value flows, without looking
// at any other package. A Program then joins these: the packages of a whole module in the
// standalone command (Link), or one package and the facts of its imports elsewhere (LinkFacts).
package summary

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A Package holds the summaries of one package. It keeps no SSA alive.
type Package struct {
	types  *types.Package
	fset   *token.FileSet
	module string
	opaque func(*types.Package) bool // may be nil

	hidesDatabase func(*types.Package) bool
	held          map[*types.TypeName]holdings // kept by holdings
	generated     []span                       // files

	interceptors             []interceptor
	registered               []registration
	handovers                map[handover]bool
	heldAcrossCalls          []string // mutexes that a function takes and returns with
	makesClientOfTransaction bool     // for ent
	beginsTransaction        bool

	funcs       []*function
	unread      []*types.Func         // declared, but without a summary
	stated      []*function           // those that a directive describes
	flows       map[location][]origin // what is stored in fields and package variables
	conversions []conversion
	escapes     []string     // types that reflection may fill or wire: converted to any, or built by a function that is
	values      []string     // functions that are used as values
	doubles     []string     // mocks and other test doubles
	fixed       []*types.Var // the fields that a directive calls fixed
	limits      []string
	faults      []error
	sorted      []*call  // kept by callsInOrder
	sortedMarks []*mark  // kept by marksIn
	repeats     []Repeat // kept by Program.Repeats
}

// Faults lists the functions that could not be analysed.
func (p *Package) Faults() []error { return p.faults }

// A function is a declared function, a closure, the wrapper behind a method value, or a choice.
type function struct {
	id             string
	obj            *types.Func // nil unless declared
	pkg            *Package
	parent         *function
	syntax         span
	inTest         bool
	servesRequests bool
	assignments    []assignment
	filled         []string // for an imported function, the lazy fields that it assigns
	calls          []*call
	results        [][]origin
	yields         []origin         // for an iterator, the lists whose elements it yields
	stated         directive.Access // by a directive or an option; "" if its code tells

	marks   []mark
	mutexes []origin // that it takes and releases
	changes map[Memory]route
	hazards *hazard.Set // of a function whose code is not at hand

	variants []*function // if it stands for a choice: the implementations
	chosenBy []*function // the choices that it is a variant of, once invokedAs has looked

	solution
}

type span struct{ pos, end token.Pos }

func (s span) holds(pos token.Pos) bool { return s.pos <= pos && pos < s.end }

// within reports whether f is the function with that id or a closure inside it.
func (f *function) within(id string) bool {
	for ; f != nil; f = f.parent {
		if f.id == id {
			return true
		}
	}
	return false
}

// A loop is what remains of a loops.Loop.
type loop struct {
	stmt   ast.Stmt
	parent *loop
	kind   loops.Kind
	bit    loops.Set
	list   []origin
}

// A call is a call site that may lead to the database.
type call struct {
	pos  token.Pos // of the opening parenthesis
	in   *function
	loop *loop

	callee *types.Func  // nil if value is called
	id     string       // of callee
	iface  types.Type   // the receiver's type, if callee is an interface method
	known  catalog.Call // what the catalog says of callee
	value  operand
	args   []operand // the receiver first
	sql    int       // index in args of the statement, or of the receiver that carries it

	rows     origin // what a library call loads
	relation string // the association that a library call follows
	request  *call  // to a dataloader, whose thunk this calls

	last     bool    // in the body of a range over a function, and followed by the end of the loops around that
	async    bool    // in a go statement
	fallback bool    // made only for a key that a batch did not return
	rare     bool    // behind a cache, a buffer or a flag that outlives the function
	gated    []*loop // the loops that reach it only now and then
	selected []*loop // the loops that reach it for one chosen element
	unset    lazyField
	fillers  []*loop // the loops that run only once the field is found unset
	when     []guard
	odds     loops.Odds
}

// An operand is an argument or a called function value.
type operand struct {
	deps, base loops.Set
	from       []origin
	fields     map[string]origin // of a struct that is written out in place; the rest are zero
	parts      []part
	shares     loops.Sharing
	isFunc     bool
	isList     bool
	isHandle   bool
	isText     bool // the text of a statement, as opposed to a builder
}

func (p *Package) callsInOrder() []*call {
	if p.sorted == nil {
		for _, f := range p.funcs {
			p.sorted = append(p.sorted, f.calls...)
		}
		slices.SortStableFunc(p.sorted, func(a, b *call) int { return cmp.Compare(a.pos, b.pos) })
	}
	return p.sorted
}

// A conversion records that values of one type are given the interface type of another.
type conversion struct{ from, to types.Type }

// funcID is the same for a function's source, its export data and its instantiations.
func funcID(fn *types.Func) string { return fn.Origin().FullName() }

func objectID(obj types.Object) string {
	if obj.Pkg() == nil {
		return obj.Name()
	}
	return obj.Pkg().Path() + "." + obj.Name()
}

func typeID(t types.Type) string {
	if named := catalog.Named(t); named != nil {
		return objectID(named.Obj())
	}
	return types.TypeString(t, nil)
}

// IsStandard reports whether an import path looks like one of the standard library. A module's
// path need not hold a dot, so the roots of the standard library are listed.
func IsStandard(path string) bool {
	root, _, _ := strings.Cut(path, "/")
	return standardRoots[root]
}

func (p *Package) isStandard(path string) bool { return IsStandard(path) && !inModule(path, p.module) }

var standardRoots = func() map[string]bool {
	roots := map[string]bool{}
	for root := range strings.FieldsSeq(`archive bufio bytes cmp compress container context crypto database debug embed
		encoding errors expvar flag fmt go hash html image index internal io iter log maps math mime net os path plugin reflect
		regexp runtime slices sort strconv strings structs sync syscall testing text time unicode unique unsafe vendor weak`) {
		roots[root] = true
	}
	return roots
}()

func inModule(path, module string) bool {
	rest, ok := strings.CutPrefix(path, module)
	return ok && module != "" && (rest == "" || rest[0] == '/')
}

// Limits says where a limit cut the analysis short.
func (p *Package) Limits() []string { return p.limits }

func (p *Package) hit(pos token.Pos, limit string) {
	if note := p.fset.Position(pos).String() + ": " + limit; !slices.Contains(p.limits, note) && len(p.limits) < maxLimitNotes {
		p.limits = append(p.limits, note)
	}
}

const maxLimitNotes = 20
