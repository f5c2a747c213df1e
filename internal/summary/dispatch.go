package summary

import (
	"go/types"
	"slices"
	"strconv"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/directive"
)

// A dispatch is an interface method together with the values that may be behind it. Without a
// receiver, these are all that the program wires to the interface.
type dispatch struct {
	iface    types.Type
	method   string
	receiver origin
}

// A choice is what an interface call may reach. Its function stands for all the implementations,
// so that many calls of a method with many implementations cost their sum, not their product.
type choice struct {
	function *function
	library  []catalog.Callee // methods of a data layer that implement an application's interface
	unread   []*types.Func    // the other methods that have no summary
	partial  bool             // there may be others
	members  map[*function]bool
}

func (p *Program) newChoice() *choice {
	p.choices++
	f := &function{id: "choice " + strconv.Itoa(p.choices)}
	p.funcs[f.id] = f
	return &choice{function: f, members: map[*function]bool{}}
}

func (c *choice) add(f *function) {
	if c.members[f] {
		return
	}
	c.members[f] = true
	all := c.function
	all.variants = append(all.variants, f)
	for i, result := range f.results {
		if i == len(all.results) {
			all.results = append(all.results, nil)
		}
		all.results[i] = union(all.results[i], rename(result, f, all)...)
	}
}

func (c *choice) include(other *choice) {
	if len(other.function.variants) > 0 {
		c.add(other.function)
	}
	c.unread = slices.Concat(c.unread, other.unread)
	c.library, c.partial = slices.Concat(c.library, other.library), c.partial || other.partial
}

// rename turns the parameters of one function into those of another.
func rename(from []origin, f, to *function) []origin {
	from = slices.Clone(from)
	for i, o := range from {
		if o.Kind == fromParam && o.Name == f.id {
			from[i].Name = to.id
		}
	}
	return from
}

// evaluateChoice gathers the effects of the variants, and reports whether any is new.
func (p *Program) evaluateChoice(all *function) (grew bool) {
	for _, f := range all.variants {
		for _, e := range p.effectsOf(f) {
			e.Callback, e.Each, e.Text = rename([]origin{e.Callback}, f, all)[0], rename(e.Each, f, all), rename(e.Text, f, all)
			e.Guards = slices.Clone(e.Guards)
			for i, g := range e.Guards {
				e.Guards[i].Param = rename([]origin{g.Param}, f, all)[0]
			}
			if f.obj != nil {
				e.prepend(unplacedStep(f.displayName(nil)))
			}
			grew = all.addEffect(e) || grew
		}
	}
	return grew
}

// choicesAt resolves an interface call by the values that reach its receiver, and where some
// of these are unknown, by what the program wires to the interface.
func (p *Program) choicesAt(c *call) []*choice {
	var found []*choice
	for _, receiver := range c.args[0].from {
		if next := p.choiceFor(receiver, c.iface, c.callee); !slices.Contains(found, next) && receiver.Kind != fromNothing {
			found = append(found, next)
		}
	}
	if found == nil {
		return []*choice{p.choiceFor(origin{}, c.iface, c.callee)}
	}
	return found
}

func (p *Program) choiceFor(receiver origin, iface types.Type, method *types.Func) *choice {
	values := p.resolveOne(receiver)
	// Any value may be an io.Writer or a fmt.Stringer: only a real flow says which one this is.
	wired := p.isOurs(interfacePackage(iface, method)) && (has(values, fromUnknown) || !has(values, fromType) && !has(values, fromFunc))
	if wired && !has(values, fromType) {
		return p.implementations(iface, method)
	}
	key := dispatch{iface, method.Name(), receiver}
	if receiver.Kind == fromUnknown {
		key.receiver.Kind = fromNothing
	}
	found := p.dispatches[key]
	if found != nil {
		return found
	}
	found = p.newChoice()
	p.dispatches[key] = found
	for _, o := range values {
		if o.Kind == fromType && o.obj != nil && !p.doubles[o.Name] {
			p.addMethod(found, o.obj.Type(), method)
		}
	}
	if wired {
		found.include(p.implementations(iface, method))
	}
	return found
}

func interfacePackage(iface types.Type, method *types.Func) *types.Package {
	if named := catalog.Named(iface); named != nil {
		return named.Obj().Pkg()
	}
	return method.Pkg()
}

// implementations returns the methods that the program puts behind an interface method.
func (p *Program) implementations(iface types.Type, method *types.Func) *choice {
	key := dispatch{iface: iface, method: method.Name()}
	found := p.dispatches[key]
	if found != nil {
		return found
	}
	found = p.newChoice()
	p.dispatches[key] = found // first, as a decorator may embed the interface
	implementers := p.implementers(iface, method.Name())
	for _, named := range implementers {
		p.addMethod(found, named, method)
	}
	if !p.whole && !slices.ContainsFunc(implementers, func(t *types.Named) bool { return !decorates(t, method.Name()) }) {
		if access := Guess(iface, method); access != directive.None {
			found.add(statedFunction(method, access))
			found.partial = true
		}
	}
	found.partial = found.partial || len(found.members)+len(found.library) == 0 || !p.whole && method.Exported()
	return found
}

// addMethod adds the method by which a concrete type implements an interface method.
func (p *Program) addMethod(found *choice, concrete types.Type, method *types.Func) {
	obj, path, _ := types.LookupFieldOrMethod(concrete, true, method.Pkg(), method.Name())
	declared, ok := obj.(*types.Func)
	if !ok {
		return
	}
	callee := catalog.Callee{Func: declared.Origin(), Receiver: concrete}
	switch f := p.function(funcID(declared), declared.Origin()); {
	case catalog.Match(callee).Role != catalog.None:
		found.library = append(found.library, callee)
	case f != nil:
		found.add(f)
	case isAbstract(declared):
		if inner := p.implementations(embeddedAt(concrete, path[:len(path)-1]), declared); inner != found {
			found.include(inner)
		}
	default:
		found.unread = append(found.unread, declared.Origin())
	}
}

// embeddedAt returns the type of the embedded field at the end of a path.
func embeddedAt(t types.Type, path []int) types.Type {
	for _, i := range path {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			t = pointer.Elem()
		}
		if fields, ok := t.Underlying().(*types.Struct); ok {
			t = fields.Field(i).Type()
		}
	}
	return t
}

// invokedAs returns the choices through which a method is called, and records their calls.
func (p *Program) invokedAs(f *function) []*function {
	name := f.obj.Name()
	for _, c := range p.invokers[name] {
		all := p.implementations(c.iface, c.callee).function
		if p.callers[all.id] == nil {
			for _, variant := range all.variants {
				variant.chosenBy = append(variant.chosenBy, all)
			}
		}
		p.callers[all.id] = append(p.callers[all.id], c)
	}
	delete(p.invokers, name)
	return f.chosenBy
}
