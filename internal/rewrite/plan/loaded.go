package plan

import (
	"go/ast"
	"go/types"
	"slices"
)

// A Loaded is a read of the same loop whose rows are in a map before the loop starts. The code that
// collects the keys of a later read looks them up too:
//
//	for _, dog := range dogs {
//		owner := owners[dog.OwnerID]
//		cityIDs = append(cityIDs, owner.CityID)
//	}
type Loaded struct {
	Stmts []ast.Stmt // of the read, in one list
	Key   ast.Expr
	Map   string // may be set later, but before the code is spelled

	// Values has the variable that gets the map's entry, or a pointer to a copy of it, with "". If the entry is
	// a struct whose fields go into several variables, it has each of those with its field.
	Values map[*types.Var]string

	Found *types.Var // or nil

	HoldsTargets bool // the variable is a pointer, and the map holds what it points to
}

// After returns a site whose keys may come from the rows of earlier reads.
func (s *Site) After(loaded []*Loaded) *Site {
	site := *s
	site.loaded = loaded
	return &site
}

// Needs lists the earlier reads whose maps the plan's code mentions.
func (p *Plan) Needs() (needs []*Loaded) {
	for _, r := range p.replays {
		if r.loaded != nil && !slices.Contains(needs, r.loaded) {
			needs = append(needs, r.loaded)
		}
	}
	return needs
}

func (s *Site) loadedInto(v *types.Var) *Loaded {
	i := slices.IndexFunc(s.loaded, func(l *Loaded) bool {
		_, isSet := l.Values[v]
		return isSet && Encloses(s.Loop.Body, l.Stmts[0])
	})
	if i < 0 {
		return nil
	}
	return s.loaded[i]
}

func (s *Site) tellsIfLoaded(v *types.Var) bool {
	return v != nil && slices.ContainsFunc(s.loaded, func(l *Loaded) bool { return l.Found == v })
}

// holds reports whether a node is part of the read itself, and not of the checks on its error.
func (l *Loaded) holds(n ast.Node) bool {
	return slices.ContainsFunc(l.Stmts, func(stmt ast.Stmt) bool {
		if check, ok := stmt.(*ast.IfStmt); ok && check.Init != nil {
			stmt = check.Init
		}
		return Encloses(stmt, n)
	})
}

// copyLookup gives a key without a row the zero value, as the loop does if it carries on.
func (p *Plan) copyLookup(l *Loaded, v *types.Var) {
	e := p.ahead
	key := e.value(l.Key)
	if underlyingIs[*types.Pointer](p.Info.TypeOf(l.Key)) {
		key = e.target(l.Key)
	}
	name := e.rename(v)
	if l.HoldsTargets {
		e.nonNil = append(e.nonNil, name)
	}
	p.addStep(nil, name)
	last := &p.steps[len(p.steps)-1]
	if last.from, last.entry = l, "["+key+"]"; l.Values[v] != "" {
		last.entry += "." + l.Values[v]
	}
}

// lookupInto returns the right side of owner, ok := owners[id], which an earlier fix may have written, or nil.
func (e *evaluator) lookupInto(v *types.Var) ast.Expr {
	assign, ok := e.Parent(e.defs[v]).(*ast.AssignStmt)
	if !ok || e.varying == nil || len(assign.Lhs) != 2 || e.Var(assign.Lhs[0]) != v {
		return nil
	}
	lookup, ok := assign.Rhs[0].(*ast.IndexExpr)
	if !ok || len(assign.Rhs) != 1 {
		return nil
	}
	return e.valueOnly(lookup)
}

// valueOnly returns a copy of a lookup that gives only the value, as the original's type is that of two results.
func (x *Index) valueOnly(both *ast.IndexExpr) ast.Expr {
	return x.typed(&ast.IndexExpr{X: both.X, Lbrack: both.Lbrack, Index: both.Index, Rbrack: both.Rbrack})
}
