package plan

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// An evaluator respells expressions of the loop for use before it. It accepts only those that
// have no effect and can panic on nothing but a nil pointer, and inlines the loop's own variables.
type evaluator struct {
	*Site
	reads *reads
	used  map[*types.Var]bool // the loop's index and element, once mentioned
	named map[*types.Var]bool // all variables that are mentioned

	entered  []*Loop                // whose variables are in scope
	getters  map[*types.Var]binding // the parameters of those being looked into
	packages []*types.PkgName
	key      ast.Expr              // of the query
	settings []*types.Var          // that the functions which it calls read
	replayed map[*types.Var]string // the names that replays have declared so far
	wanted   *types.Var            // the first variable that could not be named

	nonNil   []string // pointers that are known not to be nil
	followed []string // the others that the code follows, in order
	inHeader bool     // the code is the loop's list, so the loop itself would panic where it does
	inlined  int
	failed   bool
}

// maxInlined bounds the size of the code, which each variable could double.
const maxInlined = 256

func newEvaluator(site *Site) *evaluator {
	e := &evaluator{Site: site, reads: &reads{}, used: map[*types.Var]bool{}, named: map[*types.Var]bool{}, replayed: map[*types.Var]string{}}
	if recv := site.Func.Recv; recv != nil && len(recv.List[0].Names) == 1 {
		// A method that never compares its receiver is taken not to expect a nil one.
		v := site.Var(recv.List[0].Names[0])
		if v != nil && site.trusts(v) {
			e.nonNil = []string{v.Name()}
		}
	}
	return e
}

func (s *Site) trusts(receiver *types.Var) bool {
	pos := s.Loop.Body.Pos()
	scope := s.Pkg.Types.Scope().Innermost(pos)
	if scope == nil {
		return false
	}
	_, visible := scope.LookupParent(receiver.Name(), pos)
	return visible == receiver && !s.reassigned(receiver) &&
		!slices.ContainsFunc(s.Uses(receiver), func(id *ast.Ident) bool { return Is[*ast.BinaryExpr](s.Parent(id)) })
}

// fork returns a copy on which to try an expression.
func (e *evaluator) fork() *evaluator {
	fork := *e
	fork.reads, fork.used, fork.named = e.reads.clone(), maps.Clone(e.used), maps.Clone(e.named)
	fork.nonNil, fork.followed = slices.Clone(e.nonNil), slices.Clone(e.followed)
	fork.entered, fork.packages = slices.Clip(e.entered), slices.Clip(e.packages)
	return &fork
}

// varies reports whether the code so far depends on the element.
func (e *evaluator) varies() bool { return slices.Contains(slices.Collect(maps.Values(e.used)), true) }

// enter brings a loop's variables into scope. The same text may mean something else from here on.
func (e *evaluator) enter(loop *Loop) {
	e.entered = append(e.entered, loop)
	e.nonNil = slices.DeleteFunc(e.nonNil, func(pointer string) bool {
		return slices.ContainsFunc(strings.FieldsFunc(pointer, isPunctuation), func(name string) bool { return loop.variable(name) != nil })
	})
}

func isPunctuation(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }

// bound returns what a parameter of a getter is given.
func (e *evaluator) bound(x ast.Expr) (binding, bool) {
	v := e.Var(x)
	b, ok := e.getters[v]
	if !ok || e.inlined >= maxInlined {
		return binding{}, false
	}
	e.inlined++
	e.reads.vars = append(e.reads.vars, v)
	return b, true
}

// takeFollowed returns the pointers that need a nil test, and counts them as tested.
func (e *evaluator) takeFollowed() []string {
	followed := e.followed
	e.nonNil, e.followed = append(e.nonNil, followed...), nil
	return followed
}

func (e *evaluator) follow(pointer string) {
	if !slices.Contains(e.nonNil, pointer) && !slices.Contains(e.followed, pointer) {
		e.followed = append(e.followed, pointer)
	}
}

func (e *evaluator) fail() string {
	e.failed = true
	return ""
}

// value spells an expression whose whole value is used, and passed on.
func (e *evaluator) value(x ast.Expr) string {
	e.reads.addWhole(e.Info.TypeOf(x))
	for x = e.resolve(x); types.IsInterface(e.Info.TypeOf(x)); x = e.resolve(x) {
		b, ok := e.bound(x)
		if !ok {
			break
		}
		x = b.arg
	}
	return e.spell(x)
}

// resolve replaces a variable of the loop's body, or of a helper, by its value.
func (e *evaluator) resolve(x ast.Expr) ast.Expr {
	for ; e.inlined < maxInlined; e.inlined++ {
		x = ast.Unparen(x)
		if value := e.fieldOfLiteral(x); value != nil {
			x = value
			continue
		}
		v := e.Var(x)
		if v == nil || !Within(e.Loop.Body, v.Pos()) && !e.isForeignLocal(v) || e.Loop.cursor.carries(v) || e.replayed[v] != "" {
			break
		}
		_, value := e.Declaration(v)
		if lookup := e.lookupInto(v); lookup != nil {
			e.reads.vars, x = append(e.reads.vars, v), lookup
			break
		}
		b, isParam := e.bound(x)
		if isParam && len(b.embedded) == 0 {
			value = b.arg
		}
		if !isParam && e.replayOf(v) != nil {
			break
		}
		if value == nil || !types.Identical(e.Info.TypeOf(value), v.Type()) || e.Info.Types[value].IsNil() ||
			e.Info.Types[value].Value != nil && !isParam {
			break
		}
		e.reads.vars = append(e.reads.vars, v)
		x = value
	}
	return x
}

// operand spells an expression in parentheses if it binds less tightly than precedence.
func (e *evaluator) operand(x ast.Expr, precedence int) string {
	x = e.resolve(x)
	own := token.HighestPrec
	switch x := x.(type) {
	case *ast.BinaryExpr:
		own = x.Op.Precedence()
	case *ast.UnaryExpr, *ast.StarExpr:
		own = token.UnaryPrec
	}
	if own < precedence {
		return "(" + e.spell(x) + ")"
	}
	return e.spell(x)
}

func (e *evaluator) spell(x ast.Expr) string {
	switch x := e.resolve(x).(type) {
	case *ast.BasicLit:
		return x.Value
	case *ast.Ident:
		return e.name(x)
	case *ast.SelectorExpr:
		return e.selector(x)
	case *ast.StarExpr:
		return e.target(x.X)
	case *ast.IndexExpr:
		return e.index(x)
	case *ast.UnaryExpr:
		if element, ok := AddressOf(x).(*ast.IndexExpr); ok && e.varying != nil {
			return "&" + e.index(element)
		}
		if x.Op == token.NOT || x.Op == token.SUB {
			return x.Op.String() + e.operand(x.X, token.HighestPrec)
		}
	case *ast.BinaryExpr:
		return e.binary(x, x.Op)
	case *ast.CallExpr:
		return e.call(x)
	}
	return e.fail()
}

func (e *evaluator) name(id *ast.Ident) string {
	obj := e.Info.Uses[id]
	v, isVar := obj.(*types.Var)
	if isVar {
		e.reads.vars = append(e.reads.vars, v)
		e.named[v] = true
		e.used[v] = e.Loop.declares(v) || e.Loop.cursor.carries(v) ||
			slices.ContainsFunc(e.inner, func(l *Loop) bool { return l.variable(id.Name) == v })
	}
	if e.Loop.cursor.carries(v) && e.Loop.cursor.Row != "" {
		return e.Loop.cursor.Row + "." + id.Name
	}
	if name := e.replayed[v]; name != "" {
		e.used[v] = true
		return name
	}
	if obj == nil || !e.inScope(obj) {
		e.wanted = cmp.Or(e.wanted, v)
		return e.fail()
	}
	if pkg, ok := obj.(*types.PkgName); ok {
		e.packages = append(e.packages, pkg)
	}
	return id.Name
}

// inScope reports whether an object's name means that object in the new code.
func (e *evaluator) inScope(obj types.Object) bool {
	for _, loop := range slices.Backward(e.entered) {
		if v := loop.variable(obj.Name()); v != nil {
			return v == obj
		}
	}
	if v := e.Loop.variable(obj.Name()); v != nil && v == obj {
		return true
	}
	scope := e.Pkg.Types.Scope().Innermost(e.Loop.Anchor.Pos())
	if scope == nil {
		return false
	}
	_, visible := scope.LookupParent(obj.Name(), e.Loop.Anchor.Pos())
	if v, ok := obj.(*types.Var); ok && v.Kind() == types.ResultVar && e.Loop.IsFunction() {
		return false // the new code is in another function
	}
	if _, ok := obj.(*types.PkgName); ok { // the fix will import it
		return visible == nil || !Within(e.Func, visible.Pos())
	}
	return visible == obj
}

// target spells what a pointer points to.
func (e *evaluator) target(pointer ast.Expr) string {
	typ, ok := e.Info.TypeOf(pointer).Underlying().(*types.Pointer)
	if !ok {
		return e.fail()
	}
	code := e.operand(pointer, token.UnaryPrec)
	e.follow(code)
	e.reads.targets = append(e.reads.targets, typ.Elem())
	return "*" + code
}

func (e *evaluator) selector(x *ast.SelectorExpr) string {
	sel := e.Info.Selections[x]
	if sel == nil {
		if v := e.Var(x.Sel); v != nil {
			e.reads.vars = append(e.reads.vars, v)
		}
		return e.spell(x.X) + "." + x.Sel.Name
	}
	if sel.Kind() != types.FieldVal {
		return e.fail()
	}
	// A receiver may be the address or the target of what the call names, or embedded in it.
	base, fields, promoted := e.resolve(x.X), sel.Index(), 0
	for b, ok := e.bound(base); ok; b, ok = e.bound(base) {
		base, fields, promoted = e.resolve(b.arg), slices.Concat(b.embedded, fields), promoted+len(b.embedded)
	}
	if target := AddressOf(base); target != nil {
		base = target
	}
	code := e.operand(base, token.HighestPrec)
	path, holder := code, e.Info.TypeOf(base)
	for depth, i := range fields { // more than one for a promoted field
		if pointer, ok := holder.Underlying().(*types.Pointer); ok {
			e.follow(path)
			holder = pointer.Elem()
		}
		fields, ok := holder.Underlying().(*types.Struct)
		if !ok {
			return e.fail()
		}
		field := fields.Field(i)
		if underlyingIs[*types.Pointer](field.Type()) && !field.Exported() && field.Pkg() != e.Pkg.Types {
			return e.fail() // the nil test could not name it
		}
		e.reads.fields = append(e.reads.fields, field.Origin())
		if field.Exported() || field.Pkg() == e.Pkg.Types {
			path += "." + field.Name()
		}
		if holder = field.Type(); depth < promoted {
			code = path
		}
	}
	return code + "." + x.Sel.Name
}

// index accepts a map lookup, and the loop's own list at the loop's own index.
func (e *evaluator) index(x *ast.IndexExpr) string {
	list := e.operand(x.X, token.HighestPrec)
	e.reads.addContents(e.Info.TypeOf(x.X))
	if table, ok := e.Info.TypeOf(x.X).Underlying().(*types.Map); ok && isPlain(table.Key()) {
		return list + "[" + e.value(x.Index) + "]"
	}
	if e.inHeader && e.Info.Types[x.Index].Value != nil {
		return list + "[" + e.spell(x.Index) + "]"
	}
	i := e.Var(e.resolve(x.Index))
	if i == nil || !slices.ContainsFunc(e.loops(), func(l *Loop) bool {
		return l.index == i && list == e.operand(l.List, token.HighestPrec)
	}) {
		return e.fail()
	}
	return list + "[" + e.spell(x.Index) + "]"
}

func (e *evaluator) binary(x *ast.BinaryExpr, op token.Token) string {
	if e.Info.Types[x].Value == nil && e.Info.Types[e.resolve(x.X)].Value != nil && e.Info.Types[e.resolve(x.Y)].Value != nil {
		return e.fail() // arguments that are constants would be worked out as untyped ones
	}
	left := e.operand(x.X, op.Precedence())
	switch op {
	case token.LAND, token.LOR:
		// The right side runs only sometimes, so no nil test for it can go first.
		side := e.fork()
		side.takeFollowed()
		for _, test := range e.tests(x.X, op == token.LAND) {
			side.learn(test)
		}
		right := side.operand(x.Y, op.Precedence()+1)
		e.reads, e.used, e.named, e.inlined, e.packages = side.reads, side.used, side.named, side.inlined, side.packages
		e.settings = side.settings
		e.failed = side.failed || len(side.followed) > 0
		return left + " " + op.String() + " " + right
	case token.QUO, token.REM, token.SHL, token.SHR:
		if e.Info.Types[x.Y].Value == nil {
			return e.fail()
		}
	default:
		// Comparing interfaces, or structs that hold them, may panic.
		simple := isPlain(e.Info.TypeOf(x.X)) && isPlain(e.Info.TypeOf(x.Y))
		if simple {
			e.reads.addWhole(e.Info.TypeOf(x.X))
		}
		if !simple && e.comparedWithNil(x) == nil {
			return e.fail()
		}
	}
	return left + " " + op.String() + " " + e.operand(x.Y, op.Precedence()+1)
}

func (x *Index) comparedWithNil(comparison *ast.BinaryExpr) ast.Expr {
	switch {
	case x.Info.Types[comparison.Y].IsNil():
		return comparison.X
	case x.Info.Types[comparison.X].IsNil():
		return comparison.Y
	}
	return nil
}

// isPlain reports whether a value can be compared and converted without a panic, and holds no reference.
func isPlain(t types.Type) bool { return t != nil && IsFlat(t) && !types.IsInterface(t) }
