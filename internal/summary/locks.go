package summary

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A section is the taking of a mutex that the same function releases on every path, as a logger or
// a counter does. It is harmless unless some function holds that mutex around a statement.
type section struct{ mutex origin }

func (m *marker) mutexCall(site ssa.CallInstruction, class purity.Class) {
	mutex, isNamed := mutexOf(site)
	name := "a mutex"
	if isNamed {
		name = mutex.obj.Name()
	}
	switch {
	case class == purity.Unlock && isNamed && slices.Contains(m.body.out.mutexes, mutex):
	case class == purity.Unlock, !isNamed:
		m.add(certain{hazard.Locks, name})
	case isAlwaysReleased(site, mutex):
		m.body.out.mutexes = append(m.body.out.mutexes, mutex)
		m.add(section{mutex})
	default:
		m.pkg.heldAcrossCalls = append(m.pkg.heldAcrossCalls, mutex.Name)
		m.add(certain{hazard.Locks, name})
	}
}

// mutexOf returns the field or package variable that holds the receiver of Lock or Unlock.
func mutexOf(site ssa.CallInstruction) (origin, bool) {
	address := site.Common().Args[0]
	if pointer := loops.Loaded(address); pointer != nil {
		address = pointer
	}
	mutex, ok := shared(address)
	return mutex, ok && mutex.obj != nil
}

// isAlwaysReleased reports whether every path from a Lock to a return unlocks, or defers that.
func isAlwaysReleased(lock ssa.CallInstruction, mutex origin) bool {
	releases := func(instr ssa.Instruction) bool {
		site, ok := instr.(ssa.CallInstruction)
		if !ok || loops.Callee(site.Common()).Func == nil || purity.Of(loops.Callee(site.Common()).Func) != purity.Unlock {
			return false
		}
		other, _ := mutexOf(site)
		return other == mutex
	}
	seen := map[*ssa.BasicBlock]bool{}
	var escapes func(block *ssa.BasicBlock, from int) bool
	escapes = func(block *ssa.BasicBlock, from int) bool {
		if slices.ContainsFunc(block.Instrs[from:], releases) {
			return false
		}
		if _, returns := block.Instrs[len(block.Instrs)-1].(*ssa.Return); returns {
			return true
		}
		return slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
			isNew := !seen[next]
			seen[next] = true
			return isNew && escapes(next, 0)
		})
	}
	return !escapes(lock.Block(), slices.Index(lock.Block().Instrs, ssa.Instruction(lock)))
}

func (s section) judge(v *verdict, _ *mark) {
	if v.isFinal && v.mayGuardStatements(s.mutex) {
		v.add(hazard.Locks, s.mutex.obj.Name())
	}
}

// mayGuardStatements reports whether a mutex may be held while a statement is sent. A loop that
// takes it then waits for that statement, and its read must not move ahead of the wait.
func (p *Program) mayGuardStatements(mutex origin) bool {
	if !p.whole && mutex.obj.Exported() && !isEmbedded(mutex.obj) {
		return true // an importer may hold it
	}
	if p.holders == nil {
		p.indexMutexes()
	}
	guards, known := p.guarding[mutex.Name]
	if !known {
		guards = slices.ContainsFunc(p.holders[mutex.Name], func(f *function) bool {
			return p.direct.of(f).ReachesDatabase() || f.callsParameter()
		})
		p.guarding[mutex.Name] = guards
	}
	return guards
}

func isEmbedded(obj types.Object) bool {
	field, ok := obj.(*types.Var)
	return ok && field.Embedded()
}

func (p *Program) indexMutexes() {
	p.holders, p.guarding = map[string][]*function{}, map[string]bool{}
	for _, pkg := range p.ordered {
		for _, name := range pkg.heldAcrossCalls {
			p.guarding[name] = true
		}
		for _, f := range pkg.funcs {
			for _, mutex := range f.mutexes {
				p.holders[mutex.Name] = append(p.holders[mutex.Name], f)
			}
		}
	}
}

// callsParameter finds withLock(func()), whose callers decide what runs under the mutex.
func (f *function) callsParameter() bool {
	return slices.ContainsFunc(f.marks, func(m mark) bool {
		value, ok := m.what.(functionValue)
		return ok && has(value.from, fromParam)
	})
}
