package summary

import (
	"go/types"
	"maps"
	"regexp"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
	"github.com/nplusonelint/nplusonelint/internal/loops"
)

var (
	repositoryName = regexp.MustCompile(`(?i)(repo|repository|store|dao|querier)$`)
	notADatabase   = regexp.MustCompile(`(?i)cache|mem(ory)?(store|repo)|blob|filestore|objectstore|keystore|git|restore$`)
	readingName    = regexp.MustCompile(`^([A-Z][a-z]+)*?(Get|Find|List|Count|Exists?|Has|Is|Fetch|Load|Select|Query|Search|Lookup|Sum|By)([A-Z]|$)`)
	writingName    = regexp.MustCompile(`^([A-Z][a-z]+)*?(Create|Add|Insert|Save|Put|Update|Upsert|Set|Delete|Remove|Increment|Mark)([A-Z]|$)`)
)

// Guess returns what a host that sees no implementation takes an interface method to do: it goes
// by the names, for a method that returns an error in an interface that is named like a repository.
func Guess(iface types.Type, method *types.Func) directive.Access {
	named, results := catalog.Named(iface), method.Signature().Results()
	if named == nil || results.Len() == 0 || !loops.IsError(results.At(results.Len()-1).Type()) {
		return directive.None
	}
	if name := named.Obj().Name(); !repositoryName.MatchString(name) || notADatabase.MatchString(name) {
		return directive.None
	}
	// The first verb decides: GetOrCreate reads, and UpdateByID writes.
	read, write := readingName.FindString(method.Name()), writingName.FindString(method.Name())
	switch {
	case write != "" && (read == "" || len(write) < len(read)):
		return directive.Write
	case read != "":
		return directive.Read
	}
	return directive.None
}

// Proved returns what the implementations of an interface method do for each call. It reports
// false if the program holds none.
func (p *Program) Proved(iface types.Type, method *types.Func) (directive.Access, bool) {
	found := p.implementations(iface, method)
	access, writesInLoop := directive.None, false
	for _, e := range p.effectsOf(found.function) {
		switch {
		case e.isCallback() || e.Lazy.Field != "" || e.Query.Loader != NoLoader || !p.settleStatement(&e):
		case e.Nested:
			writesInLoop = writesInLoop || e.Query.Write
		case e.Query.Write:
			return directive.Write, true
		default:
			access = directive.Read
		}
	}
	if access == directive.Read && writesInLoop {
		access = directive.Write
	}
	return access, len(found.members) > 0
}

// dropRedundant forgets the directives on interface methods that say what the linked program
// shows, because the code also tells the path to the query and the arguments that reach it.
func (p *Program) dropRedundant() {
	stated := p.stated
	p.stated = maps.Clone(stated)
	maps.DeleteFunc(p.stated, func(_ string, f *function) bool { return isAbstract(f.obj) })
	if len(p.stated) == len(stated) {
		return
	}
	var kept []*function
	for _, id := range slices.Sorted(maps.Keys(stated)) {
		if f := stated[id]; isAbstract(f.obj) {
			if access, ok := p.Proved(f.obj.Signature().Recv().Type(), f.obj); !ok || access != f.stated {
				kept = append(kept, f)
			}
		}
	}
	if len(kept) > 0 {
		p.forget()
	}
	for _, f := range kept {
		p.stated[f.id] = f
	}
}

// forget drops what was computed without some directives.
func (p *Program) forget() {
	for _, f := range p.funcs {
		f.solution = solution{}
	}
	clear(p.resolved)
}

// QuietsLoop reports whether an exported field holds a list that is fixed in the source, on which
// a loop around a query depends. A host that sees one package cannot know who else sets it.
func (p *Program) QuietsLoop(owner types.Type, field *types.Var) bool {
	if p.quieting == nil {
		p.quieting = map[string]bool{}
		seen := map[origin]bool{}
		for _, pkg := range p.ordered {
			for _, c := range pkg.callsInOrder() {
				for l := c.loop; l != nil; l = l.parent {
					if l.kind == loops.Collection && p.sizeOf(l.list) == fixedSize && len(p.reach(c, nil)) > 0 {
						p.markFields(l.list, seen)
					}
				}
			}
		}
	}
	return field.Exported() && p.quieting[fieldID(owner, field)]
}

func (p *Program) markFields(from []origin, seen map[origin]bool) {
	for _, o := range from {
		if o.Kind == fromField {
			p.quieting[o.Name] = true
		} else if o.Kind >= fromParam && !seen[o] {
			seen[o] = true
			p.markFields(p.sources(o), seen)
		}
	}
}
