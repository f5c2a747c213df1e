package plan

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
)

// maxReplays bounds the chain of results that leads to a key.
const maxReplays = 4

// A replay is a lookup in rows that an earlier fix has loaded, which the loop that collects the
// keys makes too, since the key or an inner list comes from its result.
type replay struct {
	call   *ast.CallExpr
	result *types.Var // nil if the call fills its arguments instead
	loaded *Loaded    // set in place of call, for a read that the same run batches

	// If the call is the scan of a loop that does nothing else but append each row to a list:
	loop   *ast.RangeStmt
	append *ast.AssignStmt
}

// holds reports whether a node is part of what is replayed.
func (r *replay) holds(n ast.Node) bool {
	if r.loaded != nil {
		return r.loaded.holds(n)
	}
	return r.call == n || r.append != nil && Within(r.append, n.Pos())
}

// replayOf returns the call that gives a variable of the loop or of a helper its value, or nil.
func (s *Site) replayOf(v *types.Var) *replay {
	if loaded := s.loadedInto(v); loaded != nil {
		return &replay{result: v, loaded: loaded}
	}
	if v == nil || v.Kind() != types.LocalVar || !Within(s.Loop.Body, v.Pos()) && !s.isForeignLocal(v) {
		return nil
	}
	if assign, ok := s.Parent(s.defs[v]).(*ast.AssignStmt); ok && len(assign.Lhs) > len(assign.Rhs) {
		if call, ok := assign.Rhs[0].(*ast.CallExpr); ok && (!s.parses(call) || s.Var(assign.Lhs[0]) == v) {
			return &replay{call: call, result: v}
		}
	}
	if len(s.uses[v]) == 0 || !s.startsBlank(v) {
		return nil
	}
	if r := s.collectorOf(v); r != nil {
		return r
	}
	return s.fillOf(v)
}

// fillOf returns the call that a variable's first mention is a destination of, or nil.
func (s *Site) fillOf(v *types.Var) *replay {
	var arg ast.Node = s.uses[v][0]
	for Is[*ast.SelectorExpr](s.Parent(arg)) || Is[*ast.UnaryExpr](s.Parent(arg)) {
		arg = s.Parent(arg)
	}
	dest, _ := arg.(ast.Expr)
	if call, ok := s.Parent(arg).(*ast.CallExpr); ok && slices.Contains(call.Args, dest) && s.filledBy(call, dest) == v {
		return &replay{call: call}
	}
	return nil
}

// collectorOf finds the loop that fills a list: it declares a row, scans it, checks for an error and appends.
func (s *Site) collectorOf(list *types.Var) *replay {
	assign, ok := s.Statement(s.uses[list][0]).(*ast.AssignStmt)
	if !ok || !s.appendsToItself(s.uses[list][0], list) {
		return nil
	}
	body, _ := s.Parent(assign).(*ast.BlockStmt)
	call, _ := assign.Rhs[0].(*ast.CallExpr)
	_, after, _ := s.Siblings(assign)
	if body == nil || len(after) > 0 || len(call.Args) != 2 || call.Ellipsis.IsValid() {
		return nil
	}
	row := s.Var(cmp.Or(AddressOf(call.Args[1]), call.Args[1]))
	if row == nil || !Within(body, row.Pos()) {
		return nil
	}
	r := s.fillOf(row)
	if r == nil || slices.ContainsFunc(s.uses[row], func(id *ast.Ident) bool { return !Within(r.call, id.Pos()) && !Within(call, id.Pos()) }) {
		return nil
	}
	r.append = assign
	switch loop := s.Parent(body).(type) {
	case *ast.RangeStmt:
		r.loop = loop
	case *ast.ForStmt: // until its query has been batched, this is a cursor
		if cursor := s.readCursor(loop); cursor != nil && s.batched[s.openedBy(cursor.Next)] {
			return &replay{call: s.openedBy(cursor.Next)}
		}
	}
	if r.loop == nil || s.readLoop(r.loop).List == nil || contains(body, Is[*ast.BranchStmt]) {
		return nil
	}
	return r
}

// filledBy returns the variable that an argument points into, if it is empty until the call.
func (s *Site) filledBy(call *ast.CallExpr, arg ast.Expr) *types.Var {
	place := cmp.Or(AddressOf(arg), arg)
	for sel, ok := place.(*ast.SelectorExpr); ok && AddressOf(arg) != nil; sel, ok = place.(*ast.SelectorExpr) {
		place = sel.X
	}
	v := s.Var(place)
	if v == nil || v.Kind() != types.LocalVar || !underlyingIs[*types.Pointer](s.Info.TypeOf(arg)) || !s.startsBlank(v) ||
		!Within(call, s.uses[v][0].Pos()) || s.repeatedWith(call) != s.repeatedWith(s.defs[v]) {
		return nil
	}
	return v
}

// copyReplay adds the replay whose call runs first in a statement, if there is one.
func (p *Plan) copyReplay(stmt ast.Stmt) {
	for _, loaded := range p.Needs() {
		if loaded.Stmts[len(loaded.Stmts)-1] == stmt {
			p.copyLookup(loaded)
		}
	}
	if branch, ok := stmt.(*ast.IfStmt); ok && branch.Init != nil {
		stmt = branch.Init
	}
	for _, r := range p.replays {
		switch {
		case r.loaded != nil:
		case p.parses(r.call) && p.Statement(r.call) == stmt:
			p.copyParse(r)
		case r.loop == nil && p.Statement(r.call) == stmt:
			p.addStep(nil, p.spellReplay(r))
		case r.loop != nil && r.loop == stmt:
			p.addStep(nil, p.spellCollector(r))
		}
	}
}

func (p *Plan) spellCollector(r *replay) string {
	e, loop := p.ahead, p.readLoop(r.loop)
	call, _ := r.append.Rhs[0].(*ast.CallExpr)
	rows, list, outer := e.spell(loop.List), p.Var(call.Args[0]), e.entered
	declaration := e.declare(list)
	e.enter(loop)
	scan := p.spellReplay(r)
	row := e.spell(cmp.Or(AddressOf(call.Args[1]), call.Args[1]))
	if AddressOf(call.Args[1]) != nil {
		row = "&" + row
	}
	e.entered, e.failed = outer, e.failed || len(e.followed) > 0
	return fmt.Sprintf("%s\n%s {\n%s\n%[4]s = append(%[4]s, %s)\n}", declaration, loop.header(rows, e.used), scan, e.replayed[list], row)
}

func (p *Plan) spellReplay(r *replay) string {
	e := p.ahead
	var code, args []string
	fun := e.lookup(r.call.Fun)
	for _, arg := range r.call.Args {
		v := p.filledBy(r.call, arg)
		if v == nil {
			// A lookup fills its pointers, and a helper that can be repeated leaves them alone.
			e.failed = e.failed || underlyingIs[*types.Pointer](p.Info.TypeOf(arg)) && p.loaderBehind(r.call) != nil
			args = append(args, e.value(arg))
			continue
		}
		if e.replayed[v] == "" {
			code = append(code, e.declare(v))
		}
		args = append(args, strings.Replace(types.ExprString(arg), v.Name(), e.replayed[v], 1))
	}
	for n := ast.Node(r.call); !Is[ast.Stmt](n); n = p.Parent(n) {
		operation, ok := n.(*ast.BinaryExpr) // it may not run at all
		e.failed = e.failed || ok && Within(operation.Y, r.call.Pos()) || r.call.Ellipsis.IsValid()
	}
	return strings.Join(append(code, e.receive(r)+fun+"("+strings.Join(args, ", ")+")"), "\n")
}

// lookup spells the function of a replay.
func (e *evaluator) lookup(fun ast.Expr) string {
	method, ok := fun.(*ast.SelectorExpr)
	if !ok || e.Info.Selections[method] == nil {
		return e.spell(fun)
	}
	if call, ok := method.X.(*ast.CallExpr); ok && e.loaderBehind(call) != nil && len(call.Args) == 1 {
		return e.lookup(call.Fun) + "(" + e.value(call.Args[0]) + ")." + method.Sel.Name
	}
	fn, ok := e.Info.Uses[method.Sel].(*types.Func)
	if !ok {
		return e.fail()
	}
	return e.callee(fun, fn)
}

// receive spells the left side of a replay. Its error is for the loop itself to meet.
func (e *evaluator) receive(r *replay) string {
	if r.result == nil {
		if results, ok := e.Info.TypeOf(r.call).(*types.Tuple); ok && results.Len() > 0 {
			return "_" + strings.Repeat(", _", results.Len()-1) + " = "
		} else if isError(e.Info.TypeOf(r.call)) {
			return "_ = "
		}
		return ""
	}
	assign, _ := e.Parent(r.call).(*ast.AssignStmt)
	names := slices.Repeat([]string{"_"}, len(assign.Lhs))
	names[slices.Index(assign.Lhs, ast.Expr(e.defs[r.result]))] = e.rename(r.result)
	return strings.Join(names, ", ") + " := "
}

// declare spells the declaration of a variable that a replay fills.
func (e *evaluator) declare(v *types.Var) string {
	_, value := e.Declaration(v)
	if spec, ok := e.Parent(e.defs[v]).(*ast.ValueSpec); ok && value == nil {
		typ := e.typeName(spec.Type)
		return "var " + e.rename(v) + " " + typ
	}
	literal, ok := cmp.Or(AddressOf(value), value).(*ast.CompositeLit)
	var code string
	switch call, _ := value.(*ast.CallExpr); {
	case ok && len(literal.Elts) == 0 && AddressOf(value) != nil:
		code = "&" + e.typeName(literal.Type) + "{}"
	case ok && len(literal.Elts) == 0:
		code = e.typeName(literal.Type) + "{}"
	case e.isNewOfType(value):
		code = e.spell(call.Fun) + "(" + e.typeName(call.Args[0]) + ")"
	case e.Builtin(value) == "make" && len(call.Args) > 1 && types.ExprString(call.Args[1]) == "0":
		code = e.typeName(call.Args[0]) + "{}"
	default:
		return e.fail()
	}
	name := e.rename(v)
	e.nonNil = append(e.nonNil, name)
	return name + " := " + code
}

func (e *evaluator) typeName(t ast.Expr) string {
	switch t := t.(type) {
	case *ast.StarExpr:
		return "*" + e.typeName(t.X)
	case *ast.ArrayType:
		if t.Len == nil {
			return "[]" + e.typeName(t.Elt)
		}
	case *ast.Ident, *ast.SelectorExpr:
		return e.spell(t)
	}
	return e.fail()
}

// rename gives a replayed variable its own name, unless that could hide something.
func (e *evaluator) rename(v *types.Var) string {
	taken := edit.Names{}
	for _, name := range e.replayed {
		taken[name] = true
	}
	for _, decl := range e.functions() {
		for n := range ast.Preorder(decl) {
			id, _ := n.(*ast.Ident)
			obj := e.Info.ObjectOf(id)
			field, _ := obj.(*types.Var)
			if obj == nil || field != nil && field.IsField() {
				continue
			}
			isLoopVariable := slices.ContainsFunc(e.loops(), func(l *Loop) bool { return l.variable(id.Name) != nil })
			taken[id.Name] = taken[id.Name] || isLoopVariable || !Within(e.Loop.Body, obj.Pos()) && (Is[*ast.SelectorExpr](e.Parent(id)) && field == nil || !e.isForeignLocal(obj))
		}
	}
	e.replayed[v] = taken.Take(v.Name())
	return e.replayed[v]
}

func (s *Site) functions() []*ast.FuncDecl {
	decls := []*ast.FuncDecl{s.Func}
	for _, h := range s.Helpers {
		decls = append(decls, h.Decl)
	}
	return decls
}
