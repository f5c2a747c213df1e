package outcome

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A State says whether a value is the zero of its type.
type State uint8

// The states.
const (
	Unknown State = iota
	Zero          // nil, false, 0, an empty struct
	Set           // not nil, or true
)

// A Value is what is known of a result.
type Value struct {
	State State

	// Is names the error: a variable such as sql.ErrNoRows, its type, or a function that recognises it, such as
	// ent's IsNotFound. If Wrapped is set, the value is not that variable itself.
	Is      types.Object
	Wrapped bool

	// IsNot names an error that this one is known to differ from.
	IsNot types.Object

	// Acts is set if working the value out also does something, such as logging.
	Acts bool
}

// Sentinel returns the variable that the error is, or nil.
func (v Value) Sentinel() *types.Var {
	if sentinel, ok := v.Is.(*types.Var); ok && !v.Wrapped {
		return sentinel
	}
	return nil
}

func truth(holds bool) Value {
	if holds {
		return Value{State: Set}
	}
	return Value{State: Zero}
}

func (v Value) not() Value {
	if v.State == Unknown {
		return v
	}
	return truth(v.State == Zero)
}

// ValueOf works an expression out, as far as the scenario allows.
func (s *Scenario) ValueOf(e ast.Expr) Value {
	e = ast.Unparen(e)
	if value, ok := s.exprs[e]; ok {
		return value
	}
	if typed := s.Info.Types[e]; typed.IsNil() {
		return Value{State: Zero}
	} else if typed.Value != nil {
		return constantValue(typed.Value)
	}
	switch e := e.(type) {
	case *ast.Ident:
		return s.variable(e)
	case *ast.SelectorExpr:
		if e.Sel.Name == "Error" && s.Info.Selections[e] != nil {
			return s.ValueOf(e.X)
		}
		return s.sentinel(e.Sel)
	case *ast.CompositeLit:
		return s.literal(e)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return s.ValueOf(e.X).not()
		}
		if e.Op == token.AND {
			return Value{State: Set}
		}
	case *ast.BinaryExpr:
		return s.binary(e)
	case *ast.CallExpr:
		return s.call(e)
	}
	return Value{}
}

func constantValue(c constant.Value) Value {
	if c.Kind() == constant.Bool {
		return truth(constant.BoolVal(c))
	}
	if slices.Contains([]string{"0", `""`}, c.ExactString()) {
		return Value{State: Zero}
	}
	return Value{}
}

// ValueOfVar returns what is known of a variable.
func (s *Scenario) ValueOfVar(v *types.Var) Value { return s.vars[v] }

func (s *Scenario) variable(id *ast.Ident) Value {
	if value, ok := s.vars[s.Var(id)]; ok {
		return value
	}
	return s.sentinel(id)
}

func (s *Scenario) sentinel(id *ast.Ident) Value {
	v := s.Var(id)
	if v == nil || v.Pkg() == nil || v.Parent() != v.Pkg().Scope() || !plan.IsError(v.Type()) {
		return Value{}
	}
	return Value{State: Set, Is: v}
}

// literal gives Set for a list or an error: neither is nil.
func (s *Scenario) literal(e *ast.CompositeLit) Value {
	t := s.Info.TypeOf(e)
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		if named, ok := t.(*types.Named); ok && plan.IsError(t) {
			return Value{State: Set, Is: named.Obj()}
		} else if plan.IsError(t) {
			return Value{State: Set}
		}
		if len(e.Elts) == 0 {
			return Value{State: Zero}
		}
		return Value{}
	}
	return Value{State: Set}
}

func (s *Scenario) binary(e *ast.BinaryExpr) Value {
	left, right := s.ValueOf(e.X), s.ValueOf(e.Y)
	switch e.Op {
	case token.LAND:
		return both(left, right)
	case token.LOR:
		return both(left.not(), right.not()).not()
	case token.EQL:
		return s.equal(left, right)
	case token.NEQ:
		return s.equal(left, right).not()
	}
	return Value{}
}

// both is &&. If the left side is unknown it may have effects, so nothing is said of the whole.
func both(left, right Value) Value {
	if left.State == Set {
		return right
	}
	return left
}

func (s *Scenario) equal(a, b Value) Value {
	switch {
	case a.State == Unknown || b.State == Unknown:
		return Value{}
	case a.State == Zero || b.State == Zero:
		return truth(a.State == b.State)
	case a.Wrapped && b.Sentinel() != nil:
		return truth(false)
	case b.Sentinel() != nil:
		return s.is(a, b.Is)
	case a.Sentinel() != nil:
		return s.equal(b, a)
	}
	return Value{}
}

// is stands for errors.Is, and for a function that recognises an error.
func (s *Scenario) is(err Value, target types.Object) Value {
	switch {
	case err.State == Unknown:
		return Value{}
	case err.State == Zero, err.IsNot == target:
		return truth(false)
	case err.Is == target:
		return truth(true)
	case err.Is != nil && s.standsAlone(err.Is) && s.standsAlone(target):
		return truth(false)
	}
	return Value{}
}

// standsAlone reports whether an error is no other and wraps none. var ErrNotFound = sql.ErrNoRows
// does not, and neither does pgx.ErrNoRows.
func (s *Scenario) standsAlone(err types.Object) bool {
	if library := catalog.Owner(err.Pkg().Path()); library != nil {
		return library != catalog.Pgx
	}
	index := s.Sources(err.Pkg())
	if index == nil {
		return false
	}
	return slices.ContainsFunc(index.Info.InitOrder, func(init *types.Initializer) bool {
		call, ok := init.Rhs.(*ast.CallExpr)
		return ok && init.Lhs[0] == err && isFromErrors(typeutil.StaticCallee(index.Info, call), "New")
	})
}

func isFromErrors(fn *types.Func, names ...string) bool {
	if fn == nil || fn.Pkg() == nil || fn.Signature().Recv() != nil || fn.Signature().Params().Len() == 0 {
		return false
	}
	return strings.HasSuffix(fn.Pkg().Name(), "errors") && slices.Contains(names, fn.Name())
}

func (s *Scenario) call(call *ast.CallExpr) Value {
	fn := typeutil.StaticCallee(s.Info, call)
	switch {
	case fn == nil:
		return Value{}
	case isFromErrors(fn, "Is") && len(call.Args) == 2:
		if target := s.ValueOf(call.Args[1]).Sentinel(); target != nil {
			return s.is(s.ValueOf(call.Args[0]), target)
		}
		return s.errorTest(call)
	case len(call.Args) == 1 && s.recognises(fn, s.ValueOf(call.Args[0])):
		return s.is(s.ValueOf(call.Args[0]), fn)
	case fn.FullName() == "fmt.Errorf", isFromErrors(fn, "New", "Newf", "Errorf", "Wrap", "Wrapf", "WithStack", "WithMessage"):
		return s.wrapping(fn, call)
	}
	if value := s.typeTest(fn, call); value.State != Unknown {
		return value
	}
	if value := s.followed(fn, call); value.State != Unknown {
		return value
	}
	if t := s.Info.TypeOf(call); plan.IsError(t) && !types.IsInterface(t) {
		return Value{State: Set} // even a nil pointer makes an error that is not nil
	}
	if plan.IsError(s.Info.TypeOf(call)) && s.isGivenError(call) {
		return Value{State: Set} // what turns an error into the application's own
	}
	return s.errorTest(call)
}

func (s *Scenario) recognises(fn *types.Func, err Value) bool { return err.Is == fn || err.IsNot == fn }

// errorTest knows that errors.As and IsNotFound find nothing in nil.
func (s *Scenario) errorTest(call *ast.CallExpr) Value {
	fn := typeutil.StaticCallee(s.Info, call)
	isTest := isFromErrors(fn, "Is", "As") || strings.HasPrefix(fn.Name(), "Is") && catalog.Signature(fn) == fn.Name()+"(error) (bool)"
	if isTest && s.ValueOf(call.Args[0]).State == Zero {
		return truth(false)
	}
	return Value{}
}

func (s *Scenario) wrapping(fn *types.Func, call *ast.CallExpr) Value {
	if strings.HasPrefix(fn.Name(), "W") { // Wrap gives nil for nil
		inner := s.ValueOf(call.Args[0])
		inner.Wrapped = inner.Is != nil
		return inner
	}
	format := s.Info.Types[call.Args[0]].Value
	if format == nil || strings.Count(format.ExactString(), "%w") != 1 {
		return Value{State: Set}
	}
	wrapped := slices.DeleteFunc(slices.Clone(call.Args[1:]), func(arg ast.Expr) bool { return !plan.IsError(s.Info.TypeOf(arg)) })
	if len(wrapped) != 1 {
		return Value{State: Set}
	}
	inner := s.ValueOf(wrapped[0])
	return Value{State: Set, Is: inner.Is, Wrapped: inner.Is != nil, IsNot: inner.IsNot}
}

// isGivenError looks through a chain such as InternalServer(reason).WithError(err).WithStack().
func (s *Scenario) isGivenError(call *ast.CallExpr) bool {
	for n := range ast.Preorder(call) {
		if id, ok := n.(*ast.Ident); ok && plan.IsError(s.Info.TypeOf(id)) && s.variable(id).State == Set {
			return true
		}
	}
	return false
}

// maxDepth bounds the functions within functions that are followed.
const maxDepth = 3

// followed gives the one result of a function whose source is at hand. If the function also does
// something, such as logging, its error counts as wrapped: no caller may put the sentinel in its place.
func (s *Scenario) followed(fn *types.Func, call *ast.CallExpr) Value {
	if fn.Signature().Results().Len() != 1 {
		return Value{}
	}
	path := s.enter(fn, call)
	if path == nil {
		return Value{}
	}
	result, ok := path.End.(*ast.ReturnStmt)
	if !ok || len(result.Results) != 1 || len(path.Jumps()) > 0 {
		return Value{}
	}
	value := path.After.ValueOf(result.Results[0])
	if len(path.Steps) > 0 && value.Is == nil && value.State == Zero {
		return Value{} // dropping the call would drop what it does
	}
	acts := slices.ContainsFunc(path.Steps, func(step ast.Stmt) bool { return !isPlainAssignment(path.After.Index, step) })
	value.Acts = value.Acts || acts
	value.Wrapped = value.Wrapped || value.Is != nil && acts
	return value
}

// isPlainAssignment finds translated = ErrNotFound.
func isPlainAssignment(index *plan.Index, stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || len(assign.Lhs) != 1 || index.Var(assign.Lhs[0]) == nil || index.Var(assign.Lhs[0]).Kind() == types.PackageVar {
		return false
	}
	return plan.Is[*ast.Ident](assign.Rhs[0]) || plan.Is[*ast.SelectorExpr](assign.Rhs[0])
}
