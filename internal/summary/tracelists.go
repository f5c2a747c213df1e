package summary

import (
	"go/types"
	"regexp"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/loops"
)

func (t *tracer) slice(v *ssa.Slice) {
	if _, ofArray := loops.Core(v.X.Type()).(*types.Pointer); !ofArray {
		if loops.Constant(v.High) == loops.Zero {
			t.addKind(fromNothing)
		} else {
			t.value(v.X)
		}
		return
	}
	array, _ := loops.Core(loops.Core(v.X.Type()).(*types.Pointer).Elem()).(*types.Array)
	if array == nil || array.Len() == 0 || loops.Constant(v.High) == loops.Zero {
		t.addKind(fromNothing)
		return
	}
	t.addKind(fromLiteral)
	if holdsFuncs(v.Type()) {
		for _, element := range loops.Spread(v) {
			t.value(element)
		}
	}
}

func (t *tracer) sized(length ssa.Value) {
	switch list := loops.Measured(length); {
	case list != nil:
		t.value(list)
	case loops.Constant(length) == loops.Zero:
		t.addKind(fromNothing)
	default:
		t.addKind(fromUnknown)
	}
}

func (t *tracer) appended(site *ssa.Call, list, more ssa.Value) {
	if elements := loops.Spread(more); len(elements) == 1 && elements[0] != more && t.isChunk(site, elements[0]) {
		t.addKind(fromChunks)
		return
	}
	t.value(list)
	t.value(more)
	t.grownAt(site, t.binding(loops.Loaded(list)))
}

// isChunk reports whether an appended element is cut from a longer list, or is a buffer that the
// loop around the append carries from one iteration to the next.
func (t *tracer) isChunk(site *ssa.Call, element ssa.Value) bool {
	if _, isList := loops.Core(element.Type()).(*types.Slice); !isList {
		return false
	}
	if piece, ok := element.(*ssa.Slice); ok {
		_, ofArray := piece.X.(*ssa.Alloc)
		return !ofArray && (piece.Low != nil || piece.High != nil)
	}
	around := t.byFunc[site.Parent()].nest.Around(site.Block())
	return around != nil && around.Accumulates(element)
}

// grownAt adds the lists of the loops around an instruction that adds to a collection. variable
// is where the collection is kept, if that is known.
func (t *tracer) grownAt(instr ssa.Instruction, variable ssa.Value) {
	b := t.byFunc[instr.Parent()]
	around := b.nest.Around(instr.Block())
	if cell, ok := variable.(ssa.Instruction); ok && around == nil && cell.Parent() != instr.Parent() {
		t.addKind(fromUnknown) // a callback may run any number of times
	}
	for ; around != nil; around = around.Parent {
		switch around.Kind {
		case loops.Collection:
			t.value(around.List)
		case loops.Repeating, loops.Endless:
			t.addKind(fromUnknown)
		default:
			t.add(t.listOf(around)...)
		}
	}
}

// entries traces what is put into the map m, which is kept in variable.
func (t *tracer) entries(m, variable ssa.Value) {
	if _, ok := loops.Core(m.Type()).(*types.Map); !ok {
		return
	}
	filled, passed := false, false
	for _, user := range loops.Users(m) {
		switch user := user.(type) {
		case *ssa.MapUpdate:
			if filled = user.Map == m; filled {
				t.addKind(fromLiteral)
				t.grownAt(user, variable)
				if holdsFuncs(m.Type()) {
					t.value(user.Value)
				}
			}
		case ssa.CallInstruction:
			passed = passed || t.calls[user] != nil
		}
	}
	if passed && !filled && m == variable {
		t.addKind(fromUnknown)
	}
}

// derived traces the result of a library function that reshapes its arguments, and reports
// whether callee is one.
func (t *tracer) derived(site *ssa.Call, callee *types.Func) bool {
	args, name := site.Call.Args, callee.Name()
	switch path := callee.Pkg().Path(); {
	case isString(site.Type()):
		if !t.pkg.isStandard(path) {
			return false
		}
		t.text(site)
	case path == "strings":
		if len(args) > 0 && loops.Constant(args[0]) != "" {
			t.addKind(fromLiteral)
		} else {
			t.addKind(fromUnknown)
		}
	case !isCollectionPackage(path) || loops.ElementType(site.Type()) == nil:
		return false
	case strings.HasPrefix(name, "Chunk"):
		t.addKind(fromChunks)
	default:
		lists := 0
		for _, arg := range args {
			if loops.ElementType(arg.Type()) != nil {
				t.listsIn(arg, name)
				lists++
			}
		}
		if lists == 0 || strings.HasPrefix(name, "Flat") {
			t.addKind(fromUnknown)
		}
	}
	return true
}

func (t *tracer) listsIn(arg ssa.Value, callee string) {
	if callee != "Concat" {
		t.value(arg)
		return
	}
	for _, list := range loops.Spread(arg) {
		t.value(list)
	}
}

func isCollectionPackage(path string) bool {
	path = strings.TrimPrefix(path, "golang.org/x/exp/")
	return path == "slices" || path == "maps" || strings.HasPrefix(path, "github.com/samber/lo")
}

var pageSizeName = regexp.MustCompile(`(?i)^((page|batch)_?size|per_?page|limit|max(Results|Rows|Items))$`)

// asksForOne reports whether a call passes a page size of one, as an argument or in a struct.
func (r *reducer) asksForOne(callee *types.Func, args []ssa.Value) bool {
	params := callee.Signature().Params()
	for i, arg := range args[max(0, len(args)-params.Len()):] {
		if loops.Constant(arg) == "1" && pageSizeName.MatchString(params.At(i).Name()) {
			return true
		}
		for name, value := range r.literalFields(arg) {
			if value.Kind == fromConst && value.Name == "1" && pageSizeName.MatchString(name) {
				return true
			}
		}
	}
	return false
}
