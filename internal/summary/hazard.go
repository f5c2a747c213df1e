package summary

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// Hazards tells where the code between from and to, in all that it may run, meets each kind of
// hazard. If that code is the body of a loop, what the loop does only on its way out does not count.
func (p *Program) Hazards(pkg *types.Package, from, to token.Pos) hazard.Places {
	summary := p.packages[pkg]
	if summary == nil || len(summary.faults) > 0 {
		return hazard.Places{hazard.UnreadCode: {Pos: from, Cause: "the package could not be analysed"}}
	}
	code, places := span{from, to}, hazard.Places{}
	marks := summary.marksIn(code)
	repeated := slices.IndexFunc(marks, func(m *mark) bool { return m.repeatedBy(code) })
	for _, m := range marks {
		if repeated >= 0 && m.in == marks[repeated].in && !m.repeatedBy(code) {
			continue // the loop ends after it, so no later iteration can see what it does
		}
		for kind, cause := range p.final.at(m) {
			if _, known := places[hazard.Kind(kind)]; cause != "" && !known {
				places[hazard.Kind(kind)] = hazard.Place{Pos: m.pos, Cause: cause}
			}
		}
	}
	return places
}

// repeatedBy reports whether the loop with that body can go on after the mark.
func (m *mark) repeatedBy(body span) bool {
	for l := m.loop; l != nil; l = l.parent {
		var block *ast.BlockStmt
		switch stmt := l.stmt.(type) {
		case *ast.ForStmt:
			block = stmt.Body
		case *ast.RangeStmt:
			block = stmt.Body
		}
		if block != nil && body == (span{block.Pos(), block.End()}) {
			return true
		}
	}
	return false
}

func (p *Package) marksIn(code span) []*mark {
	if p.sortedMarks == nil {
		for _, f := range p.funcs {
			for i := range f.marks {
				p.sortedMarks = append(p.sortedMarks, &f.marks[i])
			}
		}
		slices.SortStableFunc(p.sortedMarks, func(a, b *mark) int { return cmp.Compare(a.pos, b.pos) })
	}
	index := func(pos token.Pos) int {
		i, _ := slices.BinarySearchFunc(p.sortedMarks, pos, func(m *mark, pos token.Pos) int { return cmp.Compare(m.pos, pos) })
		return i
	}
	return p.sortedMarks[index(code.pos):index(code.end)]
}

// hazardState is what a Program keeps between questions on hazards.
type hazardState struct {
	// Whether a mutex or a dependency's callback matters depends on the hazards of other functions.
	// So these are first found without the two, and then once more with them.
	direct, final *walker

	holders          map[string][]*function       // by mutex
	guarding         map[string]bool              // kept by mayGuardStatements
	registeredWrites map[string]string            // by keeper
	changers         map[span][]changer           // kept by changersIn
	meetsWriter      map[calledBy]map[string]bool // kept by mayRunWritingMethod
	intercepted      map[interception]string      // kept by interceptorOf
	setting          *setting
}

func newHazardState(p *Program) hazardState {
	return hazardState{
		direct: newWalker(p, false), final: newWalker(p, true),
		changers: map[span][]changer{}, meetsWriter: map[calledBy]map[string]bool{},
	}
}

// A walker gathers the hazards of a function and of all that it may run. It finds cycles by Tarjan's
// method, so each function is judged once.
type walker struct {
	program *Program
	isFinal bool

	own   map[*function]*verdict
	whole map[*function]*hazard.Set
	order map[*function]int
	stack []*function
}

func newWalker(p *Program, isFinal bool) *walker {
	return &walker{program: p, isFinal: isFinal, own: map[*function]*verdict{}, whole: map[*function]*hazard.Set{}, order: map[*function]int{}}
}

func (w *walker) verdictAt(m *mark) *verdict {
	v := &verdict{Program: w.program, isFinal: w.isFinal}
	m.what.judge(v, m)
	return v
}

// verdictOf judges the marks of a function, without what it calls.
func (w *walker) verdictOf(f *function) *verdict {
	v := w.own[f]
	if v == nil {
		v = &verdict{Program: w.program, isFinal: w.isFinal, inCallee: true, callees: slices.Clone(f.variants)}
		if f.hazards != nil {
			v.found = *f.hazards
		}
		for i := range f.marks {
			f.marks[i].what.judge(v, &f.marks[i])
		}
		w.own[f] = v
	}
	return v
}

// at returns the hazards of one mark.
func (w *walker) at(m *mark) *hazard.Set {
	v := w.verdictAt(m)
	for _, callee := range v.callees {
		v.found.Include(w.of(callee))
	}
	return &v.found
}

func (w *walker) of(f *function) *hazard.Set {
	_, found := w.visit(f)
	return found
}

// visit returns the earliest function on the stack that this one leads to, and the hazards on the way.
func (w *walker) visit(f *function) (earliest int, found *hazard.Set) {
	if done := w.whole[f]; done != nil {
		return math.MaxInt, done
	}
	if index, ok := w.order[f]; ok {
		return index, new(hazard.Set)
	}
	own := w.verdictOf(f)
	index := len(w.stack)
	w.order[f], w.stack, earliest, found = index, append(w.stack, f), index, new(own.found)
	for _, callee := range own.callees {
		reached, more := w.visit(callee)
		earliest = min(earliest, reached)
		found.Include(more)
	}
	if earliest < index {
		return earliest, found
	}
	for _, member := range w.stack[index:] {
		w.whole[member] = found
	}
	w.stack = w.stack[:index]
	return math.MaxInt, found
}
