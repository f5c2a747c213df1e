package plan

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// An evaluator respells expressions of the loop for use before it. It accepts only those that
// have no effect and can panic on nothing but a nil pointer, and inlines the loop's own variables.
type evaluator struct {
	*Site
	reads *reads
	used  map[*types.Var]bool // the loop's index and element, once mentioned

	nonNil   []string // pointers that are known not to be nil
	followed []string // the others that the code follows, in order
	inlined  int
	failed   bool
}

// maxInlined bounds the size of the code, which each variable could double.
const maxInlined = 64

func newEvaluator(site *Site) *evaluator {
	e := &evaluator{Site: site, reads: &reads{}, used: map[*types.Var]bool{}}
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
	fork.reads, fork.used = e.reads.clone(), maps.Clone(e.used)
	fork.nonNil, fork.followed = slices.Clone(e.nonNil), slices.Clone(e.followed)
	return &fork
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

// value spells an expression whose whole value is used.
func (e *evaluator) value(x ast.Expr) string {
	e.reads.addWhole(e.Info.TypeOf(x))
	return e.spell(x)
}

// resolve replaces a variable of the loop's body by its value.
func (e *evaluator) resolve(x ast.Expr) ast.Expr {
	for ; e.inlined < maxInlined; e.inlined++ {
		x = ast.Unparen(x)
		v := e.Var(x)
		if v == nil || !within(e.Loop.Body, v.Pos()) {
			break
		}
		_, value := e.Declaration(v)
		if value == nil || !types.Identical(e.Info.TypeOf(value), v.Type()) || e.Info.Types[value].Value != nil {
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
	if obj == nil || within(e.Loop.Body, obj.Pos()) {
		return e.fail()
	}
	v, isVar := obj.(*types.Var)
	if isVar {
		e.reads.vars = append(e.reads.vars, v)
		e.used[v] = within(e.Loop.Stmt, v.Pos())
	}
	return id.Name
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
		return types.ExprString(x.X) + "." + e.name(x.Sel)
	}
	if sel.Kind() != types.FieldVal {
		return e.fail()
	}
	base := e.resolve(x.X)
	if target := AddressOf(base); target != nil {
		base = target
	}
	code := e.operand(base, token.HighestPrec)
	path, holder := code, e.Info.TypeOf(base)
	for _, i := range sel.Index() { // more than one for a promoted field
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
		holder = field.Type()
	}
	return code + "." + x.Sel.Name
}

// index accepts a map lookup, and the loop's own list at the loop's own index.
func (e *evaluator) index(x *ast.IndexExpr) string {
	list := e.operand(x.X, token.HighestPrec)
	e.reads.addContents(e.Info.TypeOf(x.X))
	if table, ok := e.Info.TypeOf(x.X).Underlying().(*types.Map); ok && underlyingIs[*types.Basic](table.Key()) {
		return list + "[" + e.spell(x.Index) + "]"
	}
	ownList := list == e.operand(e.Loop.List, token.HighestPrec) && !e.Varies(e.resolve(x.X))
	if i := e.Var(e.resolve(x.Index)); i == nil || i != e.Loop.index || !ownList {
		return e.fail()
	}
	return list + "[" + e.spell(x.Index) + "]"
}

func (e *evaluator) binary(x *ast.BinaryExpr, op token.Token) string {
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
		e.reads, e.used, e.inlined = side.reads, side.used, side.inlined
		e.failed = side.failed || len(side.followed) > 0
		return left + " " + op.String() + " " + right
	case token.QUO, token.REM, token.SHL, token.SHR:
		if e.Info.Types[x.Y].Value == nil {
			return e.fail()
		}
	default:
		// Comparing interfaces, or structs that hold them, may panic.
		simple := underlyingIs[*types.Basic](e.Info.TypeOf(x.X)) && underlyingIs[*types.Basic](e.Info.TypeOf(x.Y))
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

// call accepts len, conversions between basic types, and the usual sources of a context.
func (e *evaluator) call(x *ast.CallExpr) string {
	if fun := e.Info.Types[x.Fun]; fun.IsType() && underlyingIs[*types.Basic](fun.Type) &&
		underlyingIs[*types.Basic](e.Info.TypeOf(x.Args[0])) {
		return e.spell(x.Fun) + "(" + e.spell(x.Args[0]) + ")"
	}
	if list := e.lengthOf(x); list != nil && !underlyingIs[*types.Chan](e.Info.TypeOf(list)) {
		if underlyingIs[*types.Map](e.Info.TypeOf(list)) {
			e.reads.addContents(e.Info.TypeOf(list))
		}
		return "len(" + e.spell(list) + ")"
	}
	fun, ok := x.Fun.(*ast.SelectorExpr)
	if fn := typeutil.StaticCallee(e.Info, x); fn != nil && ok {
		switch fn.FullName() {
		case "context.Background", "context.TODO":
			return types.ExprString(x)
		case "(*net/http.Request).Context":
			if len(e.Info.Selections[fun].Index()) == 1 {
				return e.operand(fun.X, token.HighestPrec) + ".Context()"
			}
		}
	}
	return e.fail()
}
