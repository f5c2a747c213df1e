package loops

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

var (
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

// onMiss recognises the branch on which a lookup found nothing, where the function itself does not
// store what it then loads: either a callee fills the cache, or a batch was loaded beforehand.
func (g *Gates) onMiss(t test, loop *Loop) (Gate, bool) {
	if t.op != token.EQL || t.constant() != Zero {
		return Gate{}, false
	}
	switch probe := probeBehind(t.x).(type) {
	case *ssa.Call:
		cache, isFill, ok := cacheAccess(probe)
		return Gate{Kind: Seldom, Loop: loop, Lasting: true}, ok && !isFill && cache == place{}
	case *ssa.Lookup:
		return Gate{Kind: Fallback}, holdsLoaded(probe) && !g.updates(placeOf(probe.X))
	}
	return Gate{}, false
}

func probeBehind(v ssa.Value) ssa.Value {
	for {
		switch step := v.(type) {
		case *ssa.Extract:
			v = step.Tuple
		case *ssa.TypeAssert:
			v = step.X
		default:
			return v
		}
	}
}

// holdsLoaded reports whether a lookup is for a value that is then used, unlike the test of a set.
func holdsLoaded(lookup *ssa.Lookup) bool {
	element := ElementType(lookup.X.Type())
	if element == nil || types.Identical(element.Underlying(), types.Typ[types.Bool]) {
		return false
	}
	if !lookup.CommaOk {
		_, isPointer := element.Underlying().(*types.Pointer)
		return isPointer && len(Users(lookup)) > 1
	}
	return slices.ContainsFunc(Users(lookup), func(user ssa.Instruction) bool {
		part, ok := user.(*ssa.Extract)
		return ok && part.Index == 0 && len(Users(part)) > 0
	})
}

// updates reports whether the function stores into the map after it has looked into it.
func (g *Gates) updates(m place) bool {
	if g.refilled == nil {
		g.refilled = map[place]bool{}
		probed := map[place]bool{}
		for _, b := range g.flow.nest.fn.DomPreorder() {
			for _, instr := range b.Instrs {
				switch instr := instr.(type) {
				case *ssa.Lookup:
					probed[placeOf(instr.X)] = true
				case *ssa.MapUpdate:
					if at := placeOf(instr.Map); probed[at] {
						g.refilled[at] = true
					}
				}
			}
		}
	}
	return g.refilled[m]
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
	if site, isCall := instr.(ssa.CallInstruction); isCall {
		if cache, isFill, ok = helperAccess(site.Common()); ok {
			return cache, isFill, true
		}
	}
	return directAccess(instr)
}

func directAccess(instr ssa.Instruction) (cache place, isFill, ok bool) {
	switch instr := instr.(type) {
	case *ssa.Lookup:
		_, isMap := Core(instr.X.Type()).(*types.Map)
		return placeOf(instr.X), false, isMap && isLasting(instr.X)
	case *ssa.MapUpdate:
		return placeOf(instr.Map), true, isLasting(instr.Map)
	case ssa.CallInstruction:
		if callee := Callee(instr.Common()); callee.Func != nil && isCacheCall(instr.Common(), callee) {
			isFill = fillNames.MatchString(callee.Func.Name())
			return place{}, isFill, isFill || probeNames.MatchString(callee.Func.Name())
		}
	}
	return place{}, false, false
}

// helperAccess looks into a short function of the same package that only reads or writes a cache.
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
			at, fills, found := directAccess(instr)
			if site, isCall := instr.(ssa.CallInstruction); isCall && !found && mayQuery(site.Common()) {
				return place{}, false, false // the helper is more than an access
			}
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

func mayQuery(call *ssa.CallCommon) bool {
	if _, isBuiltin := call.Value.(*ssa.Builtin); isBuiltin {
		return false
	}
	callee := Callee(call).Func
	return callee == nil || callee.Pkg() == nil || !slices.Contains(harmless, callee.Pkg().Path())
}

var harmless = []string{"sync", "sync/atomic", "time", "fmt", "strings", "strconv"}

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

// isCacheName goes by name, as caches share no type.
func isCacheName(name string) bool {
	name = strings.ToLower(name)
	return strings.Contains(name, "cach") || strings.Contains(name, "lru") || strings.Contains(name, "memoi")
}

func isCacheCall(call *ssa.CallCommon, callee catalog.Callee) bool {
	if isCacheName(callee.Func.Name()) {
		return true
	}
	if pkg := callee.Func.Pkg(); pkg != nil {
		if library := catalog.Owner(pkg.Path()); library != nil {
			return library.KeyValue
		}
		if isCacheName(pkg.Name()) {
			return true
		}
	}
	if callee.Receiver == nil {
		return false
	}
	if named := catalog.Named(callee.Receiver); named != nil && isCacheName(named.Obj().Name()) {
		return true
	}
	receiver := Operands(call)[0]
	if address := Loaded(receiver); address != nil {
		receiver = address
	}
	_, field := FieldOf(receiver)
	return field != nil && isCacheName(field.Name()) || isNamed(callee.Receiver, "sync", "Map") && isLasting(receiver)
}
