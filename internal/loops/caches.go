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

// Cached returns the instructions from the probe of a cache to the store that fills it, each with
// its gate. A map that is local to the function is no cache here: it only removes repeats from
// one run of a loop.
func (n *Nest) Cached() map[ssa.Instruction]Gate {
	type access struct {
		instr ssa.Instruction
		cache place
	}
	var fills []access
	probes := map[place][]ssa.Instruction{}
	for _, b := range n.fn.Blocks {
		for _, instr := range b.Instrs {
			cache, isFill, ok := cacheAccess(instr)
			if result, _ := instr.(ssa.Value); ok && isFill {
				fills = append(fills, access{instr, cache})
			} else if ok && result != nil && decides(result, 0) {
				probes[cache] = append(probes[cache], instr)
			}
		}
	}
	cached := map[ssa.Instruction]Gate{}
	for _, fill := range fills {
		for _, probe := range probes[fill.cache] {
			if probe.Pos() < fill.instr.Pos() && probe.Block() != fill.instr.Block() {
				n.markBetween(probe, fill.instr, cached)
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

func (n *Nest) markBetween(probe, fill ssa.Instruction, marks map[ssa.Instruction]Gate) {
	start := probe.Block()
	if !start.Dominates(fill.Block()) {
		// The probe may be optional: if !refresh { ... }
		if start = start.Idom(); start == nil || !start.Dominates(fill.Block()) {
			return
		}
	}
	gate := Gate{Kind: Seldom, Loop: n.Around(start), Lasting: true}
	marks[probe] = gate
	for _, b := range reaching(start, []*ssa.BasicBlock{fill.Block()}) {
		for i := 0; b != start && i < len(b.Instrs); i++ {
			if marks[b.Instrs[i]] = gate; b.Instrs[i] == fill {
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
		if cache, isFill, ok := helperAccess(instr.Common()); ok {
			return cache, isFill, true
		}
		name := callee.Func.Name()
		isFill = fillNames.MatchString(name)
		return place{}, isFill, (isFill || probeNames.MatchString(name)) && isCacheCall(instr.Common(), callee)
	}
	return place{}, false, false
}

// helperAccess looks into a short function of the same package that reads or writes a map in
// its receiver or in a package variable.
func helperAccess(call *ssa.CallCommon) (cache place, isFill, ok bool) {
	helper := call.StaticCallee()
	if helper != nil && helper.Origin() != nil {
		helper = helper.Origin()
	}
	if helper == nil || len(helper.Blocks) > maxHelperBlocks {
		return place{}, false, false
	}
	for _, b := range helper.Blocks {
		for _, instr := range b.Instrs {
			if _, isCall := instr.(ssa.CallInstruction); isCall {
				continue
			}
			at, fills, found := cacheAccess(instr)
			if param, inParam := at.root.(*ssa.Parameter); found && inParam {
				outer := placeOf(call.Args[slices.Index(helper.Params, param)])
				at, found = place{outer.root, outer.path + at.path}, outlivesCall(outer.root)
			}
			if found && !isFill {
				cache, isFill, ok = at, fills, true
			}
		}
	}
	return cache, isFill, ok
}

const maxHelperBlocks = 12

func outlivesCall(root ssa.Value) bool {
	if cell, ok := root.(*ssa.Alloc); ok {
		root = SoleStored(cell) // a parameter lives in a variable if it is captured
	}
	switch root.(type) {
	case *ssa.Global, *ssa.Parameter, *ssa.FreeVar:
		return true
	}
	return false
}

func isLasting(m ssa.Value) bool {
	at := placeOf(m)
	_, isGlobal := at.root.(*ssa.Global)
	return isGlobal || at.path != "" && outlivesCall(at.root)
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
