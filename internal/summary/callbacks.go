package summary

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// A registration is code of the module that another package is handed and may keep, to run it in a
// later call: bus.Subscribe(topic, charge) makes bus.Publish(topic) a write.
type registration struct {
	keeper string // the type whose methods may run it, or the package if any of its functions may
	what   suspect

	// The types of its parameters. A handler that is given a *gin.Context is not run by that context's methods.
	given []string
}

// A handover says that values of one type are made from, or given, those of another, and so may come
// by their callbacks: machine := fsm.New(config), or topic := bus.Topic().
type handover struct{ from, to *types.TypeName }

// register records what a call of code that is not read may keep.
func (m *marker) register(common *ssa.CallCommon, callee *types.Func) {
	if m.body.out.inTest || loops.Match(common).Role != catalog.None || callee.Pkg().Path() == "context" {
		return
	}
	m.recordHandovers(common, callee)
	for _, arg := range common.Args {
		for _, part := range loops.Spread(arg) {
			if isFunc(loops.Unwrap(part).Type()) || types.IsInterface(part.Type()) {
				m.registerArgument(part, callee)
			}
		}
	}
}

func (m *marker) registerArgument(arg ssa.Value, callee *types.Func) {
	made, recv := madeType(callee), callee.Signature().Recv()
	if made != nil {
		m.keep(objectID(made), arg)
	}
	switch declared := catalog.Named(arg.Type()); {
	case m.pkg.isStandard(callee.Pkg().Path()): // sort.Slice and Once.Do run their argument and forget it
	case callee.Signature().TypeParams() != nil: // so does a generic helper, such as lo.Map
	case types.IsInterface(arg.Type()) && declared != nil && declared.Obj().Pkg() == callee.Pkg():
		m.keep(callee.Pkg().Path(), arg)
	case recv != nil:
		m.keep(typeID(recv.Type()), arg)
	case made == nil:
		m.keep(callee.Pkg().Path(), arg)
	}
}

// registerField records cache.OnEvicted = save.
func (m *marker) registerField(store *ssa.Store) {
	if !isFunc(store.Val.Type()) && !types.IsInterface(store.Val.Type()) && !holdsFuncs(store.Val.Type()) || m.body.out.inTest {
		return
	}
	if owner, field := loops.FieldOf(store.Addr); field != nil && m.isForeign(field.Pkg()) {
		m.keep(typeID(owner.Type()), store.Val)
	}
}

func (m *marker) isForeign(pkg *types.Package) bool {
	return pkg != nil && pkg != m.pkg.types && !inModule(pkg.Path(), m.pkg.module)
}

func (m *marker) keep(keeper string, v ssa.Value) {
	value := loops.Unwrap(v)
	iface, isInterface := v.Type().Underlying().(*types.Interface)
	switch signature, isFunction := loops.Core(value.Type()).(*types.Signature); {
	case isFunction:
		var given []string
		for param := range signature.Params().Variables() {
			given = append(given, typeID(param.Type()))
		}
		m.pkg.registered = append(m.pkg.registered, registration{keeper, functionValue{from: m.trace(value)}, given})
	case holdsFuncs(value.Type()):
		m.pkg.registered = append(m.pkg.registered, registration{keeper: keeper, what: functionValue{from: m.trace(value)}})
	case isInterface && isTraced(v.Type()):
		m.pkg.registered = append(m.pkg.registered, registration{keeper: keeper, what: handedObject{m.trace(v), iface}})
	}
}

// madeType returns the type of its own package that a function returns, or nil.
func madeType(fn *types.Func) *types.TypeName {
	for result := range fn.Signature().Results().Variables() {
		if named := catalog.Named(result.Type()); named != nil && named.Obj().Pkg() == fn.Pkg() {
			return named.Obj()
		}
	}
	return nil
}

func (m *marker) recordHandovers(common *ssa.CallCommon, callee *types.Func) {
	to := madeType(callee)
	if recv := callee.Signature().Recv(); to == nil && recv != nil && catalog.Named(recv.Type()) != nil {
		to = catalog.Named(recv.Type()).Obj()
	}
	if to == nil {
		return
	}
	for _, operand := range loops.Operands(common) {
		for _, part := range loops.Spread(operand) {
			// Within one package only, or a request would lead from every handler to every client.
			if from := catalog.Named(loops.Unwrap(part).Type()); from != nil && from.Obj().Pkg() == to.Pkg() && from.Obj() != to {
				m.pkg.handovers[handover{from.Obj(), to}] = true
			}
		}
	}
}

// A standardMethod does nothing of note, unless its receiver has kept a callback.
type standardMethod struct{ callee *types.Func }

func (s standardMethod) judge(v *verdict, _ *mark) { v.runRegistered(s.callee) }

// runRegistered counts only what registered code is seen to write. Most of it never runs in that
// call, and its locks and unknowns would stand in the way of every use of the dependency.
func (v *verdict) runRegistered(callee *types.Func) {
	if !v.isFinal {
		return
	}
	if v.registeredWrites == nil {
		v.indexRegistered()
	}
	if len(v.registeredWrites) == 0 {
		return
	}
	keepers := []string{callee.Pkg().Path()}
	if recv := callee.Signature().Recv(); recv != nil {
		keepers = append(keepers, typeID(recv.Type()))
	}
	for _, keeper := range keepers {
		if cause := v.registeredWrites[keeper]; cause != "" {
			v.add(hazard.Writes, cause+", in a callback of "+callee.Pkg().Name())
		}
	}
}

func (p *Program) indexRegistered() {
	p.registeredWrites = map[string]string{}
	heirs := map[string][]string{}
	for _, pkg := range p.ordered {
		for h := range pkg.handovers {
			heirs[objectID(h.from)] = append(heirs[objectID(h.from)], objectID(h.to))
		}
	}
	for _, pkg := range p.ordered {
		for _, r := range pkg.registered {
			if p.registeredWrites[r.keeper] == "" && !r.servesRequests() {
				found := p.direct.at(&mark{what: r.what})
				p.spreadWrite(r, cmp.Or(found[hazard.Writes], found[hazard.WritesCache]), heirs)
			}
		}
	}
}

// servesRequests finds an HTTP handler. Only a request runs it, and sending one is a hazard of its own.
func (r registration) servesRequests() bool {
	if object, ok := r.what.(handedObject); ok {
		return object.iface.NumMethods() == 1 && object.iface.Method(0).Name() == "ServeHTTP"
	}
	return slices.Contains(r.given, "net/http.Request")
}

func (p *Program) spreadWrite(r registration, cause string, heirs map[string][]string) {
	for work := []string{r.keeper}; cause != "" && len(work) > 0; work = work[1:] {
		if keeper := work[0]; p.registeredWrites[keeper] == "" && !slices.Contains(r.given, keeper) {
			p.registeredWrites[keeper] = cause
			work = append(work, heirs[keeper]...)
		}
	}
}
