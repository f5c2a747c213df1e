package summary

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// MayWrite describes a call between from and to that may change the database, directly or
// through what it calls, or that cannot be resolved. It returns "" if there is none.
func (p *Program) MayWrite(pkg *types.Package, from, to token.Pos) string {
	summary := p.packages[pkg]
	if summary == nil || len(summary.faults) > 0 {
		return "the package could not be analysed"
	}
	calls := summary.callsInOrder()
	first, _ := slices.BinarySearchFunc(calls, from, func(c *call, pos token.Pos) int { return cmp.Compare(c.pos, pos) })
	last, _ := slices.BinarySearchFunc(calls, to, func(c *call, pos token.Pos) int { return cmp.Compare(c.pos, pos) })
	calls = calls[first:last]
	body := span{from, to}
	repeated := slices.IndexFunc(calls, func(c *call) bool { return c.repeatedBy(body) })
	for _, c := range calls {
		if repeated >= 0 && c.in == calls[repeated].in && !c.repeatedBy(body) {
			continue // the loop ends after it, so no later iteration can see what it does
		}
		reason, callees := p.hazardAt(c, false)
		for i := 0; reason == "" && i < len(callees); i++ {
			reason = p.hazardOf(callees[i])
		}
		if reason != "" {
			return reason
		}
	}
	return ""
}

// repeatedBy reports whether the loop with that body can go on after the call.
func (c *call) repeatedBy(body span) bool {
	for l := c.loop; l != nil; l = l.parent {
		var block *ast.BlockStmt
		switch stmt := l.stmt.(type) {
		case *ast.ForStmt:
			block = stmt.Body
		case *ast.RangeStmt:
			block = stmt.Body
		}
		if block != nil && body == (span{block.Pos(), block.End()}) {
			return true
		}
	}
	return false
}

func (p *Package) callsInOrder() []*call {
	if p.sorted == nil {
		for _, f := range p.funcs {
			p.sorted = append(p.sorted, f.calls...)
		}
		slices.SortStableFunc(p.sorted, func(a, b *call) int { return cmp.Compare(a.pos, b.pos) })
	}
	return p.sorted
}

// hazardOf searches all that f may call.
func (p *Program) hazardOf(f *function) string {
	reachedBy := map[*function]*function{f: nil}
	for work := []*function{f}; len(work) > 0; work = work[1:] {
		reason, callees := p.hazardIn(work[0])
		if reason != "" {
			for g := work[0]; g != nil; g = reachedBy[g] {
				p.hazards[g] = reason
			}
			return reason
		}
		for _, callee := range callees {
			if _, seen := reachedBy[callee]; !seen {
				reachedBy[callee], work = work[0], append(work, callee)
			}
		}
	}
	for g := range reachedBy {
		p.hazards[g] = ""
	}
	return ""
}

func (p *Program) hazardIn(f *function) (string, []*function) {
	if reason, known := p.hazards[f]; known || f.hazard != "" {
		return cmp.Or(f.hazard, reason), nil
	}
	all := slices.Clip(f.variants)
	for _, c := range f.calls {
		reason, callees := p.hazardAt(c, true)
		if reason != "" {
			return reason, nil
		}
		all = append(all, callees...)
	}
	return "", all
}

// hazardAt judges a call by itself and lists what it may run. A function that is passed counts
// as run, so within a callee, calls of its own parameters need no second look.
func (p *Program) hazardAt(c *call, inCallee bool) (reason string, callees []*function) {
	if c.prints {
		if p.printingMayWrite(c.in.pkg.types) {
			return c.callee.Name() + " may call a method that writes", nil
		}
		return "", nil
	}
	for _, op := range append(slices.Clip(c.args), c.value) {
		for _, o := range op.from {
			if !op.isFunc || inCallee && o.Kind == fromParam && c.in.parent == nil {
				continue
			}
			for _, value := range p.resolveOne(o) {
				f := p.functionValue(value)
				if f != nil {
					callees = append(callees, f)
				} else if value.Kind != fromNothing && value.Kind != fromLiteral && !p.isHarmless(value) {
					return "a function value cannot be resolved", nil
				}
			}
		}
	}
	if c.callee == nil {
		return "", callees
	}
	reason, more := p.hazardOfCallee(c)
	return reason, append(callees, more...)
}

// isHarmless reports whether a function without a summary is one that cannot reach a database.
func (p *Program) isHarmless(value origin) bool {
	fn, ok := value.obj.(*types.Func)
	if !ok || fn.Pkg() == nil || isAbstract(fn) || p.whole && p.isOurs(fn.Pkg()) {
		return false
	}
	// Of a data layer, only plain functions such as pgx.RowToStructByName.
	return catalog.Owner(fn.Pkg().Path()) == nil || fn.Signature().Recv() == nil && catalog.Match(catalog.Callee{Func: fn}).Role == catalog.None
}

func isAbstract(fn *types.Func) bool {
	recv := fn.Signature().Recv()
	return recv != nil && types.IsInterface(recv.Type())
}

func (p *Program) hazardOfCallee(c *call) (string, []*function) {
	name := c.callee.Name()
	switch f := p.callee(c); {
	case f != nil && (c.iface == nil || f.hazard != ""): // a directive does not vouch for every implementation
		return "", []*function{f}
	case c.known.Role.Sends():
		if !p.onlyReads(c) {
			return c.known.Name + " may write", nil
		}
	case c.known.Role != catalog.None:
	case catalog.Owner(c.callee.Pkg().Path()) != nil:
		if endsTransaction(c.callee) {
			return name + " changes the connection", nil
		}
	case c.iface != nil:
		return p.hazardOfInterface(c)
	default:
		if !p.isHarmless(origin{obj: c.callee}) || slices.ContainsFunc(c.args, func(arg operand) bool { return arg.isHandle }) {
			return name + " cannot be resolved", nil
		}
	}
	return "", nil
}

func (p *Program) hazardOfInterface(c *call) (reason string, callees []*function) {
	choices := p.choicesAt(c)
	if p.isOurs(interfacePackage(c.iface, c.callee)) {
		choices = []*choice{p.implementations(c.iface, c.callee)}
	}
	for _, found := range choices {
		if found.partial && catalog.Signature(c.callee) != "Scan(...any) (error)" || len(found.library) > 0 { // Scan stands for a row
			return "the interface method " + c.callee.Name() + " cannot be resolved", nil
		}
		callees = append(callees, found.function)
	}
	return "", callees
}

// onlyReads reports whether every statement that the call may send is known to be a read.
func (p *Program) onlyReads(c *call) bool {
	if c.known.Role == catalog.Write || c.sql >= len(c.args) {
		return false
	}
	values := p.resolve(c.args[c.sql].from)
	return (c.known.Role == catalog.Read || len(values) > 0) && !slices.ContainsFunc(values, func(o origin) bool {
		if o.Kind == fromText {
			return sqltext.VerbOf(o.Name) != sqltext.Read
		}
		return c.known.Role != catalog.Read
	})
}
