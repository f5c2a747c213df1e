package summary

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/hazard"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// A verdict gathers what some marks are by themselves, and the functions that they may run.
// Whatever it cannot see is a hazard.
type verdict struct {
	*Program
	isFinal  bool // see hazardState
	inCallee bool // the marks are those of a function that is called, and not the code in question

	found   hazard.Set
	callees []*function
	made    []origin // kept by runMade
}

func (v *verdict) add(kind hazard.Kind, cause string) { v.found.Add(kind, cause) }

func (c certain) judge(v *verdict, _ *mark) { v.add(c.kind, c.cause) }

func (s statement) judge(v *verdict, m *mark) {
	if f := v.callee(s.call); f != nil { // the user has declared what it does
		v.callees = append(v.callees, f)
		return
	}
	v.add(hazard.Reads, s.known.Name)
	if v.mayBePostgresTransaction(s.handle) {
		v.add(hazard.InTransaction, s.known.Name)
	}
	if v.isFinal {
		v.add(hazard.Intercepted, v.interceptorOf(s.known.Library, m.in.pkg.types))
	}
	if v.mayRunWritingMethod(m.in.pkg.types, calledOnRows) {
		v.add(hazard.Writes, "a hook or scanner")
	}
	switch {
	case s.known.Role == catalog.Write && s.known.Library.KeyValue:
		v.add(hazard.WritesCache, s.known.Name)
	case s.known.Role == catalog.Write, s.sql >= len(s.args):
		v.add(hazard.Writes, s.known.Name)
	case s.known.Role == catalog.Read:
		v.readTexts(s.args[s.sql].from, s.known.Name) // its builder need not carry any
	default:
		wholeText{s.args[s.sql].from, s.known.Name}.judge(v, m)
	}
}

func (t wholeText) judge(v *verdict, _ *mark) {
	if !v.readTexts(t.from, t.name) {
		v.add(hazard.UnknownSQL, t.name)
	}
}

// readTexts judges the statements among some origins, and reports whether all are statements.
func (v *verdict) readTexts(from []origin, sender string) (allKnown bool) {
	values := v.resolve(from)
	for _, o := range values {
		switch {
		case o.Kind == fromText && sqltext.VerbOf(o.Name) != sqltext.Read:
			v.add(hazard.Writes, sender)
		case o.Kind == fromText, o.Kind == fromClause:
			v.found.Include(hazardsOf(sqltext.ConductOf(o.Name)))
		}
	}
	return has(values, fromText) && !slices.ContainsFunc(values, func(o origin) bool { return o.Kind != fromText && o.Kind != fromClause })
}

// judge takes an unknown part of a known SELECT for names or placeholders, which write nothing but
// may be RANDOM().
func (f fragment) judge(v *verdict, _ *mark) {
	for _, o := range v.resolve(f.from) {
		switch o.Kind {
		case fromConst:
			text, _ := strconv.Unquote(o.Name)
			v.found.Include(hazardsOf(sqltext.ConductOf(text)))
		case fromText:
			if sqltext.VerbOf(o.Name) == sqltext.Read {
				v.found.Include(hazardsOf(sqltext.ConductOf(o.Name)))
			}
		case fromNothing:
		default:
			v.add(hazard.Volatile, "a part of the SQL that is not known")
		}
	}
}

func (u unlisted) judge(v *verdict, _ *mark) {
	switch f := v.function(funcID(u.callee), u.callee); {
	case f != nil && f.stated != "":
		v.callees = append(v.callees, f)
	case endsTransaction(u.callee):
		v.add(hazard.Writes, u.name)
	default:
		v.add(hazard.UnlistedMethod, u.name)
	}
}

// endsTransaction reports whether a library method changes what later reads can see or do,
// though it is no query.
func endsTransaction(method *types.Func) bool {
	return method.Name() == "Commit" || method.Name() == "Close" || strings.HasPrefix(method.Name(), "Rollback")
}

func (f functionValue) judge(v *verdict, m *mark) {
	for _, o := range f.from {
		if v.inCallee && m.in.isArgument(o) {
			continue // the caller's mark stands for it
		}
		for _, value := range v.resolveOne(o) {
			switch value.Kind {
			case fromFunc:
				v.run(value, m)
			case fromMaker:
				v.runMade(value, m)
			case fromUnknown:
				if !f.isOption {
					v.add(hazard.Unresolved, "a function value")
				}
			}
		}
	}
}

// runMade judges a function such as sync.OnceFunc(charge). It does nothing that its maker, or a
// function that the maker was given, could not.
func (v *verdict) runMade(made origin, m *mark) {
	if slices.Contains(v.made, made) {
		return
	}
	v.made = append(v.made, made)
	if maker, ok := made.obj.(*types.Func); ok {
		v.runUnread(maker, m)
	}
	if made.call == nil {
		return
	}
	for _, arg := range made.call.args {
		if arg.isFunc {
			functionValue{from: v.resolve(arg.from)}.judge(v, m)
		}
	}
}

// isArgument reports whether an origin is a parameter, other than the receiver, of a declared function.
func (f *function) isArgument(o origin) bool {
	if o.Kind != fromParam || f.obj == nil || o.Name != f.id {
		return false
	}
	return o.Index > 0 || f.obj.Signature().Recv() == nil
}

func (v *verdict) run(value origin, m *mark) {
	if f := v.functionValue(value); f != nil {
		v.callees = append(v.callees, f)
	} else if fn, ok := value.obj.(*types.Func); ok {
		v.runUnread(fn, m)
	} else {
		v.add(hazard.Unresolved, "a function value")
	}
}

// runUnread judges a function that has no summary by its name and signature alone.
func (v *verdict) runUnread(fn *types.Func, m *mark) {
	callee := catalog.Callee{Func: fn}
	name, known := catalog.DisplayName(callee), catalog.Match(callee)
	switch {
	case fn.Pkg() == nil:
	case known.Role == catalog.Write:
		v.add(hazard.Writes, name)
	case known.Role.Sends():
		v.add(hazard.UnknownSQL, name)
	case known.Role != catalog.None:
	case catalog.Owner(fn.Pkg().Path()) != nil:
		if !catalog.IsQuiet(fn) {
			unlisted{fn, name}.judge(v, m)
		}
	case isAbstract(fn):
		v.add(hazard.Unresolved, name)
	case v.isOurs(fn.Pkg()):
		v.runOwn(fn)
	default:
		hides := slices.ContainsFunc(v.ordered, func(pkg *Package) bool { return pkg.hidesDatabase(fn.Pkg()) })
		foreignCall{callee: fn, class: purity.Of(fn), mayReachDatabase: hides}.byClass(v, m)
	}
}

// runOwn judges a function of the module that has no summary. Under facts that means that it does
// nothing of note; otherwise its body was not read, as that of a mock or a generated client is not.
func (v *verdict) runOwn(fn *types.Func) {
	if v.whole || v.packages[fn.Pkg()] != nil {
		v.add(hazard.Unresolved, catalog.DisplayName(catalog.Callee{Func: fn}))
	}
}

func isAbstract(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	return recv != nil && types.IsInterface(recv.Type())
}

func (c ownCall) judge(v *verdict, m *mark) {
	f := v.callee(c.call)
	if f != nil {
		v.callees = append(v.callees, f)
	}
	switch {
	case c.iface != nil: // a directive does not vouch for every implementation
		if !v.dispatch(c.call, m) && catalog.Signature(c.callee) != "Scan(...any) (error)" { // Scan stands for a row
			v.add(hazard.Unresolved, catalog.DisplayName(catalog.Callee{Func: c.callee}))
		}
	case f == nil:
		v.runOwn(c.callee)
	}
}

// dispatch runs the methods behind an interface call, and reports whether there can be no others.
func (v *verdict) dispatch(c *call, m *mark) (complete bool) {
	complete = true
	for _, found := range v.choicesAt(c) {
		v.choose(found, m)
		complete = complete && !found.partial
	}
	// A choice leaves out what is named like a test double, but the program may really use one.
	for _, o := range v.resolve(c.args[0].from) {
		if o.Kind == fromType && v.doubles[o.Name] {
			v.runMethod(o, c.callee, m)
		}
	}
	return complete
}

func (v *verdict) choose(found *choice, m *mark) {
	v.callees = append(v.callees, found.function)
	for _, callee := range found.library {
		v.runUnread(callee.Func, m)
	}
	for _, method := range found.unread {
		v.runUnread(method, m)
	}
}

func (v *verdict) runMethod(receiver origin, method *types.Func, m *mark) {
	if receiver.obj == nil {
		return
	}
	obj, _, _ := types.LookupFieldOrMethod(receiver.obj.Type(), true, method.Pkg(), method.Name())
	if fn, ok := obj.(*types.Func); ok {
		v.run(origin{Kind: fromFunc, Name: funcID(fn), obj: fn.Origin()}, m)
	}
}

func (h handedObject) judge(v *verdict, m *mark) {
	for _, o := range v.resolve(h.from) {
		if o.Kind != fromType || o.obj == nil || !v.isOurs(o.obj.Pkg()) {
			continue
		}
		for method := range h.iface.Methods() {
			v.runMethod(o, method, m)
		}
	}
}

func (c foreignCall) judge(v *verdict, m *mark) {
	if f := v.function(funcID(c.callee), c.callee); f != nil && c.class == purity.Unlisted {
		v.callees = append(v.callees, f)
		return
	}
	c.byClass(v, m)
	if c.kept != nil && c.kept.iface != nil && !c.class.Prints() {
		c.implementations(v, m)
	}
}

// implementations runs what the module puts behind an interface of another package.
func (c foreignCall) implementations(v *verdict, m *mark) {
	v.dispatch(c.kept, m)
	if !has(v.resolve(c.kept.args[0].from), fromUnknown) {
		return
	}
	if v.byMethod == nil {
		v.indexWiring()
	}
	wired := v.wiredTo(c.kept.iface)
	for _, named := range v.byMethod[c.callee.Name()] {
		if wired[typeID(named)] && v.isOurs(named.Obj().Pkg()) {
			v.runMethod(origin{obj: named.Obj()}, c.callee, m)
		}
	}
	if !v.whole && c.class == purity.Unlisted && !IsStandard(c.callee.Pkg().Path()) {
		v.add(hazard.Unresolved, catalog.DisplayName(catalog.Callee{Func: c.callee})) // an importer may implement it
	}
}

func (c foreignCall) byClass(v *verdict, m *mark) {
	name := func() string { return catalog.DisplayName(catalog.Callee{Func: c.callee}) }
	switch {
	case c.class == purity.Lock, c.class == purity.Unlock:
		v.add(hazard.Locks, name())
	case c.class == purity.Waits:
		v.add(hazard.Waits, name())
	case c.class == purity.Network:
		v.add(hazard.Network, name())
	case c.class == purity.Dynamic:
		v.add(hazard.Unresolved, name())
	case c.class.Prints() && m.in != nil && v.mayRunWritingMethod(m.in.pkg.types, calledToPrint):
		v.add(hazard.Writes, "a method that "+name()+" may call")
	case c.class != purity.Unlisted:
	case c.mayReachDatabase:
		v.add(hazard.UnreadCode, name())
	case c.hasClient:
		v.add(hazard.Network, name())
	}
	v.runRegistered(c.callee)
}
