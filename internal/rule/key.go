package rule

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/summary"
)

// maxKeys is how many values a message names. More are the optional fields of a filter.
const maxKeys = 3

// Key spells the values that vary with the element and reach the query's condition, or returns "".
func (s *Site) Key() string {
	var names []string
	for _, key := range s.Conditions {
		for _, name := range s.spell(key) {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	switch last := len(names) - 1; {
	case last < 0 || last >= maxKeys:
		return ""
	case last == 0:
		return names[0]
	default:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

func (s *Site) spell(key summary.Key) []string {
	call := s.pass.callAt(key.Call)
	if call == nil {
		return nil
	}
	operands, path := s.pass.operands(call, key.Operand), strings.Split(key.Path, ".")[1:]
	if len(operands) == 0 {
		return nil
	}
	if sig, ok := s.pass.Info.TypeOf(call.Fun).(*types.Signature); ok && sig.Variadic() && !call.Ellipsis.IsValid() &&
		slices.Index(call.Args, operands[0]) == sig.Params().Len()-1 {
		return s.follow(&ast.CompositeLit{Elts: operands}, path)
	}
	return s.follow(operands[0], path)
}

// follow spells what a path leads to: within a literal its value, and otherwise a selection.
func (s *Site) follow(expr ast.Expr, path []string) []string {
	expr = bare(expr)
	if literal, ok := expr.(*ast.CompositeLit); ok && len(path) > 0 && path[0] != summary.Somewhere {
		if value := s.member(literal, path[0]); value != nil {
			return s.follow(value, path[1:])
		}
		return nil
	}
	if !s.isPlace(expr) {
		if len(path) > 0 && path[0] != summary.Somewhere {
			return nil
		}
		return s.keysIn(expr)
	}
	name, t := types.ExprString(expr), s.pass.Info.TypeOf(expr)
	for _, step := range path {
		member, _, _ := types.LookupFieldOrMethod(t, true, s.pass.Types, strings.TrimSuffix(step, "()"))
		if member == nil || summary.IsKeyType(t) {
			break
		}
		if field, ok := member.(*types.Var); !ok || !field.Embedded() {
			name += "." + step
		}
		if t = member.Type(); strings.HasSuffix(step, "()") {
			getter, ok := t.(*types.Signature)
			if !ok || getter.Results().Len() != 1 {
				return nil
			}
			t = getter.Results().At(0).Type()
		}
	}
	if !summary.IsKeyType(t) {
		return nil
	}
	return []string{name}
}

func bare(expr ast.Expr) ast.Expr {
	switch outer := expr.(type) {
	case *ast.ParenExpr:
		return bare(outer.X)
	case *ast.StarExpr:
		return bare(outer.X)
	case *ast.UnaryExpr:
		if outer.Op == token.AND {
			return bare(outer.X)
		}
	}
	return expr
}

// member returns the value of a literal for a field or an index, or nil.
func (s *Site) member(literal *ast.CompositeLit, step string) ast.Expr {
	var fields *types.Struct
	if t := s.pass.Info.TypeOf(literal); t != nil {
		fields, _ = t.Underlying().(*types.Struct)
	}
	for i, value := range literal.Elts {
		name := strconv.Itoa(i)
		if pair, ok := value.(*ast.KeyValueExpr); ok {
			name, value = types.ExprString(pair.Key), pair.Value
		} else if fields != nil {
			name = fields.Field(i).Name()
		}
		if name == step {
			return value
		}
	}
	return nil
}

// isPlace recognises a variable with the fields, elements and getters that are selected from it.
func (s *Site) isPlace(expr ast.Expr) bool {
	switch expr := bare(expr).(type) {
	case *ast.Ident:
		_, isVariable := s.pass.Info.Uses[expr].(*types.Var)
		return isVariable
	case *ast.SelectorExpr:
		return s.isPlace(expr.X)
	case *ast.IndexExpr:
		return s.isPlace(expr.X)
	case *ast.CallExpr:
		return len(expr.Args) == 0 && s.pass.receiver(expr) != nil && s.isPlace(expr.Fun)
	}
	return false
}

// keysIn spells the places from which a value is computed, as far as they belong to the loop.
func (s *Site) keysIn(expr ast.Expr) (names []string) {
	ast.Inspect(expr, func(node ast.Node) bool {
		inner, ok := node.(ast.Expr)
		if _, isFunc := node.(*ast.FuncLit); isFunc || !ok {
			return false
		}
		if !s.isPlace(inner) {
			return true
		}
		if t := s.pass.Info.TypeOf(inner); t != nil && summary.IsKeyType(t) && s.usesLoop(inner) {
			names = append(names, types.ExprString(bare(inner)))
		}
		return false
	})
	return names
}

func (s *Site) usesLoop(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		name, _ := node.(*ast.Ident)
		if v, ok := s.pass.Info.Uses[name].(*types.Var); ok && s.around.Pos() <= v.Pos() && v.Pos() < s.around.End() {
			return true
		}
	}
	return false
}
