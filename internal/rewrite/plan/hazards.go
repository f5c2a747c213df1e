package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
)

// Effects is what the analysis knows of all that some code may run, in any package. The positions
// lie in the package being fixed.
type Effects interface {
	Hazards(from, to token.Pos) hazard.Places

	// MayChange names a function that the code may run, and that sets one of the variables or fields,
	// or a member of one of these types, through a reference that it has kept. It returns "" for none.
	MayChange(from, to token.Pos, vars []*types.Var, members []types.Type) string
}

const (
	loopLocksRows guard.Reason = "the loop locks rows"
	intercepted   guard.Reason = "a query callback, hook or interceptor may treat a batch otherwise"
	unseenCode    guard.Reason = "the loop runs code that cannot be seen"
)

// findings are the hazards of some code, ready to become refusals.
type findings struct {
	site   *Site
	places hazard.Places
}

func (s *Site) hazardsIn(from, to token.Pos) findings {
	return findings{s, s.Effects.Hazards(from, to)}
}

// refuse completes a guard's refusal with the place and the cause, or gives nil if the kind is absent.
func (f findings) refuse(kind hazard.Kind, refusal *guard.Refusal) *guard.Refusal {
	place, found := f.places[kind]
	if !found {
		return nil
	}
	refusal.At = f.site.nodeAt(place.Pos)
	return refusal.Because(place.Cause)
}

// disturbance refuses code that may change what a read gives, or that orders it with other work.
func (f findings) disturbance() *guard.Refusal {
	return cmp.Or(
		f.refuse(hazard.Writes, MayWrite.Refuse("loop-writes", nil)),
		f.refuse(hazard.WritesCache, MayWrite.Refuse("loop-writes-cache", nil)),
		f.refuse(hazard.UnknownSQL, MayWrite.Refuse("loop-sends-unknown-sql", nil)),
		f.refuse(hazard.ActingSelect, MayWrite.Refuse("loop-selects-with-effects", nil)),
		f.refuse(hazard.UnlistedMethod, MayWrite.Refuse("loop-calls-unlisted-method", nil)),
		f.refuse(hazard.UnreadCode, MayWrite.Refuse("loop-calls-unread-dependency", nil)),
		// A read that follows a lock sees what the lock's last holder wrote. Ahead of the loop it would not.
		f.refuse(hazard.LocksRows, loopLocksRows.Refuse("loop-locks-rows", nil)),
	)
}

func (f findings) synchronisation() *guard.Refusal {
	return cmp.Or(
		f.refuse(hazard.Locks, Synchronises.Refuse("loop-takes-mutex", nil)),
		f.refuse(hazard.Waits, Synchronises.Refuse("loop-waits", nil)),
	)
}

// doubts lists the calls that give no sign of writing, but whose far end cannot be seen.
func (f findings) doubts() (doubts []Assumption) {
	for _, refusal := range []*guard.Refusal{
		f.refuse(hazard.Unresolved, unseenCode.Refuse("loop-calls-unresolved", nil)),
		f.refuse(hazard.Network, unseenCode.Refuse("loop-calls-other-process", nil)),
	} {
		if refusal != nil {
			doubts = append(doubts, Assumption{"the loop's unseen calls, such as " + refusal.Obstacle() + ", change nothing that is read", refusal})
		}
	}
	if refusal := f.refuse(hazard.Intercepted, intercepted.Refuse("query-intercepted", nil)); refusal != nil {
		doubts = append(doubts, Assumption{"the query callbacks write nothing and treat all queries alike, whatever rows they read", refusal})
	}
	return doubts
}

// Undisturbed refuses a loop whose body may write, lock or wait. It returns what a fix has to assume
// of the calls that cannot be seen.
func (s *Site) Undisturbed() ([]Assumption, *guard.Refusal) {
	body := s.Loop.Body
	found := s.hazardsIn(body.Pos(), body.End())
	return found.doubts(), cmp.Or(found.disturbance(), found.synchronisation())
}

func loopIsUndisturbed(p *Plan) *guard.Refusal {
	if p.Writes {
		return p.synchronises()
	}
	doubts, refusal := p.Undisturbed()
	found := p.hazardsIn(p.Loop.Body.Pos(), p.Loop.Body.End())
	if _, writes := found.places[hazard.Writes]; p.OtherTables && writes {
		delete(found.places, hazard.Writes)
		p.assume("the loop's writes reach the table that is read through no trigger, view or cascade", refusal)
		refusal = cmp.Or(found.disturbance(), found.synchronisation())
	}
	if _, writes := found.places[hazard.WritesCache]; writes && p.varying != nil {
		delete(found.places, hazard.WritesCache)
		p.assume("what the loop writes to its cache does not change what it reads", refusal)
		refusal = cmp.Or(found.disturbance(), found.synchronisation())
	}
	if _, locks := found.places[hazard.Locks]; locks && refusal.Is(Synchronises) && p.neighbours != nil && p.neighbours.KeepsLocksInCalls(p.Index, p.Loop.Body) {
		delete(found.places, hazard.Locks)
		p.assume("the lock in "+refusal.Obstacle()+" does not wait for a write to what is read", refusal)
		refusal = found.synchronisation()
	}
	for _, doubt := range doubts {
		p.assume(doubt.Clause, doubt.Otherwise)
	}
	return refusal
}

// MayWrite reports whether some code may write or lock rows, seen or unseen.
func (s *Site) MayWrite(from, to token.Pos) bool {
	found := s.hazardsIn(from, to)
	delete(found.places, hazard.Intercepted) // the fixes that ask name the callbacks in their titles
	return found.disturbance() != nil || len(found.doubts()) > 0
}

// synchronises refuses a loop that locks or waits.
func (s *Site) synchronises() *guard.Refusal {
	return s.hazardsIn(s.Loop.Body.Pos(), s.Loop.Body.End()).synchronisation()
}

// Volatility completes a refusal if a read in some code may give another answer each time, and otherwise gives nil.
func (s *Site) Volatility(from, to token.Pos, refusal *guard.Refusal) *guard.Refusal {
	return s.hazardsIn(from, to).refuse(hazard.Volatile, refusal)
}

// nodeAt returns the call whose parenthesis is at a position, or else the innermost statement there.
func (x *Index) nodeAt(pos token.Pos) (found ast.Node) {
	file := x.Pkg.FileAt(pos)
	if file == nil {
		return nil
	}
	ast.Inspect(file, func(n ast.Node) bool {
		if n == nil || !Within(n, pos) {
			return false
		}
		if call, ok := n.(*ast.CallExpr); ok && call.Lparen == pos || Is[ast.Stmt](n) {
			found = n
		}
		return true
	})
	return found
}
