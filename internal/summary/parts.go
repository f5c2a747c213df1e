package summary

import (
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A part is a piece of a value that is not constant. In func f(d *Dog), &Filter{ID: d.Owner.ID}
// has one: at ".ID" it holds the path ".Owner.ID" of parameter 0.
//
// Parts only name the key in a message. They decide nothing, and what is not understood has none.
type part struct {
	at    string // a path of fields, indexes and Somewhere
	param int    // -1 if it does not come from one
	path  string
	deps  loops.Set

	builder token.Pos // the call of a builder that was given it as a condition, if any
	operand int       // of that call
}

// Somewhere is the step of a path into a value that is computed from the part.
const Somewhere = "?"

// The limits on the parts of one value, and on the values that are looked at to find them.
const (
	maxParts  = 16
	maxVisits = 96
)

// A splitter finds the parts that values have when a call is made.
type splitter struct {
	flow   *loops.Flow
	call   token.Pos
	path   []ssa.Value // being split; a phi may lead back to itself
	visits int
}

func partsOf(v ssa.Value, flow *loops.Flow, call token.Pos) []part {
	parts := (&splitter{flow: flow, call: call}).split(v)
	return parts[:min(len(parts), maxParts)]
}

func (s *splitter) split(v ssa.Value) []part {
	v = loops.Unwrap(v)
	if _, isConstant := v.(*ssa.Const); isConstant || s.visits > maxVisits || loops.IsContext(v.Type()) || slices.Contains(s.path, v) {
		return nil
	}
	s.visits++
	s.path = append(s.path, v)
	defer func() { s.path = s.path[:len(s.path)-1] }()
	if owner, field := loops.FieldOf(v); field != nil {
		return selected(s.split(owner), "."+field.Name())
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		return []part{{param: slices.Index(v.Parent().Params, v), deps: s.flow.Deps(v)}}
	case *ssa.Alloc:
		return s.stored(v)
	case *ssa.MakeMap:
		return s.entries(v)
	case *ssa.Slice:
		return s.split(v.X)
	case *ssa.Phi:
		if parts := s.all("", v.Edges...); parts != nil {
			return parts
		}
	case *ssa.BinOp:
		return s.all("."+Somewhere, v.X, v.Y)
	case *ssa.Call:
		return s.result(v)
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok && isBuilder(call) {
			return s.conditions(call) // the text and arguments of ToSql
		}
	case *ssa.UnOp:
		if parts := s.split(v.X); parts != nil {
			return parts
		}
	}
	return s.opaque(v)
}

func (s *splitter) opaque(v ssa.Value) []part {
	if deps := s.flow.Deps(v); deps != 0 {
		return []part{{param: -1, deps: deps}}
	}
	return nil
}

// all returns the parts of some values, as those of a value that holds them at a path.
func (s *splitter) all(at string, values ...ssa.Value) (parts []part) {
	for _, v := range values {
		for _, p := range s.split(v) {
			if !p.builder.IsValid() {
				p.at = at + p.at
			}
			if !slices.Contains(parts, p) {
				parts = append(parts, p)
			}
		}
	}
	return parts
}

// stored returns what has been put into a variable or a literal before the call.
func (s *splitter) stored(cell *ssa.Alloc) (parts []part) {
	add := func(at string, address ssa.Value) {
		for _, user := range loops.Users(address) {
			if store, ok := user.(*ssa.Store); ok && store.Addr == address && (store.Pos() < s.call || cell.Pos() > s.call) {
				parts = append(parts, s.all(at, store.Val)...)
			}
		}
	}
	add("", cell)
	for _, user := range loops.Users(cell) {
		switch user := user.(type) {
		case *ssa.FieldAddr:
			if _, field := loops.FieldOf(user); field != nil {
				add("."+field.Name(), user)
			}
		case *ssa.IndexAddr:
			index, _ := strconv.Atoi(loops.Constant(user.Index))
			add("."+strconv.Itoa(index), user)
		}
	}
	return parts
}

func (s *splitter) entries(m *ssa.MakeMap) (parts []part) {
	for _, user := range loops.Users(m) {
		if update, ok := user.(*ssa.MapUpdate); ok && update.Map == m {
			parts = append(parts, s.all("."+Somewhere, update.Value)...)
		}
	}
	return parts
}

func (s *splitter) result(call *ssa.Call) []part {
	callee, operands := loops.Callee(&call.Call), loops.Operands(&call.Call)
	switch {
	case isBuilder(call):
		return s.conditions(call)
	case loops.Builtin(call, "append") != nil:
		return s.all("."+Somewhere, operands...)
	case callee.Func == nil || callee.Func.Pkg() == nil:
	case catalog.IsHandle(call.Type()) && call.Call.IsInvoke(): // an application's interface for a handle
		return s.conditions(call)
	case catalog.IsHandle(call.Type()):
		return s.narrowed(call)
	case callee.Receiver != nil && len(operands) == 1 && !IsKeyType(callee.Receiver):
		return selected(s.split(operands[0]), "."+callee.Func.Name()+"()")
	case IsKeyType(call.Type()), loops.IsSelectorOption(call.Type()), catalog.Owner(callee.Func.Pkg().Path()) != nil:
		if callee.Receiver != nil && !IsKeyType(callee.Receiver) {
			break // such a method may look its result up
		}
		return s.all("."+Somewhere, operands...)
	}
	return s.opaque(call)
}

func isBuilder(call *ssa.Call) bool {
	return loops.IsLibraryMethod(&call.Call) && !loops.Match(&call.Call).Role.Sends()
}

// narrowing matches the methods of builders whose arguments choose rows.
var narrowing = regexp.MustCompile(`^(Where\w*|And|Or|In|I[Dd]|Eq|Like|Having|Raw|SQL|Sql|Filter)$`)

// conditions returns what a chain of builder calls has been given to choose rows by.
func (s *splitter) conditions(call *ssa.Call) []part {
	operands := loops.Operands(&call.Call)
	parts := slices.DeleteFunc(s.split(operands[0]), func(p part) bool { return !p.builder.IsValid() })
	return slices.Concat(parts, s.given(call), s.narrowed(call))
}

// narrowed finds session.Where(…) as a statement of its own.
func (s *splitter) narrowed(builder ssa.Value) (parts []part) {
	for _, user := range loops.Users(builder) {
		if call, ok := user.(*ssa.Call); ok && len(loops.Users(call)) == 0 && call.Pos() < s.call && isBuilder(call) {
			parts = append(parts, s.given(call)...)
		}
	}
	return parts
}

func (s *splitter) given(call *ssa.Call) (parts []part) {
	if !narrowing.MatchString(loops.Callee(&call.Call).Func.Name()) {
		return nil
	}
	for i, operand := range loops.Operands(&call.Call)[1:] {
		for _, p := range s.split(operand) {
			if !p.builder.IsValid() {
				p.builder, p.operand = call.Pos(), i+1
			}
			parts = append(parts, p)
		}
	}
	return parts
}

// selected returns the parts of what a path selects from a value.
func selected(parts []part, path string) (inner []part) {
	for _, p := range parts {
		if rest, ok := cutPath(path, p.at); ok {
			p.at, p.path = "", p.path+rest
		} else if p.at, ok = cutPath(p.at, path); !ok {
			continue
		}
		inner = append(inner, p)
	}
	return inner
}

func cutPath(path, prefix string) (rest string, ok bool) {
	rest, ok = strings.CutPrefix(path, prefix)
	return rest, ok && (rest == "" || rest[0] == '.')
}

// IsKeyType reports whether a column can be compared with such a value, or with its elements.
func IsKeyType(t types.Type) bool {
	for range 3 { // as in []*uuid.UUID
		switch core := loops.Core(t).(type) {
		case *types.Basic:
			return core.Info()&types.IsBoolean == 0
		case *types.Struct:
			value, _, _ := types.LookupFieldOrMethod(t, true, nil, "Value")
			_, isValuer := value.(*types.Func)
			return isValuer || typeID(t) == "time.Time"
		case *types.Map, *types.Chan:
			return false
		case interface{ Elem() types.Type }:
			t = core.Elem()
		default:
			return false
		}
	}
	return false
}
