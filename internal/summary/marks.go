package summary

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
	"github.com/nplusonelint/nplusonelint/internal/purity"
)

// A mark is a place in a function that may be a hazard. Calls are kept only if they can lead to a
// query; marks stand for all else that a rewrite must know.
type mark struct {
	pos  token.Pos
	in   *function
	loop *loop
	what suspect
}

// A suspect is what stands at a mark. Its judge method runs once the program is linked.
type suspect interface{ judge(v *verdict, m *mark) }

// A certain hazard needs no more of the program to be judged.
type certain struct {
	kind  hazard.Kind
	cause string
}

// A marker finds the marks of one function.
type marker struct {
	*reducer
	body  *body
	block *ssa.BasicBlock
	pos   token.Pos
}

func (m *marker) add(what suspect) {
	out := m.body.out
	out.marks = append(out.marks, mark{m.pos, out, m.body.loops[m.body.nest.Around(m.block)], what})
}

func (r *reducer) recordMarks(b *body) {
	m := &marker{reducer: r, body: b, pos: b.ssa.Pos()}
	for _, m.block = range b.ssa.Blocks {
		for _, instr := range m.block.Instrs {
			if instr.Pos().IsValid() { // or else it belongs with the one before
				m.pos = instr.Pos()
			}
			m.instruction(instr)
		}
	}
}

func (m *marker) instruction(instr ssa.Instruction) {
	m.loosePhrases(instr)
	switch instr := instr.(type) {
	case *ssa.Go:
		m.add(certain{hazard.Waits, "a go statement"})
		m.call(instr)
	case ssa.CallInstruction:
		m.call(instr)
	case *ssa.Send:
		m.add(certain{hazard.Waits, "a channel"})
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			m.add(certain{hazard.Waits, "a channel"})
		}
	case *ssa.Select:
		if waitsOrSends(instr) {
			m.add(certain{hazard.Waits, "a channel"})
		}
	case *ssa.Store:
		m.change(instr.Addr)
		m.registerField(instr)
	case *ssa.FieldAddr:
		m.shapesByField(instr)
	case *ssa.MapUpdate:
		m.changeEntries(instr.Map)
	case *ssa.MakeInterface:
		m.lockClause(instr.X.Type())
	}
}

// waitsOrSends is false for a select that only looks whether a context is done.
func waitsOrSends(choice *ssa.Select) bool {
	for _, state := range choice.States {
		call, isCall := state.Chan.(*ssa.Call)
		if !isCall || calleeName(call) != "(context.Context).Done" {
			return true
		}
	}
	return choice.Blocking
}

func (m *marker) call(site ssa.CallInstruction) {
	common := site.Common()
	if builtin, ok := common.Value.(*ssa.Builtin); ok {
		m.builtin(builtin.Name(), common.Args)
		return
	}
	if body := rangeBody(common); body != nil {
		m.pos = body.Pos()
	} else if common.Pos().IsValid() {
		m.pos = common.Pos()
	}
	callee, kept := loops.Callee(common), m.calls[site]
	for _, arg := range common.Args {
		m.functions(arg)
	}
	if callee.Func == nil {
		m.functions(common.Value)
		return
	}
	if callee.Func.Pkg() == nil {
		return
	}
	m.noteTransaction(callee.Func, site)
	m.noteInterceptor(site, callee.Func)
	known, path := catalog.Match(callee), callee.Func.Pkg().Path()
	switch {
	case known.Role != catalog.None && known.Library.IsDataLayer(), catalog.Owner(path) != nil:
		m.libraryCall(site, callee, known)
	case !inModule(path, m.pkg.module) && callee.Func.Pkg() != m.pkg.types:
		m.foreignCall(site, callee)
	case purity.Of(callee.Func) == purity.Waits: // a lock of the module's own making
		m.add(certain{hazard.Locks, catalog.DisplayName(callee)})
	case kept != nil:
		m.add(ownCall{kept})
	}
}

// An ownCall is a call of a function or interface method of the module.
type ownCall struct{ *call }

// A functionValue is called, or handed to a call, which counts as running it.
type functionValue struct {
	from []origin

	// isOption is set for ent's predicates and orders, which the library makes and which run no
	// code of the application's.
	isOption bool
}

// functions marks a value that is a function, or a list of them.
func (m *marker) functions(v ssa.Value) {
	v = loops.Unwrap(v)
	t := v.Type()
	if list, isList := loops.Core(t).(*types.Slice); isList {
		t = list.Elem()
	}
	if !isFunc(t) || isCancelFunc(t) {
		return
	}
	m.add(functionValue{m.trace(v), loops.IsSelectorOption(t)})
}

func (m *marker) libraryCall(site ssa.CallInstruction, callee catalog.Callee, known catalog.Call) {
	name := catalog.DisplayName(callee)
	switch kept := m.calls[site]; {
	case known.Role.Sends():
		m.add(statement{kept, m.handleOf(site.Common())})
	case known.Role != catalog.None:
	case !catalog.IsQuiet(callee.Func):
		m.add(unlisted{callee.Func, name})
	}
	m.texts(site.Common(), callee.Func, known)
	m.shapesByCall(callee.Func)
	m.nestedWrite(site.Common(), name)
}

// An unlisted function of a data layer may do anything, unless the user has declared what.
type unlisted struct {
	callee *types.Func
	name   string
}

// A foreignCall is one into the standard library, or into a dependency that may not have been read.
type foreignCall struct {
	kept   *call // nil if it cannot lead to a query
	callee *types.Func
	class  purity.Class

	mayReachDatabase, hasClient bool
}

func (m *marker) foreignCall(site ssa.CallInstruction, callee catalog.Callee) {
	common, fn := site.Common(), callee.Func
	c := foreignCall{kept: m.calls[site], callee: fn, class: purity.Of(fn)}
	if c.class == purity.Lock || c.class == purity.Unlock {
		m.mutexCall(site, c.class)
		return
	}
	if !c.class.LeavesArguments() {
		m.handedObjects(common)
	}
	if c.class == purity.Fills {
		m.changeArguments(common.Args)
	}
	isStandard := m.pkg.isStandard(fn.Pkg().Path())
	if !c.class.IsPure() {
		m.register(common, fn)
	}
	if usesFiles(fn) {
		m.add(certain{hazard.UsesFiles, catalog.DisplayName(callee)})
	}
	if decodes(fn) {
		m.add(decoding{fn})
	}
	if c.class == purity.Unlisted && !isStandard {
		c.mayReachDatabase = m.pkg.hidesDatabase(fn.Pkg()) || takesHandle(common) || m.pkg.ownsHandle(fn)
		c.hasClient = m.pkg.ownsClient(fn) || takesClient(common)
	}
	isQuiet := c.class.IsPure() && !c.class.Prints() || c.class == purity.Unlisted && isStandard && !common.IsInvoke()
	if !isQuiet {
		m.add(c)
	} else if c.class == purity.Unlisted && fn.Signature().Recv() != nil {
		m.add(standardMethod{fn})
	}
}

// A handedObject is given to code that is not read, as in sort.Sort(list). That may call any method
// of the interface.
type handedObject struct {
	from  []origin
	iface *types.Interface
}

func (m *marker) handedObjects(common *ssa.CallCommon) {
	for _, arg := range common.Args {
		if iface, ok := arg.Type().Underlying().(*types.Interface); ok && isTraced(arg.Type()) {
			m.add(handedObject{m.trace(arg), iface})
		}
	}
}
