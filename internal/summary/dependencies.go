package summary

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// ownsHandle reports whether a method's own type holds a handle. It tells that a package can reach
// a database where the host gives no facts of it.
func (p *Package) ownsHandle(method *types.Func) bool { return p.holdings(method).handle }

// ownsClient reports whether a method's own type holds a client for HTTP or RPC, as an SDK's does.
func (p *Package) ownsClient(method *types.Func) bool { return p.holdings(method).client }

type holdings struct{ handle, client bool }

func (p *Package) holdings(method *types.Func) holdings {
	recv := method.Signature().Recv()
	if recv == nil || catalog.Named(recv.Type()) == nil {
		return holdings{}
	}
	named := catalog.Named(recv.Type())
	found, known := p.held[named.Obj()]
	if !known {
		found = holdings{catalog.Holds(named, catalog.IsHandle), catalog.Holds(named, isClient)}
		p.held[named.Obj()] = found
	}
	return found
}

func takesClient(common *ssa.CallCommon) bool {
	return slices.ContainsFunc(common.Args, func(arg ssa.Value) bool { return isClient(loops.Unwrap(arg).Type()) })
}

var clients = []string{
	"net/http.Client", "net/http.RoundTripper", "net/rpc.Client", "github.com/valyala/fasthttp.Client",
	"google.golang.org/grpc.ClientConn", "google.golang.org/grpc.ClientConnInterface",
}

func isClient(t types.Type) bool {
	if iface, ok := t.Underlying().(*types.Interface); ok {
		for method := range iface.Methods() {
			if method.Name() == "Do" && catalog.Signature(method) == "Do(*http.Request) (*http.Response, error)" {
				return true
			}
		}
	}
	named := catalog.Named(t)
	return named != nil && slices.Contains(clients, objectID(named.Obj()))
}

// A registration is code of the module that a dependency is handed and may keep, to run it in a
// later call: bus.Subscribe(topic, charge) makes bus.Publish(topic) a write.
type registration struct {
	keeper string // the type whose methods may run it, or the package if any of its functions may
	what   suspect
}

func (m *marker) register(common *ssa.CallCommon, callee *types.Func) {
	if m.body.out.inTest || callee.Signature().TypeParams() != nil || loops.Match(common).Role != catalog.None {
		return // a generic helper, such as lo.Map, runs its argument and forgets it
	}
	for _, arg := range common.Args {
		for _, part := range loops.Spread(arg) {
			value, named := loops.Unwrap(part), catalog.Named(part.Type())
			if isFunc(value.Type()) {
				m.pkg.registered = append(m.pkg.registered, registration{keeperOf(callee), functionValue{from: m.trace(value)}})
			} else if iface, ok := part.Type().Underlying().(*types.Interface); ok && named != nil && named.Obj().Pkg() == callee.Pkg() {
				m.pkg.registered = append(m.pkg.registered, registration{callee.Pkg().Path(), handedObject{m.trace(part), iface}})
			}
		}
	}
}

// keeperOf names the receiver of a method, or the type that a constructor returns, or else the package.
func keeperOf(fn *types.Func) string {
	if recv := fn.Signature().Recv(); recv != nil {
		return typeID(recv.Type())
	}
	for result := range fn.Signature().Results().Variables() {
		if id := typeID(result.Type()); strings.HasPrefix(id, fn.Pkg().Path()+".") {
			return id
		}
	}
	return fn.Pkg().Path()
}

// runRegistered counts only what registered code is seen to write. Most of it never runs in that
// call, and its locks and unknowns would stand in the way of every use of the dependency.
func (v *verdict) runRegistered(callee *types.Func) {
	if v.registeredWrites == nil {
		v.indexRegistered()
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
	for _, pkg := range p.ordered {
		for _, r := range pkg.registered {
			if p.registeredWrites[r.keeper] == "" {
				p.registeredWrites[r.keeper] = p.direct.at(&mark{what: r.what})[hazard.Writes]
			}
		}
	}
}
