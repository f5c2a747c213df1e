package gormfix

import (
	"go/ast"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/ormfix"
)

// isBuilder leaves out the methods that make a handle.
func isBuilder(link ormfix.Link) bool {
	return inGORM(link.Func) && !slices.Contains([]string{"Session", "Begin", "BeginTx", "Set", "New", "LogMode"}, link.Name)
}

// readStored takes in the steps of a variable that is built for this query alone. Those under
// a condition may only filter, and alike for all keys.
func (l *leaf) readStored() *guard.Refusal {
	if l.generic != nil || !l.startsAtDB() {
		return nil
	}
	if l.stored = ormfix.Gather(l.site, l.handle, ormfix.ByResult, isBuilder); l.stored == nil {
		return nil
	}
	l.handle, l.steps = l.stored.Handle, append(stepsOf(l.stored.Links), l.steps...)
	for _, branch := range l.stored.Optional {
		added := &filter{site: l.site, chain: &chain{steps: l.addedBy(branch), finisher: l.finisher, isJinzhu: l.isJinzhu}}
		if l.site.Varies(branch.Cond) || !added.hasOnly("Where", "Not") || l.has("Raw", "Association") {
			return reusedChain.Refuse("gorm-optional-step", branch)
		}
		if refusal := added.readSteps(); refusal != nil {
			return refusal
		}
		if added.key != nil {
			return reusedChain.Refuse("gorm-optional-key", branch)
		}
	}
	return nil
}

func (l *leaf) addedBy(branch *ast.IfStmt) []step {
	return stepsOf(l.stored.AddedBy(l.site.Index, branch.Body.List[0], ormfix.ByResult, isBuilder))
}

func stepsOf(links []ormfix.Link) (steps []step) {
	for _, link := range links {
		steps = append(steps, step{link.CallExpr, link.Ident, link.NoSpread() != nil})
	}
	return steps
}

// optionalCode lists the source of the conditions that are not always there.
func (l *leaf) optionalCode() (code []ast.Node) {
	for _, branch := range l.stored.Optional {
		code = append(code, branch.Cond)
		for _, s := range l.addedBy(branch) {
			for _, arg := range s.Args {
				code = append(code, arg)
			}
		}
	}
	return code
}

// withOptional puts a chain into a variable, adds those conditions, and returns its name.
func (f *fetcher) withOptional(chain string) string {
	query := f.w.Name(f.stored.Var.Name())
	f.setup += query + " := " + chain + "\n"
	for _, branch := range f.stored.Optional {
		var calls []string
		for _, s := range f.addedBy(branch) {
			calls = append(calls, f.repeat(s.name.Name, s.CallExpr, s.Args))
		}
		f.setup += "if " + f.w.Text(branch.Cond) + " {\n" + query + " = " + ormfix.Join(query+"."+calls[0], calls[1:]...) + "\n}\n"
	}
	return query
}
