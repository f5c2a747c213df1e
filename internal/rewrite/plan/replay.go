package plan

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// maxReplays bounds the chain of results that leads to a key.
const maxReplays = 4

// A replay is a step of the loop that the code which collects the keys makes too, since the key or an
// inner list comes from its result. It is a parse (parsing.go), or the lookup of an earlier read (loaded.go).
type replay struct {
	result *types.Var
	parse  *ast.CallExpr
	loaded *Loaded
}

// holds reports whether a node is part of what is replayed.
func (r *replay) holds(n ast.Node) bool {
	if r.loaded != nil {
		return r.loaded.holds(n)
	}
	return r.parse == n
}

// replayOf returns the step that gives a variable of the loop its value, or nil.
func (s *Site) replayOf(v *types.Var) *replay {
	if loaded := s.loadedInto(v); loaded != nil {
		return &replay{result: v, loaded: loaded}
	}
	if v == nil || !Within(s.Loop.Body, v.Pos()) {
		return nil
	}
	assign := s.DefiningAssignment(v)
	if assign == nil || s.Var(assign.Lhs[0]) != v {
		return nil
	}
	if call, _ := assign.Rhs[0].(*ast.CallExpr); len(assign.Lhs) > len(assign.Rhs) && s.parses(call) {
		return &replay{result: v, parse: call}
	}
	return nil
}

// copyReplay adds the replays that end in a statement.
func (p *Plan) copyReplay(stmt ast.Stmt) {
	first := stmt
	if branch, ok := stmt.(*ast.IfStmt); ok && branch.Init != nil {
		first = branch.Init
	}
	for _, r := range p.replays {
		switch {
		case r.loaded != nil && r.loaded.Stmts[len(r.loaded.Stmts)-1] == stmt:
			p.copyLookup(r.loaded, r.result)
		case r.parse != nil && p.Statement(r.parse) == first:
			p.copyParse(r)
		}
	}
}

// rename gives a replayed variable its own name, unless that could hide something.
func (e *evaluator) rename(v *types.Var) string {
	taken := edit.Names{}
	for _, name := range e.replayed {
		taken[name] = true
	}
	for n := range ast.Preorder(e.Func) {
		id, _ := n.(*ast.Ident)
		obj := e.Info.ObjectOf(id)
		if field, _ := obj.(*types.Var); obj == nil || field != nil && field.IsField() {
			continue
		}
		isLoopVariable := slices.ContainsFunc(e.loops(), func(l *Loop) bool { return l.variable(id.Name) != nil })
		taken[id.Name] = taken[id.Name] || isLoopVariable || !Within(e.Loop.Body, obj.Pos())
	}
	e.replayed[v] = taken.Take(v.Name())
	return e.replayed[v]
}
