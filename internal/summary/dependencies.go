package summary

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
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
