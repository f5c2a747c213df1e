package summary

import (
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A statement is a round trip.
type statement struct {
	*call
	handle handle
}

// A wholeText is given to Raw or Prepare. The call that sends it later may look like a plain read.
type wholeText struct {
	from []origin
	name string
}

// A fragment is a variable part of a statement: the argument of Order, or an operand of +.
type fragment struct{ from []origin }

// texts marks the SQL that a call of a data layer is given.
func (m *marker) texts(common *ssa.CallCommon, callee *types.Func, known catalog.Call) {
	library := catalog.Owner(callee.Pkg().Path())
	if library != nil && !library.SpeaksSQL() {
		return
	}
	if conduct := builderConduct(callee); conduct != (sqltext.Conduct{}) {
		m.conduct(conduct)
	}
	operands := loops.Operands(common)
	first := len(operands) - callee.Signature().Params().Len()
	if known.Role != catalog.None && known.SQL >= 0 {
		parts := loops.Spread(operands[first+known.SQL])
		if len(parts) == 0 {
			return
		}
		text := loops.Unwrap(parts[0])
		if known.Role == catalog.Prepare {
			m.add(wholeText{m.trace(text), known.Name})
		}
		m.variableParts(text)
	} else if library != nil {
		for _, text := range fragmentsAmong(operands[first:], callee) {
			m.conduct(sqltext.ConductOf(spelled(text)))
			m.variableParts(text)
		}
	}
}

// builderConduct knows the methods that add a lock or chance to a statement without any text.
func builderConduct(callee *types.Func) sqltext.Conduct {
	switch name := callee.Name(); name {
	case "For", "ForUpdate", "ForShare", "ForNoKeyUpdate", "ForKeyShare":
		return sqltext.Conduct{Locks: name}
	case "OrderByRand":
		return sqltext.Conduct{Volatile: name}
	}
	return sqltext.Conduct{}
}

// nestedWrite finds bun's With("gone", db.NewDelete()...), which makes a write of a SELECT.
func (m *marker) nestedWrite(common *ssa.CallCommon, name string) {
	if len(common.Args) < 2 {
		return
	}
	for _, arg := range common.Args[1:] {
		for _, part := range loops.Spread(arg) {
			named := catalog.Named(loops.Unwrap(part).Type())
			if named != nil && slices.Contains(writingBuilders, named.Obj().Name()) {
				m.add(certain{hazard.Writes, name})
			}
		}
	}
}

var writingBuilders = []string{"InsertQuery", "UpdateQuery", "DeleteQuery", "MergeQuery"}

// lockClause finds GORM's clause.Locking.
func (m *marker) lockClause(t types.Type) {
	if isLockClause(t) {
		m.add(certain{hazard.LocksRows, "clause.Locking"})
	}
}

func isLockClause(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && named.Obj().Name() == "Locking" && objectID(named.Obj()) == "gorm.io/gorm/clause.Locking"
}

// fragmentsAmong picks the arguments of a builder that become SQL: the strings that it takes by
// that type, and the first that it takes as any. Those after it are values, as in Where("id = ?", id).
func fragmentsAmong(args []ssa.Value, callee *types.Func) (texts []ssa.Value) {
	if !takesFragments(callee) {
		return nil
	}
	seenAny := false
	for _, arg := range args {
		for _, part := range loops.Spread(arg) {
			isBoxed := types.IsInterface(part.Type())
			if value := loops.Unwrap(part); isString(value.Type()) && (!isBoxed || !seenAny && len(texts) == 0 || callee.Name() == "Join") {
				texts = append(texts, value)
			}
			seenAny = seenAny || isBoxed && !isDestination(loops.Unwrap(part).Type())
		}
	}
	return texts
}

func isDestination(t types.Type) bool {
	_, isPointer := t.Underlying().(*types.Pointer)
	return isPointer
}

// takesFragments is false where a string is a value or a name that the library quotes.
func takesFragments(callee *types.Func) bool {
	if catalog.Owner(callee.Pkg().Path()) == catalog.Ent {
		return strings.Contains(callee.Name(), "Expr") || callee.Name() == "Raw" || callee.Name() == "WriteString"
	}
	return !slices.Contains([]string{"ID", "Scan", "Open", "In", "NotIn", "Association", "Preload", "Relation"}, callee.Name())
}

// spelled gives a string as far as the function puts it together, with holes for the rest.
func spelled(v ssa.Value) string {
	var pieces []ssa.Value
	gather(v, &pieces)
	var text strings.Builder
	for _, piece := range pieces {
		text.WriteString(textOf(piece))
	}
	return text.String()
}

// variableParts marks what fills the holes of a text.
func (m *marker) variableParts(text ssa.Value) {
	var pieces []ssa.Value
	gather(text, &pieces)
	for _, piece := range pieces {
		parts := []ssa.Value{piece}
		if call, ok := piece.(*ssa.Call); ok && calleeName(call) == "fmt.Sprintf" {
			parts = loops.Spread(call.Call.Args[1])
		} else if loops.Constant(piece) != "" {
			continue
		}
		for _, part := range parts {
			if part = loops.Unwrap(part); isString(part.Type()) {
				m.add(fragment{m.trace(part)})
			}
		}
	}
}

// loosePhrases finds a piece of SQL on its way to a statement that is put together out of sight:
//
//	if lock {
//		suffix = " FOR UPDATE"
//	}
func (m *marker) loosePhrases(instr ssa.Instruction) {
	var values []ssa.Value
	switch instr := instr.(type) {
	case *ssa.BinOp:
		values = []ssa.Value{instr.X, instr.Y}
	case *ssa.Phi:
		values = instr.Edges
	case *ssa.Store:
		values = []ssa.Value{instr.Val}
	case *ssa.Return:
		values = instr.Results
	case *ssa.Call:
		if fn := loops.Callee(&instr.Call).Func; fn != nil && slices.Contains([]string{"WriteString", "Sprintf", "Fprintf", "Set"}, fn.Name()) {
			values = instr.Call.Args
		}
	}
	for _, v := range values {
		if c, ok := loops.Unwrap(v).(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
			m.conduct(sqltext.KnownConductOf(constant.StringVal(c.Value)))
		}
	}
}

func (m *marker) conduct(c sqltext.Conduct) {
	for kind, cause := range hazardsOf(c) {
		if cause != "" {
			m.add(certain{hazard.Kind(kind), cause})
		}
	}
}

func hazardsOf(c sqltext.Conduct) *hazard.Set {
	return &hazard.Set{hazard.LocksRows: c.Locks, hazard.ActingSelect: c.Acts, hazard.Volatile: c.Volatile}
}

// storedClause returns what a call of a builder adds to every statement that is later built on its
// result, as in locked := db.Clauses(clause.Locking{...}).Session(...), if that is a hazard.
func storedClause(common *ssa.CallCommon) (clause origin, ok bool) {
	callee := loops.Callee(common).Func
	if library := catalog.Owner(callee.Pkg().Path()); library == nil || !library.SpeaksSQL() {
		return origin{}, false
	}
	args := loops.Operands(common)[1:]
	texts := []string{map[string]string{"For": "FOR UPDATE", "ForUpdate": "FOR UPDATE", "ForShare": "FOR SHARE"}[callee.Name()]}
	for _, text := range fragmentsAmong(args, callee) {
		texts = append(texts, spelled(text))
	}
	for _, arg := range args {
		if slices.ContainsFunc(loops.Spread(arg), func(v ssa.Value) bool { return isLockClause(loops.Unwrap(v).Type()) }) {
			texts = append(texts, "FOR UPDATE")
		}
	}
	i := slices.IndexFunc(texts, func(text string) bool { return sqltext.ConductOf(text) != sqltext.Conduct{} })
	if i < 0 {
		return origin{}, false
	}
	return origin{Kind: fromClause, Name: texts[i]}, true
}
