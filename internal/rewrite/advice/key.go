package advice

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/sqltext"
)

// key finds the one parameter of a statement that varies, and its value in the call if that shows it.
func (s *site) key(statement *sqltext.Select, generated bool) (arg int, value ast.Expr, ok bool) {
	fn, _ := typeutil.Callee(s.pkg.Info, s.call).(*types.Func)
	args, direct := s.parameters(fn, generated)
	varying := s.varying(args)
	if len(varying) == 1 {
		value = args[varying[0]]
	}
	switch {
	case len(statement.Placeholders) > 0 && !slices.ContainsFunc(statement.Placeholders, func(p sqltext.Placeholder) bool { return p.Arg > 0 }):
		if !direct {
			value = nil
		}
		return 0, value, true
	case value == nil:
		return 0, nil, false
	case direct:
		return varying[0], value, true
	case fn == nil || len(s.finding.Chain) != 2 || fn.Signature().Variadic() || varying[0] >= fn.Signature().Params().Len():
		return 0, nil, false
	}
	// A helper's parameter tells its column by name. A struct could hold several values that vary.
	param := fn.Signature().Params().At(varying[0])
	if _, isBasic := param.Type().Underlying().(*types.Basic); !isBasic {
		return 0, nil, false
	}
	for _, term := range statement.Where {
		for _, p := range statement.Placeholders {
			if p.Span == term.Right.Span && strings.EqualFold(edit.Exported(term.Left.Column.Name), param.Name()) {
				return p.Arg, value, true
			}
		}
	}
	return 0, nil, false
}

// parameters returns the call's arguments. direct is set if they are the statement's, in order.
func (s *site) parameters(fn *types.Func, generated bool) (args []ast.Expr, direct bool) {
	args = s.call.Args
	if fn == nil || s.call.Ellipsis.IsValid() {
		return nil, false
	}
	if known := catalog.Match(catalog.Callee{Func: fn}); known.Role.Sends() {
		if known.SQL < 0 || known.SQL >= len(args) {
			return nil, false
		}
		return args[known.SQL+1:], true
	}
	if name := sqlcName.FindStringSubmatch(s.finding.SQL); !generated || name[1] != fn.Name() || len(args) != 2 {
		return args, false
	}
	literal, ok := args[1].(*ast.CompositeLit)
	fields, isStruct := s.pkg.Info.TypeOf(args[1]).Underlying().(*types.Struct)
	if named := catalog.Named(s.pkg.Info.TypeOf(args[1])); !isStruct || named == nil || named.Obj().Name() != fn.Name()+"Params" {
		return args[1:], true
	} else if !ok {
		return nil, false
	}
	// sqlc declares a field for each parameter, in order.
	args = slices.Repeat([]ast.Expr{&ast.BasicLit{}}, fields.NumFields())
	for i, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			i = slices.IndexFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Name() == types.ExprString(pair.Key) })
			element = pair.Value
		}
		args[i] = element
	}
	return args, true
}
