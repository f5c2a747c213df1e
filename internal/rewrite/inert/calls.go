package inert

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/purity"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

func (s *Scan) callee(call *ast.CallExpr) *types.Func {
	fn, _ := typeutil.Callee(s.Info, call).(*types.Func)
	return fn
}

func (s *Scan) builtin(call *ast.CallExpr) string {
	if call != nil {
		if builtin, ok := typeutil.Callee(s.Info, call).(*types.Builtin); ok {
			return builtin.Name()
		}
	}
	return ""
}

// call judges what a call does to its arguments. Its function is judged where it is named.
func (f frame) call(call *ast.CallExpr) {
	switch fn := f.callee(call); f.builtin(call) {
	case "append":
		// Appending to the place that is assigned is a store like any other.
		assign, _ := f.Parent(call).(*ast.AssignStmt)
		inPlace := assign != nil && types.ExprString(assign.Lhs[0]) == types.ExprString(call.Args[0])
		f.acts = f.acts || !f.ownsTarget(call.Args[0]) && (!inPlace || f.ownsPlace(call.Args[0]))
	case "copy", "clear", "delete":
		f.acts = f.acts || !f.ownsTarget(call.Args[0])
	case "close", "print", "println", "recover":
		f.acts = true
	case "":
		switch {
		case fn == nil:
			f.acts = f.acts || !f.Info.Types[call.Fun].IsType() && !plan.Is[*ast.FuncLit](call.Fun)
		case f.Untouched != nil && f.Untouched(fn):
		case purity.Of(fn) == purity.Fills && len(call.Args) > 0 && isList(f.Info.TypeOf(call.Args[0])) && fn.Name() != "Unmarshal":
			f.acts = f.acts || !f.ownsTarget(call.Args[0]) // slices.Sort
		case f.BodyOf(fn) == nil && !purity.Of(fn).LeavesArguments():
			f.fills(call, fn)
		}
	}
}

// fills counts the arguments through which a function can store as destinations.
func (f frame) fills(call *ast.CallExpr, fn *types.Func) {
	args := call.Args
	if known := catalog.Match(catalog.Callee{Func: fn}); known.Role.Sends() && known.SQL >= 0 {
		args = args[:min(known.SQL, len(args))] // the rest are the statement's parameters
	}
	for i, arg := range args {
		t := f.Info.TypeOf(arg)
		if target := plan.AddressOf(arg); target != nil {
			f.store(target)
			continue
		}
		switch under := t.Underlying().(type) {
		case *types.Pointer, *types.Map:
			f.acts = f.acts || !IsLibraryType(t) && !f.ownsTarget(arg) && !isNilConversion(f.Info, arg)
		case *types.Interface:
			f.acts = f.acts || under.Empty() && fn.Name() != "Where"
		case *types.Slice:
			f.acts = f.acts || call.Ellipsis.IsValid() && i == len(call.Args)-1 && fn.Name() == "Scan"
		}
	}
}

func isList(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

func isNilConversion(info *types.Info, e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && info.Types[call.Fun].IsType() && plan.Is[*ast.Ident](call.Args[0]) && types.ExprString(call.Args[0]) == "nil"
}

func (f frame) function(fn *types.Func, id *ast.Ident) {
	fn = fn.Origin()
	if isPure(fn) || f.buildsOwnString(fn, id) || f.Untouched != nil && f.Untouched(fn) {
		return
	}
	if f.BodyOf(fn) != nil && !IsLibrary(fn) {
		f.enter(fn)
		return
	}
	implementations, closed := f.implementations(fn)
	for _, method := range implementations {
		f.enter(method)
	}
	f.acts = f.acts || !closed && !f.Trusts(fn)
}

func (f frame) buildsOwnString(fn *types.Func, id *ast.Ident) bool {
	method, ok := f.Parent(id).(*ast.SelectorExpr)
	return ok && strings.HasPrefix(fn.FullName(), "(*strings.Builder)") &&
		plan.TypeName(f.Info.TypeOf(method.X)) != "" && f.ownsPlace(method.X)
}

// maxEntered bounds the functions that one scan reads. Code that reaches more is taken to act.
const maxEntered = 64

func (s *Scan) enter(fn *types.Func) {
	body := s.BodyOf(fn)
	if s.acts = s.acts || body == nil || len(s.entered) > maxEntered; !s.acts && !s.entered[fn] {
		s.entered[fn] = true
		ast.Inspect(body, frame{Scan: s, from: body.Pos(), to: body.End(), helper: fn}.visit)
	}
}

// implementations lists the package's methods that stand behind one of its interfaces. closed is set
// if no other package is in a position to supply one.
func (s *Scan) implementations(method *types.Func) (found []*types.Func, closed bool) {
	recv, own := method.Signature().Recv(), s.Pkg.Types
	if recv == nil || method.Pkg() != own || !types.IsInterface(recv.Type()) || IsLibrary(method) {
		return nil, false
	}
	if s.MethodsNamed(method.Name()) > maxEntered {
		s.acts = true
		return nil, false
	}
	iface, _ := recv.Type().Underlying().(*types.Interface)
	named := catalog.Named(recv.Type())
	closed = own.Name() == "main" || !method.Exported() || named != nil && !named.Obj().Exported()
	for _, pkg := range append([]*types.Package{own}, own.Imports()...) {
		for _, name := range pkg.Scope().Names() {
			t, ok := pkg.Scope().Lookup(name).Type().(*types.Named)
			if !ok || t.TypeParams() != nil || !types.Implements(types.NewPointer(t), iface) {
				continue
			}
			obj, _, _ := types.LookupFieldOrMethod(t, true, own, method.Name())
			if fn, ok := obj.(*types.Func); ok && s.BodyOf(fn) != nil {
				found = append(found, fn)
			} else if obj != method {
				closed = false
			}
		}
	}
	return found, closed && len(found) > 0
}

// IsLibrary reports whether a function belongs to a data layer, or to the code that one generates.
func IsLibrary(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	library := catalog.Match(catalog.Callee{Func: fn}).Library
	return catalog.Owner(fn.Pkg().Path()) != nil || slices.Contains(catalog.Libraries, library) || makesPredicate(fn)
}

// makesPredicate recognises ent's generated conditions and orders, which are functions of a selector.
func makesPredicate(fn *types.Func) bool {
	results := fn.Signature().Results()
	if results.Len() != 1 || plan.TypeName(results.At(0).Type()) == "" && !slices.Contains([]string{"Asc", "Desc"}, fn.Name()) {
		return false
	}
	made, ok := results.At(0).Type().Underlying().(*types.Signature)
	return ok && made.Params().Len() == 1 && made.Params().At(0).Type().String() == "*entgo.io/ent/dialect/sql.Selector"
}

// IsLibraryType reports whether a type is, or points to, a data layer's own.
func IsLibraryType(t types.Type) bool {
	named := catalog.Named(t)
	return named != nil && named.Obj().Pkg() != nil && catalog.Owner(named.Obj().Pkg().Path()) != nil
}

// isPure adds to the table the functions that only look at an error, such as ent's IsNotFound.
func isPure(fn *types.Func) bool {
	testsError := strings.HasPrefix(fn.Name(), "Is") && catalog.Signature(fn) == fn.Name()+"(error) (bool)"
	return testsError || purity.Of(fn).IsPure()
}

// IsLogging reports whether a function only prints.
func IsLogging(fn *types.Func) bool { return purity.Of(fn) == purity.Logs }
