package loops

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

var (
	cacheNames = regexp.MustCompile(`(?i)cach|lru|memo($|[^r])`)
	probeNames = regexp.MustCompile(`(?i)^(h?get|load|peek|lookup|has|contains|from|read|find|cached)|cacheget`)
	fillNames  = regexp.MustCompile(`(?i)^(h?set|add|put|store|save|write|insert|remember|update|cache[^dg])`)
)

// Cached returns the instructions from the probe of a cache to the store that fills it. A map
// that is local to the function is no cache here: it only removes repeats from one run of a loop.
func (n *Nest) Cached() map[ssa.Instruction]bool {
	type access struct {
		instr ssa.Instruction
		cache place
	}
	var probes []access
	var cached map[ssa.Instruction]bool
	for _, b := range n.fn.DomPreorder() {
		for _, instr := range b.Instrs {
			cache, isFill, ok := cacheAccess(instr)
			if !ok {
				continue
			}
			if !isFill {
				if result, ok := instr.(ssa.Value); ok && decides(result, 0) {
					probes = append(probes, access{instr, cache})
				}
				continue
			}
			for _, probe := range probes {
				if from := probe.instr.Block(); probe.cache == cache && from != b && from.Dominates(b) {
					if cached == nil {
						cached = map[ssa.Instruction]bool{}
					}
					markBetween(probe.instr, instr, cached)
					break
				}
			}
		}
	}
	return cached
}

// decides reports whether a branch depends on v.
func decides(v ssa.Value, depth int) bool {
	return depth < 5 && slices.ContainsFunc(Users(v), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.If:
			return true
		case *ssa.Store:
			return decides(user.Addr, depth+1)
		case ssa.Value:
			return decides(user, depth+1)
		}
		return false
	})
}

func markBetween(probe, fill ssa.Instruction, marks map[ssa.Instruction]bool) {
	marks[probe] = true
	for _, b := range reaching(probe.Block(), []*ssa.BasicBlock{fill.Block()}) {
		if b == probe.Block() {
			continue
		}
		for _, instr := range b.Instrs {
			marks[instr] = true
			if instr == fill {
				break
			}
		}
	}
}

// cacheAccess recognises a probe or fill. All caches that are used through methods count as one.
func cacheAccess(instr ssa.Instruction) (cache place, isFill, ok bool) {
	switch instr := instr.(type) {
	case *ssa.Lookup:
		_, isMap := Core(instr.X.Type()).(*types.Map)
		return placeOf(instr.X), false, isMap && isLasting(instr.X)
	case *ssa.MapUpdate:
		return placeOf(instr.Map), true, isLasting(instr.Map)
	case ssa.CallInstruction:
		callee := Callee(instr.Common())
		if callee.Func == nil {
			return place{}, false, false
		}
		name := callee.Func.Name()
		isFill = fillNames.MatchString(name)
		return place{}, isFill, (isFill || probeNames.MatchString(name)) && isCacheCall(instr.Common(), callee)
	}
	return place{}, false, false
}

func isLasting(m ssa.Value) bool {
	at := placeOf(m)
	switch root := at.root.(type) {
	case *ssa.Global:
		return true
	case *ssa.Parameter, *ssa.FreeVar:
		return at.path != ""
	case *ssa.Alloc:
		_, isParam := SoleStored(root).(*ssa.Parameter)
		return isParam && at.path != ""
	}
	return false
}

func isCacheCall(call *ssa.CallCommon, callee catalog.Callee) bool {
	if cacheNames.MatchString(callee.Func.Name()) {
		return true
	}
	if pkg := callee.Func.Pkg(); pkg != nil {
		if library := catalog.Owner(pkg.Path()); library != nil {
			return library.KeyValue
		}
		if cacheNames.MatchString(pkg.Name()) {
			return true
		}
	}
	if callee.Receiver == nil {
		return false
	}
	if named := catalog.Named(callee.Receiver); named != nil && cacheNames.MatchString(named.Obj().Name()) {
		return true
	}
	receiver := Operands(call)[0]
	if address := Loaded(receiver); address != nil {
		receiver = address
	}
	_, field := FieldOf(receiver)
	return field != nil && cacheNames.MatchString(field.Name()) || isNamed(callee.Receiver, "sync", "Map") && isLasting(receiver)
}
