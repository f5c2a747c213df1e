package summary

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// An Entry is the kind of code from which a function is reached. Of several, the greatest counts.
type Entry uint8

// The entries.
const (
	Unreached Entry = iota
	StartUp         // main or init, by plain calls
	Unseen          // a function value, or a package that is out of sight
	Job             // a loop that never ends
	Request         // a handler or a resolver
)

// Surroundings is what the whole program tells of the place of a finding.
type Surroundings struct {
	Entry Entry
	Rows  bool // the loop's list may be the rows of a query
}

// Surroundings describes the code at a node, which loop repeats unless it is nil.
func (p *Program) Surroundings(pkg *types.Package, at, loop ast.Node) Surroundings {
	around := Surroundings{Entry: Unseen}
	if p.packages[pkg] == nil {
		return around
	}
	calls := p.packages[pkg].callsInOrder()
	i, _ := slices.BinarySearchFunc(calls, at, func(c *call, at ast.Node) int { return int(c.pos - at.Pos()) })
	if i == len(calls) || calls[i].pos >= at.End() {
		return around
	}
	c := calls[i]
	around.Entry = max(p.entryOf(c.in), entryAround(c))
	for l := c.loop; l != nil; l = l.parent {
		around.Rows = around.Rows || l.stmt == loop && has(p.resolve(l.list), fromRows)
	}
	return around
}

// entryOf looks through all that may call a function.
func (p *Program) entryOf(start *function) Entry {
	if entry, ok := p.entries[start]; ok {
		return entry
	}
	entry, seen := Unreached, map[*function]bool{start: true}
	for work := []*function{start}; len(work) > 0 && entry < Request; work = work[1:] {
		f := work[0]
		if known, ok := p.entries[f]; ok {
			entry = max(entry, known)
			continue
		}
		entry = max(entry, p.ownEntry(f))
		var next []*function
		for _, c := range p.callers[f.id] {
			entry, next = max(entry, entryAround(c)), append(next, c.in)
		}
		if f.parent != nil {
			next = append(next, f.parent)
		} else if f.obj != nil && f.obj.Signature().Recv() != nil {
			next = append(next, p.invokedAs(f)...)
		}
		for _, caller := range next {
			if !seen[caller] {
				seen[caller], work = true, append(work, caller)
			}
		}
	}
	p.entries[start] = entry
	return entry
}

func entryAround(c *call) Entry {
	for l := c.loop; l != nil; l = l.parent {
		if l.kind == loops.Endless {
			return Job
		}
	}
	return Unreached
}

// ownEntry says how a function is reached other than by the calls that are known.
func (p *Program) ownEntry(f *function) Entry {
	switch {
	case f.servesRequests, f.isResolver():
		return Request
	case f.variants != nil:
		return Unreached
	case f.obj == nil: // a closure may be kept for later, and so may one in a variable's initialiser
		return Unseen
	case f.obj.Signature().Recv() == nil && (f.obj.Name() == "init" || f.obj.Name() == "main"):
		return StartUp
	case p.values[f.id], f.obj.Exported() && (!p.whole || p.isLibrary()):
		return Unseen
	case f.obj.Exported() && f.obj.Signature().Recv() != nil && p.mayBeCalledByDependency(f.obj):
		return Unseen
	}
	return Unreached
}

// isResolver goes by the name that gqlgen and graphql-go give such types.
func (f *function) isResolver() bool {
	if f.obj == nil || !f.obj.Exported() || f.obj.Signature().Recv() == nil {
		return false
	}
	return strings.HasSuffix(typeID(f.obj.Signature().Recv().Type()), "Resolver")
}

func (p *Program) isLibrary() bool {
	return !slices.ContainsFunc(p.ordered, func(pkg *Package) bool { return pkg.types.Name() == "main" })
}

// mayBeCalledByDependency reports whether a method's type is handed out as any, or as an interface with that method.
func (p *Program) mayBeCalledByDependency(method *types.Func) bool {
	owner := typeID(method.Signature().Recv().Type())
	if p.handedOut == nil {
		p.handedOut = map[string]bool{}
		for _, pkg := range p.ordered {
			for _, c := range pkg.conversions {
				for m := range c.to.Underlying().(*types.Interface).Methods() {
					if !p.isOurs(m.Pkg()) {
						p.handedOut[typeID(c.from)+"."+m.Name()] = true
					}
				}
			}
		}
	}
	return p.escapes[owner] || p.handedOut[owner+"."+method.Name()]
}

// requestTypes are the parameters by which a handler is known, without the version in their paths.
var requestTypes = []string{
	"net/http.Request", "github.com/gin-gonic/gin.Context", "github.com/labstack/echo.Context", "github.com/gofiber/fiber.Ctx",
	"github.com/valyala/fasthttp.RequestCtx", "connectrpc.com/connect.Request", "github.com/99designs/gqlgen/graphql.CollectedField",
}

func takesRequest(sig *types.Signature) bool {
	return slices.ContainsFunc(slices.Collect(sig.Params().Variables()), func(param *types.Var) bool { return isRequest(param.Type(), 0) })
}

// isRequest also knows an application's own context, which embeds its framework's, and a request of gRPC.
func isRequest(t types.Type, depth int) bool {
	named := catalog.Named(t)
	if named == nil || named.Obj().Pkg() == nil {
		return false
	}
	path, _, _ := strings.Cut(named.Obj().Pkg().Path()+"/", "/v"+majorVersion(named.Obj().Pkg().Path())+"/")
	if slices.Contains(requestTypes, strings.TrimSuffix(path, "/")+"."+named.Obj().Name()) {
		return true
	}
	fields, ok := named.Underlying().(*types.Struct)
	if !ok || depth == maxEmbedding {
		return false
	}
	return slices.ContainsFunc(slices.Collect(fields.Fields()), func(field *types.Var) bool {
		isMessage := field.Name() == "sizeCache" && strings.HasSuffix(named.Obj().Name(), "Request")
		return isMessage || (field.Embedded() || field.Name() == "Req" || field.Name() == "Request") && isRequest(field.Type(), depth+1)
	})
}

const maxEmbedding = 5

// majorVersion gives 4 for github.com/labstack/echo/v4.
func majorVersion(path string) string {
	return strings.TrimPrefix(path, strings.TrimRight(path, "0123456789"))
}

func usesFiles(fn *types.Func) bool {
	return fn.Pkg().Path() == "os" && fn.Signature().Recv() == nil && slices.Contains(fileFunctions, fn.Name())
}

var fileFunctions = []string{"Create", "CreateTemp", "MkdirAll", "Open", "OpenFile", "ReadDir", "ReadFile", "Remove", "RemoveAll", "Rename", "WriteFile"}
