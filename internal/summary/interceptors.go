package summary

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

// An interceptor is code that a library runs around every query: a tenant scope, a default limit,
// an audit trail. It may treat one batch otherwise than many queries.
type interceptor struct {
	library string
	cause   string
	what    suspect // nil if its code cannot be judged
}

// noteInterceptor records the calls that install one.
func (m *marker) noteInterceptor(call ssa.CallInstruction, callee *types.Func) {
	if !slices.Contains(installers, callee.Name()) || m.body.out.inTest || m.pkg.isGenerated(call.Pos()) || m.pkg.types.Path() == "gorm.io/plugin/dbresolver" {
		return
	}
	operands := loops.Operands(call.Common())
	if callee.Signature().Recv() == nil || len(operands) < 2 {
		return
	}
	installed, library := operands[len(operands)-1], catalog.Owner(callee.Pkg().Path())
	install := func(library *catalog.Library, what suspect) {
		m.pkg.interceptors = append(m.pkg.interceptors, interceptor{library.Name, "installed in " + m.body.out.shortName(), what})
	}
	switch name := callee.Name(); {
	case name == "Intercept":
		if isOfEnt(callee) {
			install(catalog.Ent, nil)
		}
	case library == nil:
	case name == "Register" || name == "Replace":
		if isGORM(library) && isFunc(installed.Type()) && !isForWrites(operands[0]) {
			install(library, functionValue{from: m.trace(installed)})
		}
	case name == "Use":
		if isGORM(library) && m.isUnreadPlugin(loops.Unwrap(installed).Type()) {
			install(library, nil)
		}
	default:
		if iface, ok := installed.Type().Underlying().(*types.Interface); ok {
			install(library, handedObject{m.trace(installed), iface})
		}
	}
}

var installers = []string{"Intercept", "Register", "Replace", "Use", "AddQueryHook", "WithQueryHook", "AddHook"}

func isGORM(library *catalog.Library) bool {
	return library == catalog.GORM || library == catalog.JinzhuGORM
}

func isOfEnt(method *types.Func) bool {
	client := method.Pkg().Scope().Lookup("Client")
	return client != nil && catalog.IsEntClient(types.NewPointer(client.Type()))
}

// isForWrites reports whether a chain such as db.Callback().Create().Before(...) is one that no read runs.
func isForWrites(chain ssa.Value) bool {
	for call, ok := chain.(*ssa.Call); ok && len(call.Call.Args) > 0; call, ok = call.Call.Args[0].(*ssa.Call) {
		if fn := loops.Callee(&call.Call).Func; fn != nil && slices.Contains([]string{"Create", "Update", "Delete"}, fn.Name()) {
			return true
		}
	}
	return false
}

// isUnreadPlugin is false for the module's own, whose calls of Register are seen.
func (m *marker) isUnreadPlugin(t types.Type) bool {
	named := catalog.Named(t)
	if named == nil || types.IsInterface(named) {
		return true
	}
	return m.isForeign(named.Obj().Pkg()) && !onlyObserves.MatchString(named.Obj().Pkg().Path())
}

var onlyObserves = regexp.MustCompile(`otel|opentelemetry|prometheus|dbresolver`)

// shapesByCall marks a method of GORM, unless it is one with which a callback only keeps notes.
func (m *marker) shapesByCall(callee *types.Func) {
	keepsNotes := slices.Contains([]string{"Get", "Set", "InstanceGet", "InstanceSet", "Explain", "Name"}, callee.Name())
	if callee.Signature().Recv() != nil && !keepsNotes && isGORM(catalog.Owner(callee.Pkg().Path())) {
		m.add(certain{hazard.ShapesQuery, callee.Name()})
	}
}

// shapesByField marks the use of a field of GORM's statement, unless it is the reading of one that a metric needs.
func (m *marker) shapesByField(address *ssa.FieldAddr) {
	_, field := loops.FieldOf(address)
	if field == nil || field.Pkg() == nil || field.Pkg().Path() != "gorm.io/gorm" {
		return
	}
	isSet := slices.ContainsFunc(loops.Users(address), func(user ssa.Instruction) bool {
		_, stores := user.(*ssa.Store)
		return stores && field.Name() != "Context"
	})
	if isSet || !slices.Contains(observedFields, field.Name()) {
		m.add(certain{hazard.ShapesQuery, field.Name()})
	}
}

var observedFields = []string{"Statement", "DB", "Config", "Dialector", "Error", "RowsAffected", "Table", "Schema", "Context", "SQL", "Vars", "DryRun"}

// interceptorOf says where the interceptor of a library comes from, in a binary that holds the
// package, or gives "" if there is none.
func (p *Program) interceptorOf(library *catalog.Library, pkg *types.Package) string {
	if p.intercepted == nil {
		p.indexInterceptors()
	}
	if library == nil {
		return ""
	}
	if library == catalog.GORMGen {
		library = catalog.GORM
	}
	return p.intercepted[interception{library.Name, pkg.Path()}]
}

type interception struct{ library, pkgPath string }

func (p *Program) indexInterceptors() {
	p.intercepted = map[interception]string{}
	for _, pkg := range p.ordered {
		for _, in := range pkg.interceptors {
			if p.intercepted[interception{in.library, pkg.types.Path()}] != "" || !p.matters(in) {
				continue
			}
			for path := range p.linkedWith([]string{pkg.types.Path()}) {
				p.intercepted[interception{in.library, path}] = in.cause
			}
		}
	}
}

// matters is false for an interceptor that only logs or measures.
func (p *Program) matters(in interceptor) bool {
	if in.what == nil {
		return true
	}
	found := p.direct.at(&mark{what: in.what})
	return found.ReachesDatabase() || found[hazard.ShapesQuery] != ""
}
